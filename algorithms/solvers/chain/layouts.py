"""Where fixed knots go: as given, evenly, or a power of two apart."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from algorithms.arrays import Floats
from algorithms.solvers.confining import TIE_MARGIN, Confined

_MOST_A_SAMPLE, _MOST_AT_LEAST = 4, 4096


class Spacing(NamedTuple):
    """Equal segments from `start`."""

    start: float
    width: float
    segments: int
    end: float

    def knots(self, first: int = 0, last: float = math.inf) -> Floats:
        x = self.start + self.width * np.arange(first, min(last, self.segments) + 1)
        x[-1] = self.end if last >= self.segments else x[-1]
        return x

    def near(self, x: float) -> Floats:
        segment = min(int((x - self.start) / self.width), self.segments - 1)
        return self.knots(max(segment - 2, 0), segment + 2)


def spacing(samples: Confined, count: int, is_table: bool) -> Spacing:
    """The finest that the constraints allow with at most `count` segments."""
    return next(spacings(samples, count, is_table))


def spacings(samples: Confined, least: int, is_table: bool) -> Iterator[Spacing]:
    """From the finest with at most `least` segments, each with more than the one before."""
    start, end = float(samples.x[0]), float(samples.x[-1])
    span, most = end - start, max(_MOST_A_SAMPLE * len(samples), _MOST_AT_LEAST)
    is_whole = is_table and not (samples.x % 1).any()
    finest = 1.0 if is_whole else 4 * math.ulp(max(-start, end))
    count = min(least, most)
    while count <= most:
        width = max(span / count, finest)
        if samples.constraints.knots == "pow2":
            width = 2.0 ** math.ceil(math.log2(width))
            width *= 2 if width * count < span else 1
            found, count = math.ceil(span / width), math.ceil(2 * span / width)
            yield Spacing(start, width, found, max(start + width * found, end))
        elif is_whole:
            width = math.ceil(width)
            found, count = math.ceil(span / width), math.ceil(span / max(width - 1, 1))
            yield Spacing(start, width, found, start + width * found)
        else:
            found = min(count, math.ceil(span / width))
            yield Spacing(start, span / found, found, end)
            count += 1
        if width <= finest:
            return


def given_knots(samples: Confined, is_table: bool) -> Floats:
    x, given = samples.x, samples.constraints.knots or ()
    knots = samples.axis.offsets(np.array(given)).astype(float)
    # 0.3 is meant for the sample that arithmetic made 0.30000000000000004.
    after = np.clip(np.searchsorted(x, knots), 1, len(x) - 1)
    for nearby in (x[after - 1], x[after]):
        knots = np.where(np.abs(nearby - knots) <= TIE_MARGIN * np.abs(nearby), nearby, knots)
    span = f"the samples run from {samples.stated(x[0])} to {samples.stated(x[-1])}"
    if len(falls := np.flatnonzero(np.diff(knots) <= 0)):
        before, here = (samples.stated(at) for at in knots[falls[0] : falls[0] + 2])
        raise ValueError(f"knots must be strictly increasing, but {here} follows {before}.")
    if knots[0] > x[0] or knots[-1] < x[-1]:
        first, last = samples.stated(knots[0]), samples.stated(knots[-1])
        raise ValueError(f"knots run from {first} to {last}, but {span}: add a knot at each end.")
    if knots[1] <= x[0] or knots[-2] >= x[-1]:
        idle = samples.stated(knots[0] if knots[1] <= x[0] else knots[-1])
        raise ValueError(f"knots has {idle}, whose segment holds no sample ({span}): drop it.")
    if is_table and not (x % 1).any() and len(broken := knots[knots % 1 != 0]):
        raise ValueError(f"knots has {broken[0]:.12g}, but a table on whole x needs whole knots.")
    return knots
