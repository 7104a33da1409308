"""The fewest links through the tube, in one pass (Imai and Iri 1986).

The tube's floor and ceiling join the points y ± δ/w. Of all lines that enter by a window and stay
inside, only the steepest and the flattest matter. When the floor rises above the steepest, or the
ceiling drops below the flattest, that line is the link that gets farthest. Its last stretch, from
its pivot on one wall to its exit through the other, is the next window.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats, Indices, frozen
from algorithms.geometry import turn
from algorithms.solvers.compiling import inlined, lean_kernel, weight_at
from algorithms.validation import Samples

LINK = np.dtype(
    [
        # The link's line has `value` at the sample `pivot`, where it touches a wall.
        ("pivot", np.int64),
        ("value", np.float64),
        ("slope", np.float64),
        # Before that it rests on the other wall: at this sample, or on AN_EXIT.
        ("rest", np.int64),
        # It leaves the tube `back` before the sample `stop`, through `wall`.
        ("stop", np.int64),
        ("back", np.float64),
        ("wall", np.int8),
    ]
)
FLOOR, CEILING, NO_WALL = 1, -1, 0
AN_EXIT = -1
# An exit lies between samples. It is at `x - back`, since a timestamp has no digits to spare.
_VERTEX = np.dtype(
    [("x", np.float64), ("back", np.float64), ("y", np.float64), ("sample", np.int64)]
)
Links = NDArray[Any]
_Hull = NDArray[Any]
_NO_ROOM_FOR_LINKS, _NO_ROOM_FOR_HULLS = -1, -2
# Places in a hull. For a plain int, Numba would compile each helper once more.
_FIRST: Any = np.int64(0)
_EMPTY: Any = np.int64(-1)

# Widening the tube by what rounding can lose makes a tie fit, and a failure a true one.
TIE_MARGIN = 3 * 2.0**-52


class Tube(NamedTuple):
    """A sample's half-width is `delta / w`, cut to `widest`, less `margin`."""

    delta: float
    margin: float = 0.0
    widest: float = 1e150


class Sweep(NamedTuple):
    links: Links
    """Each run of samples ends with a link that leaves through NO_WALL."""
    fan: Floats
    """The last link's steepest and flattest choice, as rows (rest x, rest y, pivot x, pivot y)."""


