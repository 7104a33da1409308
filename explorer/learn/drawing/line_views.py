"""The three views that the lessons on one weighted line share: bars, errors and work."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from algorithms import trace
from algorithms.arrays import Floats
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.triplets import LineStep, TripletLine
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Run
from explorer.learn.model.options import Choice, Switch
from explorer.learn.model.scene import Picture, Role, Scene

FALLBACK = Switch("fallback", "Fall back if none passes", True)
CHART = Choice(
    "chart",
    "Chart",
    {
        "hard": "Work on a hard signal",
        "smooth": "Work on a smooth curve",
        "random": "Work on random walks",
    },
    "hard",
)
FEW_SAMPLES = {"one_sample": "One sample", "two_samples": "Two samples"}

_ALGORITHMS = {
    "triplet_search": "first that passes",
    "triplet_max": "hardest triplet",
    "couple_search": "couples",
    "exchange": "exchange",
}
_LINE_MARKS = {"solved": (Role.FIT, "best line"), "kept": (Role.FIT, "record")}
_SIZES = (4, 6, 10, 16, 24)
_RANDOM_RUNS = 12
_MOST_NUMBERED = 6


def hardest_error(run: Run) -> float:
    """The highest E of the trace, which sets the scales; 1 if all are 0."""
    errors = [step.triplet.error for step in run.trace[:] if step.triplet]
    return max(errors, default=0.0) or 1.0


def line_axes(run: Run, second: Axes) -> list[Axes]:
    # A very light sample has a very long bar, which must not flatten the picture.
    reach = np.minimum(run.once(hardest_error) / run.w, np.ptp(run.y) / 2)
    work = Axes(
        Scale("samples", _SIZES[0] / 1.1, _SIZES[-1] * 6, True, ticks={n: f"{n}" for n in _SIZES}),
        Scale.around("errors computed", *measured_work(run.options["chart"]).values(), log=True),
        title=CHART.choices[run.options["chart"]],
        size=0.8,
    )
    return [run.signal_axes(run.y - reach, run.y + reach), second, work]


def gap_axes(run: Run, error: float) -> Axes:
    """Weighted errors along x, with room for a little more than ±`error`."""
    height = Scale.around("w · (y − line)", [-error, error])
    return Axes(run.signal_axes().x, height, title="Weighted errors")


def heights(run: Run, triplet: TripletLine) -> Floats:
    return triplet.value + triplet.slope * (run.x - run.x[0])


def missed(run: Run, step: LineStep) -> list[int]:
    """Every sample whose bar the step's line misses, though a search stops at the first."""
    if step.triplet is None:
        return []
    errors = run.w * np.abs(run.y - heights(run, step.triplet))
    rounding = 1e-6 * step.triplet.error + 1e-12 * np.max(run.w * np.abs(run.y))
    is_missed = errors > step.triplet.error + rounding
    return [i for i in range(len(errors)) if is_missed[i] or i == step.culprit]


def line_scene(run: Run, step: LineStep) -> Scene:
    """The triplet's line through bars of half-height E / w, and the work chart."""
    scene = work_scene(run)
    main, triplet = scene.main, step.triplet
    if triplet:
        # Until a line is judged, its misses are not the point.
        misses = missed(run, step) if step.culprit is not None or step.verdict == "solved" else []
        draw_bars(main, run, triplet.error)
        role, legend = _LINE_MARKS.get(step.verdict, (Role.CANDIDATE, "line on trial"))
        if misses and step.verdict == "solved":
            role, legend = Role.CANDIDATE, "line on trial"
        main.line(run.x[0], triplet.value, triplet.slope, role, legend)
        main.points(*run.at(triplet.indices), Role.WITNESS, "triplet" * (len(run.x) > 2))
        draw_misses(main, run, misses, heights(run, triplet)[misses])
    return scene


def draw_bars(picture: Picture, run: Run, error: float) -> None:
    if error > 0:
        picture.error_bars(run.x, run.y, error / run.w, Role.TUBE, "bar: y ± E/w")


