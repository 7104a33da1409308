"""Carries what is possible from knot to knot, for one δ, and walks back along it.

Every knot has a gate: the interval that its ordinate may lie in. The lines that pass one gate and
the samples after it reach an interval of the next gate, from the flattest to the steepest of them.
"""

from typing import Any, NamedTuple

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.geometry import turn
from algorithms.solvers.compiling import inlined, kernel, weight_at
from algorithms.solvers.confining import FARTHEST, TIE_MARGIN

PASSED = -1


class Chain(NamedTuple):
    """The samples' intervals and the knots' gates. A table's are counted in levels."""

    x: Floats
    low: Floats
    high: Floats
    knots: Floats
    bottoms: Floats
    tops: Floats
    direction: int
    is_table: bool

    def mirrored(self) -> "Chain":
        x, low, high, knots, bottoms, tops = (values[::-1].copy() for values in self[:6])
        return Chain(frozen(-x), low, high, -knots, bottoms, tops, -self.direction, self.is_table)


@kernel
def open_gates(chain: Chain, y: Floats, w: Floats, delta: float, unit: float, bounds: Any) -> None:
    """On a sample, its interval; between two, the tube; and beyond them, only the limits."""
    x = chain.x
    for knot, at in enumerate(chain.knots):
        after = np.searchsorted(x, at)
        bottom, top = max(bounds[0], -FARTHEST), min(bounds[1], FARTHEST)
        bottom = (bottom - TIE_MARGIN * abs(bottom)) / unit
        top = (top + TIE_MARGIN * abs(top)) / unit
        if after < len(x) and x[after] == at:
            bottom, top = chain.low[after], chain.high[after]
        elif 0 < after < len(x):
            share = (at - x[after - 1]) / (x[after] - x[after - 1])
            half = delta * ((1 - share) / weight_at(w, after - 1) + share / weight_at(w, after))
            half += TIE_MARGIN * (half + (1 - share) * abs(y[after - 1]) + share * abs(y[after]))
            middle = (1 - share) * y[after - 1] + share * y[after]
            bottom, top = max(bottom, (middle - half) / unit), min(top, (middle + half) / unit)
        chain.bottoms[knot] = np.ceil(bottom) if chain.is_table else bottom
        chain.tops[knot] = np.floor(top) if chain.is_table else top


@inlined
def inside(x: Floats, left: float, right: float) -> tuple[Any, Any]:
    """The range of the samples strictly between two knots."""
    return np.searchsorted(x, left, side="right"), np.searchsorted(x, right)


@inlined
def _tangent(hull: Floats, front: int, top: int, x: float, y: float, wall: float) -> int:
    while front < top:
        a, b = np.uint64(front), np.uint64(front + 1)
        if wall * turn(hull[a, 0], hull[a, 1], hull[b, 0], hull[b, 1], x, y) > 0:
            break
        front += 1
    return front


@inlined
def _push(hull: Floats, front: int, top: int, x: float, y: float, wall: float) -> int:
    while top > front:
        a, b = np.uint64(top - 1), np.uint64(top)
        if wall * turn(hull[a, 0], hull[a, 1], hull[b, 0], hull[b, 1], x, y) < 0:
            break
        top -= 1
    hull[np.uint64(top + 1), 0], hull[np.uint64(top + 1), 1] = x, y
    return top + 1


@inlined
def _height(line: Any, x: float, y: float) -> float:
    return turn(line[0], line[1], line[2], line[3], x, y)


@inlined
def _value(line: Any, x: float, outward: float) -> float:
    rise = (line[3] - line[1]) * ((x - line[2]) / (line[2] - line[0]))
    return line[3] + rise + outward * TIE_MARGIN * abs(rise)


@kernel
def carry(chain: Chain) -> int:
    """Narrow each gate to what can be reached from the first. Returns one that closes, or PASSED.

    For a table this leaves out only the ends of a gate: levels inside it may still be unreachable.
    """
    x, knots, bottoms, tops = chain.x, chain.knots, chain.bottoms, chain.tops
    if not bottoms[0] <= tops[0]:
        return 0
    floor = ceiling = np.empty((0, 2))
    for knot in range(1, len(knots)):
        start, stop = inside(x, knots[knot - 1], knots[knot])
        if len(floor) < stop - start + 2:
            floor, ceiling = (
                np.empty((2 * (stop - start + 2), 2)),
                np.empty((2 * (stop - start + 2), 2)),
            )
        at, highest_low, lowest_high = knots[knot - 1], bottoms[knot - 1], tops[knot - 1]
        floor[0, 0], floor[0, 1], ceiling[0, 0], ceiling[0, 1] = at, highest_low, at, lowest_high
        zero: Any = np.int64(0)
        floor_front = floor_top = ceiling_front = ceiling_top = zero
        # Upright lines, which the next interval is sure to tilt and never to stop.
        steepest, flattest = (at, 0.0, at, 1.0), (at, 1.0, at, 0.0)
        for sample in range(start, stop + 1):
            if sample < stop:
                i = np.uint64(sample)
                at, low, high = x[i], chain.low[i], chain.high[i]
            else:
                at, low, high = knots[knot], bottoms[knot], tops[knot]
            if low > high or _height(steepest, at, low) > 0 or _height(flattest, at, high) < 0:
                return knot
            highest_low, lowest_high = max(highest_low, low), min(lowest_high, high)
            lowers, raises = _height(steepest, at, high) < 0, _height(flattest, at, low) > 0
            if lowers:
                floor_front = _tangent(floor, floor_front, floor_top, at, high, 1.0)
                steepest = (floor[floor_front, 0], floor[floor_front, 1], at, high)
            if raises:
                ceiling_front = _tangent(ceiling, ceiling_front, ceiling_top, at, low, -1.0)
                flattest = (ceiling[ceiling_front, 0], ceiling[ceiling_front, 1], at, low)
                floor_top = _push(floor, floor_front, floor_top, at, low, 1.0)
            if lowers:
                ceiling_top = _push(ceiling, ceiling_front, ceiling_top, at, high, -1.0)
        bottom = max(_value(flattest, at, -1.0), highest_low if chain.direction > 0 else low)
        top = min(_value(steepest, at, 1.0), lowest_high if chain.direction < 0 else high)
        bottoms[knot] = np.ceil(bottom) if chain.is_table else bottom
        tops[knot] = np.floor(top) if chain.is_table else top
        if not bottoms[knot] <= tops[knot]:
            return knot
    return PASSED


