"""A strip that rolls round the hull, and the edge on which it is thinnest."""

import numpy as np

import sample_signals
from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import (
    Points,
    at,
    best_line,
    draw_errors,
    draw_hull,
    draw_line,
    draw_strip,
    numbered,
    plain_axes,
    through,
)
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Dial, Figure, Span, Task, quiz
from explorer.learn.model.scene import Role, Scene

_CLOUD = numbered(3, 3.5, 2, 5, 8, 6, 4, 6.5, 7)
_AXES = plain_axes(_CLOUD, -1.8, 11)
_SLOPES = Span(-0.6, -1, 1.6, 0.05)


def _strip(samples: Points, axes: Axes, slope: float, under: int) -> Scene:
    """The thinnest strip of this slope, with its thickness drawn at the sample `under`."""
    scene, (x, y) = Scene([axes]), samples
    heights = y - slope * x
    low, high = heights.min(), heights.max()
    draw_strip(scene.main, Line(0, (low + high) / 2, slope), (high - low) / 2)
    for height in (low, high):
        draw_line(scene.main, Line(0, height, slope), Role.TUBE)
    draw_hull(scene.main, samples)
    ends = slope * x[under] + np.array([low, high])
    scene.main.curve(x[under], ends, Role.FOCUS)
    scene.main.labels(x[under], ends @ (0.3, 0.7), f"{high - low:.3g}", side="left")
    scene.show("bottom", ends[0], 3)
    scene.show("top", ends[1], 3)
    scene.show("thickness", high - low, 3)
    scene.show("half", (high - low) / 2, 3)
    return scene


def _named(
    samples: Points, axes: Axes, corners: tuple[int, int, int], slope: float | None = None
) -> Scene:
    """The strip beside the edge AB and its opposite corner C: on that edge, unless tilted."""
    a, b, c = corners
    scene = _strip(samples, axes, through(samples, a, b).slope if slope is None else slope, c)
    scene.main.curve(*at(samples, (a, b)), Role.CANDIDATE)
    scene.main.points(*at(samples, (a, b)), Role.CANDIDATE)
    scene.main.points(*at(samples, [c]), Role.FOCUS)
    scene.main.labels(*at(samples, corners), ["A", "B", "C"])
    return scene


def _with_best_line(samples: Points, axes: Axes, corners: tuple[int, int, int]) -> Scene:
    scene, (line, error) = Scene([axes]), best_line(*samples)
    draw_strip(scene.main, line, error)
    for side in (-1, 1):
        draw_line(scene.main, Line(line.x, line.y + side * error, line.slope), Role.TUBE)
    draw_hull(scene.main, samples)
    draw_line(scene.main, line, Role.FIT)
    draw_errors(scene.main, line, *at(samples, corners), Role.WITNESS)
    scene.main.labels(*at(samples, corners), ["A", "B", "C"])
    scene.show("thickness", 2 * error, 3)
    scene.show("half", error, 3)
    return scene


def _problem() -> Figure:
    scenes = [_strip(_CLOUD, _AXES, slope, under=4) for slope in (0, 0, 1.5)]
    for scene, slope in zip(scenes[1:], (0, 1.5), strict=True):
        heights = _CLOUD[1] - slope * _CLOUD[0]
        draw_line(scene.main, Line(0, (heights.min() + heights.max()) / 2, slope), Role.CANDIDATE)
    return Figure(scenes, _CLOUD, named=False)


def _by_hand() -> Figure:
    (x, y), (best, error) = _CLOUD, best_line(*_CLOUD)
    slopes = Scale("slope", _SLOPES.low, _SLOPES.high)
    scene = Scene([_AXES, Axes(slopes, Scale("thickness", 3.5, 12.5), height=0.6)])
    draw_hull(scene.main, _CLOUD)
    task = Task(
        script="tilt",
        handles={"slope": Dial("Slope", _SLOPES)},
        answer={"slope": best.slope},
        measure=lambda state: float(np.ptp(y - state["slope"] * x)),
        data={"x": x, "y": y, "par": 2 * error, "start": _SLOPES.start},
    )
    return Figure(scene, _CLOUD, named=False, task=task)


def _check() -> Figure:
    samples = numbered(5, 8, 5, 2, 5, 7, 5, 7.5)
    axes = plain_axes(samples, -1, 11)
    scene, solved = (_named(samples, axes, (3, 6, 1), slope) for slope in (None, 0.3))
    choices = {"greater": "A greater slope", "smaller": "A smaller slope", "best": "Nothing"}
    task = quiz("What helps?", choices, right="smaller")
    return Figure(scene, samples, named=False, task=task, solved=solved)


def _on_top() -> Figure:
    signal = sample_signals.load("tilted_cloud")
    samples = signal.x.astype(float), signal.y.astype(float)
    axes = plain_axes(samples, -3, 17.5)
    scenes = [_named(samples, axes, each) for each in ((3, 7, 10), (7, 9, 2), (4, 10, 7))]
    return Figure(scenes, samples, named=False)


def figures() -> dict[str, Figure]:
    rolling = [_named(_CLOUD, _AXES, (0, 2, 8), slope) for slope in (None, -0.25)]
    resting = [_named(_CLOUD, _AXES, (2, 6, 4), slope) for slope in (None, 1, 0)]
    best = _with_best_line(_CLOUD, _AXES, (2, 6, 4))
    return {
        "strip": _problem(),
        "by_hand": _by_hand(),
        "roll": Figure([*rolling, resting[0]], _CLOUD, named=False),
        "rest": Figure([*resting, best], _CLOUD, named=False),
        "check": _check(),
        "on_top": _on_top(),
        "keep": Figure(best, _CLOUD, named=False),
    }
