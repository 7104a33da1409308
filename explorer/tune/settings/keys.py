"""The settings as keys and text. Links, saved work, pins and the flags of `fit` all use these."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, Protocol
from urllib.parse import parse_qsl

import numpy as np

from algorithms.constraints import DIRECTIONS
from algorithms.result import KINDS
from algorithms.solvers.lattice.integer import suggest_y_step
from algorithms.validation import LARGEST, SMALLEST
from explorer.plots.coordinates import Range
from explorer.shell import query
from explorer.shell.saved_work import Work
from explorer.tune.settings import constraints
from explorer.tune.settings.choices import TuneState
from explorer.tune.settings.regions import (
    MOST_REGIONS,
    parse_regions,
    parse_selection,
    regions_text,
)
from explorer.tune.settings.scales import DeltaScale
from explorer.tune.settings.weights import Base, bases_for
from explorer.widgets.bands import parse_bands, parse_factor

parse_delta = query.number(0, LARGEST)
parse_segments = query.integer(1, 10**9)
parse_positive = query.number(SMALLEST, LARGEST)

Values = dict[str, Any]
"""Values for the parameters of a `TuneState`."""


class Texts(Protocol):
    """A link's `Query`, where a bad value falls back, or `Strict`."""

    def __contains__(self, key: str) -> bool: ...
    def get(self, key: str, parse: Callable[[str], Any], default: Any) -> Any: ...


class Strict:
    """Texts of which a bad one is refused, under the name that `naming` gives its key."""

    def __init__(self, texts: Mapping[str, str], naming: Callable[[str], str] = str) -> None:
        self._texts, self._naming = texts, naming

    def __contains__(self, key: str) -> bool:
        return key in self._texts

    def get(self, key: str, parse: Callable[[str], Any], default: Any) -> Any:
        try:
            return parse(self._texts[key]) if key in self else default
        except (ValueError, OverflowError) as error:
            reason = str(error).rstrip(".")
            raise ValueError(f"{self._naming(key)} is {self._texts[key][:60]}: {reason}.") from None


@dataclass(frozen=True)
class Setting:
    """The parameter of `TuneState`, and the key, of this name. Each sees those listed before it."""

    key: str
    read: Callable[[str, TuneState], Any]
    default: Callable[[TuneState], Any] | None = None
    """If it is not the parameter's own."""
    write: Callable[[TuneState], object] | None = None
    """If it is not the value, left out at its default. `None` leaves the key out."""
    shapes_fit: bool = True
    """Such a setting is pinned with a fit, and is a flag of the `fit` command."""

    def default_for(self, state: TuneState) -> Any:
        return self.default(state) if self.default else TuneState.param[self.key].default

    def written(self, state: TuneState) -> object:
        if self.write:
            return self.write(state)
        value = getattr(state, self.key)
        return None if value == self.default_for(state) else value


def _suitable_y_step(state: TuneState) -> float:
    signal = state.work.signal
    return signal.y_step or suggest_y_step(state.plotted.y, DeltaScale.of(signal, None).suggested)


def _log(text: str, state: TuneState) -> str:
    state.plotted.extent(query.one_of(("x", "y", "xy"))(text))
    return text


def _view(text: str, state: TuneState) -> Range:
    start, end = np.clip(parse_range(text), *state.plotted.extent(state.log)).tolist()
    if start == end:
        raise ValueError("it lies outside the signal")
    return start, end


def _first_view(state: TuneState) -> Range:
    plotted, view = state.plotted, state.work.signal.view
    if view is None or "x" in state.log:
        return plotted.extent(state.log)
    start, end = plotted.to_plot(plotted.axis.offsets(view)).tolist()
    return start, end


def _pin(text: str, state: TuneState) -> str:
    pinned_state(state.work, text)
    return text


