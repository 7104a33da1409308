"""The Tune page's state as the keys of a URL, and back. Saved work holds the same keys."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl

import numpy as np

import sample_signals
from algorithms.result import KINDS
from algorithms.solvers.lattice.integer import suggest_y_step
from algorithms.validation import LARGEST, SMALLEST
from explorer.plots.coordinates import Plotted, Range
from explorer.shell import query
from explorer.shell.query import Query
from explorer.shell.saved_work import Work
from explorer.tune.state.choices import MOST_STRETCHES, TuneState
from explorer.tune.state.scales import DeltaScale
from explorer.tune.state.weights import Base, Selection, bases_for, merged
from explorer.widgets.bands import FLAT, parse_bands, parse_factor

FIRST_SIGNAL = "ecg"
FROM_A_FILE = "file"
FORMULA_SAMPLES = 1001
SETTINGS = ("delta", "segments", "kind", "y_step", "weights", "weight_formula")
SHAPING = ("bands", "select", "boost", "compare", "view")

parse_delta = query.number(0, LARGEST)
parse_segments = query.integer(1, 10**9)
parse_y_step = query.number(SMALLEST, LARGEST)

Warn = Callable[[str], None]
Values = dict[str, Any]
"""Values for the parameters of a `TuneState`."""


def values_of_link(link: Query, start: Work | None, warn: Warn) -> Values:
    """What a link opens. `start` is the signal of a link that names none."""
    name = link.get("signal", _signal_name, None)
    if name == FROM_A_FILE:
        warn("This link was made with a signal from a file. Open the file, or saved work, again.")
        return values_of_work(start or Work.bundled(FIRST_SIGNAL), warn)
    work = start if start and not name else Work.bundled(name or FIRST_SIGNAL)
    work = link.get("formula", lambda text: _formula_work(text, link), work)
    if any(key in link for key in (*SETTINGS, *SHAPING)):
        return _values(work, link)
    return values_of_work(work, warn)


def values_of_work(work: Work, warn: Warn) -> Values:
    """The work's own settings, and for the rest those that suit its signal."""
    return _values(work, Query(work.settings, warn))


def link_of(state: TuneState, start: Work | None) -> Values:
    unnamed = {} if state.work is start else {"signal": FROM_A_FILE}
    return {**(state.work.address or unnamed), **_settings(state)}


def settings_of(state: TuneState) -> dict[str, str]:
    return dict(parse_qsl(query.encode(_settings(state))))


def _settings(state: TuneState) -> Values:
    is_own_base = state.base.name == _own_base(state.work)
    return {
        state.goal: getattr(state, state.goal),
        "kind": state.kind,
        "y_step": state.y_step if state.kind == "integer" else None,
        "weights": None if is_own_base else state.base.name,
        "weight_formula": state.base.formula or None,
        "bands": None if state.bands == FLAT else state.bands,
        "select": [f"{first}:{stop}" for first, stop in state.selection] or None,
        "boost": None if state.boost == 1 else state.boost,
        "compare": state.compare or None,
        "view": None if state.view == _first_view(state.work) else state.view,
    }


def _values(work: Work, link: Query) -> Values:
    signal, plotted = work.signal, Plotted.of(work.signal)
    base = _base(work, link)
    segments = link.get("segments", _without_delta if "delta" in link else parse_segments, None)
    y_step = signal.y_step or suggest_y_step(plotted.y, DeltaScale.of(signal, None).suggested)
    return {
        "work": work,
        "goal": "delta" if segments is None else "segments",
        "delta": link.get("delta", parse_delta, base.scale.suggested),
        "segments": segments or TuneState.segments,
        "kind": link.get("kind", query.one_of(KINDS), KINDS[0]),
        "y_step": link.get("y_step", parse_y_step, y_step),
        "base": base,
        "bands": link.get("bands", parse_bands, FLAT),
        "selection": link.get("select", lambda text: _selection(text, len(signal)), ()),
        "boost": link.get("boost", parse_factor, 1.0),
        "compare": link.get("compare", query.flag, False),
        "view": link.get("view", lambda text: _view(text, plotted), _first_view(work)),
    }


def _signal_name(text: str) -> str:
    if text == FROM_A_FILE or text in sample_signals.names():
        return text
    return query.one_of(sample_signals.titles(lessons=False))(text)


def _formula_work(formula: str, link: Query) -> Work:
    start, stop = link.get("range", _rising_pair, (0.0, 1.0))
    samples = link.get("samples", query.integer(1), FORMULA_SAMPLES)
    return Work.from_formula(formula, start, stop, samples)


def _own_base(work: Work) -> str:
    return "uniform" if work.signal.weights is None else "column"


def _base(work: Work, link: Query) -> Base:
    def parse(name: str) -> Base:
        query.one_of(bases_for(work.signal))(name)
        return Base.of(work, name, link.get("weight_formula", str, ""))

    return link.get("weights", parse, None) or Base.of(work, _own_base(work))


def _without_delta(text: str) -> int:
    raise ValueError("give delta or segments, not both")


def _selection(text: str, samples: int) -> Selection:
    def stretch(part: str) -> tuple[int, int]:
        first, _, stop = part.partition(":")
        index = query.integer(0, samples)
        return index(first), index(stop)

    return merged(query.list_of(stretch, MOST_STRETCHES)(text))


def _rising_pair(text: str) -> Range:
    ends = query.list_of(query.number(), 2)(text)
    if len(ends) < 2 or ends[0] >= ends[1]:
        raise ValueError("it must be two numbers, the smaller first")
    return ends[0], ends[1]


def _view(text: str, plotted: Plotted) -> Range:
    start, end = np.clip(_rising_pair(text), *plotted.whole).tolist()
    if start == end:
        raise ValueError("it lies outside the signal")
    return start, end


def _first_view(work: Work) -> Range:
    plotted = Plotted.of(work.signal)
    if work.signal.view is None:
        return plotted.whole
    start, end = plotted.to_plot(plotted.axis.offsets(work.signal.view)).tolist()
    return start, end
