"""The opening lesson: lower a line's worst error by hand, beside least squares and the optimum."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from algorithms import fit
from algorithms.arrays import Floats
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.exact import Line
from algorithms.validation import Samples
from explorer.learn.lessons.figures.why_minimax import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.edits import rounded
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import Slider
from explorer.learn.model.scene import Role, Scene
from sample_signals import Signal

_CLOSE = 1.03  # An error within this factor of another looks the same on the screen.
_ROLES = {"yours": Role.CANDIDATE, "least squares": Role.LEAST_SQUARES, "minimax": Role.FIT}


@dataclass(frozen=True, kw_only=True)
class LinesStep(Step):
    lines: dict[str, Line]
    errors: dict[str, float]
    subject: str
    """The line whose errors this step shows."""
    witnesses: tuple[int, ...]


def _touches(misses: Floats) -> list[int]:
    """The samples that are as good as the worst."""
    return np.flatnonzero(np.abs(misses) * _CLOSE >= np.abs(misses).max()).tolist()


def _advice(misses: Floats, least: float) -> str:
    error, worst = np.abs(misses).max(), int(np.argmax(np.abs(misses)))
    if error <= least * _CLOSE:
        return (
            f"Worst error {number(error)}: you have found it, or very nearly. Look at the "
            "samples that touch the strip's edges. On which sides do they lie? Then step on."
        )
    if misses.max() > 0 > misses.min() and min(misses.max(), -misses.min()) * _CLOSE >= error:
        return (
            f"Worst error {number(error)}, both above and below your line, so shifting it cannot "
            "help. Tilting it still can."
        )
    return (
        f"Your line's worst error is {number(error)}, at P{worst}, which lies "
        f"{'above' if misses[worst] > 0 else 'below'} it. A better line is nearer to that sample."
    )


def _steps(samples: Samples, *, left: float, right: float) -> Generator[LinesStep, None, None]:
    if len(samples) < 3:
        raise ValueError("This lesson needs at least three samples.")
    x, y = samples.x, samples.y
    best = fit(samples.x, samples.y, weights=samples.w)
    centred = x - x.mean()
    lines = {
        "yours": Line(x[0], left, (right - left) / (x[-1] - x[0])),
        "least squares": Line(x.mean(), y.mean(), centred @ (y - y.mean()) / (centred @ centred)),
        "minimax": Line(x[0], best.y_starts[0], best.slopes[0]),
    }
    errors = {name: float(np.abs(y - line(x)).max()) for name, line in lines.items()}
    witnesses = tuple(best.witnesses.ravel().tolist())
    captions = (
        _advice(y - lines["yours"](x), best.error),
        f"Least squares makes the typical error small, and will give a sample away for it. Its "
        f"worst error is {number(errors['least squares'])}; yours is {number(errors['yours'])}.",
        f"The minimax line has the least worst error, {number(best.error)}. That is a promise "
        "about every sample, which is what a tolerance or a data sheet asks for.",
        "P{}, P{} and P{} touch the strip on alternating sides. ".format(*witnesses)
        + "A line that is nearer to the outer two is farther from the middle one, so none does "
        "better."
        if witnesses
        else "These samples lie on one line, so its error is 0. Drag one of them away from it.",
    )
    for line, (caption, subject) in enumerate(zip(captions, (*lines, "minimax"), strict=True)):
        yield LinesStep(
            caption=caption,
            line=line,
            milestone=True,
            lines=lines,
            errors=errors,
            subject=subject,
            witnesses=witnesses,
        )


def _spread(signal: Signal) -> float:
    return float(np.ptp(signal.y.astype(float))) or max(1.0, 1e-3 * abs(float(signal.y[0])))


def _lowest(signal: Signal) -> float:
    return rounded(float(signal.y.min()) - 0.3 * _spread(signal), _spread(signal))


def _highest(signal: Signal) -> float:
    return rounded(float(signal.y.max()) + 0.3 * _spread(signal), _spread(signal))


def _start(signal: Signal) -> float:
    return rounded(0.6 * _lowest(signal) + 0.4 * _highest(signal), 10 * _spread(signal))


def axes(run: Run) -> list[Axes]:
    """None of them depends on the learner's line, so they hold still while it is dragged."""
    signal, reach = run.signal_axes(), 0.9 * _spread(run.signal)
    heights = Scale.around(signal.y.label, _lowest(run.signal), _highest(run.signal), pad=0.04)
    names = {float(row): name for row, name in enumerate(_ROLES)}
    return [
        Axes(signal.x, heights),
        Axes(signal.x, Scale("y − line", -reach, reach), title="Errors", size=1.3, height=0.55),
        Axes(Scale("worst error", 0, reach), Scale("", 2.6, -0.6, ticks=names), "Score"),
    ]


