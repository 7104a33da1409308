"""The best line of a run of samples, kept up to date as the run grows by one sample at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_lines
from algorithms.stages.shared.exact import LOWER, UPPER, ExactSamples, Line, Triplet
from algorithms.validation import Samples
from algorithms.witnesses import is_proved


@dataclass(frozen=True)
class Segment:
    """The samples from `first` to `last`, both included, and their best line."""

    first: int
    last: int
    triplet: Triplet | None
    """A, C and B: the samples that fix the line. `None` if it passes through all."""
    error: Fraction
    line: Line

    @classmethod
    def of(cls, exact: ExactSamples, first: int, last: int, triplet: Triplet | None) -> "Segment":
        level = exact.level(triplet) if triplet else Fraction(0)
        a, _, b = triplet or (first, first, last)
        return cls(first, last, triplet, abs(level), exact.line(a, b, level, start=first))


class GrowingLine:
    """`triplet` and `error` belong to the samples from `first` to `last`."""

    def __init__(self, exact: ExactSamples, first: int) -> None:
        self.exact, self.first, self.last = exact, first, first
        self.triplet: Triplet | None = None
        self.error = Fraction(0)

    def grow(self) -> None:
        """Take in the next sample."""
        self.last += 1
        if (triplet := self._changed_triplet()) is not None:
            self.triplet, self.error = triplet, abs(self.exact.level(triplet))

    def segment(self) -> Segment:
        return Segment.of(self.exact, self.first, self.last, self.triplet)

    def _changed_triplet(self) -> Triplet | None:
        raise NotImplementedError


class _ByHulls(GrowingLine):
    """Dalai and Leonardi §3: A, B and C follow from the hull in amortised O(1) a sample."""

    def __init__(self, exact: ExactSamples, first: int) -> None:
        super().__init__(exact, first)
        self._hulls = {LOWER: [first], UPPER: [first]}
        self._touch = {LOWER: 0, UPPER: 0}  # where in each hull the strip's edge rests

    def _changed_triplet(self) -> Triplet | None:
        turn, new = self.exact.turn, self.last
        for side, hull in self._hulls.items():
            self.exact.push(hull, new, side)
        a, c, b = self.triplet or (self.first, self.first, new - 1)
        height, edges = turn(a, b, new), (0, turn(a, b, c))
        if min(edges) <= height <= max(edges):
            return None
        # The new sample has left the strip. Its side of the hull becomes AB, and C moves right.
        side = UPPER if height > max(edges) else LOWER
        self._touch[side] = len(self._hulls[side]) - 2
        a, across, at = self._hulls[side][-2], self._hulls[-side], self._touch[-side]
        while side * turn(a, new, across[at + 1]) >= side * turn(a, new, across[at]):
            at += 1
        self._touch[-side] = at
        return a, across[at], new


class _ByExchange(GrowingLine):
    """With weights the hull no longer decides: swap the worst sample in until none is worse."""

    def __init__(self, exact: ExactSamples, first: int) -> None:
        super().__init__(exact, first)
        self._gap: Callable[[int], int] = lambda sample: 0
        self._bound = 0

    def _changed_triplet(self) -> Triplet | None:
        first, new = self.first, self.last
        if self.triplet is None:
            if self.exact.turn(first, new - 1, new) == 0:
                return None
            triplet = (first, new - 1, new)
        elif abs(self._gap(new)) <= self._bound:
            return None
        else:
            triplet = self._swapped(self.triplet, new)
        while True:
            self._level(triplet)
            worst = max(range(first, new + 1), key=lambda sample: abs(self._gap(sample)))
            if abs(self._gap(worst)) <= self._bound:
                return triplet
            triplet = self._swapped(triplet, worst)

    def _level(self, triplet: Triplet) -> None:
        """Make `_gap` the weighted error against this triplet's line, scaled to integers."""
        x, y, w, a = self.exact.x, self.exact.y, self.exact.w, triplet[0]
        start, slope = self.exact.levelled(a, triplet[2], self.exact.level(triplet))
        unit = lcm(start.denominator, slope.denominator)
        offset, rise = int(start * unit), int(slope * unit)
        self._gap = lambda at: w[at] * (y[at] * unit - offset - rise * (x[at] - x[a]))
        self._bound = abs(self._gap(a))

    def _swapped(self, triplet: Triplet, new: int) -> Triplet:
        """The three, with `new` among them, whose errors still alternate in sign."""
        four = sorted((*triplet, new))
        for dropped in triplet:
            i, j, k = (sample for sample in four if sample != dropped)
            if self._gap(i) * self._gap(j) < 0 and self._gap(j) * self._gap(k) < 0:
                break
        return i, j, k


def growing_line(exact: ExactSamples, first: int) -> GrowingLine:
    return (_ByExchange if exact.weighted else _ByHulls)(exact, first)


def best_segment(exact: ExactSamples, first: int, last: int) -> Segment:
    line = growing_line(exact, first)
    while line.last < last:
        line.grow()
    return line.segment()


def greedy(
    exact: ExactSamples, is_too_much: Callable[[Fraction], bool]
) -> tuple[list[int], list[Triplet]]:
    """The starts of the longest segments from the left, and the triplets that cut them short."""
    starts, triplets = [0], []
    line = growing_line(exact, 0)
    while line.last < len(exact) - 1:
        line.grow()
        if line.triplet and is_too_much(line.error):
            starts.append(line.last)
            triplets.append(line.triplet)
            line = growing_line(exact, line.last)
    return starts, triplets


def fit_of(
    samples: Samples,
    segments: Sequence[Segment],
    *,
    delta: float | None = None,
    witnesses: Sequence[Triplet] = (),
    count_witnesses: Sequence[Triplet] = (),
) -> Fit:
    """An optimal disjoint fit. `witnesses` make its error the least for its count."""
    proofs: dict[str, Any] = {
        name: np.array(triplets, np.int64).reshape(-1, 3)
        for name, triplets in (("witnesses", witnesses), ("count_witnesses", count_witnesses))
    }
    fit = fit_from_lines(
        samples,
        "disjoint",
        [each.first for each in segments],
        [each.line.y for each in segments],
        [each.line.slope for each in segments],
        lower_bound=np.inf if witnesses else 0.0,  # capped at the measured error
        delta=delta,
        **proofs,
    )
    return replace(fit, optimal=is_proved(fit, samples))
