"""Strips around blocks of 16, 32, 64, ... samples, by which a long chord is judged in few steps.

A strip is measured when it is first needed. A block is named by its middle sample.
"""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from algorithms.arrays import Floats
from algorithms.solvers.compiling import inlined, lean_kernel
from algorithms.solvers.subset.cones import EPS, Channels, half_width, step, with_rounding

LEAF = 16
# The heights are above a line of `_SLOPE` through the block's first sample.
_SLOPE, _FLOOR, _CEILING, _LOWEST, _HIGHEST = range(5)
_MEASURED = 1e-200  # the least `_HIGHEST`, which tells a flat strip from one not yet measured


def no_strips(channels: Channels) -> Floats:
    count, n = channels.y.shape
    return np.zeros((2 * n // LEAF + 1, count, 5))


@inlined
def largest_block(first: int, stop: int) -> int:
    """The size of the largest block that starts at `first`, which is not 0, and ends by `stop`."""
    return min(first & -first, 1 << (63 - leading_zeros(stop - first)))


@inlined
def _strip(channels: Channels, strips: Floats, first: int, size: int) -> np.uint64:
    block = np.uint64((2 * first + size) // LEAF)
    if strips[block, 0, _HIGHEST] == 0:
        _measure(channels, strips, block, first, size)
    return block


@lean_kernel
def _measure(channels: Channels, strips: Floats, block: np.uint64, first: int, size: int) -> None:
    for channel in range(len(channels.y)):
        runs = rises = 0.0
        for at in range(first, first + size // 2):
            run, rise = step(channels, channel, at, at + size // 2)
            runs, rises = runs + run, rises + rise
        slope, floor, ceiling, lowest, highest = rises / runs, -np.inf, np.inf, 0.0, _MEASURED
        for at in range(first, first + size):
            run, rise = step(channels, channel, first, at)
            height, width = rise - slope * run, half_width(channels, channel, at)
            floor, ceiling = max(floor, height - width), min(ceiling, height + width)
            lowest, highest = min(lowest, height), max(highest, height)
        blur = 16 * EPS * (abs(slope) * run + highest - lowest)
        strips[block, channel, _SLOPE] = slope
        strips[block, channel, _FLOOR], strips[block, channel, _CEILING] = floor, ceiling
        strips[block, channel, _LOWEST] = lowest - blur
        strips[block, channel, _HIGHEST] = highest + blur


@inlined
def _heights(
    channels: Channels, channel: int, source: int, slope: float, first: int, size: int, tilt: float
) -> tuple[float, float, float]:
    """The least and greatest height of a ray above a block's line, and their rounding."""
    run, rise = step(channels, channel, source, first)
    across, _ = step(channels, channel, first, first + size - 1)
    start = slope * run - rise
    end = start + (slope - tilt) * across
    return min(start, end), max(start, end), 16 * EPS * (abs(rise) + abs(slope) * (run + across))


@inlined
def misses(channels: Channels, channel: int, source: int, slope: float, at: int) -> bool:
    run, rise = step(channels, channel, source, at)
    return abs(rise - slope * run) > with_rounding(half_width(channels, channel, at), rise)


@inlined
def obstacle(
    channels: Channels, strips: Floats, channel: int, source: int, slope: float, at: int, stop: int
) -> tuple[int, int]:
    """The first sample from `at` to `stop` that the ray misses (0 if none), and the work done."""
    work = 0
    while at < stop:
        size = largest_block(at, stop)
        while size >= LEAF:
            work += 2
            block = _strip(channels, strips, at, size)
            tilt = strips[block, channel, _SLOPE]
            low, high, _ = _heights(channels, channel, source, slope, at, size, tilt)
            if low >= strips[block, channel, _FLOOR] and high <= strips[block, channel, _CEILING]:
                break
            size //= 2
        if size >= LEAF:
            at += size
            continue
        end = min((at | (LEAF - 1)) + 1, stop)
        work += end - at
        for sample in range(at, end):
            if misses(channels, channel, source, slope, sample):
                return sample, work
        at = end
    return 0, work


@inlined
def out_of_sight(
    channels: Channels, strips: Floats, cone: Floats, source: int, first: int, size: int
) -> bool:
    """Whether a whole block lies above the cone, or below it, in some channel."""
    block = _strip(channels, strips, first, size)
    for channel in range(len(cone)):
        tilt = strips[block, channel, _SLOPE]
        low, _, blur = _heights(channels, channel, source, cone[channel, 0], first, size, tilt)
        if low - blur > strips[block, channel, _HIGHEST]:
            return True
        _, high, blur = _heights(channels, channel, source, cone[channel, 1], first, size, tilt)
        if high + blur < strips[block, channel, _LOWEST]:
            return True
    return False
