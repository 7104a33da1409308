"""The tube of samples under constraints, given as other samples whose plain tube it is."""

from typing import Any

import numpy as np

from algorithms.arrays import Floats, frozen
from algorithms.solvers.compiling import inlined, lean_kernel
from algorithms.solvers.confining import FARTHEST, Confined, between
from algorithms.validation import SMALLEST, Samples


def walled(samples: Confined, delta: float, farthest: float = FARTHEST) -> Samples:
    """Sweep the result with δ = 1. No wall lies farther from 0 than `farthest`."""
    low, high = samples.intervals(max(delta, samples.least_delta))
    if farthest < FARTHEST:
        low, high = np.clip(low, -farthest, farthest), np.clip(high, -farthest, farthest)
    if not (direction := samples.constraints.direction):
        return between(samples, samples.x, low, high)
    if direction < 0:
        low, high = -high, -low
    rows, lowest_ahead = np.empty((3, 3 * len(samples))), np.empty(len(samples))
    count = _rising(samples.x, low, high, float(direction), lowest_ahead, rows)
    x, y, w = (frozen(row[:count]) for row in rows)
    return Samples(x, y, w, samples.axis)


@inlined
def _put(rows: Any, count: Any, x: float, low: float, high: float, sign: float) -> int:
    rows[0, count], rows[1, count] = x, sign * (low + high) / 2
    rows[2, count] = 2 / max(high - low, SMALLEST)
    return count + 1


@lean_kernel
def _rising(x: Floats, low: Floats, high: Floats, sign: float, ahead: Floats, rows: Any) -> int:
    """A path that never falls stays above the floor so far, and below the ceiling ahead.

    Each of those walls gains a vertex where it stops being flat.
    """
    lowest = np.inf
    for i in range(len(x) - 1, -1, -1):
        lowest = ahead[i] = min(lowest, high[i])
    so_far = low[0]
    count = _put(rows, np.int64(0), x[0], so_far, ahead[0], sign)
    for i in range(1, len(x)):
        width, lifts, rises = x[i] - x[i - 1], low[i] - low[i - 1], high[i] - high[i - 1]
        first = (so_far - low[i - 1]) / lifts if low[i - 1] < so_far < low[i] else 0.0
        second = (ahead[i] - high[i - 1]) / rises if high[i - 1] < ahead[i] < high[i] else 0.0
        for share in (min(first, second), max(first, second)):
            at = x[i - 1] + share * width
            if rows[0, count - 1] < at < x[i]:
                exact = (at - x[i - 1]) / width
                floor = max(so_far, low[i - 1] + exact * lifts)
                ceiling = min(ahead[i], high[i - 1] + exact * rises)
                count = _put(rows, count, at, floor, ceiling, sign)
        so_far = max(so_far, low[i])
        count = _put(rows, count, x[i], so_far, ahead[i], sign)
    return count
