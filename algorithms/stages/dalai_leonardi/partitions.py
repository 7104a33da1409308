"""The fewest segments for δ, from the left and from the right (Dalai and Leonardi §3).

The paper has no weights. With them, the interval test decides where a segment ends.
"""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any, Literal

from algorithms.result import Fit
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.stages.shared.exact import ExactSamples, Line, Triplet
from algorithms.stages.shared.growing import Segment, fit_of, growing_line
from algorithms.stages.shared.intervals import IntervalTest
from algorithms.validation import Samples

PSEUDOCODE = (
    "from the left, then from the right:",
    "  start a segment at the next sample",
    "  add a sample; update the error E",
    "  if E > δ: break before that sample",
    "  at the last sample: end the segment",
    "a zone lies between a break's two places",
)
_LINES = {"start": 1, "add": 2, "break": 3, "end": 4, "windows": 5}

Action = Literal["start", "add", "break", "end", "windows"]
Window = tuple[int, int]
"""The earliest and the latest sample on which a segment, other than the first, can start."""


@dataclass(frozen=True, kw_only=True)
class PartitionStep(Step):
    action: Action
    backward: bool
    rightward: tuple[Segment, ...]
    """The finished segments of the sweep from the left."""
    leftward: tuple[Segment, ...]
    """Those of the sweep from the right, in the order in which they were found."""
    sample: int | None = None
    """The sample just added."""
    trial: Segment | None = None
    """The open segment with that sample, even if it then passes δ."""
    witness: Triplet | None = None
    """At a break: three samples that no line holds within δ."""
    extremes: tuple[Line, ...] = ()
    """With weights: the steepest and the flattest line that pass every interval."""
    windows: tuple[Window, ...] = ()


