"""The lesson on Deville's way to an integer table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.stages.deville.quantized import GridStep, level_text
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.partition_choice import JudgedStep
from explorer.learn.drawing import segment_views
from explorer.learn.lessons.figures.quantized import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import Slider
from explorer.learn.model.scene import Picture, Role, Scene
from sample_signals import Signal

_MOST_LEVELS = 40
_MOST_DOTS = 600
_WIDEST_RADIUS_DRAWN = 8
_WIDEST_RADIUS_LABELLED = 2


def error_of_each(run: Run) -> segment_views.Ranking:
    once = run.retrace(per_partition=False)[-1]
    return {
        "not rounded": once.joined_error,
        "rounded": once.rounded_error,
        f"±{run.options['radius']} search": once.error,
        "every set": segment_views.error_with(run, per_partition=True),
    }


def axes(run: Run) -> list[Axes]:
    last, radius = run.trace[-1], run.options["radius"]
    main = run.signal_axes(last.joined, last.table, np.ravel(last.candidates))
    reach = min(max(radius, 1), _WIDEST_RADIUS_DRAWN) + 0.7
    names = {float(order): f"P{sample}" for order, sample in enumerate(last.knots)}
    # While partitions are judged, the knots move from sample to sample.
    ticks = None if run.options["per_partition"] else names
    knots = Scale("knot", -0.4, len(names) - 0.4, whole=True, ticks=ticks)
    moves = Axes(knots, Scale("levels from rounded", -reach, reach, whole=True), "Close-up")
    ranking = segment_views.ranking_axes("Results", "error", run.once(error_of_each), 0.8)
    return [main, moves, ranking]


def draw(run: Run, step: GridStep | JudgedStep) -> Scene:
    scene = _backdrop(run)
    if isinstance(step, JudgedStep):
        segment_views.draw_partition(scene.main, run, step, "table")
        role = Role.FIT if step.is_record else Role.CANDIDATE
        _draw_moves(scene.second, run, step.joined, step.ordinates, role)
    else:
        _draw_table(scene.main, run, step)
        _draw_candidates(scene.second, run, step)
        _draw_moves(scene.second, run, step.joined, step.table, Role.FIT)
    _show_values(scene, run, step)
    return scene


def _show_values(scene: Scene, run: Run, step: GridStep | JudgedStep) -> None:
    on_grid = step if isinstance(step, GridStep) else None
    move = None
    if on_grid and on_grid.action in ("round", "search"):
        heights = on_grid.joined[len(on_grid.table) - 1], on_grid.table[-1]
        move = " → ".join(level_text(height, run.options["y_step"]) for height in heights)
    scene.show("knot", move)
    scene.show("error with jumps", max(segment.error for segment in step.segments))
    scene.show("not rounded", on_grid.joined_error if on_grid else None)
    scene.show("rounded", on_grid.rounded_error if on_grid else None)
    scene.show("best way", min(on_grid.reach) if on_grid and on_grid.reach else step.error)
    segment_views.show_judged(scene, run, step)


def _backdrop(run: Run) -> Scene:
    scene = run.scene()
    _draw_grid(scene.main, run)
    current = 3 if run.options["per_partition"] else 2 if run.options["radius"] else 1
    segment_views.draw_ranking(scene.third, run.once(error_of_each), current)
    return scene


def _draw_grid(picture: Picture, run: Run) -> None:
    """The levels, unless they are too dense to see: then only the close-up shows them."""
    y_step, view = run.options["y_step"], picture.axes.y
    if view.high - view.low <= _MOST_LEVELS * y_step:
        levels = np.ceil(view.low / y_step) + np.arange(1 + (view.high - view.low) // y_step)
        if len(levels) * len(run.x) <= _MOST_DOTS:
            picture.grid(run.x, levels * y_step, legend="levels")
        else:
            picture.levels(levels * y_step, Role.MUTED, "levels")


def _draw_table(picture: Picture, run: Run, step: GridStep) -> None:
    x, count = run.x[list(step.knots)], len(step.table)
    picture.curve(x, step.joined, Role.STRUCTURE, "not rounded", thin=True)
    picture.points(x, step.joined, Role.STRUCTURE, small=bool(step.candidates))
    if step.candidates:
        picture.points(
            x[:, None], _nearest(run, np.array(step.candidates)), Role.CANDIDATE, "candidates"
        )
    picture.labels(*run.at(step.knots), [f"P{sample}" for sample in step.knots])
    picture.curve(x[:count], step.table, Role.FIT, "table")
    picture.points(x[:count], step.table, Role.FIT)
    if step.action in ("round", "search"):
        picture.points(x[count - 1], step.table[-1], Role.FOCUS)
    elif count:
        heights = np.interp(run.x, x, step.table)
        worst = np.argmax(run.w * np.abs(run.y - heights))
        picture.segments(run.at([worst]), (run.x[worst], heights[worst]), Role.VIOLATION)
        picture.points(*run.at([worst]), Role.VIOLATION, "worst sample")


def _nearest(run: Run, rows: NDArray[Any]) -> NDArray[Any]:
    """The middle columns of a table that has one for each candidate."""
    spare = max(run.options["radius"] - _WIDEST_RADIUS_DRAWN, 0)
    return rows[..., spare : rows.shape[-1] - spare]


def _draw_moves(
    picture: Picture, run: Run, joined: Sequence[float], table: Sequence[float], role: Role
) -> None:
    """The close-up: each knot's y before and after, in steps from its rounded level."""
    y_step, radius = run.options["y_step"], max(run.options["radius"], 1)
    levels, order = np.array(joined) / y_step, np.arange(len(table))
    moves = np.array(table) / y_step - np.rint(levels[order])
    picture.levels(_nearest(run, np.arange(-radius, radius + 1)), Role.MUTED)
    picture.points(np.arange(len(levels)), levels - np.rint(levels), Role.STRUCTURE)
    picture.curve(order, moves, role)
    picture.points(order, moves, role)