@inlined
def _reach(chain: Chain, start: int, stop: int, source: int, value: float, to: int) -> Any:
    """The part of gate `to` that lines from `value` at its neighbour `source` can reach."""
    flattest, steepest, origin = -np.inf, np.inf, chain.knots[source]
    margin, width = TIE_MARGIN * abs(value), abs(chain.knots[to] - origin)
    for i in range(np.uint64(start), np.uint64(stop)):
        per_run = 1.0 / abs(chain.x[i] - origin)
        flattest = max(flattest, (chain.low[i] - value - margin) * per_run)
        steepest = min(steepest, (chain.high[i] - value + margin) * per_run)
    onward = chain.direction * (to - source)
    bottom = max(value + flattest * width, chain.bottoms[to], value if onward > 0 else -np.inf)
    return bottom, min(value + steepest * width, chain.tops[to], value if onward < 0 else np.inf)


@inlined
def _well_inside(wish: float, bottom: float, top: float) -> float:
    """`wish` if it is allowed; otherwise as far inside as it is outside, or else halfway."""
    if bottom <= wish <= top:
        return wish
    depth = min(max(bottom - wish, wish - top), (top - bottom) / 2)
    return bottom + depth if wish < bottom else top - depth


@kernel
def walk_back(chain: Chain, wishes: Floats) -> Floats:
    """Ordinates near `wishes` that pass every interval, once the gates have been carried."""
    y = np.empty(len(wishes))
    y[-1] = _well_inside(wishes[-1], chain.bottoms[-1], chain.tops[-1])
    for knot in range(len(y) - 2, -1, -1):
        start, stop = inside(chain.x, chain.knots[knot], chain.knots[knot + 1])
        bottom, top = _reach(chain, start, stop, knot + 1, y[knot + 1], knot)
        chosen = _well_inside(wishes[knot], bottom, top)
        y[knot] = min(max(chosen, chain.bottoms[knot]), chain.tops[knot])
    return y


@kernel
def walk_levels(chain: Chain, bases: Indices, wishes: Floats, is_lenient: bool) -> Floats:
    """A table's levels, near `wishes`; or none, if the candidates allow no way.

    Knot j has the candidates `bases[j]` to `bases[j + 1]`, spread evenly over its gate. If they are
    too few to fill it, a lenient search lets it reach everything: only its failure means anything.
    """
    counts = bases[1:] - bases[:-1]
    strides = np.floor((chain.tops - chain.bottoms) / np.maximum(counts - 1, 1))
    strides = np.maximum(strides, 1.0)
    lowest = chain.bottoms + np.floor((chain.tops - chain.bottoms - strides * (counts - 1)) / 2)
    is_thinned = counts <= chain.tops - chain.bottoms
    # The ranks that each candidate reaches at the next knot; none, if it is not reached itself.
    firsts, lasts = np.ones(bases[-1], np.int32), np.zeros(bases[-1], np.int32)
    opened = np.zeros(bases[-1] + len(counts), np.int32)
    opened[0] = 1
    for knot in range(len(counts) - 1):
        start, stop = inside(chain.x, chain.knots[knot], chain.knots[knot + 1])
        ahead, depth, is_alive = bases[knot + 1] + knot + 1, 0, False
        if is_lenient and (is_thinned[knot] or is_thinned[knot + 1]):
            opened[ahead] = 1
            continue
        for rank in range(counts[knot]):
            depth += opened[bases[knot] + knot + rank]
            if not depth:
                continue
            level = lowest[knot] + rank * strides[knot]
            bottom, top = _reach(chain, start, stop, knot, level, knot + 1)
            first = max(np.ceil((bottom - lowest[knot + 1]) / strides[knot + 1]), 0.0)
            last = min(np.floor((top - lowest[knot + 1]) / strides[knot + 1]), counts[knot + 1] - 1)
            if first <= last:
                firsts[bases[knot] + rank], lasts[bases[knot] + rank] = first, last
                opened[ahead + np.int64(first)] += 1
                opened[ahead + np.int64(last) + 1] -= 1
                is_alive = True
        if not is_alive:
            return np.empty(0)

    levels, chosen = np.empty(len(counts)), -1
    for knot in range(len(counts) - 1, -1, -1):
        depth, after, levels[knot] = 0, chosen, np.inf
        for rank in range(counts[knot]):
            place, level = bases[knot] + rank, lowest[knot] + rank * strides[knot]
            depth += opened[place + knot]
            is_usable = depth > 0 and (after < 0 or firsts[place] <= after <= lasts[place])
            if is_usable and abs(level - wishes[knot]) < abs(levels[knot] - wishes[knot]):
                levels[knot], chosen = level, rank
    return levels