class _Sweep:
    """One direction. From the right it works on the mirrored samples, and mirrors its findings."""

    def __init__(self, exact: ExactSamples, delta: float, before: "_Sweep | None" = None) -> None:
        self.exact = exact.mirrored() if before else exact
        self.delta, self.before = delta, before
        self.segments: tuple[Segment, ...] = ()
        self.witnesses: list[Triplet] = []
        self.work: int = before.work if before else 0

    def step(self, action: Action, caption: str, **more: Any) -> PartitionStep:
        return PartitionStep(
            caption=caption,
            line=_LINES[action],
            work=self.work,
            milestone=action in ("break", "end", "windows"),
            action=action,
            backward=self.before is not None,
            rightward=self.before.segments if self.before else self.segments,
            leftward=self.segments if self.before else (),
            **more,
        )

    def run(self) -> Generator[PartitionStep, None, None]:
        first = 0
        while first < len(self.exact):
            first = yield from self._longest_segment(first)
        count = len(self.segments)
        yield self.step(
            "end",
            f"From the {self._side}, {counted(count, 'segment')} "
            + (
                "again: both sweeps use the fewest, but this one breaks as early as possible."
                if self.before
                else f"with δ = {number(self.delta)}. None could be longer, so no fit has fewer."
            ),
        )

    def _longest_segment(self, first: int) -> Generator[PartitionStep, None, int]:
        exact, line = self.exact, growing_line(self.exact, first)
        intervals = IntervalTest(exact, first, self.delta) if exact.weighted else None
        kept = self._seen(line.segment())
        yield self.step("start", self._started(kept), sample=kept.first, trial=kept)
        for sample in range(first + 1, len(exact)):
            self.work += 1
            line.grow()
            if intervals:
                witness = intervals.add(sample)
            else:
                witness = line.triplet if line.error > self.delta else None
            trial, new = self._seen(line.segment()), self._index(sample)
            extremes = tuple(map(self._line, intervals.lines())) if intervals else ()
            shown = {"sample": new, "trial": trial, "extremes": extremes}
            if witness:
                self.segments += (kept,)
                self.witnesses.append(self._triplet(witness))
                caption = self._broken(new, trial, kept)
                yield self.step("break", caption, witness=self.witnesses[-1], **shown)
                return sample
            yield self.step("add", self._added(new, trial, kept), **shown)
            kept = trial
        self.segments += (kept,)
        return len(exact)

    @property
    def _side(self) -> str:
        return "right" if self.before else "left"

    def _index(self, sample: int) -> int:
        return len(self.exact) - 1 - sample if self.before else sample

    def _triplet(self, triplet: Triplet) -> Triplet:
        i, j, k = sorted(map(self._index, triplet))
        return i, j, k

    def _line(self, line: Line) -> Line:
        return Line(-line.x, line.y, -line.slope) if self.before else line

    def _seen(self, segment: Segment) -> Segment:
        first, last = sorted(map(self._index, (segment.first, segment.last)))
        triplet = segment.triplet and self._triplet(segment.triplet)
        line = self._line(segment.line)
        return replace(segment, first=first, last=last, triplet=triplet, line=line)

    def _started(self, segment: Segment) -> str:
        caption = (
            f"Start segment {len(self.segments) + 1} from the {self._side}, on P{segment.first}."
        )
        if self.exact.weighted and not self.segments:
            return (
                f"{caption} The samples have weights w, so each has a bar y ± δ/w of its own. The "
                "segment grows while some line passes through every bar."
            )
        return f"{caption} It grows while its error stays within δ."

    def _added(self, new: int, trial: Segment, kept: Segment) -> str:
        error = f"E = {number(float(trial.error))} ≤ δ = {number(self.delta)}"
        if trial.triplet is None:
            return f"P{new} joins. One line passes through every sample so far, so E = 0."
        if self.exact.weighted:
            return f"P{new} joins: some line passes through its bar and all the others. {error}."
        if trial.triplet == kept.triplet:
            return f"P{new} falls inside the strip, so the witnesses stay as they are, and {error}."
        i, j, k = trial.triplet
        return (
            f"P{new} falls outside the strip, which widens. Its witnesses are now P{i}, P{j} and "
            f"P{k}. Still {error}, so P{new} joins."
        )

    def _broken(self, new: int, trial: Segment, kept: Segment) -> str:
        i, j, k = self.witnesses[-1]
        error, delta = contrast(float(trial.error), self.delta)
        cause = (
            f"Every line through the other bars misses P{new}'s"
            if self.exact.weighted
            else f"With P{new}, E = {error} > δ = {delta}"
        )
        return (
            f"{cause}: no line holds P{i}, P{j} and P{k} within δ. The segment is "
            f"P{kept.first} to P{kept.last}, and P{new} starts the next."
        )


def run(samples: Samples, *, delta: float) -> Generator[PartitionStep, None, Fit]:
    exact = ExactSamples(samples)
    rightward = _Sweep(exact, delta)
    yield from rightward.run()
    leftward = _Sweep(exact, delta, before=rightward)
    yield from leftward.run()
    pairs = zip(leftward.segments[-2::-1], rightward.segments[1:], strict=True)
    windows = tuple((earliest.first, latest.first) for earliest, latest in pairs)
    yield leftward.step("windows", _summary(windows), windows=windows)
    return fit_of(samples, rightward.segments, delta=delta, count_witnesses=rightward.witnesses)


def _summary(windows: tuple[Window, ...]) -> str:
    if not windows:
        return "One line holds every sample within δ, so there is no break to place."
    sizes = [str(latest - earliest + 1) for earliest, latest in windows]
    listed = ", ".join(sizes[:8]) + ", …" * (len(sizes) > 8)
    return (
        f"Every fit with {len(windows) + 1} segments and error within δ has one break in each "
        f"zone, between the two sweeps' breaks. Places in each zone: {listed}."
    )


def step_bound(samples: Samples, *, delta: float) -> int:
    """Each sweep adds every sample, and starts a segment on at most every second one."""
    size = len(samples)
    steps = 3 * size + 4
    # A weighted line may look at all its samples again, so long runs count for more.
    return max(steps, size * size // 50) if samples.weights.size else steps


STAGE = Stage(
    name="partitions",
    title="Left and right",
    source="Dalai and Leonardi §3",
    pseudocode=PSEUDOCODE,
    work_unit="samples added",
    run=run,
    step_bound=step_bound,
)
