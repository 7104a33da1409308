"""What the four stages for one weighted line share (Deville §2)."""

from collections.abc import Generator, Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_lines
from algorithms.solvers.lines.line import best_line, line_of_triplet
from algorithms.stages.shared.base import Step
from algorithms.stages.shared.captions import contrast, number
from algorithms.validation import Samples

WORK_UNIT = "errors computed"
ONE_OR_TWO = "under 3 samples: join them, and stop"

Verdict = Literal["open", "rejected", "kept", "solved", "not_solved"]


@dataclass(frozen=True)
class TripletLine:
    """The line that misses its samples equally, by turns (Theorem 3), from the first x of all."""

    indices: tuple[int, ...]
    value: float
    slope: float
    gap: float
    """The weighted gap of the outer two samples: positive when they lie above the line."""

    @classmethod
    def of(cls, samples: Samples, i: int, j: int, k: int) -> "TripletLine":
        line = line_of_triplet(samples.x, samples.y, samples.weights, 0, i, j, k)
        return cls((i, j, k), *map(float, line))

    @property
    def error(self) -> float:
        return abs(self.gap)

    def __str__(self) -> str:
        return ", ".join(f"P{index}" for index in self.indices)


@dataclass(frozen=True, kw_only=True)
class LineStep(Step):
    verdict: Verdict
    """On `triplet`; "kept" is the best so far, and "not_solved" the paper's flag."""
    triplet: TripletLine | None = None
    culprit: int | None = None
    """The sample that the line misses by more than the triplet's error."""
    culprit_error: float | None = None
    best: TripletLine | None = None
    """The running maximum of Theorem 5."""
    rescue: bool = False
    """Whether this is the second step of a combined algorithm (§2.7)."""


def is_harder(triplet: TripletLine, hardest: LineStep | None) -> bool:
    """Whether it raises the floor on the error above that of an earlier step."""
    return hardest is None or hardest.triplet is None or triplet.error > hardest.triplet.error


def first_miss(
    samples: Samples, triplet: TripletLine, others: Iterable[int]
) -> tuple[int | None, float, int]:
    """The first of `others` whose error passes the triplet's, that error, and the count tested."""
    x, y, w = samples.x, samples.y, samples.w
    tested = 0
    for tested, index in enumerate(others, 1):
        error = w[index] * abs(y[index] - (triplet.value + triplet.slope * (x[index] - x[0])))
        if error > triplet.error:
            return index, float(error), tested
    return None, 0.0, tested


def describe_miss(samples: Samples, triplet: TripletLine, culprit: int, error: float) -> str:
    """The end of a sentence about the triplet's line."""
    if error <= triplet.error + samples.rounding:
        return (
            f"should just touch the bar of P{culprit}, but rounding puts that error a hair "
            f"above E = {number(triplet.error)}: this triplet fails."
        )
    miss, level = contrast(error, triplet.error)
    return (
        f"misses the bar of P{culprit}, whose error is {miss}, more than E = {level}. "
        "One miss is enough: this triplet fails."
    )


def line_fit(samples: Samples, triplet: TripletLine) -> Fit:
    """The triplet's line as a `Fit`: optimal if no sample is missed by more than the triplet."""
    line = [0], [triplet.value], [triplet.slope]
    fit = fit_from_lines(samples, "disjoint", *line, lower_bound=triplet.error)
    if fit.error > triplet.error + samples.allowance(triplet.error):
        return fit
    witnesses = np.array([triplet.indices]) if triplet.error else fit.witnesses
    return replace(fit, optimal=True, witnesses=witnesses)


def one_or_two(samples: Samples) -> Generator[Step, None, Fit]:
    """§2.2. Every stage's first line of pseudocode is this case."""
    value, slope, *_ = best_line(samples.x, samples.y, samples.weights, 0, len(samples))
    line = TripletLine(tuple(range(len(samples))), value, slope, 0.0)
    caption = (
        "One sample: every line through P0 has error 0, so take the flat one."
        if len(samples) == 1
        else "Two samples: only the line through P0 and P1 has error 0, whatever the weights."
    )
    yield LineStep(caption=caption, line=0, verdict="solved", triplet=line, milestone=True)
    return line_fit(samples, line)
