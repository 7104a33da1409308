"""The lesson on the fewest segments for δ, found from the left and from the right."""

import numpy as np

from algorithms.stages.dalai_leonardi.partitions import PartitionStep
from algorithms.stages.shared.growing import Segment
from explorer.learn.drawing.hull_marks import axes_with_breaks, before, draw_segments, draw_windows
from explorer.learn.lessons.figures.partitions import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import DELTA
from explorer.learn.model.scene import Picture, Role, Scene

_ROWS = {1.0: "left", 0.0: "right"}
_CHOICES = 4
_SWEEPS = ((1, Role.FIT, "from the left"), (0, Role.RIVAL, "from the right"))


def axes(run: Run) -> list[Axes]:
    signal = axes_with_breaks(run)
    rows = Scale("from", -0.7, 1.7, ticks=_ROWS)
    return [signal, Axes(signal.x, rows, title="The samples of each segment", height=0.36)]


def _extent(picture: Picture, run: Run, row: int, segment: Segment, role: Role) -> None:
    left, right = before(run, [segment.first, segment.last + 1])
    start, end = (run.x[segment.first] + left) / 2, (run.x[segment.last] + right) / 2
    picture.boxes((start, row - 0.25), (end, row + 0.25), role, style="solid")


def _draw_trial(main: Picture, run: Run, step: PartitionStep, trial: Segment) -> None:
    inside = np.arange(trial.first, trial.last + 1)
    x, y = run.at(inside)
    main.error_bars(x, y, run.options["delta"] / run.w[inside], Role.TUBE, "within δ")
    for line in step.extremes:
        main.curve(x[[0, -1]], line(x[[0, -1]]), Role.STRUCTURE, "steepest, flattest", thin=True)
    if not step.extremes:
        ends, half = trial.line(x[[0, -1]]), float(trial.error) / run.w[0]
        main.band(x[[0, -1]], ends - half, ends + half, Role.CANDIDATE, "strip")
    main.curve(x[[0, -1]], trial.line(x[[0, -1]]), Role.CANDIDATE, "growing")
    if triplet := step.witness or trial.triplet:
        main.points(*run.at(triplet), Role.WITNESS, "witness")
    if step.witness:
        main.points(*run.at([step.sample or 0]), Role.VIOLATION, "one too many")
    else:
        main.points(*run.at([step.sample or 0]), Role.FOCUS)


def draw(run: Run, step: PartitionStep) -> Scene:
    scene = run.scene()
    main, rows = scene.main, scene.second
    for (row, role, legend), found in zip(_SWEEPS, (step.rightward, step.leftward), strict=True):
        draw_segments(main, run, found, role, legend)
        for segment in found:
            _extent(rows, run, row, segment, role)
    if step.trial:
        _draw_trial(main, run, step, step.trial)
        if not step.witness:
            _extent(rows, run, int(not step.backward), step.trial, Role.CANDIDATE)
    draw_windows(main, run, step.windows, Role.STRUCTURE, "")
    draw_windows(rows, run, step.windows, Role.STRUCTURE, "zone of a break")
    scene.show("E of the growing segment", float(step.trial.error) if step.trial else None)
    scene.show("segments from the left", len(step.rightward))
    scene.show("segments from the right", len(step.leftward))
    return scene


def ask(run: Run, index: int) -> Question | None:
    """As a segment starts: where will it end?"""
    start: PartitionStep = run.trace[index - 1]
    if start.action != "start" or start.sample is None:
        return None
    end = next(at for at in range(index, len(run.trace)) if run.trace[at].action != "add")
    if run.trace[end].action != "break":
        return None
    ahead = (
        range(start.sample - 1, -1, -1) if start.backward else range(start.sample + 1, len(run.x))
    )
    last = run.trace[end - 1].sample
    first_offered = max(0, ahead.index(last) - index % _CHOICES)  # so the answer's place varies
    offered = sorted(ahead[first_offered : first_offered + _CHOICES])
    scene = draw(run, start)
    scene.main.error_bars(*run.at(ahead), run.options["delta"] / run.w[ahead], Role.TUBE)
    scene.main.labels(*run.at(offered), [f"P{sample}?" for sample in offered])
    return Question(
        f"A segment starts on P{start.sample}. Its line must pass every bar. Where does it end?",
        [f"P{sample}" for sample in offered],
        offered.index(last),
        scene,
        revealed_at=end,
    )


LESSON = Lesson(
    name="partitions",
    figures=figures,
    signal="rough_wave",
    options=(DELTA,),
    draw=draw,
    axes=axes,
    ask=ask,
)
