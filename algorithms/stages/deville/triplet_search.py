"""Deville §2.4, Algorithm 1: try triplets until one's line passes every other sample.

With `fallback` it is the almost-exact combined algorithm of §2.7.
"""

import math
from collections.abc import Generator
from dataclasses import replace
from itertools import combinations

from algorithms.result import Fit
from algorithms.stages.deville.triplet_max import RESCUE_PSEUDOCODE, bound_with_rescue, rescue
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.triplets import (
    ONE_OR_TWO,
    WORK_UNIT,
    LineStep,
    TripletLine,
    describe_miss,
    first_miss,
    is_harder,
    line_fit,
    one_or_two,
)
from algorithms.validation import Samples

PSEUDOCODE = (
    ONE_OR_TWO,
    "for each triplet:",
    "  level it: that gives a line and E",
    "  if the line misses a bar: next triplet",
    "  return the line",
    *RESCUE_PSEUDOCODE,
)


def run(samples: Samples, *, fallback: bool = True) -> Generator[Step, None, Fit | None]:
    if len(samples) < 3:
        return (yield from one_or_two(samples))
    work, hardest = 0, None
    for indices in combinations(range(len(samples)), 3):
        triplet = TripletLine.of(samples, *indices)
        others = (index for index in range(len(samples)) if index not in indices)
        culprit, error, tested = first_miss(samples, triplet, others)
        work += 1 + tested
        solved, is_record = culprit is None, is_harder(triplet, hardest)
        step = LineStep(
            caption=_caption(samples, triplet, culprit, error),
            line=4 if solved else 3,
            work=work,
            milestone=solved or is_record,
            verdict="solved" if solved else "rejected",
            triplet=triplet,
            culprit=culprit,
            culprit_error=None if solved else error,
        )
        yield step
        if solved:
            return line_fit(samples, triplet)
        hardest = step if is_record else hardest
    assert hardest
    reason = (
        f"all {math.comb(len(samples), 3):,} triplets failed, even {hardest.triplet}. In exact "
        "arithmetic one passes, so rounding has broken a tie the wrong way."
    )
    failure = replace(hardest, caption=reason, line=5, work=work)
    return (yield from rescue(samples, failure, fallback))


def _caption(samples: Samples, triplet: TripletLine, culprit: int | None, error: float) -> str:
    if culprit is None:
        return (
            f"The line of {triplet} passes every bar, so its worst error is "
            f"E = {number(triplet.error)}. No line does better on those three: it is the best."
        )
    return f"The line of {triplet} {describe_miss(samples, triplet, culprit, error)}"


def step_bound(samples: Samples, *, fallback: bool) -> int:
    return bound_with_rescue(samples, math.comb(len(samples), 3), fallback)


STAGE = Stage(
    name="triplet_search",
    title="Search the triplets",
    source="Deville §2.4, §2.7",
    pseudocode=PSEUDOCODE,
    work_unit=WORK_UNIT,
    run=run,
    step_bound=step_bound,
)
