"""What one source reaches by long chords, found without looking at most of them.

It skips the samples that are already reached. Its cone is cut only by the samples that it meets, so
the cone may be too wide but never too narrow: a target outside it is refused at once, and one
inside it is checked against the strips. That check either reaches a sample for good or finds an
obstacle, which cuts the cone and most often stops the next source too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats, Indices
from algorithms.solvers.compiling import inlined, lean_kernel
from algorithms.solvers.subset.cones import NEAR, Channels, first_inside, narrow, step
from algorithms.solvers.subset.strips import largest_block, misses, obstacle, out_of_sight

_STRIDE = 32


class Search(NamedTuple):
    depths: NDArray[np.int32]
    """The fewest rows up to each sample, itself included; 0 until it is reached."""
    parents: NDArray[np.int32]
    skips: NDArray[np.int32]
    """So many samples after this reached one are reached too."""
    strips: Floats
    cone: Floats
    obstacles: Indices
    """For each channel, the latest above a chord and the latest below one."""


@lean_kernel
def reach_far(
    channels: Channels, search: Search, source: int, end: int, budget: int
) -> tuple[int, int, int]:
    """Reach what long chords from `source` can. Returns the first and last of it, and the work."""
    cone, first, last, work = search.cone, len(channels.x), 0, 1
    for channel in range(len(cone)):
        cone[channel, 0], cone[channel, 1] = -np.inf, np.inf
    cut_to, checking = source + 1, 0  # every sample before `cut_to` has cut the cone
    target = _next_unreached(search, source + NEAR + 1)
    for channel in range(len(cone)):
        for side in range(2):
            at = search.obstacles[channel, side]
            if source < at < target and not narrow(channels, cone, source, at):
                return first, last, work
    while target <= end and work <= budget:
        work += 1
        # Once the checks have cost as much as cutting by every sample would, do that instead.
        if target - cut_to <= checking:
            work, checking = work + target - cut_to, checking - (target - cut_to)
            for at in range(cut_to, target):
                if not narrow(channels, cone, source, at):
                    return first, last, work
            cut_to = target
        beyond = target
        if target % _STRIDE == 0:
            beyond += _hidden(channels, search, source, target, end)
        if beyond == target:
            stop = min((target | (_STRIDE - 1)) + 1, end + 1)
            beyond = first_inside(channels, cone, source, target, stop)
            work += (beyond - target) // 8
        if beyond > target:
            target = beyond - 1
        else:
            found = 0
            if cut_to < target:
                found, spent = _obstacle(channels, search, source, cut_to, target)
                work, checking = work + spent, checking + spent
            if not found:
                search.depths[target], search.parents[target] = search.depths[source] + 1, source
                first, last = min(first, target), target
            elif not narrow(channels, cone, source, found):
                break
        if not narrow(channels, cone, source, target):
            break
        cut_to += cut_to == target
        target = _next_unreached(search, target + 1)
    return first, last, work


@inlined
def _hidden(channels: Channels, search: Search, source: int, first: int, end: int) -> int:
    """The size of a block from `first` on that lies outside the cone, or 0."""
    size = largest_block(first, min(end + 1, 2 * first - source))
    while size >= _STRIDE:
        if out_of_sight(channels, search.strips, search.cone, source, first, size):
            return size
        size //= 2
    return 0


@inlined
def _obstacle(
    channels: Channels, search: Search, source: int, start: int, target: int
) -> tuple[int, int]:
    """A sample from `start` on that the chord misses (0 if none), and the work done."""
    work = 2
    for channel in range(len(channels.y)):
        run, rise = step(channels, channel, source, target)
        slope = rise / run
        if np.isnan(slope):
            continue
        for side in range(2):
            at = search.obstacles[channel, side]
            if start <= at < target and misses(channels, channel, source, slope, at):
                return at, work
        at, spent = obstacle(channels, search.strips, channel, source, slope, start, target)
        work += spent
        if at:
            run, rise = step(channels, channel, source, at)
            search.obstacles[channel, int(rise < slope * run)] = at
            return at, work
    return 0, work


@inlined
def _next_unreached(search: Search, start: int) -> int:
    at = start = min(start, len(search.depths) - 1)
    while search.depths[at]:
        at += 1 + search.skips[at]
    while start < at:
        following = start + 1 + search.skips[start]
        search.skips[start], start = at - start - 1, following
    return at
