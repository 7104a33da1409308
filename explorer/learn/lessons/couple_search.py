"""The lesson on Deville's Algorithm 2."""

import math

import numpy as np

from algorithms.stages.deville.couple_search import CoupleStep, Limits, allowed_errors
from algorithms.stages.shared.triplets import LineStep
from explorer.learn.drawing import line_views
from explorer.learn.lessons.figures.couple_search import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import Slider
from explorer.learn.model.scene import Picture, Role, Scene

_MOST_FACTORS = 5


def axes(run: Run) -> list[Axes]:
    errors = Scale.around("E", np.array([-0.5, 2.5]) * run.once(line_views.hardest_error), pad=0)
    return line_views.line_axes(
        run, Axes(run.signal_axes().x, errors, "When the line is in each bar")
    )


def draw(run: Run, step: LineStep) -> Scene:
    scene = line_views.line_scene(run, step)
    limits = step.limits if isinstance(step, CoupleStep) else None
    if limits:
        _draw_couple(scene.main, run, limits)
        _draw_limits(scene.second, run, limits)
    if limits and step.triplet:
        scene.second.points(run.x[step.triplet.indices[1]], step.triplet.error, Role.WITNESS)
    elif limits:
        _draw_failure(scene.main, run, limits)
    g_max, g_min = (limits.g_max, limits.g_min) if limits else (math.nan, math.nan)
    scene.show("last entry", g_max if g_max > 0 else None)
    scene.show("first exit", g_min if 0 <= g_min < math.inf else None)
    scene.show("E", step.triplet.error if step.triplet else None)
    worst = run.trace.result.error if step.verdict == "solved" else None
    scene.show("error of the miss", step.culprit_error)
    scene.show("worst error", worst)
    line_views.show_fallback(scene, run, step)
    return scene


def _draw_couple(picture: Picture, run: Run, limits: Limits) -> None:
    picture.curve(*run.at(limits.couple), Role.MUTED, "chord", thin=True)
    picture.points(*run.at(limits.couple), Role.FOCUS, "couple")


def _draw_failure(picture: Picture, run: Run, limits: Limits) -> None:
    """The line at the least E that might do, and the sample that refuses it."""
    error = max(limits.g_max, 0.0) or max(map(abs, limits.errors))
    x, y = run.at(limits.couple)
    ends = y - limits.sign * error / run.w[list(limits.couple)]
    line_views.draw_bars(picture, run, error)
    picture.curve(x, ends, Role.CANDIDATE, "line on trial")
    if limits.g_min < limits.g_max and limits.g_min_at:
        height = float(np.interp(run.x[limits.g_min_at], x, ends))
        line_views.draw_misses(picture, run, [limits.g_min_at], height)


def _draw_limits(picture: Picture, run: Run, limits: Limits) -> None:
    x, top = run.x[limits.couple[0] + 1 : limits.couple[1]], picture.axes.y.high
    allowed = np.array([*map(allowed_errors, limits.factors, limits.errors)])
    floors, ceilings = np.clip(allowed, 0, 2 * top).T
    has_room, half = floors < ceilings, np.ptp(run.x) / len(run.x) / 8
    corner, opposite = np.array([[x - half, floors], [x + half, ceilings]])[..., has_room]
    picture.boxes(corner, opposite, Role.STRUCTURE, "in the bar", style="solid")
    picture.points(x[~has_room], 0.0, Role.VIOLATION, "never")
    for name, level, role in (
        ("last entry", limits.g_max, Role.WITNESS),
        ("first exit", limits.g_min, Role.RIVAL),
    ):
        if 0 < level < top:
            picture.levels(level, role)
            picture.labels(picture.axes.x.high, level, name, role)
    if len(x) <= _MOST_FACTORS:
        picture.labels(
            x, -0.01 * top, [f"F={factor:.2g}" for factor in limits.factors], side="below"
        )


def ask(run: Run, index: int) -> Question | None:
    step: LineStep = run.trace[index]
    if not isinstance(step, CoupleStep) or step.line > 3 or len(step.limits.errors) < 2:
        return None
    (i, k), side = step.limits.couple, "down" if step.limits.sign > 0 else "up"
    scene = line_views.work_scene(run)
    _draw_couple(scene.main, run, step.limits)
    return Question(
        f"Slide the line {side} from the chord of P{i} and P{k}. Will that give a middle sample, "
        "with every bar between them passed?",
        ("Yes: a triplet", "No triplet this way"),
        answer=int(step.triplet is None),
        scene=scene,
    )


LESSON = Lesson(
    name="couple_search",
    figures=figures,
    signal="close_second",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(
        Slider("alpha", "Margin", 1e-9, 1, 1e-9, log=True),
        line_views.FALLBACK,
        line_views.CHART,
    ),
    other_signals={"not_solved": "Not solved", **line_views.FEW_SAMPLES},
    most_samples=80,
)
