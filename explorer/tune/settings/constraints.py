"""Limits, pins and knots as text, and the pins that a click sets and clears."""

from typing import Any

import numpy as np

from algorithms.constraints import SPACINGS, Constraints
from algorithms.validation import LARGEST
from explorer.plots.coordinates import Plotted
from explorer.shell import query
from explorer.tune.settings.regions import parse_time
from explorer.widgets.numbers import exact

ENDS = "ends"
MOST_PINS, MOST_KNOTS = 100, 2000

Pins = tuple[tuple[Any, float], ...]

_number = query.number(-LARGEST, LARGEST)


def parse_limits(text: str) -> object:
    ends = query.list_of(lambda end: _number(end) if end.strip() else None, 2)(text)
    if len(ends) < 2:
        raise ValueError("it must be like 0,100; either may be left out")
    return Constraints(limits=(ends[0], ends[1])).limits


def limit_texts(limits: tuple[float | None, float | None] | None) -> list[str]:
    return ["" if end is None else exact(end) for end in limits or (None, None)]


def parse_through(text: str, plotted: Plotted) -> str | Pins | None:
    if text == ENDS or not text:
        return text or None
    pairs = [part.split(",") for part in text.split(";") if part.strip()]
    if any(len(pair) != 2 for pair in pairs) or len(pairs) > MOST_PINS:
        raise ValueError(f"it must be ends, or up to {MOST_PINS} points like 0,1; 5,2.5")
    return tuple((_parse_x(x, plotted), _number(y)) for x, y in pairs) or None


def through_texts(through: str | Pins | None) -> list[str]:
    if isinstance(through, str):
        return [through]
    return [f"{_x_text(x)},{exact(y)}" for x, y in through or ()]


def parse_knots(text: str, plotted: Plotted) -> object:
    if text in SPACINGS:
        return text
    knots = query.list_of(lambda x: _parse_x(x, plotted), MOST_KNOTS)(text)
    if len(knots) < 2:
        raise ValueError("it must be even, pow2, or two x or more")
    return tuple(knots)


def knots_text(knots: str | tuple[Any, ...] | None) -> str:
    return knots if isinstance(knots, str) else ",".join(map(_x_text, knots or ()))


def sample_x(plotted: Plotted, index: int) -> Any:
    """As a constraint names it."""
    x = plotted.axis.positions(plotted.x[index])[()]
    return x if plotted.axis.time_unit else x.item()


def pinned_samples(
    through: str | Pins | None, plotted: Plotted, y_step: float | None
) -> dict[int, float]:
    """The value of each pin, by the index of the sample that is nearest to it."""
    if isinstance(through, str):
        return {at: on_grid(float(plotted.y[at]), y_step) for at in (0, len(plotted.x) - 1)}
    return {plotted.nearest(float(plotted.axis.offsets(x))): y for x, y in through or ()}


def on_grid(y: float, y_step: float | None) -> float:
    return float(f"{round(y / y_step) * y_step:.15g}") if y_step else y


def _parse_x(text: str, plotted: Plotted) -> Any:
    if plotted.axis.time_unit is not None:
        return parse_time(text)
    x = _number(text := text.strip())
    return int(text) if text.lstrip("-").isdecimal() else x


def _x_text(x: Any) -> str:
    return str(x) if isinstance(x, np.datetime64) else exact(x)
