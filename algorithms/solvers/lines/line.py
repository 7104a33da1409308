"""The best weighted line on a run of samples, by the exchange method of Stiefel and Remez.

A line is its `value` at the run's first sample and its `slope`. A run is `start` to `stop - 1`.
"""

import numpy as np

from algorithms.arrays import Floats
from algorithms.geometry import triplet_level
from algorithms.solvers.compiling import inlined, lean_kernel, weight_at

_BLOCK = 512
# A heavy sample can raise the level by less than one ulp, so a level that stalls is not yet proof.
_STALLS_ALLOWED = 6


@inlined
def level_at(x: Floats, y: Floats, w: Floats, i: int, j: int, k: int) -> float:
    """The signed error of the best line on samples i < j < k."""
    wi, wj, wk = weight_at(w, i), weight_at(w, j), weight_at(w, k)
    return triplet_level(x[i], y[i], wi, x[j], y[j], wj, x[k], y[k], wk)


@inlined
def line_of_triplet(
    x: Floats, y: Floats, w: Floats, start: int, i: int, j: int, k: int
) -> tuple[float, float, float]:
    """The value, slope and signed level of the line that misses i, j and k equally, by turns."""
    level = level_at(x, y, w, i, j, k)
    left, right = y[i] - level / weight_at(w, i), y[k] - level / weight_at(w, k)
    slope = (right - left) / (x[k] - x[i])
    return left + slope * (x[start] - x[i]), slope, level


@lean_kernel
def line_error(
    x: Floats, y: Floats, w: Floats, start: int, stop: int, x0: float, value: float, slope: float
) -> float:
    """The worst weighted error on a run, of the line that has `value` at `x0`."""
    # Non-negative floats order as their bits do, and only an integer maximum is vectorised.
    # Unsigned indices spare the test for a negative one, which would also prevent that.
    worst = np.int64(0)
    if w.size:
        for i in range(np.uint64(start), np.uint64(stop)):
            error = w[i] * abs(y[i] - (value + slope * (x[i] - x0)))
            worst = max(worst, np.float64(error).view(np.int64))
    else:
        for i in range(np.uint64(start), np.uint64(stop)):
            error = abs(y[i] - (value + slope * (x[i] - x0)))
            worst = max(worst, np.float64(error).view(np.int64))
    return np.int64(worst).view(np.float64)


@lean_kernel
def worst_sample(
    x: Floats, y: Floats, w: Floats, start: int, stop: int, value: float, slope: float
) -> tuple[int, float]:
    """The sample that the line misses most, and its weighted gap: positive above the line."""
    x0 = x[start]
    if stop - start > 32:
        block, highest = start, -1.0
        size = _BLOCK if stop - start > 4 * _BLOCK else 32
        for first in range(start, stop, size):
            error = line_error(x, y, w, first, min(first + size, stop), x0, value, slope)
            if error > highest:
                block, highest = first, error
        start, stop = block, min(block + size, stop)
    worst, worst_gap = start, 0.0
    for i in range(start, stop):
        gap = weight_at(w, i) * (y[i] - (value + slope * (x[i] - x0)))
        if abs(gap) > abs(worst_gap):
            worst, worst_gap = i, gap
    return worst, worst_gap


@inlined
def swap_in(i: int, j: int, k: int, level: float, new: int, gap: float) -> tuple[int, int, int]:
    """The triplet with `new` in place of one sample, so that the gaps' signs still alternate."""
    like_the_ends = (gap >= 0) == (level >= 0)
    if new < i:
        return (new, j, k) if like_the_ends else (new, i, j)
    if new > k:
        return (i, j, new) if like_the_ends else (j, k, new)
    if not like_the_ends:
        return i, new, k
    return (new, j, k) if new < j else (i, j, new)


@inlined
def is_levelled(error: float, level: float, rounding: float) -> bool:
    """Whether an exchange reached the best line. Rounding at a heavy sample can stop it short."""
    return error <= level * (1 + 1e-9) + rounding


@lean_kernel
def best_line(
    x: Floats, y: Floats, w: Floats, start: int, stop: int
) -> tuple[float, float, float, float, tuple[int, int, int]]:
    """The line's value, slope and measured error, then the level and samples of its witness.

    One or two samples have level 0 and no witness (Deville, Theorems 1 and 2).
    """
    i, j, k = start, (start + stop - 1) // 2, stop - 1
    if stop - start < 3:
        slope = (y[k] - y[i]) / (x[k] - x[i]) if k > i else 0.0
        return y[i], slope, line_error(x, y, w, start, stop, x[i], y[i], slope), 0.0, (i, j, k)
    best_value, best_slope, least_error = 0.0, 0.0, np.inf
    highest_level, witness, stalls = -1.0, (i, j, k), 0
    while stalls <= _STALLS_ALLOWED:
        value, slope, level = line_of_triplet(x, y, w, start, i, j, k)
        worst, gap = worst_sample(x, y, w, start, stop, value, slope)
        if abs(gap) < least_error:
            best_value, best_slope, least_error = value, slope, abs(gap)
        if abs(level) > highest_level:
            highest_level, witness = abs(level), (i, j, k)
        else:
            stalls += 1
        if abs(gap) <= abs(level) or worst == i or worst == j or worst == k:  # noqa: SIM109
            break
        i, j, k = swap_in(i, j, k, level, worst, gap)
    return best_value, best_slope, least_error, highest_level, witness
