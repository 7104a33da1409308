"""Deville §5: close the jumps of an overlapping fit. A heuristic."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.heuristics import left_sets_knot, polyline_errors
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, number
from algorithms.stages.shared.lower_levels import Segment
from algorithms.stages.shared.partition_choice import (
    Judge,
    choice_bound,
    choose_partition,
    knots_of,
    ordinates_of,
    pose,
)
from algorithms.validation import Samples

PSEUDOCODE = (
    "if asked: try every set of breaks",
    "fit each segment by itself",
    "put the end knots on the end samples",
    "for each break:",
    "  two ends could be the knot",
    "  the worse segment keeps its end",
    "join the knots, and measure the error",
)


@dataclass(frozen=True, kw_only=True)
class JoinStep(Step):
    action: Literal["start", "pin", "jump", "choose", "done"]
    segments: tuple[Segment, ...]
    ordinates: tuple[float | None, ...]
    """Each knot's y, once it is set."""
    knot: int | None = None
    side: Literal["left", "right"] | None = None
    """The segment that sets this knot."""
    error: float | None = None


def run(
    samples: Samples, *, segments: int, per_partition: bool = False, search: str = "dichotomy"
) -> Generator[Step, None, Fit]:
    judge = Judge("joined", partial(polyline_errors, samples), lambda _, ordinates: ordinates)
    problem = pose(samples, segments, search)
    chosen, judged, choice = yield from choose_partition(problem, per_partition, judge)
    ordinates = ordinates_of(samples, chosen).tolist()
    settled: list[float | None] = [None] * len(ordinates)

    def step(action: Any, line: int, caption: str, **more: Any) -> JoinStep:
        known = {"work": judged, "segments": chosen, "ordinates": tuple(settled), **more}
        return JoinStep(action=action, line=line, caption=caption, **known)

    yield step("start", 1, f"{choice} Each line is fitted alone, so they need not meet.")
    settled[0], settled[-1] = ordinates[0], ordinates[-1]
    caption = (
        "The end knots have no neighbour to agree with, so they go on the first and the last "
        f"sample, P0 and P{len(samples) - 1}."
    )
    yield step("pin", 2, caption)
    for knot in range(1, segments):
        left, right = chosen[knot - 1 : knot + 1]
        yield step("jump", 4, _jump(samples, left, right), knot=knot)
        settled[knot] = ordinates[knot]
        side = "left" if left_sets_knot(samples, left.error, right.error) else "right"
        caption = _choice(samples, left, right, side, ordinates[knot])
        yield step("choose", 5, caption, knot=knot, side=side, milestone=True)
    fit = fit_from_knots(samples, "continuous", samples.x[knots_of(chosen)], ordinates)
    after, before = number(fit.error), number(max(segment.error for segment in chosen))
    caption = (
        f"Joined from knot to knot, the fit has error {after}, where the lines with jumps had "
        f"{before}. Nothing proves it best: each knot had only two candidates."
    )
    yield step("done", 6, caption, error=fit.error, milestone=True)
    return fit


def _jump(samples: Samples, left: Segment, right: Segment) -> str:
    if abs(left.last - right.first) <= samples.rounding / samples.w[right.start]:
        return f"At P{right.start} both lines are at y = {number(left.last)}: there is no jump."
    arrives, leaves = contrast(left.last, right.first)
    return (
        f"At P{right.start} the left line arrives at y = {arrives} and the right one leaves from "
        f"{leaves}: a jump. The knot takes one of these two ends."
    )


def _choice(samples: Samples, left: Segment, right: Segment, side: str, ordinate: float) -> str:
    if abs(left.error - right.error) <= samples.rounding:
        return (
            f"Both segments have error {number(left.error)}. In a tie "
            f"the left one sets the knot, at y = {number(ordinate)}."
        )
    higher, lower = contrast(max(left.error, right.error), min(left.error, right.error))
    return (
        f"The {side} segment has the higher error, {higher} against {lower}. It has less to spare, "
        f"so it keeps its end, y = {number(ordinate)}, and the other line moves."
    )


def step_bound(samples: Samples, *, segments: int, per_partition: bool, search: str) -> int:
    return choice_bound(pose(samples, segments, search), per_partition, 1) + 2 * segments + 1


STAGE = Stage(
    name="continuous",
    title="Close the jumps",
    source="Deville §5",
    pseudocode=PSEUDOCODE,
    work_unit="sets of breaks tried",
    run=run,
    step_bound=step_bound,
)
