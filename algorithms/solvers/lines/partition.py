"""The fewest segments for δ: each takes as many samples as it can (Dalai and Leonardi §3)."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats, Indices
from algorithms.solvers.compiling import lean_kernel
from algorithms.solvers.lines.line import best_line, is_levelled, level_at, line_error
from algorithms.solvers.lines.segment import HULL_IS_FULL, VERTEX, Hull, longest_segment
from algorithms.validation import Samples

SEGMENT = np.dtype(
    [
        ("start", np.int64),
        ("stop", np.int64),
        # (witness_i, witness_j, stop) shows that the segment cannot be longer, by `excess` > δ.
        ("witness_i", np.int64),
        ("witness_j", np.int64),
        ("excess", np.float64),
        ("value", np.float64),
        ("slope", np.float64),
        ("error", np.float64),
        # The least error of any line on these samples, or more if rounding hides it.
        # NaN until the line is that best one.
        ("level", np.float64),
    ]
)
Segments = NDArray[Any]
NO_SEGMENTS = np.empty(0, SEGMENT)
# Below this, starting a thread for each pass of a search costs more than it saves.
TWO_CORES_FROM = 300_000
Result = TypeVar("Result")


def partition(
    samples: Samples, delta: float, overlap: int, most: int, known: Segments = NO_SEGMENTS
) -> Segments:
    """The greedy segments, up to `most` of them. Neighbours share `overlap` samples, 0 or 1.

    `known` is the partition for a δ at least as large; its segments that still fit are not redone.
    """
    n = len(samples)
    left = _Greedy(samples, delta, overlap, most, 0)
    if n < TWO_CORES_FROM:
        return left.advance(n, known)
    # A second core guesses a break in the middle. Greedy runs from different starts soon share a
    # break, and agree from there on, so the first core takes over nearly all of that work.
    guess = n // 2
    if len(known) > 2:
        nearest = int(np.searchsorted(known["start"], guess))
        guess = int(known["start"][min(nearest, len(known) - 1)])
    right = _Greedy(samples, delta, overlap, most, guess)
    _, guessed = side_by_side(lambda: left.advance(guess, known), lambda: right.advance(n, known))
    return left.advance(n, guessed)


def polish(samples: Samples, segments: Segments) -> None:
    """Give each segment its best line."""
    work = partial(_polish, samples.x, samples.y, samples.weights, samples.rounding)
    if len(samples) < TWO_CORES_FROM or len(segments) == 1:
        work(segments)
    else:
        half = len(segments) // 2
        side_by_side(lambda: work(segments[:half]), lambda: work(segments[half:]))


class Unpacked(NamedTuple):
    starts: Indices
    values: Floats
    slopes: Floats
    witnesses: Indices
    """For segments that each ended on a sample that failed: the chain of triplets that shows it."""
    error: float
    least_excess: float


def unpacked(segments: Segments) -> Unpacked:
    """In one pass: field by field, it would take a sixth of the time of short segments."""
    count = len(segments)
    starts, witnesses = np.empty(count, np.int64), np.empty((count, 3), np.int64)
    arrays = starts, np.empty(count), np.empty(count), witnesses
    return Unpacked(*arrays, *_unpack(segments, *arrays))


def side_by_side(first: Callable[[], Result], second: Callable[[], Result]) -> list[Result]:
    # A thread a call, not a standing pool, which a forked process would inherit dead.
    with ThreadPoolExecutor(1) as pool:
        pending = pool.submit(second)
        return [first(), pending.result()]


class _Greedy:
    """A greedy run from one sample on. It finds the room that the kernel works in."""

    def __init__(self, samples: Samples, delta: float, overlap: int, most: int, start: int) -> None:
        self.question = samples.x, samples.y, samples.weights, delta, overlap
        self.n, self.most, self.first, self.start = len(samples), most, start, start
        self.segments, self.count = np.empty(min(most, 1024), SEGMENT), 0
        self.hulls = np.empty((2, 1024), VERTEX)

    def advance(self, until: int, known: Segments) -> Segments:
        """Add segments until one would begin at `until`, or there are `most`."""
        while True:
            self.count, self.start = _extend(
                *self.question, self.start, until, known, self.segments, self.count, *self.hulls
            )
            if self.start >= until or self.count == self.most:
                return self.segments[: self.count]
            if self.count < len(self.segments):
                self.hulls = np.empty((2, min(8 * self.hulls.shape[1], self.n + 1)), VERTEX)
            else:
                self._make_room()

    def _make_room(self) -> None:
        expected = self.count * (self.n - self.first) / (self.start - self.first)
        larger = np.empty(min(self.most, int(1.25 * expected)), SEGMENT)
        larger[: self.count] = self.segments
        self.segments = larger


@lean_kernel
def _extend(
    x: Floats,
    y: Floats,
    w: Floats,
    delta: float,
    overlap: int,
    start: int,
    until: int,
    known: Segments,
    segments: Segments,
    count: int,
    lows: Hull,
    highs: Hull,
) -> tuple[int, int]:
    """Fill `segments` from `count` on, while there is room. Returns the new count and start."""
    cursor = 0
    while start < until and count < len(segments):
        while cursor < len(known) and known[cursor].start < start:
            cursor += 1
        # A NaN level, which compares false, marks a segment that was made for this very δ.
        if cursor < len(known) and known[cursor].start == start and not known[cursor].level > delta:
            segments[count] = known[cursor]
        else:
            stop, i, j, value, slope = longest_segment(x, y, w, delta, start, lows, highs)
            if stop == HULL_IS_FULL:
                break
            new = segments[count]
            new.start, new.stop, new.witness_i, new.witness_j = start, stop, i, j
            new.excess = abs(level_at(x, y, w, i, j, stop)) if stop < len(x) else np.inf
            new.value, new.slope, new.level = value, slope, np.nan
            new.error = line_error(x, y, w, start, stop, x[start], value, slope)
            if not new.error <= delta:  # by rounding, which the best line may well avoid
                new.value, new.slope, new.error, _, _ = best_line(x, y, w, start, stop)
        stop = segments[count].stop
        start = stop - overlap if stop < len(x) else stop
        count += 1
    return count, start


@lean_kernel
def _unpack(
    segments: Segments, starts: Indices, values: Floats, slopes: Floats, witnesses: Indices
) -> tuple[float, float]:
    error, excess = 0.0, np.inf
    for place in range(len(segments)):
        each = segments[place]
        starts[place], values[place], slopes[place] = each.start, each.value, each.slope
        witnesses[place, 0], witnesses[place, 1] = each.witness_i, each.witness_j
        witnesses[place, 2] = each.stop
        error, excess = np.maximum(error, each.error), np.minimum(excess, each.excess)
    return error, excess


@lean_kernel
def _polish(x: Floats, y: Floats, w: Floats, rounding: float, segments: Segments) -> None:
    for position in range(len(segments)):
        each = segments[position]
        if np.isnan(each.level):
            line = best_line(x, y, w, each.start, each.stop)
            each.value, each.slope, each.error, each.level, _ = line
            if not is_levelled(each.error, each.level, rounding):
                each.level = each.error if each.error < np.inf else np.inf
