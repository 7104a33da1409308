"""From a path to rows whose error, measured in floats, is within δ and the allowance."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.solvers.compiling import lean_kernel, weight_at
from algorithms.solvers.subset.cones import Channels
from algorithms.solvers.subset.paths import shortest_path

_FRESH_SEARCHES = 3
Judge = Callable[[Indices], tuple[Floats, Indices]]
"""Rows -> each channel's worst error, and samples that they miss by more than is allowed."""


class Kept(NamedTuple):
    rows: Indices
    """Empty if none were found within the number of segments allowed."""
    errors: Floats
    """The worst weighted error of each channel."""
    proved: bool
    """No fewer rows will do or, if there are none, more segments are needed."""
    work: int


def keep_fewest(channels: Channels, pins: Indices, judge: Judge, most: int | None = None) -> Kept:
    """The fewest rows that include `pins` and hold each channel within its δ."""
    most = most or len(channels.x)
    rows, proved, work = shortest_path(channels, pins, most)
    least, searches = len(rows), 1
    errors, missed = judge(rows)
    # A sample whose interval is thinner than its chord's rounding has to be kept.
    while len(missed):
        pins = np.union1d(pins if searches < _FRESH_SEARCHES else rows, missed)
        rows, searches = shortest_path(channels, pins, most).rows, searches + 1
        errors, missed = judge(rows)
    return Kept(rows, errors, proved and len(rows) == least, work * searches)


def measure(channels: Channels, limits: Floats, rows: Indices) -> tuple[Floats, Indices]:
    """Each channel's worst error, and each segment's worst sample where that is past `limits`."""
    errors, missed = np.zeros(len(channels.y)), np.zeros(len(rows), np.int64)
    _measure(channels, frozen(rows, np.int64), frozen(limits), errors, missed)
    return errors, missed[missed > 0]


@lean_kernel
def _measure(
    channels: Channels, rows: Indices, limits: Floats, errors: Floats, missed: Indices
) -> None:
    """By the very formula of `Fit`. A hole, which is NaN, has no error."""
    x = channels.x
    for channel in range(len(errors)):
        y = channels.y[channel]
        for segment in range(len(rows) - 1):
            first, last = rows[segment], rows[segment + 1]
            slope, worst, worst_at = (y[last] - y[first]) / (x[last] - x[first]), 0.0, 0
            for at in range(first + 1, last):
                gap = y[at] - (y[first] + slope * (x[at] - x[first]))
                error = weight_at(channels.weights, at) * abs(gap)
                if error > worst:
                    worst, worst_at = error, at
            errors[channel] = max(errors[channel], worst)
            if worst > limits[channel]:
                missed[segment] = worst_at