def sweep(samples: Samples, tube: Tube, runs: Indices | None = None) -> Sweep:
    """The fewest links for each run (start, stop) of two samples or more; by default, for all."""
    runs = frozen([[0, len(samples)]] if runs is None else runs, np.int64)
    size, fan = int(np.sum(runs[:, 1] - runs[:, 0])), np.empty((2, 4))
    shape = tuple(map(float, tube))
    link_room, hull_room = min(size // 4 + 4096, size + 1), min(2**16, size + 2)
    while True:
        links, (lows, highs) = np.empty(link_room, LINK), np.empty((2, hull_room), _VERTEX)
        count = _sweep(samples.x, samples.y, samples.weights, shape, runs, lows, highs, links, fan)
        if count >= 0:
            break
        if count == _NO_ROOM_FOR_LINKS:
            swept = np.sum(np.clip(links["stop"][-2], runs[:, 0], runs[:, 1]) - runs[:, 0])
            link_room = min(int(1.25 * link_room * size / swept), size + 1)
        else:
            hull_room = min(max(4 * hull_room, size // 4), size + 2)
        del links, lows, highs
    links.resize(count, refcheck=False)
    return Sweep(links, fan)


@inlined
def _walls(y: Floats, w: Floats, tube: Any, sample: Any) -> tuple[float, float]:
    """The floor and the ceiling at a sample."""
    delta, margin, widest = tube
    half = max(min(delta / weight_at(w, sample), widest) - margin, 0.0)
    half += TIE_MARGIN * (abs(y[sample]) + half)
    return y[sample] - half, y[sample] + half


@inlined
def _bend(a: Any, b: Any, x: float, y: float) -> float:
    """`turn` from a through b to (x, y). Only a hull's first vertex can be an exit."""
    return turn(a.x - b.x - a.back, a.y, 0.0, b.y, x - b.x, y)


@inlined
def _tangent(hull: _Hull, front: int, top: int, x: float, y: float, wall: int) -> int:
    while (
        front < top and wall * _bend(hull[np.uint64(front)], hull[np.uint64(front + 1)], x, y) <= 0
    ):
        front += 1
    return front


@inlined
def _push(hull: _Hull, front: int, top: int, x: float, y: float, sample: int, wall: Any) -> int:
    while top > front and wall * _bend(hull[np.uint64(top - 1)], hull[np.uint64(top)], x, y) >= 0:
        top -= 1
    vertex = hull[np.uint64(top + 1)]
    vertex.x, vertex.back, vertex.y, vertex.sample = x, 0.0, y, sample
    return top + 1


@inlined
def _height(line: Any, x: float, y: float) -> float:
    """How far (x, y) is above a line (run, rest y, pivot x, pivot y), times the run."""
    run, rest_y, pivot_x, pivot_y = line
    return turn(-run, rest_y, 0.0, pivot_y, x - pivot_x, y)


@inlined
def _slope(line: Any) -> float:
    run, rest_y, _, pivot_y = line
    return (pivot_y - rest_y) / run


@inlined
def _open_window(
    x: Floats, y: Floats, w: Floats, tube: Any, line: Any, link: Any, crossed: _Hull, touched: _Hull
) -> int:
    """Restart one hull on the link's exit and the other on its pivot, and return the other's top.

    No sample is visited here twice, since the next pivot is at or after this link's `stop`.
    """
    top, wall, stop = _EMPTY, np.int64(link.wall), link.stop
    for sample in range(link.pivot, stop):
        low, high = _walls(y, w, tube, np.uint64(sample))
        side = high if wall == FLOOR else low
        top = _push(touched, _FIRST, top, x[np.uint64(sample)], side, sample, -wall)
    next_low, next_high = _walls(y, w, tube, stop)
    before, after = (low, next_low) if wall == FLOOR else (high, next_high)
    inside = max(-wall * _height(line, x[stop - 1], before), 0.0)
    outside = wall * _height(line, x[stop], after)
    share = outside / (inside + outside)
    link.back = share * (x[stop] - x[stop - 1])
    end = crossed[0]
    end.x, end.back, end.y, end.sample = (
        x[stop],
        link.back,
        after + share * (before - after),
        AN_EXIT,
    )
    return top


@lean_kernel
def _sweep(
    x: Floats,
    y: Floats,
    w: Floats,
    tube: Any,
    runs: Indices,
    floor: _Hull,
    ceiling: _Hull,
    links: Links,
    fan: Floats,
) -> int:
    count = 0
    for run in range(len(runs)):
        start, stop = runs[run, 0], runs[run, 1]
        low, high = _walls(y, w, tube, start)
        floor_front = ceiling_front = _FIRST
        floor_top = _push(floor, floor_front, _EMPTY, x[start], low, start, FLOOR)
        ceiling_top = _push(ceiling, ceiling_front, _EMPTY, x[start], high, start, CEILING)
        # Upright lines, which the second sample is sure to tilt and never to stop.
        steepest, flattest = (0.0, 0.0, x[start], 1.0), (0.0, 1.0, x[start], 0.0)
        steep_pivot = flat_pivot = start

        for sample in range(start + 1, stop):
            here = x[np.uint64(sample)]
            low, high = _walls(y, w, tube, np.uint64(sample))
            lowers_steepest = _height(steepest, here, high) < 0
            raises_flattest = _height(flattest, here, low) > 0
            if not (lowers_steepest or raises_flattest):
                continue

            rises = _height(steepest, here, low) > 0
            if rises or _height(flattest, here, high) < 0:
                wall = FLOOR if rises else CEILING
                line, pivot = (steepest, steep_pivot) if rises else (flattest, flat_pivot)
                crossed, touched = (floor, ceiling) if rises else (ceiling, floor)
                if count + 1 >= len(links):
                    return _NO_ROOM_FOR_LINKS
                if sample - pivot >= len(touched):
                    return _NO_ROOM_FOR_HULLS
                link, rest = links[count], crossed[floor_front if rises else ceiling_front]
                link.pivot, link.value, link.slope = pivot, line[3], _slope(line)
                link.rest, link.stop, link.wall = rest.sample, sample, wall
                count += 1
                top = _open_window(x, y, w, tube, line, link, crossed, touched)
                floor_front = ceiling_front = _FIRST
                floor_top, ceiling_top = (_FIRST, top) if rises else (top, _FIRST)
                lowers_steepest = raises_flattest = True

            if max(floor_top, ceiling_top) + 1 >= len(floor):
                return _NO_ROOM_FOR_HULLS
            if lowers_steepest:
                floor_front = _tangent(floor, floor_front, floor_top, here, high, FLOOR)
                rest = floor[np.uint64(floor_front)]
                steepest, steep_pivot = (here - rest.x + rest.back, rest.y, here, high), sample
            if raises_flattest:
                ceiling_front = _tangent(ceiling, ceiling_front, ceiling_top, here, low, CEILING)
                rest = ceiling[np.uint64(ceiling_front)]
                flattest, flat_pivot = (here - rest.x + rest.back, rest.y, here, low), sample
                floor_top = _push(floor, floor_front, floor_top, here, low, sample, FLOOR)
            if lowers_steepest:
                ceiling_top = _push(
                    ceiling, ceiling_front, ceiling_top, here, high, sample, CEILING
                )

        if count == len(links):
            return _NO_ROOM_FOR_LINKS
        link = links[count]
        count += 1
        link.pivot, link.rest, link.stop, link.back, link.wall = stop - 1, AN_EXIT, stop, 0, NO_WALL
        link.value, link.slope = _last_line(steepest, flattest, x[stop - 1], y[stop - 1])
        for row, line in enumerate((steepest, flattest)):
            fan[row, 0], fan[row, 1] = line[2] - line[0], line[1]
            fan[row, 2], fan[row, 3] = line[2], line[3]
    return count


@inlined
def _last_line(steepest: Any, flattest: Any, x: float, y: float) -> tuple[float, float]:
    """Any blend of the two will do. This one ends nearest to the last sample: (value, slope)."""
    steep, flat = _slope(steepest), _slope(flattest)
    high, low = steepest[3] + steep * (x - steepest[2]), flattest[3] + flat * (x - flattest[2])
    if y <= low or high <= low:
        return low, flat
    if y >= high:
        return high, steep
    return y, ((y - low) * steep + (high - y) * flat) / (high - low)
