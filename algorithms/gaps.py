"""Steps in x so long that a line across them stands for nothing."""

import re
from datetime import timedelta
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats, Indices
from algorithms.axis import Axis, as_array
from algorithms.result import Fit
from algorithms.result.columns import SECONDS_PER_TICK, readable_x
from algorithms.validation import check_number

# A gap is this many times the usual step, and sudden, unlike the steps of a logarithmic sweep.
_TIMES_THE_USUAL, _TIMES_A_NEIGHBOUR = 10, 5
_SPELLINGS = {
    "W": "w|weeks?",
    "D": "d|days?",
    "h": "h|hrs?|hours?",
    "m": "m|mins?|minutes?",
    "s": "s|secs?|seconds?",
    "ms": "ms",
    "us": "[uµμ]s",
    "ns": "ns",
}
_SHOWN_IN = {"D": "days", "h": "h", "m": "min", "s": "s", "ms": "ms", "us": "µs", "ns": "ns"}


def gap_notice(fit: Fit, x: ArrayLike) -> str | None:
    """A sentence on the gaps that `fit` is drawn across, if its samples' `x` has any."""
    offsets = fit.axis.offsets(x)
    gaps = describe_gaps(fit.axis, offsets, find_gaps(offsets))
    return gaps and f"The fit is drawn across {gaps}. No sample backs it there."


def find_gaps(x: Floats) -> Indices:
    """The samples that a gap follows."""
    if len(steps := np.diff(x)) < 3:
        return np.empty(0, np.int64)
    long = np.flatnonzero(steps > _TIMES_THE_USUAL * steps.min())
    if len(long):
        long = long[steps[long] > _TIMES_THE_USUAL * np.median(steps)]
    padded = np.concatenate([[np.inf], steps, [np.inf]])
    return long[steps[long] > _TIMES_A_NEIGHBOUR * np.minimum(padded[long], padded[long + 2])]


def describe_gaps(axis: Axis, x: Floats, gaps: Indices) -> str | None:
    if not len(gaps):
        return None
    steps = np.diff(x)
    longest = gaps[steps[gaps].argmax()]
    (start,) = readable_x(axis, x[[longest]]).tolist()
    place = start if isinstance(start, str) else f"x = {start:.12g}{' s' * axis.durations}"
    which = "a gap of" if len(gaps) == 1 else f"{len(gaps):,} gaps, the longest of"
    length, usual = (_length(axis, float(step)) for step in (steps[longest], np.median(steps)))
    return f"{which} {length} after {place} (the usual step is {usual})"


def seconds_in(duration: Any) -> Fraction | None:
    """The length of a `timedelta` of any library, or of text such as "10min"; else `None`."""
    if isinstance(duration, str):
        parts = re.fullmatch(r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*(\w+)\s*", duration.lower())
        for unit, spelling in _SPELLINGS.items():
            if parts and re.fullmatch(spelling, parts[2]):
                return Fraction(parts[1]) * SECONDS_PER_TICK[unit]
    elif isinstance(duration, timedelta | np.timedelta64):
        span = as_array(np.array([duration]))
        unit, multiple = np.datetime_data(span.dtype)
        if unit in SECONDS_PER_TICK and not np.isnat(span[0]):
            return int(span.astype(np.int64)[0]) * multiple * SECONDS_PER_TICK[unit]
    return None


def steps_above(axis: Axis, x: Floats, max_gap: Any) -> Indices:
    """The samples that a step of more than `max_gap` follows."""
    seconds = seconds_in(max_gap)
    if axis.time_unit is None:
        if seconds is not None:
            raise ValueError(f"max_gap is {max_gap!r}, but x holds no times: give a number.")
        longest = check_number("max_gap", max_gap, zero_allowed=False)
    elif seconds is None or seconds <= 0:
        raise ValueError(
            f"max_gap is {max_gap!r}, and x holds times: give a duration above 0, such as '10min'."
        )
    else:
        longest = float(seconds / SECONDS_PER_TICK[axis.time_unit])
    # Steps of 0.1 differ in their last digit, and none of them is above 0.1.
    blur = min(2 * np.spacing(np.abs(x[[0, -1]]).max()), 1e-3 * longest)
    return np.flatnonzero(np.diff(x) > longest + blur)


def _length(axis: Axis, step: float) -> str:
    if axis.time_unit is None:
        return f"{step:.3g}" if step < 100 else f"{step:,.0f}"
    seconds = step * SECONDS_PER_TICK[axis.time_unit]
    unit = next((unit for unit in _SHOWN_IN if seconds >= 2 * SECONDS_PER_TICK[unit]), "ns")
    return f"{_length(Axis(), seconds / SECONDS_PER_TICK[unit])} {_SHOWN_IN[unit]}"