def _draw_candidates(picture: Picture, run: Run, step: GridStep) -> None:
    """In the close-up, with the segments that this step tries and the errors that it finds."""
    radius, knot = run.options["radius"], len(step.table) - 1
    moves = _nearest(run, np.arange(-radius, radius + 1))
    picture.points(np.arange(len(step.candidates))[:, None], moves, Role.CANDIDATE)
    if step.action == "search":
        before, after = np.meshgrid(moves, moves)
        picture.segments((knot - 1, before), (knot, after), Role.CANDIDATE, thin=True)
    if step.reach and radius <= _WIDEST_RADIUS_LABELLED:
        picture.labels(knot + 0.2, moves, [number(error) for error in step.reach])


def ask(run: Run, index: int) -> Question | None:
    step: GridStep | JudgedStep = run.trace[index]
    scene = _backdrop(run)
    if isinstance(step, JudgedStep):
        return segment_views.ask_for_record(run, step, index, scene)
    if step.action != "search":
        return None
    knot, radius = len(step.table) - 1, run.options["radius"]
    _draw_table(scene.main, run, replace(step, action="start", table=()))
    scene.main.points(run.x[step.knots[knot]], step.candidates[knot][radius], Role.FOCUS, "rounded")
    _draw_candidates(scene.second, run, replace(step, reach=()))
    _draw_moves(scene.second, run, step.joined, (), Role.FIT)
    return Question(
        f"Judging by the samples up to P{step.knots[knot]}, which level suits the knot there best?",
        ("A higher one", "The rounded one", "A lower one"),
        answer=1 - int(np.sign(step.table[-1] - step.candidates[knot][radius])),
        scene=scene,
    )


def _opening_y_step(signal: Signal) -> float:
    return signal.y_step or float(f"{(np.ptp(signal.y.astype(float)) or 10.0) / 10:.1g}")


LESSON = Lesson(
    name="quantized",
    figures=figures,
    signal="coarse_tuner",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(
        segment_views.SEGMENTS,
        Slider("radius", "Levels to each side", 0, 3, 1, whole=True),
        Slider(
            "y_step",
            "Step between levels",
            low=lambda signal: _opening_y_step(signal) / 10,
            high=lambda signal: _opening_y_step(signal) * 10,
            default=_opening_y_step,
            log=True,
        ),
        segment_views.SEARCH,
        segment_views.PER_PARTITION,
    ),
    other_signals=segment_views.TUNER,
    most_samples=segment_views.MOST_SAMPLES,
)