def draw_misses(picture: Picture, run: Run, samples: Sequence[int], line: ArrayLike) -> None:
    x, y = run.at(samples)
    picture.segments((x, y), (x, line), Role.VIOLATION, thin=True)
    picture.points(x, y, Role.VIOLATION, "bar missed")


def draw_gaps(picture: Picture, run: Run, step: LineStep) -> None:
    """The error curve between ±E. An error too large for the view sits on its edge, in figures."""
    if step.triplet is None:
        return
    error, edge = step.triplet.error, 0.88 * picture.axes.y.high
    gaps = run.w * (run.y - heights(run, step.triplet))
    shown = np.clip(gaps, -edge, edge)
    picture.band([picture.axes.x.low, picture.axes.x.high], -error, error, Role.TUBE, "±E")
    picture.curve(run.x, shown, Role.FIT if step.verdict == "solved" else Role.CANDIDATE, thin=True)
    picture.points(run.x, shown, Role.SAMPLE, small=True)
    touching = list(step.triplet.indices)
    picture.points(run.x[touching], shown[touching], Role.WITNESS)
    if step.culprit is not None:
        misses = missed(run, step)
        picture.points(run.x[misses], shown[misses], Role.VIOLATION)
    if (beyond := shown != gaps).sum() <= _MOST_NUMBERED:
        picture.labels(run.x[beyond], shown[beyond], [*map(number, gaps[beyond])], side="right")


def show_test(scene: Scene, step: LineStep) -> None:
    scene.show("first miss", None if step.culprit is None else f"P{step.culprit}")
    scene.show("its error", step.culprit_error)


def show_fallback(scene: Scene, run: Run, step: LineStep) -> None:
    """The fallback's record has a row only in a run that needs it."""
    if run.trace[-1].rescue:
        scene.show("highest E", step.best.error if step.best else None)


def show_triplet(scene: Scene, step: LineStep) -> None:
    scene.show("triplet", str(step.triplet) if step.triplet else None)
    scene.show("E", step.triplet.error if step.triplet else None)


def _hard_signals(size: int) -> Iterator[tuple[Floats, Floats]]:
    """A flat run, then three heavy samples in a peak: every wrong line fails only at the end."""
    y, weights = np.zeros(size), np.ones(size)
    y[-2], weights[-3:] = 1, 10 * size
    yield y, weights


def _smooth_signals(size: int) -> Iterator[tuple[Floats, Floats]]:
    """The paper's use: a weighted tuner curve."""
    x = np.linspace(0, 1, size)
    yield x**2.2, 1 / (0.5 + x)


def _random_signals(size: int) -> Iterator[tuple[Floats, Floats]]:
    generator = np.random.default_rng(size)
    for _ in range(_RANDOM_RUNS):
        yield generator.normal(size=size).cumsum(), generator.uniform(0.5, 2, size)


@cache
def measured_work(case: str) -> Mapping[str, Floats]:
    """Each algorithm's mean count of errors at each size, from real runs."""
    signals = {"hard": _hard_signals, "smooth": _smooth_signals, "random": _random_signals}[case]

    def mean_work(name: str, size: int) -> float:
        traces = (trace(name, range(size), y, weights=weights) for y, weights in signals(size))
        return fmean(each[-1].work for each in traces)

    return {name: np.array([mean_work(name, size) for size in _SIZES]) for name in _ALGORITHMS}


def work_scene(run: Run) -> Scene:
    """A scene that has only the work chart."""
    scene = run.scene()
    for name, work in measured_work(run.options["chart"]).items():
        is_current = name == run.lesson.name
        role = Role.FIT if is_current else Role.MUTED
        scene.third.curve(_SIZES, work, role, thin=not is_current)
        scene.third.points(_SIZES, work, role, small=True)
        scene.third.labels(_SIZES[-1], work[-1], _ALGORITHMS[name], role, side="right")
    return scene
