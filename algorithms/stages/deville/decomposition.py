"""Deville §3-4: the best breaks for a given number of segments, over any lower level."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from algorithms.result import Fit
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.break_search import SEARCHES, BreakSearch, Loop, Probe
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.stages.shared.lower_levels import LowerLevel, Segment, check_lower_level
from algorithms.stages.shared.search_cost import search_cost
from algorithms.stages.shared.segment_fits import decomposed_fit
from algorithms.validation import Samples

PSEUDOCODE = (
    "to place a break:",
    "  for each place that is tried:",
    "    left ← fit the segment before it",
    "    right ← place the later breaks",
    "    rule out the side that cannot win",
    "    early exit: stop if both < fixed",
    "  keep the least max(left, right)",
    "place break 1",
)


class Trial(NamedTuple):
    position: int
    e_mid: float
    e_right: float


@dataclass(frozen=True, kw_only=True)
class DecompositionStep(Step):
    """A moment of the loop on break `u`; the three parts are those of Definition 12."""

    action: Literal["descend", "compare", "keep", "done"]
    u: int
    left: tuple[Segment, ...]
    middle: Segment
    right: tuple[Segment, ...]
    """Empty until the right part has been searched."""
    position: int
    allowed: range
    remaining: range
    """The positions that may still be better than those tried."""
    trials: tuple[Trial, ...]
    best_error: float
    """Of all whole partitions so far."""


def run(
    samples: Samples,
    *,
    segments: int,
    search: str = "dichotomy",
    early_exit: bool = False,
    overlapping: bool = False,
    lower_level: str | LowerLevel = "line",
) -> Generator[Step, None, Fit]:
    problem = pose(samples, segments, search, early_exit, overlapping, lower_level)
    outermost = problem.solve()
    yield from _Narrator(problem).steps(outermost)
    return decomposed_fit(problem, outermost.segments())


def pose(
    samples: Samples,
    segments: int,
    search: str,
    early_exit: bool,
    overlapping: bool,
    lower_level: str | LowerLevel,
) -> BreakSearch:
    level = check_lower_level(lower_level)
    switches = {"early_exit": bool(early_exit), "overlapping": bool(overlapping)}
    return BreakSearch(samples, segments, level, search, **switches)


class _Narrator:
    """Retells a finished search in the paper's order. A loop met again takes a single step."""

    def __init__(self, problem: BreakSearch) -> None:
        self.problem = problem
        self.calls = 0
        self.best_error = math.inf
        self.told: set[tuple[int, int]] = set()

    def steps(self, outermost: Loop) -> Iterator[Step]:
        if self.problem.segments > 1:
            yield from self._loop(outermost, ())
        others = outermost.segments()[1:]
        breaks = ", ".join(f"P{segment.start}" for segment in others)
        where = f"Breaking at {breaks} gives" if others else "One segment needs no break, and gives"
        caption = (
            f"{where} the least error, {number(outermost.error)}. The "
            f"{SEARCHES[self.problem.search]} made {counted(outermost.calls, 'segment fit')}."
        )
        self.calls, self.best_error = outermost.calls, outermost.error
        trials = tuple(map(_trial, outermost.probes)) if others else ()
        yield self._step("done", 7, caption, (), outermost.best, trials, range(0), milestone=True)

    def _loop(self, loop: Loop, left: tuple[Segment, ...]) -> Iterator[Step]:
        u, e_left = len(left) + 1, max((segment.error for segment in left), default=0.0)
        remaining = self.problem.positions(u, loop.best.middle.start)
        trials: tuple[Trial, ...] = ()
        for probe in loop.probes:
            assert probe.right
            self.calls += 1
            has_inner_loop = u + 1 < self.problem.segments
            is_repeat = (u, probe.position) in self.told and has_inner_loop
            if has_inner_loop and not is_repeat:
                self.told.add((u, probe.position))
                caption = _descent(u, probe, self.problem.segments - u)
                yield self._step("descend", 2, caption, left, probe, trials, remaining)
                yield from self._loop(probe.right, (*left, probe.middle))
            else:
                self.calls += probe.right.calls
            trials += (_trial(probe),)
            line, reason, remaining = self._judge(probe, e_left, remaining)
            error = max(e_left, probe.error)
            is_record, self.best_error = error < self.best_error, min(error, self.best_error)
            caption = _comparison(u, probe, is_repeat) + reason
            whole = (
                "With the fixed part, the whole fit" if e_left > probe.error else "The whole fit"
            )
            caption += f" {whole} has {number(error)}, the best so far." * is_record
            yield self._step(
                "compare", line, caption, left, probe, trials, remaining, milestone=is_record
            )
        if left:
            caption = (
                f"Of the {counted(len(trials), 'place')} tried for break {u}, "
                f"P{loop.best.position} is best, with {number(loop.error)}. "
                f"That goes back to break {u - 1}, as its right error."
            )
            yield self._step("keep", 6, caption, left, loop.best, trials, range(0))

    def _judge(self, probe: Probe, e_left: float, remaining: range) -> tuple[int, str, range]:
        """The line of pseudocode that decides, its reason, and the positions still in play."""
        earlier = range(remaining.start, probe.position)
        later = range(probe.position + 1, remaining.stop)
        if self.problem.search == "complete":
            return 3, f", so this place gives {number(probe.error)}.", later
        if self.problem.early_exit and probe.error < e_left:
            return 5, f". The fixed part is worse, {number(e_left)}: stop searching.", range(0)
        if probe.middle.error == probe.e_right:
            return 4, ". They tie, so no other place is better.", range(0)
        if probe.middle.error < probe.e_right:
            return 4, ". The right is worse, so only a later place can help.", later
        if self.problem.search == "partial":
            return 4, ". They have crossed, and no later place can help: stop.", range(0)
        return 4, ". The left is worse, so only an earlier place can help.", earlier

    def _step(
        self,
        action: Any,
        line: int,
        caption: str,
        left: tuple[Segment, ...],
        probe: Probe,
        trials: tuple[Trial, ...],
        remaining: range,
        milestone: bool = False,
    ) -> DecompositionStep:
        return DecompositionStep(
            caption=caption,
            line=line,
            work=self.calls,
            milestone=milestone,
            action=action,
            u=len(left) + 1,
            left=left,
            middle=probe.middle,
            right=probe.right.segments() if probe.right and action != "descend" else (),
            position=probe.position,
            allowed=self.problem.positions(len(left) + 1, probe.middle.start),
            remaining=remaining,
            trials=trials,
            best_error=self.best_error,
        )


def _trial(probe: Probe) -> Trial:
    return Trial(probe.position, probe.middle.error, probe.e_right)


def _descent(u: int, probe: Probe, others: int) -> str:
    middle = probe.middle
    return (
        f"Try break {u} at P{probe.position}: the segment on P{middle.start} to P{middle.stop - 1} "
        f"gives the left error, {number(middle.error)}. For the right error, we must first find "
        f"the best {others} segments after it."
    )


def _comparison(u: int, probe: Probe, is_repeat: bool) -> str:
    e_mid, e_right = contrast(probe.middle.error, probe.e_right)
    repeat = f" ({probe.right.calls:,} fits again)" if is_repeat and probe.right else ""
    return f"Break {u} at P{probe.position}: left error {e_mid}, right error {e_right}{repeat}"


def step_bound(samples: Samples, **options: Any) -> int:
    cost = search_cost(pose(samples, **options))
    return max(cost.probes + 2 * cost.loops + 1, cost.effort)


STAGE = Stage(
    name="decomposition",
    title="Place the breaks",
    source="Deville §3-4",
    pseudocode=PSEUDOCODE,
    work_unit="segment fits",
    run=run,
    step_bound=step_bound,
)
