"""The lesson on the hardest triplet, whose line is the best (Deville's Theorem 5)."""

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.shared.triplets import LineStep
from explorer.learn.drawing import line_views
from explorer.learn.lessons.figures.triplet_max import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.scene import Picture, Role, Scene

_MOST_DOTS = 400


def triplet_errors(run: Run) -> Floats:
    return np.array([step.triplet.error for step in run.trace[:-1]])


def axes(run: Run) -> list[Axes]:
    order = Scale.around("triplet, in order", [1, len(run.trace)], pad=0.04, whole=True)
    errors = Scale.around("floor E", [0, run.once(line_views.hardest_error)])
    return line_views.line_axes(run, Axes(order, errors, title="Each triplet's floor"))


def draw(run: Run, step: LineStep) -> Scene:
    scene = line_views.line_scene(run, step)
    if step.verdict == "rejected" and step.best:
        scene.main.line(run.x[0], step.best.value, step.best.slope, Role.FIT, "record", thin=True)
    _draw_record(scene.second, run.once(triplet_errors)[: step.work], step.verdict != "solved")
    line_views.show_triplet(scene, step)
    scene.show("record", step.best.error if step.best else None)
    return scene


def _draw_record(picture: Picture, errors: Floats, is_running: bool) -> None:
    if not errors.size:
        return
    order = np.arange(1, len(errors) + 1)
    every = slice(None, None, 1 + len(errors) // _MOST_DOTS)
    picture.points(order[every], errors[every], Role.MUTED, small=True)
    records, first = np.unique(np.maximum.accumulate(errors), return_index=True)
    corners = np.repeat([*order[first], len(errors)], 2)[1:-1]
    picture.curve(corners, np.repeat(records, 2), Role.FIT, "record")
    picture.points(order[first[-1]], records[-1], Role.WITNESS)
    if is_running:
        picture.points(len(errors), errors[-1], Role.FOCUS)


def ask(run: Run, index: int) -> Question | None:
    step: LineStep = run.trace[index]
    record = run.trace[index - 1].best
    if step.verdict == "solved" or step.triplet is None or step.triplet.error < record.error / 2:
        return None
    scene = line_views.work_scene(run)
    line_views.draw_bars(scene.main, run, record.error)
    scene.main.points(*run.at(step.triplet.indices), Role.FOCUS, "next triplet")
    _draw_record(scene.second, run.once(triplet_errors)[:index], False)
    return Question(
        f"The bars are as long as the record allows. Can one line pass those of {step.triplet}?",
        ("Yes: the record stands", "No: a new record"),
        answer=int(step.verdict == "kept"),
        scene=scene,
    )


LESSON = Lesson(
    name="triplet_max",
    figures=figures,
    signal="uneven_bars",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(line_views.CHART,),
    other_signals={"not_solved": "Not solved", **line_views.FEW_SAMPLES},
    most_samples=50,
)
