"""The three views that the lessons on one weighted line share: bars, gaps and work."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from algorithms import trace
from algorithms.arrays import Floats
from algorithms.stages.triplets import LineStep, TripletLine
from explorer.lessons.axes import Axes, Scale
from explorer.lessons.lesson import Run
from explorer.lessons.options import Switch
from explorer.lessons.scene import Picture, Role, Scene

FALLBACK = Switch("fallback", "Fall back on Theorem 5", True)
FEW_SAMPLES = {"one_sample": "One sample: Theorem 1", "two_samples": "Two samples: Theorem 2"}

_ALGORITHMS = {
    "triplet_search": "Algorithm 1",
    "triplet_max": "Theorem 5",
    "couple_search": "Algorithm 2",
    "exchange": "exchange",
}
_SIZES = (4, 6, 10, 16, 24)
_RUNS_A_SIZE = 7


def hardest_error(run: Run) -> float:
    """The highest E of the trace, which sets the scales; 1 if all are 0."""
    errors = [step.triplet.error for step in run.trace if step.triplet]
    return max(errors, default=0.0) or 1.0


def line_axes(run: Run, second: Axes) -> list[Axes]:
    # A very light sample has a very long bar, which must not flatten the picture.
    reach = np.minimum(run.once(hardest_error) / run.w, np.ptp(run.y) / 3)
    work = Axes(
        Scale(
            "samples", _SIZES[0] / 1.1, _SIZES[-1] * 2.4, True, ticks={n: f"{n}" for n in _SIZES}
        ),
        Scale.around("errors computed", *measured_work().values(), log=True),
        title=f"Work, mean of {_RUNS_A_SIZE} random signals",
        size=0.8,
    )
    return [run.signal_axes(run.y - reach, run.y + reach), second, work]


def gap_axes(run: Run, error: float) -> Axes:
    """Weighted gaps along x, with room for a little more than ±`error`."""
    height = Scale.around("w · (y − f)", [-error, error])
    return Axes(run.signal_axes().x, height, title="Weighted gaps")


def heights(run: Run, triplet: TripletLine) -> Floats:
    return triplet.value + triplet.slope * (run.x - run.x[0])


def line_scene(run: Run, step: LineStep) -> Scene:
    """The triplet's line through bars of half-height E / w, and the work chart."""
    scene = run.scene()
    main, triplet = scene.main, step.triplet
    if triplet:
        is_answer = step.verdict in ("solved", "kept")
        draw_bars(main, run, triplet.error)
        role, legend = (Role.FIT, "best line") if is_answer else (Role.CANDIDATE, "line on trial")
        main.line(run.x[0], triplet.value, triplet.slope, role, legend)
        main.points(*run.at(triplet.indices), Role.WITNESS, "triplet" * (len(run.x) > 2))
        if step.culprit is not None:
            draw_miss(main, run, step.culprit, heights(run, triplet)[step.culprit])
    if step.verdict == "not_solved":
        main.points(run.x, run.y, Role.VIOLATION, "Not_solved: every triplet failed")
    _draw_work(scene.third, run.lesson.name)
    return scene


def draw_bars(picture: Picture, run: Run, error: float) -> None:
    if error > 0:
        picture.error_bars(run.x, run.y, error / run.w, Role.TUBE, "bar: y ± E/w")


def draw_miss(picture: Picture, run: Run, sample: int, height: float) -> None:
    picture.segments(run.at([sample]), (run.x[sample], height), Role.VIOLATION, thin=True)
    picture.points(*run.at([sample]), Role.VIOLATION, "bar missed")


def draw_gaps(picture: Picture, run: Run, step: LineStep) -> None:
    """The error curve between ±E. A gap too large for the view sits on its edge."""
    if step.triplet is None:
        return
    error, edge = step.triplet.error, 0.93 * picture.axes.y.high
    gaps = run.w * (run.y - heights(run, step.triplet))
    picture.band([picture.axes.x.low, picture.axes.x.high], -error, error, Role.TUBE, "±E")
    picture.curve(run.x, gaps, Role.FIT if step.verdict == "solved" else Role.CANDIDATE, thin=True)
    picture.points(run.x, gaps, Role.SAMPLE, small=True)
    touching = list(step.triplet.indices)
    picture.points(run.x[touching], gaps[touching], Role.WITNESS)
    if step.culprit is not None:
        gap = np.clip(gaps[step.culprit], -edge, edge)
        picture.points(run.x[step.culprit], gap, Role.VIOLATION)


def show_flag(scene: Scene, step: LineStep) -> None:
    flag = "Solved" if step.verdict == "solved" else None
    scene.show("flag", "Not_solved" if step.rescue or step.verdict == "not_solved" else flag)


def show_triplet(scene: Scene, step: LineStep) -> None:
    scene.show("triplet", step.triplet and str(step.triplet))
    scene.show("E", step.triplet and step.triplet.error)


@cache
def measured_work() -> Mapping[str, Floats]:
    """Each algorithm's mean count of errors at each size, from runs on weighted random walks."""
    work = np.zeros((len(_ALGORITHMS), len(_SIZES)))
    generator = np.random.default_rng(0)
    for column, size in enumerate(_SIZES):
        for _ in range(_RUNS_A_SIZE):
            y, weights = generator.normal(size=size).cumsum(), generator.uniform(0.5, 2, size)
            traces = (trace(name, range(size), y, weights=weights) for name in _ALGORITHMS)
            work[:, column] += [each[-1].work for each in traces]
    return dict(zip(_ALGORITHMS, work / _RUNS_A_SIZE, strict=True))


def _draw_work(picture: Picture, current: str) -> None:
    for name, work in measured_work().items():
        role = Role.FIT if name == current else Role.MUTED
        picture.curve(_SIZES, work, role, thin=name != current)
        picture.labels(_SIZES[-1], work[-1], _ALGORITHMS[name], role)
