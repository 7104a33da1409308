"""A fit as a table, which `Fit.columns`, the CSV export and the JSON all show."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats
from algorithms.axis import LARGEST_EXACT_INTEGER, Axis
from algorithms.result.record import KINDS_WITH_KNOTS, Record

Columns = dict[str, NDArray[Any]]
Spelling = Callable[[Axis, Floats], NDArray[Any]]

TICK_NAMES = {
    "W": "weeks",
    "D": "days",
    "h": "hours",
    "m": "minutes",
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
    "ps": "picoseconds",
    "fs": "femtoseconds",
    "as": "attoseconds",
}
SECONDS_PER_TICK = {
    **{unit: Fraction(n) for unit, n in {"W": 604_800, "D": 86_400, "h": 3600, "m": 60}.items()},
    **{
        unit: Fraction(1, 1000**power)
        for power, unit in enumerate(("s", "ms", "us", "ns", "ps", "fs", "as"))
    },
}


def table_columns(fit: Record, spell_x: Spelling) -> Columns:
    """A row for each knot if the fit has knots, or else for each segment."""
    if fit.kind not in KINDS_WITH_KNOTS:
        return segment_columns(fit, spell_x)
    offsets, y = np.append(fit.x_starts, fit.x_end), np.append(fit.y_starts, fit.y_end)
    columns = {"x": spell_x(fit.axis, offsets), "y": _as_decimals(y, fit.y_step)}
    if fit.axis != Axis():
        unit = f" ({TICK_NAMES[fit.axis.time_unit]})" if fit.axis.time_unit else ""
        columns[f"offset{unit}"] = offsets
    return columns


def segment_columns(fit: Record, spell_x: Spelling) -> Columns:
    """Each segment holds from `x_start` up to `x_end`, where the next starts."""
    offsets = np.append(fit.x_starts, fit.x_end)
    x = spell_x(fit.axis, offsets)
    if fit.kind in KINDS_WITH_KNOTS:
        inner_ends = fit.y_starts[1:]
    else:
        inner_ends = fit.y_starts[:-1] + fit.slopes[:-1] * np.diff(fit.x_starts)
    columns = {
        "x_start": x[:-1],
        "x_end": x[1:],
        "y_start": fit.y_starts,
        "y_end": np.append(inner_ends, fit.y_end),
        "slope": fit.slopes,
        "first_sample": fit.starts,
    }
    if fit.axis != Axis():
        columns |= {"offset_start": offsets[:-1], "offset_end": offsets[1:]}
    return columns


def typed_x(axis: Axis, offsets: Floats) -> NDArray[Any]:
    """In the type that x had. Times between two ticks get the finest unit that holds them all."""
    if axis.time_unit is None or not (offsets % 1).any():
        return axis.positions(offsets)
    for unit in ("ns", "us", "ms", "s"):
        per_tick = SECONDS_PER_TICK[axis.time_unit] / SECONDS_PER_TICK[unit]
        if per_tick > 1 and (abs(axis.origin) + offsets[-1]) * per_tick < 9e18:
            counts = _counts(axis, offsets, int(per_tick))
            return np.array(counts, np.int64).astype(f"{axis.tick.kind}8[{unit}]")
    return axis.positions(offsets)


def readable_x(axis: Axis, offsets: Floats) -> NDArray[Any]:
    """Floats, or text for dates and for integers too long for a float. Durations are seconds."""
    if axis == Axis():
        return offsets
    if axis.time_unit is None:
        parts = (divmod(axis.origin + Fraction(offset), 1) for offset in offsets.tolist())
        return np.array(
            [
                str(whole + round(Decimal(float(rest)), 6) if rest else whole)
                for whole, rest in parts
            ]
        )
    tick = SECONDS_PER_TICK[axis.time_unit]
    if axis.durations:
        return (axis.origin + offsets) * tick.numerator / float(tick.denominator)
    if axis.time_unit in ("W", "D") and not (offsets % 1).any():
        return np.datetime_as_string(axis.positions(offsets))
    return _timestamps(axis, tick, offsets)


def _timestamps(axis: Axis, tick: Fraction, offsets: Floats) -> NDArray[Any]:
    """ISO 8601, to the nanosecond or the tick. A continuous fit's knots fall between ticks."""
    per_second = max(10**9, tick.denominator)
    counts = _counts(axis, offsets, int(tick * per_second))
    while per_second > 1 and not any(count % 1000 for count in counts):
        counts, per_second = [count // 1000 for count in counts], per_second // 1000
    seconds = np.datetime_as_string(np.array([count // per_second for count in counts], "M8[s]"))
    if per_second == 1:
        return seconds
    digits = len(str(per_second)) - 1
    pairs = zip(seconds.tolist(), counts, strict=True)
    return np.array([f"{whole}.{count % per_second:0{digits}}" for whole, count in pairs])


def _counts(axis: Axis, offsets: Floats, per_tick: int) -> list[int]:
    return [axis.origin * per_tick + round(Fraction(each) * per_tick) for each in offsets.tolist()]


def _as_decimals(y: Floats, y_step: float | None) -> Floats:
    """1148 steps of 0.1 are 114.8, which the product of two floats misses by a digit."""
    if not y_step:
        return y
    step, levels = Fraction(repr(float(y_step))), np.rint(y / y_step)
    if max(step.denominator, step.numerator * int(np.abs(levels).max())) > LARGEST_EXACT_INTEGER:
        return y
    decimals = levels * float(step.numerator) / step.denominator
    return np.where(np.abs(decimals - y) <= 2 * np.spacing(np.abs(y)), decimals, y)
