"""The lesson on Deville's searches for breaks."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from algorithms.stages.deville.decomposition import DecompositionStep, pose, step_bound
from algorithms.stages.shared.base import STEP_LIMIT
from algorithms.stages.shared.break_search import BreakSearch
from algorithms.stages.shared.captions import counted, number
from algorithms.stages.shared.lower_levels import LOWER_LEVELS, Segment
from algorithms.validation import check_samples
from explorer.learn.drawing import segment_views
from explorer.learn.lessons.figures.decomposition import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import Choice, Switch
from explorer.learn.model.scene import Picture, Role, Scene

_SEARCHES = {
    ("complete", False): "full scan",
    ("partial", False): "to the crossing",
    ("partial", True): "crossing, exit",
    ("dichotomy", False): "bisection",
    ("dichotomy", True): "bisection, exit",
}


def all_searches(run: Run) -> list[BreakSearch | None]:
    """The problem under each search that a trace would accept."""
    samples = check_samples(run.x, run.y, run.weights)
    variants: list[dict[str, Any]] = [
        {**run.options, "search": name, "early_exit": stop} for name, stop in _SEARCHES
    ]
    return [
        pose(samples, **options) if step_bound(samples, **options) <= STEP_LIMIT else None
        for options in variants
    ]


def calls_of_each(run: Run) -> segment_views.Ranking:
    calls = (each.solve().calls if each else None for each in run.once(all_searches))
    return dict(zip(_SEARCHES.values(), calls, strict=True))


def axes(run: Run) -> list[Axes]:
    # Far from the crossing the errors soar, and would flatten it.
    crossings = [step.middle.error for step in run.trace[:] if step.action == "keep"]
    highest = max(3 * run.trace.result.error, 1.5 * max(crossings, default=0.0)) or 1.0
    positions = Scale.around("break at sample", [0, len(run.x) - 1], pad=0.05, whole=True)
    crossing = Axes(positions, Scale.around("error", [0, highest], pad=0.06))
    ranking = segment_views.ranking_axes("Searches", "segment fits", run.once(calls_of_each), 0.9)
    room = np.ptp(run.y) / 8
    return [run.signal_axes(run.y - room, run.y + room), crossing, ranking]


def _ranked_scene(run: Run) -> Scene:
    scene, search = run.scene(), run.options["search"]
    current = [*_SEARCHES].index((search, run.options["early_exit"] and search != "complete"))
    segment_views.draw_ranking(scene.third, run.once(calls_of_each), current)
    return scene


def draw(run: Run, step: DecompositionStep) -> Scene:
    scene = _ranked_scene(run)
    if step.action == "done":
        _draw_result(scene.main, run, (step.middle, *step.right))
    else:
        _draw_parts(scene.main, run, step)
    e_left = max((segment.error for segment in step.left), default=None)
    if run.options["segments"] > 1:
        _draw_crossing(scene.second, run, step, e_left)
    scene.show("fixed part", e_left)
    scene.show("left error", step.middle.error)
    scene.show("right error", max((segment.error for segment in step.right), default=None))
    scene.show("best so far", step.best_error if step.best_error < math.inf else None)
    return scene


def _draw_part(
    picture: Picture, run: Run, segments: tuple[Segment, ...], role: Role, legend: str
) -> None:
    for segment in segments:
        x, y = run.at(range(segment.start, segment.stop))
        picture.segments((x, y), (x, segment_views.values_of(run, segment, x)), role, thin=True)
    segment_views.draw_segments(picture, run, segments, role, legend)
    picture.walls([_wall(run, each.start) for each in segments if each.start], Role.MUTED)


def _draw_result(picture: Picture, run: Run, segments: tuple[Segment, ...]) -> None:
    picture.error_bars(run.x, run.y, run.trace.result.error / run.w, Role.TUBE, "y ± E/w")
    segment_views.draw_segments(picture, run, segments, Role.FIT, "best fit")
    picture.walls([_wall(run, each.start) for each in segments[1:]], Role.MUTED)


def _draw_parts(picture: Picture, run: Run, step: DecompositionStep) -> None:
    _draw_part(picture, run, step.left, Role.STRUCTURE, "fixed")
    _draw_part(picture, run, (step.middle,), Role.CANDIDATE, "left")
    _draw_part(picture, run, step.right, Role.FIT, "right")
    wall = _wall(run, step.position)
    if not step.right:
        picture.spans(wall, picture.axes.x.high, Role.TUBE, "to be searched")
    picture.walls(wall, Role.FOCUS)
    picture.labels(wall, picture.axes.y.high, f"break {step.u}", Role.FOCUS)


def _wall(run: Run, start: int) -> float:
    return run.x[start] if run.options["overlapping"] else run.x[start - 1 : start + 1].mean()


def _draw_crossing(
    picture: Picture, run: Run, step: DecompositionStep, e_left: float | None
) -> None:
    """The positions tried, on the two whole curves if the complete loop can supply them."""
    if step.action in ("descend", "compare"):
        allowed, left = step.allowed, step.remaining or range(step.position, step.position)
        starts, stops = np.array([[allowed.start, left.stop], [left.start, allowed.stop]]) - 0.5
        picture.spans(starts, stops, Role.MUTED, "tried or ruled out")
    complete = run.once(all_searches)[0]
    known = np.array(sorted(step.trials)).reshape(-1, 3)
    if complete:
        probes = complete.loop(step.u, step.middle.start).probes
        known = np.array([(each.position, each.middle.error, each.e_right) for each in probes])
    tried, top = np.array(step.trials).reshape(-1, 3), 0.88 * picture.axes.y.high
    for column, role, name in ((1, Role.CANDIDATE, "left"), (2, Role.FIT, "right")):
        picture.curve(known[:, 0], known[:, column], role, name, thin=True)
        picture.points(tried[:, 0], tried[:, column], role, small=len(step.allowed) > 30)
    if e_left is not None:
        picture.levels(e_left, Role.STRUCTURE, "fixed")
    error = max(segment.error for segment in (step.middle, *step.right))
    picture.points(step.position, min(error, top), Role.FOCUS)
    if error > top:
        picture.labels(step.position, top, f"↑ {number(error)}", Role.FOCUS)


def ask(run: Run, index: int) -> Question | None:
    step: DecompositionStep = run.trace[index]
    if step.action != "compare" or step.middle.error == step.trials[-1].e_right:
        return None
    scene = _ranked_scene(run)
    _draw_parts(scene.main, run, replace(step, right=()))
    return Question(
        f"With break {step.u} at P{step.position}, the left error is "
        f"{number(step.middle.error)}. Will the right part, in "
        f"{counted(len(step.right), 'segment')}, do better?",
        ("Yes: its error is lower", "No: it is higher"),
        answer=int(step.middle.error < step.trials[-1].e_right),
        scene=scene,
        values={"left error": step.middle.error},
    )


LESSON = Lesson(
    name="decomposition",
    figures=figures,
    signal="fading_pulse",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(
        segment_views.SEGMENTS,
        segment_views.SEARCH,
        Choice(
            "lower_level",
            "Each segment is a",
            {name: name.capitalize() for name in LOWER_LEVELS},
            "line",
        ),
        Switch("early_exit", "Early exit", False),
        Switch("overlapping", "Share the sample at a break", False),
    ),
    other_signals=segment_views.TUNER,
    most_samples=segment_views.MOST_SAMPLES,
)
