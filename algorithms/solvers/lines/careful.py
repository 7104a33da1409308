"""A greedy pass that checks each line as floats will compute it, and stops it where it fails.

The next segment then starts on the sample that was missed, where its value is stored, not computed.
"""

from typing import Any

import numpy as np

from algorithms.arrays import Floats, Indices
from algorithms.measuring import GUARD
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_lines
from algorithms.solvers.compiling import inlined, lean_kernel, weight_at
from algorithms.solvers.lines.line import best_line
from algorithms.solvers.lines.segment import VERTEX, Hull, longest_segment
from algorithms.validation import Samples


def careful_lines(samples: Samples, question: Question) -> Fit:
    n, delta, overlap = len(samples), question.delta or 0.0, int(question.kind == "overlapping")
    starts, lines = np.empty(n, np.int64), np.empty((n, 2))
    lows, highs = np.empty((2, n + 1), VERTEX)
    bounds = delta, delta + samples.allowance(delta / 4)
    x, y, w = samples.x, samples.y, samples.weights
    count = _pass(x, y, w, bounds, overlap, lows, highs, starts, lines)
    return fit_from_lines(samples, question.kind, starts[:count], *lines[:count].T)


@inlined
def _first_miss(
    x: Floats, y: Floats, w: Floats, bound: float, start: int, stop: int, value: float, slope: float
) -> int:
    for sample in range(start, stop):
        rise = slope * (x[sample] - x[start])
        gap = abs(y[sample] - (value + rise)) + GUARD * abs(rise)
        if not weight_at(w, sample) * gap <= bound:
            return sample
    return stop


@lean_kernel
def _pass(
    x: Floats,
    y: Floats,
    w: Floats,
    bounds: tuple[float, float],
    overlap: int,
    lows: Hull,
    highs: Hull,
    starts: Indices,
    lines: Floats,
) -> int:
    delta, bound = bounds
    start: Any = np.int64(0)
    count, n, sight = 0, len(x), 64
    while True:
        # Looking only so far keeps the pass linear when many segments are cut short.
        end = min(start + sight, n)
        stop, _, _, value, slope = longest_segment(x[:end], y[:end], w, delta, start, lows, highs)
        half = delta / weight_at(w, start)
        value = min(max(value, y[start] - half), y[start] + half)
        miss = _first_miss(x, y, w, bound, start, stop, value, slope)
        if miss < stop:
            other, other_slope, _, _, _ = best_line(x, y, w, start, stop)
            other = min(max(other, y[start] - half), y[start] + half)
            other_miss = _first_miss(x, y, w, bound, start, stop, other, other_slope)
            if other_miss > miss:
                value, slope, miss = other, other_slope, other_miss
        if miss == end < n:
            sight *= 2
            continue
        if miss <= start + 1 < n:
            value, slope = y[start], (y[start + 1] - y[start]) / (x[start + 1] - x[start])
            miss = _first_miss(x, y, w, bound, start, start + 2, value, slope)
        if overlap and miss < n:
            # The line may still end on that sample, if only its own rounding is in the way.
            rise = slope * (x[miss] - x[start])
            gap = abs(y[miss] - (value + rise)) - GUARD * abs(rise)
            if miss > start + 1 and not weight_at(w, miss) * gap <= delta:
                miss -= 1
        starts[count], lines[count, 0], lines[count, 1] = start, value, slope
        count += 1
        if miss == n:
            return count
        start, sight = miss, max(64, 2 * (miss - start))
