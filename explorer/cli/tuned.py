"""What `fit` shares with the Tune page: saved work, regions, bands and the check of a formula."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from algorithms import Fit
from explorer.cli.sources import Source, load_source, weighted
from explorer.plots.coordinates import Plotted
from explorer.readers.preparation import Preparation
from explorer.shell.saved_work import READ_OPTIONS, Work, is_saved_work, load_work
from explorer.tune.settings import replay
from explorer.tune.settings.keys import PREPARING, Strict, parse_positive, state_of
from explorer.tune.settings.regions import any_tolerance, parse_regions
from explorer.tune.settings.weights import shaped
from explorer.tune.state.between import between_samples
from explorer.widgets.bands import FLAT, parse_bands
from sample_signals import Signal

Options = dict[str, Any]
_SHAPING = ("regions", "bands", "elsewhere")
_OF_OTHER_SIGNALS = ("sample", "formula", "x_range", "samples", *READ_OPTIONS)


def with_saved_settings(context: click.Context, options: Options) -> Options:
    """Saved work stands for the flags that "Copy as command" gives; those typed override them."""
    file = options["file"]
    # A pipe can be read only once, and Path.is_file raises on a name that is too long.
    if file is None or not os.path.isfile(file) or not is_saved_work(file):  # noqa: PTH113
        return options
    work = load_work(file)
    state = state_of(work, Strict(work.settings, "The saved work's {}".format))
    typed = {
        name: value
        for name, value in options.items()
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT
    }
    state.kind = typed.get("kind", state.kind)  # as on the page, what it does not take is left out
    words = replay.fit_flags(state) + replay.formula_flags(work)
    saved = context.command.make_context("fit", words).params
    if "segments" in typed:
        saved.update(delta=None, elsewhere=saved["elsewhere"] or saved["delta"])
    if "delta" in typed:
        saved.update(segments=None, elsewhere=None)
    return saved | typed | {"saved": work}


def tuned_source(file: Path | None, delta: float | None, options: Options) -> Source:
    """`load_source`, which may be saved work, under the regions and the bands."""
    options = dict(options)
    texts = {name: text for name in _SHAPING if (text := options.pop(name))}
    shape = partial(_shaped, Strict(texts, replay.flag_of), delta)
    saved = options.pop("saved", None)
    if saved is not None and not saved.formula:
        source = Source(_saved_signal(saved, options))
    else:
        source = load_source(None if saved else file, **options)
    source = shape(source)
    if options["formula"] is None:
        return source

    def again(samples: int, step: int | None) -> Signal:
        denser: Options = options | {"samples": samples, "resample": step}
        return shape(load_source(None, **denser)).signal

    remedy = "lower --resample" if options["resample"] else "raise --samples"
    return replace(source, notice_after=partial(_between, source.signal, again, remedy))


def _between(signal: Signal, again: Callable[..., Signal], remedy: str, fit: Fit) -> str:
    return "\n".join(between_samples(signal, fit, again, "{:.4g}".format, remedy))


def _saved_signal(work: Work, options: Options) -> Signal:
    for name in _OF_OTHER_SIGNALS:
        if name != "weights" and options.get(name):
            flag = replay.flag_of(name.removeprefix("x_"))
            raise ValueError(f"Saved work holds its samples, so {flag} cannot apply: leave it out.")
    work = work.prepared(Preparation(**{name: options[name] for name in PREPARING}))
    if options["weights"] is None:
        return work.signal
    return weighted(work.signal, options["weights"], dict(work.columns))


def _shaped(texts: Strict, delta: float | None, source: Source) -> Source:
    if "regions" not in texts and "bands" not in texts:
        return source
    signal = source.signal
    regions = texts.get("regions", partial(parse_regions, plotted=Plotted.of(signal)), ())
    elsewhere = texts.get("elsewhere", parse_positive, None) if delta is None else delta
    has_tolerances = any_tolerance(regions)
    if elsewhere is None and has_tolerances:
        raise ValueError("A region's tolerance needs one for the rest: add --delta or --elsewhere.")
    bands = texts.get("bands", parse_bands, FLAT)
    signal = replace(signal, weights=shaped(signal, signal.weights, bands, regions, elsewhere))
    return replace(source, signal=signal, has_tolerances=has_tolerances)
