"""The parts of the tube's lesson that follow a fan from bar to bar, with its edges' pivots."""

from collections.abc import Sequence

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.beyond.tube import Point, Stroke, TubeStep, entry, height_at, slope_of
from algorithms.stages.shared.captions import number
from explorer.learn.lessons.figures.tube_marks import draw_tube, point_text, xy
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Picks, State, Task
from explorer.learn.model.scene import Role, Scene

_NEAR = Axes(Scale("x", -0.9, 4.9, whole=True), Scale("y", 0, 8.6, whole=True))
_FAR = Axes(Scale("x", -0.9, 8.6, whole=True), Scale("y", 0, 8.6, whole=True))
_SLANTED = Axes(Scale("x", 2.2, 8.6, whole=True), Scale("y", 2.6, 7.6, whole=True))
_ASKED = 4  # the first bar that moves a pivot off the lamp
_BEYOND = 0.4  # how far past its bar an edge is drawn


class Fans:
    def __init__(self, x: Floats, y: Floats, delta: float, steps: Sequence[TubeStep]) -> None:
        self.x, self.y, self.delta, self.steps = x, y, delta, steps
        self.passed = {step.sample: step for step in steps if step.action == "pass"}
        self.blocked = next(step for step in steps if step.action == "blocked")

    def _bars(self, axes: Axes, step: TubeStep) -> Scene:
        scene, at = Scene([axes]), step.sample
        scene.main.error_bars(self.x, self.y, self.delta)
        role = Role.VIOLATION if step is self.blocked else Role.FOCUS
        scene.main.error_bars(self.x[at], self.y[at], self.delta, role)
        scene.main.curve(*xy(step.windows[-1]), Role.STRUCTURE)
        scene.show("bar", f"P{at}")
        return scene

    def _edge(self, scene: Scene, step: TubeStep, side: str, *, sums: bool = True) -> list[Point]:
        """Draw one edge with its pivot. With `sums`, its two points show their coordinates."""
        edge = step.steepest if side == "upper" else step.flattest
        assert edge is not None
        end = self.x[step.sample] + _BEYOND
        ray = [entry(step.windows[-1], edge), (end, height_at(edge, end))]
        scene.main.curve(*xy(ray), Role.CANDIDATE)
        in_view = scene.main.axes.y.low < ray[1][1] < scene.main.axes.y.high
        named_at = ray[1] if in_view else edge[1]
        scene.main.labels(*named_at, f"{side} edge", Role.CANDIDATE, side="right")
        scene.main.points(*edge[0], Role.WITNESS)
        if sums:
            outer, inner = ("above", "below") if side == "upper" else ("below", "above")
            scene.main.labels(*edge[0], f"pivot {point_text(edge[0])}", Role.WITNESS, side=inner)
            scene.main.labels(*edge[1], point_text(edge[1]), side=outer)
        scene.show(side, round(float(slope_of(edge)), 9), 3)
        scene.show(f"{side}_sum", _slope_sum(edge))
        return ray

    def _fan(self, axes: Axes, step: TubeStep, *sums: str) -> Scene:
        scene = self._bars(axes, step)
        upper, lower = (self._edge(scene, step, s, sums=s in sums) for s in ("upper", "lower"))
        scene.main.polygon(*xy([*upper, *lower[::-1]]), Role.CANDIDATE)
        return scene

    def first(self) -> Figure:
        scenes = [self._fan(_NEAR, self.passed[at], "upper", "lower") for at in range(1, _ASKED)]
        return Figure(scenes, (self.x, self.y))

    def pivot(self) -> Figure:
        x, bottoms, step = self.x[:_ASKED], self.y[:_ASKED] - self.delta, self.passed[_ASKED]
        assert step.steepest is not None
        top = step.steepest[1]
        slopes = (top[1] - bottoms) / (top[0] - x)

        def measure(state: State) -> float:
            return float(slopes[state["pivot"][0]]) if state["pivot"] else 0.0

        names = [f"P{at}'s bottom" for at in range(_ASKED)]
        task = Task(
            script="pivot",
            handles={"pivot": Picks(names, x, bottoms, most=1, start=[0])},
            answer={"pivot": [int(np.argmin(slopes))]},
            measure=measure,
            data={"x": x, "y": self.y[:_ASKED], "delta": self.delta, "top": top},
        )
        scene = self._bars(_NEAR, step)
        scene.main.labels(*top, point_text(top), side="above")
        return Figure(scene, (self.x, self.y), task=task)

    def onward(self) -> Figure:
        last = self.blocked.sample
        scenes = [
            self._fan(_FAR, self.passed[last - 2]),
            self._fan(_FAR, self.passed[last - 1], "upper"),
            self._fan(_FAR, self.blocked),
        ]
        x, y, cut = self.x[: last + 1], self.y[: last + 1], Scene([_FAR])
        draw_tube(cut.main, x, y - self.delta, y + self.delta)
        (_, start), window = self.passed[last].windows
        cut.main.curve(*xy([start, window[0]]), Role.CANDIDATE)
        cut.main.curve(*xy(window), Role.STRUCTURE)
        cut.main.points(*xy(window), Role.STRUCTURE)
        middle_x, middle_y = np.mean(window, axis=0)
        cut.main.labels(middle_x, middle_y, "window", Role.STRUCTURE)
        return Figure([*scenes, cut], (self.x, self.y))

    def slanted(self) -> Figure:
        step = self.passed[self.blocked.sample]
        assert step.steepest is not None
        lower, wrong = self._bars(_SLANTED, step), self._bars(_SLANTED, step)
        for scene in (lower, wrong):
            self._edge(scene, step, "lower", sums=scene is lower)
        line = step.windows[-1][0], step.steepest[1]
        wrong.main.curve(*xy(line), Role.VIOLATION)
        between = np.flatnonzero((self.x > line[0][0]) & (self.x < line[1][0]))
        under = [at for at in between if height_at(line, self.x[at]) < self.y[at] - self.delta]
        wrong.main.error_bars(self.x[under], self.y[under], self.delta, Role.VIOLATION)
        wrong.show("missed", " and ".join(f"P{at}" for at in under))
        scenes = [lower, wrong, self._fan(_SLANTED, step, "upper")]
        for scene in scenes:
            draw_tube(scene.main, self.x, self.y - self.delta, self.y + self.delta)
            scene.main.labels(*step.windows[-1][0], "lamp", Role.STRUCTURE, side="left")
        return Figure(scenes, (self.x, self.y))


def _slope_sum(edge: Stroke) -> str:
    (x0, y0), (x1, y1) = edge
    return f"({number(y1)} − {number(y0)}) / {number(x1 - x0)}"
