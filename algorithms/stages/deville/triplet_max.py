"""Deville §2.5: the best line is that of the triplet with the highest error (Theorem 5)."""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import combinations

from algorithms.result import Fit
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, number
from algorithms.stages.shared.triplets import (
    ONE_OR_TWO,
    WORK_UNIT,
    LineStep,
    TripletLine,
    line_fit,
    one_or_two,
)
from algorithms.validation import Samples

PSEUDOCODE = (
    ONE_OR_TWO,
    "for each triplet:",
    "  find its line, and its floor E",
    "  if E beats the record: keep it",
    "return the record's line",
)
RESCUE_PSEUDOCODE = ("none passed: rounding is to blame", "fall back: the triplet of highest E")
_RESCUE_OUTCOMES = {
    "kept": "the highest so far",
    "rejected": "no higher than before",
    "solved": "the highest of all. So their line is the best, with no test that rounding can spoil",
}
_RESCUE_STEPS = 100
_TRIPLETS_A_HIDDEN_STEP = 5


def run(samples: Samples) -> Generator[Step, None, Fit]:
    if len(samples) < 3:
        return (yield from one_or_two(samples))
    for step in _steps(samples):
        yield step
    assert step.triplet
    return line_fit(samples, step.triplet)


def _steps(samples: Samples) -> Iterator[LineStep]:
    best = None
    for work, indices in enumerate(combinations(range(len(samples)), 3), 1):
        triplet = TripletLine.of(samples, *indices)
        is_record = best is None or triplet.error > best.error
        caption = _comparison(triplet, best)
        best = triplet if is_record else best
        yield LineStep(
            caption=caption,
            line=3 if is_record else 2,
            work=work,
            milestone=is_record,
            verdict="kept" if is_record else "rejected",
            triplet=triplet,
            best=best,
        )
    assert best
    caption = (
        f"No triplet is harder than {best}, with the floor E = {number(best.error)}. So its line "
        "is the best for all the samples: it passes through every bar."
    )
    yield LineStep(
        caption=caption,
        line=4,
        work=work,
        milestone=True,
        verdict="solved",
        triplet=best,
        best=best,
    )


def _comparison(triplet: TripletLine, best: TripletLine | None) -> str:
    if best is None:
        error = number(triplet.error)
        return f"No line serves {triplet} better than E = {error}. This floor is the first record."
    error, record = contrast(triplet.error, best.error)
    if triplet.error > best.error:
        return f"{triplet} have the floor E = {error}, the highest so far: a new record."
    return f"{triplet} have the floor E = {error}, which does not beat the record, {record}."


def rescue(
    samples: Samples, failure: LineStep, fallback: bool
) -> Generator[Step, None, Fit | None]:
    """§2.7. `failure` is the caller's last step, on the first line of `RESCUE_PSEUDOCODE`."""
    outcome = "Fall back on the highest E." if fallback else "With no fallback there is no line."
    caption = f"Not solved: {failure.caption} {outcome}"
    yield replace(failure, caption=caption, milestone=True, verdict="not_solved")
    line, work = failure.line, failure.work
    if not fallback:
        return None
    steps = list(_steps(samples))
    if len(steps) > _RESCUE_STEPS:
        steps = [step for step in steps if step.milestone][-_RESCUE_STEPS:]
    for step in steps:
        assert step.triplet
        outcome = _RESCUE_OUTCOMES[step.verdict]
        caption = f"Fallback: {step.triplet} level at E = {number(step.triplet.error)}, {outcome}."
        yield replace(step, caption=caption, line=line + 1, work=work + step.work, rescue=True)
    assert step.triplet
    return line_fit(samples, step.triplet)


def bound_with_rescue(samples: Samples, own_steps: int, fallback: bool) -> int:
    """A long rescue shows only its records, but the other triplets take time too."""
    hidden = math.comb(len(samples), 3) // _TRIPLETS_A_HIDDEN_STEP
    return max(own_steps + 1 + _RESCUE_STEPS, hidden) if fallback else own_steps + 1


STAGE = Stage(
    name="triplet_max",
    title="The hardest triplet",
    source="Deville §2.5",
    pseudocode=PSEUDOCODE,
    work_unit=WORK_UNIT,
    run=run,
    step_bound=lambda samples: math.comb(len(samples), 3) + 1,
)
