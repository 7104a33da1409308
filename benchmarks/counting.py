"""A yardstick: O'Rourke's pass with nothing but the count. No line, error, proof or input check."""

from typing import Any

import numpy as np

from algorithms.geometry import turn
from algorithms.solvers.compiling import inlined, lean_kernel

_POINT = np.dtype([("x", np.float64), ("y", np.float64)])
_ONE = np.uint64(1)


def count_segments(x: np.ndarray, y: np.ndarray, delta: float) -> int:
    return _count(x, y, delta, np.empty(len(x), _POINT), np.empty(len(x), _POINT))


@inlined
def _pivot(hull: Any, front: Any, top: Any, x: float, y: float, side: float) -> Any:
    while front < top:
        a, b = hull[front], hull[front + _ONE]
        if side * turn(a.x, a.y, b.x, b.y, x, y) >= 0:
            break
        front += _ONE
    return front


@inlined
def _added(hull: Any, front: Any, top: Any, x: float, y: float, side: float) -> Any:
    while top > front:
        a, b = hull[top - _ONE], hull[top]
        if side * turn(a.x, a.y, b.x, b.y, x, y) < 0:
            break
        top -= _ONE
    hull[top + _ONE].x, hull[top + _ONE].y = x, y
    return top + _ONE


@lean_kernel
def _count(x: np.ndarray, y: np.ndarray, delta: float, lows: Any, highs: Any) -> int:
    count, at, n = 0, np.uint64(0), np.uint64(len(x))
    while at + _ONE < n:
        for place in range(np.uint64(2)):
            lows[place].x, lows[place].y = x[at + place], y[at + place] - delta
            highs[place].x, highs[place].y = x[at + place], y[at + place] + delta
        low_front = high_front = np.uint64(0)
        low_top = high_top = _ONE
        steep = lows[0].x, lows[0].y, highs[1].x, highs[1].y
        flat = highs[0].x, highs[0].y, lows[1].x, lows[1].y
        count, at = count + 1, at + _ONE + _ONE
        while at < n:
            here, low, high = x[at], y[at] - delta, y[at] + delta
            lowers = turn(steep[0], steep[1], steep[2], steep[3], here, high) < 0
            raises = turn(flat[0], flat[1], flat[2], flat[3], here, low) > 0
            if lowers:
                if turn(flat[0], flat[1], flat[2], flat[3], here, high) < 0:
                    break
                low_front = _pivot(lows, low_front, low_top, here, high, 1.0)
                steep = lows[low_front].x, lows[low_front].y, here, high
                high_top = _added(highs, high_front, high_top, here, high, -1.0)
            if raises:
                if turn(steep[0], steep[1], steep[2], steep[3], here, low) > 0:
                    break
                high_front = _pivot(highs, high_front, high_top, here, low, -1.0)
                flat = highs[high_front].x, highs[high_front].y, here, low
                low_top = _added(lows, low_front, low_top, here, low, 1.0)
            at += _ONE
    return count + (at < n)
