"""The parts of the lesson on joined segments: thread the tube, then light it, lamp after lamp."""

import math

import numpy as np

from algorithms import Fit, fit, trace
from algorithms.stages.beyond.tube import TubeStep
from explorer.learn.lessons.figures.segment_marks import samples_of, thermistor_scene
from explorer.learn.lessons.figures.tube_fans import Fans
from explorer.learn.lessons.figures.tube_marks import draw_strokes, draw_tube, light, xy
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task
from explorer.learn.model.scene import Role, Scene

_DELTA = 0.8
_AXES = Axes(Scale("x", -0.6, 15.6, whole=True), Scale("y", 0, 8))
_AIM_X = 5.5  # where the grip that aims the ray slides
_STEP = 0.02
_SHADOW = (5.0, 7.2)  # the peak of a pocket that the first lamp cannot light


class _Corridor:
    def __init__(self) -> None:
        self.samples = self.x, self.y = samples_of("winding_tube")
        self.walls = self.x, self.y - _DELTA, self.y + _DELTA
        self.data = {"x": self.x, "y": self.y, "delta": _DELTA}
        self.steps: list[TubeStep] = [*trace("tube", *self.samples, delta=_DELTA)]
        self.windows = self.steps[-1].windows
        self.found, self.best, _ = (step.fit for step in self.steps if step.fit)

    def tube(self, delta: float = _DELTA) -> Scene:
        scene = Scene([_AXES])
        draw_tube(scene.main, self.x, self.y - delta, self.y + delta)
        return scene

    def dark(self) -> Scene:
        scene, (x, low, high) = Scene([_AXES]), self.walls
        for wall, beyond in ((low, _AXES.y.low), (high, _AXES.y.high)):
            scene.main.polygon([*x, x[-1], x[0]], [*wall, beyond, beyond], Role.MUTED)
            scene.main.curve(x, wall, Role.TUBE)
        return scene

    def lit(self, lamps: int, windows: int) -> Scene:
        """The light of the first few lamps, with the newest brighter, and the first windows."""
        scene = self.dark()
        for count in (*range(1, lamps + 1), lamps):
            steps = [step for step in self.steps if len(step.windows) == count]
            scene.main.band(*light(*self.walls, steps, len(self.x)), Role.CANDIDATE)
        for window in self.windows[: windows + 1]:
            scene.main.curve(*xy(window), Role.STRUCTURE)
            scene.main.points(*xy(window), Role.STRUCTURE)
        return scene


def _knots_of(best: Fit) -> list[list[float]]:
    assert best.knots is not None
    return [*best.knots.tolist()]


def _jumps(corridor: _Corridor) -> Figure:
    x, y = corridor.samples
    apart, joined = Scene([_AXES]), Scene([_AXES])
    separate = fit(x, y, segments=corridor.best.n_segments)
    breaks = x[separate.starts[1:]] - 0.5
    edges = np.array([x[0], *breaks, x[-1]])
    left, right = (
        separate.y_starts + separate.slopes * (ends - separate.x_starts)
        for ends in (edges[:-1], edges[1:])
    )
    apart.main.segments((edges[:-1], left), (edges[1:], right), Role.FIT)
    apart.main.segments((breaks, right[:-1]), (breaks, left[1:]), Role.VIOLATION)
    halfway = (right[:-1] + left[1:]) / 2
    apart.main.labels(breaks[-1], halfway[-1], "jump", Role.VIOLATION)
    heights = np.array([left[0], *halfway, right[-1]])
    joined.main.segments((edges[:-1], heights[:-1]), (edges[1:], heights[1:]), Role.FIT)
    joined.main.points(edges, heights, Role.FIT)
    bars, tube = Scene([_AXES]), corridor.tube()
    for scene in (bars, tube):
        scene.main.error_bars(x, y, _DELTA)
    return Figure([apart, joined, bars, tube], (x, y), False, {"delta": _DELTA})


