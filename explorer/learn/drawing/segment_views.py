"""What the lessons on Deville's segments share: drawing them, and ranking the approaches."""

from collections.abc import Mapping, Sequence

import numpy as np

from algorithms import TraceTooLong
from algorithms.arrays import Floats
from algorithms.stages.shared.break_search import SEARCHES
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.lower_levels import Segment
from algorithms.stages.shared.partition_choice import JudgedStep
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Question, Run
from explorer.learn.model.options import Choice, Slider, Switch
from explorer.learn.model.scene import Picture, Role, Scene

SEGMENTS = Slider(
    "segments", "Segments", 1, 8, lambda signal: min(3, max(len(signal) // 2, 1)), whole=True
)
SEARCH = Choice(
    "search", "Search", {name: title.capitalize() for name, title in SEARCHES.items()}, "dichotomy"
)
PER_PARTITION = Switch("per_partition", "Try every set of breaks", False)
TUNER = {"tuner": "A tuner curve"}
MOST_SAMPLES = 100
"""Each edit also reruns the approaches that are shown for comparison."""

Ranking = Mapping[str, float | None]
"""A figure for each approach; `None` where the run would be too long."""

_POINTS_A_CURVE = 24
_WIDEST_LINEAR_RATIO = 60


def values_of(run: Run, segment: Segment, x: Floats) -> Floats:
    return np.broadcast_to(segment.curve(x - run.x[segment.start]), x.shape)


def draw_segments(
    picture: Picture,
    run: Run,
    segments: Sequence[Segment],
    role: Role,
    legend: str = "",
    *,
    thin: bool = False,
) -> None:
    count = _POINTS_A_CURVE if run.options.get("lower_level") == "parabola" else 2
    xs, ys = [], []
    for segment in segments:
        x = np.linspace(run.x[segment.start], run.x[segment.stop - 1], count)
        xs += [*x, np.nan]
        ys += [*values_of(run, segment, x), np.nan]
    picture.curve(xs, ys, role, legend, thin=thin)
    picture.points(*run.at([s.start for s in segments if s.stop - s.start == 1]), role)


def ranking_axes(title: str, label: str, values: Ranking, size: float) -> Axes:
    """Bars that lie flat, from the top down, each with its value in its name."""
    names = [
        f"{name}: {'too long' if value is None else number(value)}"
        for name, value in values.items()
    ]
    rows = Scale("", len(names) - 0.4, -0.6, ticks=dict(enumerate(names)))
    known = [value for value in values.values() if value] or [1.0]
    if min(known) > 1 and max(known) > _WIDEST_LINEAR_RATIO * min(known):
        return Axes(Scale(label, 1, 2 * max(known), log=True), rows, title, size)
    return Axes(Scale(label, 0, 1.08 * max(known)), rows, title, size)


def draw_ranking(picture: Picture, values: Ranking, current: int) -> None:
    for row, value in enumerate(values.values()):
        if value is not None:
            role, legend = (Role.FIT, "this run") if row == current else (Role.MUTED, "")
            picture.bars(row, value, role, legend, flat=True)


def error_with(run: Run, **changes: object) -> float | None:
    """The lesson's result under other options, if that run is not too long."""
    try:
        return run.retrace(**changes).result.error
    except TraceTooLong:
        return None


def draw_partition(picture: Picture, run: Run, step: JudgedStep, legend: str) -> None:
    knots = [0, *(segment.stop - 1 for segment in step.segments)]
    role, legend = (Role.FIT, legend) if step.is_record else (Role.CANDIDATE, "no gain")
    draw_segments(picture, run, step.segments, Role.STRUCTURE, "lines with jumps", thin=True)
    picture.curve(run.x[knots], step.ordinates, role, legend)
    picture.points(run.x[knots], step.ordinates, role)


def show_judged(scene: Scene, run: Run, step: object) -> None:
    """The record has a row only in a run that tries every set of breaks."""
    if run.options["per_partition"]:
        scene.show("record", step.best_error if isinstance(step, JudgedStep) else None)


def ask_for_record(run: Run, step: JudgedStep, index: int, scene: Scene) -> Question | None:
    """Only about partitions that come close."""
    record = run.trace[index - 1].best_error
    if step.error > 1.2 * record:
        return None
    draw_segments(scene.main, run, step.segments, Role.STRUCTURE, "lines with jumps")
    return Question(
        f"The record is {number(record)}. Will this set of breaks beat it?",
        ("A new record", "No gain"),
        answer=int(not step.is_record),
        scene=scene,
    )
