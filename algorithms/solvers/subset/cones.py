"""A sample's cone: the slopes from it that pass the intervals of the samples after it.

Every test here errs on the side of a chord, so one that fits in exact arithmetic is never refused.
No test fails on NaN, so a channel asks nothing where it has a hole.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats
from algorithms.solvers.compiling import inlined, kernel

EPS = 2.0**-52
TIE = 1e-12
"""The share of δ by which every interval is widened."""
NEAR = 12
"""Chords of up to this many steps are all tested beforehand, which needs no branch."""
_BATCH = 512


class Channels(NamedTuple):
    """Sample t of channel c allows `y[c, t] ± deltas[c] / weights[t]`."""

    x: Floats
    y: Floats
    weights: Floats
    deltas: Floats


@inlined
def step(channels: Channels, channel: int, source: int, at: int) -> tuple[float, float]:
    """The run and the rise between two samples. Unsigned indices need no test for a sign."""
    i, j = np.uint64(source), np.uint64(at)
    return channels.x[j] - channels.x[i], channels.y[channel, j] - channels.y[channel, i]


@inlined
def half_width(channels: Channels, channel: int, at: int) -> float:
    """With the sample's own last digit added, so that a tie in decimals fits too."""
    width = channels.deltas[channel] * (1 + TIE)
    if channels.weights.size:
        width /= channels.weights[np.uint64(at)]
    return width + EPS * abs(channels.y[channel, np.uint64(at)])


@inlined
def with_rounding(width: float, rise: float) -> float:
    """A half width, and the most that comparing two slopes in floats can take from it."""
    return width + 5 * EPS * abs(rise)


@inlined
def narrow(channels: Channels, cone: Floats, source: int, at: int) -> bool:
    """Cut each channel's (least, greatest) slope to pass sample `at`. False if one closes."""
    for channel in range(len(cone)):
        run, rise = step(channels, channel, source, at)
        per_run, width = 1 / run, with_rounding(half_width(channels, channel, at), rise)
        low, high = (rise - width) * per_run, (rise + width) * per_run
        low, high = max(cone[channel, 0], low), min(cone[channel, 1], high)
        if low > high:
            return False
        cone[channel, 0], cone[channel, 1] = low, high
    return True


@inlined
def first_inside(channels: Channels, cone: Floats, source: int, start: int, stop: int) -> int:
    """`start`, if it is in the cone. Else a later sample, up to `stop`, past none that is."""
    for channel in range(len(cone)):
        low, high, at = cone[channel, 0], cone[channel, 1], start
        while at < stop:
            run, rise = step(channels, channel, source, at)
            slope = rise * (1 / run)
            if not max(low - slope, slope - high) > 0:
                break
            at += 1
        if at > start:
            return at
    return start


@kernel
def near_chords(channels: Channels, sources: int) -> NDArray[np.uint16]:
    """For each source, bit d - 1 if its chord of d steps fits, and bit `NEAR` if more may."""
    chords = np.zeros(len(channels.x), np.uint16)
    lows, highs = np.empty(_BATCH), np.empty(_BATCH)
    next_lows, next_highs = np.empty(_BATCH), np.empty(_BATCH)
    widths, refused = np.empty(_BATCH + NEAR), np.empty(_BATCH, np.int64)
    for first in range(0, sources, _BATCH):
        x = channels.x[first : first + _BATCH + NEAR]
        refused[:] = 0
        for channel in range(len(channels.y)):
            y = channels.y[channel, first : first + len(x)]
            for at in range(len(x)):
                widths[at] = half_width(channels, channel, first + at)
            lows[:], highs[:] = -np.inf, np.inf
            for steps in range(1, NEAR + 1):
                # `first_inside` and `narrow` for a batch of sources, in a form that is vectorised.
                x_on, y_on, widths_on, bit = x[steps:], y[steps:], widths[steps:], 1 << (steps - 1)
                for i in range(min(_BATCH, len(x_on))):
                    per_run, rise = 1 / (x_on[i] - x[i]), y_on[i] - y[i]
                    slope, width = rise * per_run, with_rounding(widths_on[i], rise)
                    refused[i] |= bit if (slope < lows[i]) | (slope > highs[i]) else 0
                    low, high = (rise - width) * per_run, (rise + width) * per_run
                    next_lows[i], next_highs[i] = max(lows[i], low), min(highs[i], high)
                # In place, those would be masked stores, which some processors do slowly.
                lows, highs, next_lows, next_highs = next_lows, next_highs, lows, highs
            for i in range(len(x) - NEAR):
                refused[i] |= 1 << NEAR if lows[i] > highs[i] else 0
        batch = chords[first : min(first + _BATCH, sources)]
        for i in range(len(batch)):
            batch[i] = refused[i] ^ (2 ** (NEAR + 1) - 1)
    return chords