def _thread(corridor: _Corridor) -> Figure:
    x, y = corridor.samples

    def measure(state: State) -> float:
        path = xy([(x[0], state["start"]), state["first"], state["second"], (x[-1], state["end"])])
        at = np.union1d(x, path[0])
        return float(np.abs(np.interp(at, *path) - np.interp(at, x, y)).max())

    def height(start: float) -> Span:
        return Span(start, 0.2, 7.8, 0.05)

    start, first, second, end = _knots_of(corridor.best)
    task = Task(
        script="thread",
        handles={
            "start": Grip("First knot", x[0], height(3)),
            "first": Grip("Second knot", Span(4, 0.5, 7.9, 0.05), height(4)),
            "second": Grip("Third knot", Span(12, 8, 14.5, 0.05), height(4)),
            "end": Grip("Last knot", x[-1], height(4)),
        },
        answer={"start": start[1], "first": first, "second": second, "end": end[1]},
        measure=measure,
        data=corridor.data,
    )
    return Figure(corridor.tube(), (x, y), False, {"delta": _DELTA}, task)


def _aim(corridor: _Corridor) -> Figure:
    x, low, high = corridor.walls

    def measure(state: State) -> float:
        ray = state["lamp"] + (state["aim"] - state["lamp"]) * x / _AIM_X
        gaps = ray - corridor.y
        out = int(np.argmax(np.abs(gaps) > _DELTA + 1e-9))
        pair = slice(out - 1, out + 1)
        return float(np.interp(_DELTA, np.sign(gaps[out]) * gaps[pair], x[pair]))

    (touch, height), (par, _) = corridor.windows[1]
    aim = high[0] + (height - high[0]) * _AIM_X / touch
    task = Task(
        script="aim",
        handles={
            "lamp": Grip("Lamp", x[0], Span(1.6, round(low[0], 9), round(high[0], 9), 0.1)),
            "aim": Grip("Aim", _AIM_X, Span(7.7, 0.2, 7.8, _STEP)),
        },
        answer={"lamp": high[0], "aim": math.ceil(aim / _STEP) * _STEP},
        measure=measure,
        data={**corridor.data, "at": _AIM_X, "goal": (goal := math.floor(10 * par) / 10)},
    )
    scene = corridor.dark()
    scene.main.walls(_AIM_X, Role.MUTED)
    return Figure(scene, values={"goal": goal, "par": par}, task=task)


def _windows(corridor: _Corridor) -> Figure:
    scenes = [corridor.lit(*counts) for counts in ((1, 0), (1, 1), (2, 2), (3, 2))]
    for scene, window in zip(scenes[1:], corridor.windows[1:], strict=False):
        x, y = np.mean(window, axis=0)
        scene.main.labels(x, y, "window", Role.STRUCTURE)
    scenes[0].main.labels(*_SHADOW, "shadow", side="above")
    return Figure(scenes, values={"count": corridor.best.n_segments})


def _path(corridor: _Corridor) -> Figure:
    rays, joined, narrow = corridor.tube(), corridor.tube(), corridor.tube(corridor.best.error)
    knots = _knots_of(corridor.found)
    far_ends = [*(window[1] for window in corridor.windows[1:]), knots[-1]]
    rays.main.segments(xy(knots[:-1]), xy(far_ends), Role.CANDIDATE)
    for scene in (rays, joined):
        draw_strokes(scene.main, corridor.windows, Role.STRUCTURE)
    joined.main.fit(corridor.found, corridor.x)
    narrow.main.fit(corridor.best, corridor.x)
    values = {"delta": _DELTA, "least": corridor.best.error}
    return Figure([rays, joined, narrow], corridor.samples, False, values)


def figures() -> dict[str, Figure]:
    corridor = _Corridor()
    fans = Fans(*corridor.samples, _DELTA, corridor.steps)
    joined = fit(*thermistor.curve(), delta=thermistor.TOLERANCE, kind="continuous")
    values = {"tolerance": thermistor.TOLERANCE, "reading": f"{_knots_of(joined)[1][0]:.2f}"}
    return {
        "jumps": _jumps(corridor),
        "thread": _thread(corridor),
        "aim": _aim(corridor),
        "windows": _windows(corridor),
        "path": _path(corridor),
        "fan": fans.first(),
        "pivot": fans.pivot(),
        "onward": fans.onward(),
        "slanted": fans.slanted(),
        "keep": Figure(thermistor_scene(joined, 1.5 * thermistor.TOLERANCE), values=values),
    }
