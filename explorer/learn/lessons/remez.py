"""The lesson on Remez's exchange for the best polynomial."""

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.beyond.remez import RemezStep
from explorer.learn.lessons.figures.remez import figures, signal_of
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import Slider, Typed
from explorer.learn.model.scene import Picture, Role, Scene

_POINTS_A_CURVE = 200
_MOST_CHOICES = 6

_FORMULA = Typed(
    "formula", "f(x)", "sqrt(1 + x)", check=signal_of, examples=("exp(x)", "abs(x)", "sin(3*x)")
)
_DEGREE = Slider("degree", "Degree", 1, 8, 3, whole=True)


def axes(run: Run) -> list[Axes]:
    last, main = run.trace[-1], run.signal_axes()
    most = max(last.worst_errors) or 1.0
    errors = Axes(main.x, Scale.around("error", [-most, most]), "Errors", height=0.9)
    count = Scale("round", 0.5, len(last.levels) + 0.5, whole=True)
    return [main, errors, Axes(count, Scale.around("error", [0, most]), "Closing in", 0.6)]


def _errors(run: Run, step: RemezStep) -> Floats:
    return run.w * (run.y - step.polynomial(run.x))


def _mark(
    scene: Scene, run: Run, step: RemezStep, samples: list[int], role: Role, legend: str
) -> None:
    scene.main.points(*run.at(samples), role, legend)
    scene.second.points(run.x[samples], _errors(run, step)[samples], role)


def _levelled(run: Run, step: RemezStep) -> Scene:
    scene, level = run.scene(), abs(step.level)
    role, legend = (Role.FIT, "best polynomial") if step.solved else (Role.CANDIDATE, "polynomial")
    x = np.linspace(run.x[0], run.x[-1], _POINTS_A_CURVE)
    scene.main.curve(x, step.polynomial(x), role, legend)
    scene.second.band(run.x[[0, -1]], -level, level, Role.TUBE, "±E")
    scene.second.curve(run.x, _errors(run, step), role)
    _mark(scene, run, step, [*step.reference], Role.WITNESS, "reference")
    if step.worst is not None and not step.solved:
        _mark(scene, run, step, [step.worst], Role.VIOLATION, "worst")
    _draw_rounds(scene.third, step)
    return scene


def _draw_rounds(picture: Picture, step: RemezStep) -> None:
    for values, role, legend in (
        (step.worst_errors, Role.VIOLATION, "worst"),
        (step.levels, Role.WITNESS, "E"),
    ):
        picture.curve(np.arange(len(values)) + 1, values, role, legend, thin=True)
        picture.points(np.arange(len(values)) + 1, values, role, small=True)


def draw(run: Run, step: RemezStep) -> Scene:
    scene = _levelled(run, step)
    if step.leaving is not None:
        _mark(scene, run, step, [step.leaving], Role.FOCUS, "leaves")
    worst = None if step.worst is None else float(np.abs(_errors(run, step)).max())
    scene.show("E", min(abs(step.level), worst) if worst is not None else step.levels[-1])
    scene.show("E a round ago", step.levels[-2] if len(step.levels) > 1 else None)
    scene.show("worst error", worst)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: RemezStep = run.trace[index]
    if step.leaving is None or step.worst is None:
        return None
    # A long reference is cut down to the samples nearest to the newcomer, and the two ends.
    worst, ends = step.worst, {step.reference[0], step.reference[-1], step.leaving}
    nearest = sorted(step.reference, key=lambda each: (each not in ends, abs(each - worst)))
    choices = sorted(nearest[:_MOST_CHOICES])
    scene = _levelled(run, step)
    scene.second.labels(run.x[choices], _errors(run, step)[choices], [f"P{i}" for i in choices])
    return Question(
        f"P{worst} joins the reference. Which sample must leave, for the sides to alternate?",
        [f"P{sample}" for sample in choices],
        answer=choices.index(step.leaving),
        scene=scene,
    )


LESSON = Lesson(
    name="remez",
    figures=figures,
    part_options=(_FORMULA, _DEGREE),
    signal=lambda options: signal_of(options["formula"]),
    draw=draw,
    axes=axes,
    ask=ask,
    options=(_FORMULA, _DEGREE),
)