def draw(run: Run, step: LinesStep) -> Scene:
    scene = run.scene()
    main, below = scene.main, scene.second
    line, error, role = step.lines[step.subject], step.errors[step.subject], _ROLES[step.subject]
    ends, misses = np.array([main.axes.x.low, main.axes.x.high]), run.y - line(run.x)
    main.band(ends, line(ends) - error, line(ends) + error, Role.TUBE, "± worst error")
    below.band(ends, -error, error, Role.TUBE)
    below.levels(0, role)
    below.segments((run.x, 0), (run.x, misses), Role.SAMPLE, thin=True)
    below.points(run.x, misses, Role.SAMPLE)
    for row, (name, each) in enumerate(step.lines.items()):
        is_met = row <= step.line
        scene.show(f"worst error, {name}", step.errors[name] if is_met else None)
        if not is_met:
            continue
        main.line(each.x, each.y, each.slope, _ROLES[name], name, thin=name != step.subject)
        for style in ("solid",) if name == step.subject else ("shaded", "outlined"):
            bar = (0, row - 0.35), (step.errors[name], row + 0.35)
            scene.third.boxes(*bar, _ROLES[name], style=style)
        scene.third.labels(step.errors[name], row, f"{number(step.errors[name])}", side="right")
    is_proof = step.line == len(run.trace) - 1
    marked = list(step.witnesses) if is_proof else _touches(misses)
    look = Role.WITNESS if is_proof else Role.FOCUS
    main.segments(run.at(marked), (run.x[marked], line(run.x[marked])), look, thin=not is_proof)
    main.points(*run.at(marked), look, "witness" if is_proof else "worst")
    below.points(run.x[marked], misses[marked], look)
    main.handle(run.x[0], run.options["left"], "left", "y", "drag")
    main.handle(run.x[-1], run.options["right"], "right", "y")
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: LinesStep = run.trace[index]
    if index == 1:
        prompt = "Next comes the least squares line. Is its worst error lower than yours?"
        is_lower = step.errors["least squares"] < step.errors["yours"]
        return Question(
            prompt,
            ("Lower", "Not lower"),
            int(not is_lower),
            values={"worst error, yours": step.errors["yours"]},
        )
    if index == 3 and step.witnesses:
        middle = step.witnesses[1]
        is_above = run.y[middle] > step.lines["minimax"](run.x[middle])
        prompt = "Three samples pin this line. From left to right, on which sides do they lie?"
        scene, line = run.scene(), step.lines["minimax"]
        scene.main.line(line.x, line.y, line.slope, Role.FIT, "minimax")
        sides = ("above, below, above", "below, above, below", "below, below, above")
        return Question(prompt, sides, int(is_above), scene)
    return None


LESSON = Lesson(
    name="why_minimax",
    figures=figures,
    signal="stray_sample",
    options=(
        Slider("left", "Your line's left end", _lowest, _highest, _start, signed=True),
        Slider("right", "Your line's right end", _lowest, _highest, _start, signed=True),
    ),
    draw=draw,
    axes=axes,
    ask=ask,
    opens_on_result=False,
    own_stage=Stage(
        name="why_minimax",
        title="Why minimax",
        source="Chebyshev's alternation; Dalai and Leonardi §1-2",
        pseudocode=(
            "lower your line's worst error",
            "compare it with least squares",
            "see the least worst error",
            "see why no line does better",
        ),
        work_unit="",
        run=_steps,
        step_bound=lambda samples, **options: 4,
        weighted=False,
    ),
)
