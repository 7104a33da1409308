"""The longest run of samples that one line can follow within δ (O'Rourke 1981).

Each sample is an interval from a low to a high point. Of all lines that pass every interval so far,
only the steepest and the flattest matter. The steepest rests on a low point and, to its right,
under a high point; the flattest is its mirror image.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats
from algorithms.geometry import turn
from algorithms.solvers.compiling import inlined

VERTEX = np.dtype([("x", np.float64), ("y", np.float64), ("sample", np.int64)])
HULL_IS_FULL = -1
Hull = NDArray[Any]

# Widening each interval by what `turn` can lose makes a tie fit, and a failure a true one.
_TIE_MARGIN = 3 * 2.0**-52
_WIDEST = 1e200
# Indices are unsigned throughout, which spares every access the test for a negative one.
_ONE, _TWO = np.uint64(1), np.uint64(2)


@inlined
def _interval(y: Floats, w: Floats, delta: float, sample: Any) -> tuple[float, float]:
    half = min(delta / w[sample], _WIDEST) if w.size else min(delta, _WIDEST)
    half += _TIE_MARGIN * (abs(y[sample]) + half)
    return y[sample] - half, y[sample] + half


@inlined
def _tangent(hull: Hull, front: Any, top: Any, x: float, y: float, side: float) -> Any:
    """The vertex from which (x, y) is seen; those before it are never needed again."""
    while front < top:
        a, b = hull[front], hull[front + _ONE]
        if side * turn(a.x, a.y, b.x, b.y, x, y) >= 0:
            break
        front += _ONE
    return front


@inlined
def _push(hull: Hull, front: Any, top: Any, x: float, y: float, sample: Any, side: float) -> Any:
    """Add a vertex to an upper (side 1) or lower (side -1) hull, and return its place."""
    while top > front:
        a, b = hull[top - _ONE], hull[top]
        if side * turn(a.x, a.y, b.x, b.y, x, y) < 0:
            break
        top -= _ONE
    _put(hull[top + _ONE], x, y, sample)
    return top + _ONE


@inlined
def _put(vertex: Any, x: float, y: float, sample: Any) -> None:
    vertex.x, vertex.y, vertex.sample = x, y, sample


@inlined
def longest_segment(
    x: Floats, y: Floats, w: Floats, delta: float, start: int, lows: Hull, highs: Hull
) -> tuple[int, int, int, float, float]:
    """Returns (stop, i, j, value, slope): the run ends before `stop`, and that line follows it.

    Unless the samples ran out, (i, j, stop) is a witness that no line goes farther. `lows` and
    `highs` are room for the two hulls; `stop` is HULL_IS_FULL if they need more.
    """
    if start + 1 == len(x):
        return len(x), start, start, y[start], 0.0
    first = np.uint64(start)
    low_front = high_front = np.uint64(0)
    low_top = high_top = _ONE
    for place in range(_TWO):
        low, high = _interval(y, w, delta, first + place)
        _put(lows[place], x[first + place], low, first + place)
        _put(highs[place], x[first + place], high, first + place)
    steep_x, steep_y, steep_to_x, steep_to_y = lows[0].x, lows[0].y, highs[1].x, highs[1].y
    flat_x, flat_y, flat_to_x, flat_to_y = highs[0].x, highs[0].y, lows[1].x, lows[1].y

    stop: Any = len(x)
    i, j = start, start
    last_place = np.uint64(len(lows) - 1)
    for sample in range(first + _TWO, np.uint64(len(x))):
        here = x[sample]
        low, high = _interval(y, w, delta, sample)
        lowers_steepest = turn(steep_x, steep_y, steep_to_x, steep_to_y, here, high) < 0
        raises_flattest = turn(flat_x, flat_y, flat_to_x, flat_to_y, here, low) > 0
        if lowers_steepest:
            if turn(flat_x, flat_y, flat_to_x, flat_to_y, here, high) < 0:
                stop, i, j = np.int64(sample), highs[high_front].sample, lows[low_top].sample
                break
            low_front = _tangent(lows, low_front, low_top, here, high, 1.0)
            pivot = lows[low_front]
            steep_x, steep_y, steep_to_x, steep_to_y = pivot.x, pivot.y, here, high
            high_top = _push(highs, high_front, high_top, here, high, sample, -1.0)
            if high_top == last_place:
                return HULL_IS_FULL, i, j, 0.0, 0.0
        if raises_flattest:
            if turn(steep_x, steep_y, steep_to_x, steep_to_y, here, low) > 0:
                stop, i, j = np.int64(sample), lows[low_front].sample, highs[high_top].sample
                break
            high_front = _tangent(highs, high_front, high_top, here, low, -1.0)
            pivot = highs[high_front]
            flat_x, flat_y, flat_to_x, flat_to_y = pivot.x, pivot.y, here, low
            low_top = _push(lows, low_front, low_top, here, low, sample, 1.0)
            if low_top == last_place:
                return HULL_IS_FULL, i, j, 0.0, 0.0

    steepest = (steep_to_y - steep_y) / (steep_to_x - steep_x)
    flattest = (flat_to_y - flat_y) / (flat_to_x - flat_x)
    # The middle slope, at the middle of the heights that it allows, keeps clear of every bound.
    slope = (steepest + flattest) / 2
    floor, ceiling = -np.inf, np.inf
    for place in range(low_front, low_top + _ONE):
        floor = max(floor, lows[place].y - slope * (lows[place].x - x[first]))
    for place in range(high_front, high_top + _ONE):
        ceiling = min(ceiling, highs[place].y - slope * (highs[place].x - x[first]))
    return stop, i, j, (floor + ceiling) / 2, slope