SETTINGS = (
    Setting("kind", lambda text, _: query.one_of(KINDS)(text), write=lambda state: state.kind),
    Setting(
        "y_step",
        lambda text, _: parse_positive(text),
        _suitable_y_step,
        lambda state: state.y_step if state.kind == "integer" else None,
    ),
    Setting(
        "limits",
        lambda text, _: constraints.parse_limits(text),
        write=lambda state: state.limits and ",".join(constraints.limit_texts(state.limits)),
    ),
    Setting(
        "through",
        lambda text, state: constraints.parse_through(text, state.plotted),
        write=lambda state: ";".join(constraints.through_texts(state.through)) or None,
    ),
    Setting("monotone", lambda text, _: query.one_of(DIRECTIONS)(text)),
    Setting(
        "knots",
        lambda text, state: constraints.parse_knots(text, state.plotted),
        write=lambda state: constraints.knots_text(state.knots) or None,
    ),
    Setting("round_output", lambda text, _: query.flag(text)),
    Setting("bands", lambda text, _: parse_bands(text)),
    Setting(
        "regions",
        lambda text, state: parse_regions(text, state.plotted),
        write=lambda state: regions_text(state.regions, state.plotted) or None,
    ),
    Setting("compare", lambda text, _: query.flag(text), shapes_fit=False),
    Setting("pin", _pin, shapes_fit=False),
    Setting("log", _log, shapes_fit=False),
    Setting("view", _view, _first_view, shapes_fit=False),
)
# The goal and the base each take several keys, and `select` and `boost` are only read.
FIT_KEYS = (
    *("delta", "segments", "elsewhere", "weights", "weight_formula", "floor"),
    *(setting.key for setting in SETTINGS if setting.shapes_fit),
)
PREPARING: dict[str, Callable[[str], Any]] = {
    "log_samples": query.flag,
    "x_formula": str,
    "y_formula": str,
    "resample": parse_positive,
}
KEYS = (
    *(*PREPARING, *FIT_KEYS, "select", "boost"),
    *(each.key for each in SETTINGS if not each.shapes_fit),
)


def state_of(work: Work, texts: Texts) -> TuneState:
    """What the texts say, and for the rest what suits the signal."""
    work = _prepared(work, texts)
    base = _base(work, texts)
    segments = texts.get("segments", _without_delta if "delta" in texts else parse_segments, None)
    state = TuneState(
        work=work,
        base=base,
        goal="delta" if segments is None else "segments",
        delta=texts.get("elsewhere" if segments else "delta", parse_delta, base.scale.suggested),
        segments=segments or TuneState.segments,
    )
    for setting in SETTINGS:
        value = texts.get(setting.key, lambda text, read=setting.read: read(text, state), None)  # type: ignore[misc]
        setattr(state, setting.key, setting.default_for(state) if value is None else value)
    if isinstance(state.knots, tuple) and "delta" not in texts and segments is None:
        state.param.update(goal="segments", segments=len(state.knots) - 1)
    boost = texts.get("boost", parse_factor, 1.0)
    selected = texts.get("select", lambda text: parse_selection(text, boost, state.plotted), ())
    state.regions = (*state.regions, *selected)[:MOST_REGIONS]
    return state


def texts_of(state: TuneState) -> dict[str, str]:
    """What `state_of` reads back as this state."""
    base = state.base
    values = {
        **{key: value or None for key, value in asdict(state.work.preparation).items()},
        state.goal: getattr(state, state.goal),
        "elsewhere": state.weighting.elsewhere if state.goal == "segments" else None,
        **dict.fromkeys(("kind", "y_step")),  # only to keep their place before the weights
        "weights": None if base.name == own_base(state.work) else base.name,
        "weight_formula": base.formula or None,
        "floor": base.floor,
    } | {setting.key: setting.written(state) for setting in SETTINGS}
    return dict(parse_qsl(query.encode(values)))


def fit_texts_of(state: TuneState) -> dict[str, str]:
    return {key: text for key, text in texts_of(state).items() if key in FIT_KEYS}


def pinned_state(work: Work, pin: str) -> TuneState:
    texts = {key: text for key, text in parse_qsl(pin) if key in FIT_KEYS}
    if not texts:
        raise ValueError("it must hold the settings of a fit")
    return state_of(work, Strict(texts))


def own_base(work: Work) -> str:
    return "uniform" if work.signal.weights is None else "column"


def parse_range(text: str) -> Range:
    ends = query.list_of(query.number(), 2)(text)
    if len(ends) < 2 or ends[0] >= ends[1]:
        raise ValueError("it must be two numbers, the smaller first")
    return ends[0], ends[1]


def _prepared(work: Work, texts: Texts) -> Work:
    """The keys are tried together, since one may need another; a refusal names its own."""
    values = {key: texts.get(key, parse, None) for key, parse in PREPARING.items()}
    given = {key: value for key, value in values.items() if value}
    while True:
        try:
            return work.prepared(replace(work.preparation, **given))
        except ValueError as refusal:
            option = getattr(refusal, "option", None)
            key = option if option in given else next(iter(given))
            texts.get(key, partial(_refuse, refusal), None)
            del given[key]


def _refuse(refusal: ValueError, text: str) -> None:
    raise refusal


def _base(work: Work, texts: Texts) -> Base:
    formula, floor = texts.get("weight_formula", str, ""), texts.get("floor", parse_positive, None)

    def parse(name: str) -> Base:
        return Base.of(work, query.one_of(bases_for(work.signal))(name), formula, floor)

    return texts.get("weights", parse, None) or Base.of(work, own_base(work))


def _without_delta(text: str) -> int:
    raise ValueError("give delta or segments, not both")
