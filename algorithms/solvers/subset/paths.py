"""A breadth-first search over the chords. Greed would not do: a farther sample may see less."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from algorithms.arrays import Indices, frozen
from algorithms.solvers.compiling import lean_kernel
from algorithms.solvers.lines.partition import TWO_CORES_FROM, side_by_side
from algorithms.solvers.subset.cones import NEAR, Channels, near_chords, step
from algorithms.solvers.subset.long_chords import Search, reach_far
from algorithms.solvers.subset.strips import misses, no_strips

# The budget of one search. A unit is about one cut of a cone.
_WORK_TO_BEGIN = 3  # a sample, for its near chords
FREE_WORK = 50_000_000
WORK_A_SAMPLE = 400


class Path(NamedTuple):
    rows: Indices
    """Empty if none was found within the number of segments allowed."""
    proved: bool
    """No chord was passed over to save work."""
    work: int


class _Tree(NamedTuple):
    depths: NDArray[np.int32]
    parents: NDArray[np.int32]
    proved: bool
    work: int

    def rows_to(self, row: int) -> Indices:
        rows = np.empty(self.depths[row], np.int64)
        _walk_back(self.parents, row, rows)
        return rows


def shortest_path(channels: Channels, pins: Indices, most: int) -> Path:
    """The fewest rows that include `pins`, which hold both ends, if `most` segments are enough."""
    n = len(channels.x)
    if len(pins) - 1 <= most and _are_enough(channels, frozen(pins, np.int64)):
        return Path(pins, True, n)
    if n >= TWO_CORES_FROM and (path := _from_both_ends(channels, pins, most)):
        return path
    tree = _grow(channels, pins, most, n)
    return Path(tree.rows_to(n - 1), tree.proved, tree.work)


@lean_kernel
def _are_enough(channels: Channels, pins: Indices) -> bool:
    """A constant or a straight line needs no search, and anything else soon shows that it does."""
    for run in range(1, len(pins)):
        for channel in range(len(channels.y)):
            across, rise = step(channels, channel, pins[run - 1], pins[run])
            for at in range(pins[run - 1] + 1, pins[run]):
                if misses(channels, channel, pins[run - 1], rise / across, at):
                    return False
    return True


def _from_both_ends(channels: Channels, pins: Indices, most: int) -> Path | None:
    """Every path has a first row in the second half: one search leads to it, one on from it."""
    x, y, weights, deltas = channels
    n, half = len(x), len(x) // 2

    def backward() -> _Tree:
        mirrored = (frozen(values[..., : half - 1 : -1]) for values in (y, weights))
        second_half = Channels(frozen(-x[: half - 1 : -1]), next(mirrored), next(mirrored), deltas)
        return _grow(second_half, n - 1 - pins[::-1], most, n - half)

    ahead, behind = side_by_side(partial(_grow, channels, pins, most, half), backward)
    proved, work = ahead.proved and behind.proved, ahead.work + behind.work
    crossings = half + np.flatnonzero(ahead.depths[half:])
    crossings = crossings[behind.depths[n - 1 - crossings] > 0]
    counts = ahead.depths[crossings] + behind.depths[n - 1 - crossings] - 2
    if not len(counts) or counts.min() > most:
        # Searches that were cut short may not have met.
        return Path(pins[:0], proved, work) if proved or len(counts) else None
    row = int(crossings[counts.argmin()])
    rest = n - 1 - behind.rows_to(n - 1 - row)[-2::-1]
    return Path(np.concatenate([ahead.rows_to(row), rest]), proved, work)


def _grow(channels: Channels, pins: Indices, most: int, sources: int) -> _Tree:
    """The shortest paths from the first sample, by chords that start before sample `sources`."""
    count, n = channels.y.shape
    depths, parents, skips = (np.zeros(n + 1, np.int32) for _ in range(3))
    cone, obstacles = np.empty((count, 2)), np.zeros((count, 2), np.int64)
    search = Search(depths, parents, skips, no_strips(channels), cone, obstacles)
    chords, budget = near_chords(channels, sources), (FREE_WORK, WORK_A_SAMPLE)
    proved, work = _by_depth(channels, search, chords, frozen(pins, np.int64), most, *budget)
    return _Tree(depths, parents, proved, work + _WORK_TO_BEGIN * sources)


@lean_kernel
def _by_depth(
    channels: Channels,
    search: Search,
    all_chords: NDArray[np.uint16],
    pins: Indices,
    most: int,
    free_work: int,
    work_a_sample: int,
) -> tuple[bool, int]:
    depths, n, proved, work = search.depths, len(channels.x), True, 0
    depths[0] = depth = 1
    for run in range(1, len(pins)):
        first = last = farthest = pins[run - 1]
        goal, end = min(pins[run], n), min(pins[run], n - 1)
        while not depths[goal]:
            if depth > most or first > last:
                return proved, work
            front, back, first, last = last, first, n, 0
            work += (front - back) // 8
            if work > 2 * (free_work + work_a_sample * farthest):
                back, proved = front, False
            reached = 0  # a bit for each of the samples just after the source
            # From the front backward, so that few samples ahead of a source are still to reach.
            for source in range(min(front + NEAR, farthest), back - 1, -1):
                chords = np.int64(all_chords[source]) * (depths[source] == depth)
                new = chords & ~reached & ((1 << min(NEAR, end - source)) - 1)
                reached = (((reached | new) << 1) | (depths[source] > 0)) & ((1 << NEAR) - 1)
                while new:
                    target = source + 1 + trailing_zeros(new)
                    new &= new - 1
                    depths[target], search.parents[target] = depth + 1, source
                    first, last = min(first, target), max(last, target)
                if chords >> NEAR:
                    # Past the budget only the front goes on, which is the greedy method.
                    budget = (free_work + work_a_sample * farthest) * (2 if source == front else 1)
                    low, high, spent = reach_far(channels, search, source, end, budget - work)
                    first, last, work = min(first, low), max(last, high), work + spent
                    proved &= work <= budget
                    if depths[goal]:
                        break
            depth, farthest = depth + 1, max(farthest, last)
    return proved, work


@lean_kernel
def _walk_back(parents: NDArray[np.int32], row: int, rows: Indices) -> None:
    for place in range(len(rows) - 1, -1, -1):
        rows[place], row = row, parents[row]
