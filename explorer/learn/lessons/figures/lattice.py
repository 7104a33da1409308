"""The parts of the lesson on whole-number knots: hop by hand, then search layer by layer."""

import numpy as np

from algorithms import fit, trace
from algorithms.stages.beyond.lattice import LatticeStep
from explorer.learn.lessons.figures.lattice_marks import draw_fan, draw_layers
from explorer.learn.lessons.figures.segment_marks import samples_of
from explorer.learn.lessons.figures.tube_marks import xy
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Picks, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_DELTA = 0.85  # so tight that the longest hops need a segment more than the best ones
_LEVELS = range(2, 12)
_CHECKED = ((8, 10), (12, 8))  # a hop that misses one bar, too narrowly to see
_AXES = Axes(
    Scale("x", -0.6, 13.8, whole=True),
    Scale("y", 1.4, 11.7, ticks={float(level): str(level) for level in _LEVELS}),
)


class _Search:
    def __init__(self) -> None:
        self.samples = self.x, self.y = samples_of("between_levels")
        self.steps: list[LatticeStep] = [*trace("lattice", self.x, self.y, delta=_DELTA)]
        self.reached = self.steps[-1].reached
        self.nodes = [
            (at, level)
            for at, height in enumerate(self.y)
            for level in _LEVELS
            if abs(level - height) <= _DELTA
        ]
        self.path = [self.node(each) for each in reversed(self.steps[-1].path)]

    def node(self, marked: int) -> tuple[int, int]:
        return int(self.reached.samples[marked]), int(self.reached.ordinates[marked])

    def bars(self, *, nodes: bool = True) -> Scene:
        scene = Scene([_AXES])
        scene.main.error_bars(self.x, self.y, _DELTA)
        if nodes:
            scene.main.points(*xy(self.nodes), Role.MUTED)
        return scene

    def table(self) -> Scene:
        scene = self.bars()
        scene.main.curve(*xy(self.path), Role.FIT)
        scene.main.points(*xy(self.path), Role.FIT)
        return scene


def _rounding(search: _Search) -> Figure:
    x, y = search.samples
    knots = fit(x, y, delta=_DELTA, kind="continuous").knots
    assert knots is not None
    scenes = [search.bars(nodes=False) for _ in range(3)]
    for scene, (across, up) in zip(scenes, (knots.T, knots.T.round()), strict=False):
        misses = np.abs(y - np.interp(x, across, up))
        scene.main.curve(across, up, Role.FIT)
        scene.main.points(across, up, Role.FIT)
        scene.main.error_bars(x[misses > _DELTA], y[misses > _DELTA], _DELTA, Role.VIOLATION)
        scene.main.labels(
            across, up, [f"({a:.2g}, {b:.3g})" for a, b in zip(across, up, strict=True)], Role.FIT
        )
        scene.show("worst", misses.max(), 3)
    scenes[2].main.points(*xy(search.nodes), Role.STRUCTURE)
    return Figure(scenes, search.samples, False, {"delta": _DELTA, "nodes": len(search.nodes)})


def _by_hand(search: _Search) -> Figure:
    x, y = search.samples

    def measure(state: State) -> float:
        knots = sorted(dict(search.nodes[pick] for pick in state["picked"]).items())
        if not knots:
            return 0.0
        covered = slice(knots[0][0], knots[-1][0] + 1)
        return float(np.abs(y - np.interp(x, *np.transpose(knots)))[covered].max())

    across, up = np.transpose(search.nodes)
    labels = [f"Node ({at}, {level})" for at, level in search.nodes]
    picks = [search.nodes.index(node) for node in search.path]
    par = len(picks) - 1
    task = Task(
        script="hop",
        handles={"picked": Picks(labels, across, up, start=picks[:1])},
        answer={"picked": picks},
        measure=measure,
        data={"y": y, "nodes": search.nodes, "delta": _DELTA, "par": par},
    )
    return Figure(search.bars(), values={"par": par}, task=task)


def _fans(search: _Search) -> Figure:
    """From the start, from the furthest node that it sees, and from the one that the table uses."""
    looks = {search.node(step.cone.node): step for step in search.steps if step.cone}
    furthest = max(node for node, step in looks.items() if step.layer == 2)
    scenes = []
    for node in (search.path[0], furthest, search.path[1]):
        scene, cone = search.bars(), looks[node].cone
        assert cone is not None
        draw_fan(scene.main, *search.samples, search.reached, cone)
        seen = [
            (at, level)
            for at, low, high in zip(range(node[0] + 1, 99), cone.low, cone.high, strict=False)
            for level in _LEVELS
            if low <= level <= high
        ]
        scene.main.points(*xy(seen), Role.STRUCTURE)
        scene.show("node", str(node))
        scene.show("reach", seen[-1][0])
        scenes.append(scene)
    return Figure(scenes)


def _layers(search: _Search) -> Figure:
    reached, scenes = search.reached, []
    for layer in range(len(search.path)):
        scene, so_far = search.bars(), reached.first(int(np.sum(reached.layers <= layer)))
        new = np.flatnonzero((so_far.layers == layer) & (so_far.parents >= 0))
        starts, ends = (
            (reached.samples[at], reached.ordinates[at]) for at in (reached.parents[new], new)
        )
        scene.main.segments(starts, ends, Role.MUTED, thin=True)
        draw_layers(scene.main, search.x, so_far, layer)
        scene.show("reach", int(so_far.samples.max()))
        scenes.append(scene)
    back = search.table()
    back.main.labels(*xy(search.path), [*map(str, range(len(search.path)))], Role.FIT)
    return Figure([*scenes, back], values={"par": len(search.path) - 1})


def _check(search: _Search) -> Figure:
    (x0, y0), (x1, y1) = _CHECKED
    x, y = (column[x0 + 1 : x1] for column in search.samples)
    slope = (y1 - y0) / (x1 - x0)
    heights = y0 + slope * (x - x0)
    (missed,) = np.flatnonzero(np.abs(heights - y) > _DELTA)
    near = Axes(Scale("x", x0 - 0.6, x1 + 0.6, whole=True), Scale("y", 6.8, 11.4, whole=True))
    asked, solved = Scene([near]), Scene([near])
    for scene in (asked, solved):
        scene.main.error_bars(*search.samples, _DELTA)
        scene.main.points([x0, x1], [y0, y1], Role.FOCUS)
        scene.main.points([x0, x1], [y0, y1], Role.STRUCTURE)
        scene.main.labels([x0, x1], [y0, y1], [*map(str, _CHECKED)])
        for side, ends in (("below", y - _DELTA), ("above", y + _DELTA)):
            scene.main.labels(x, ends, [f"{end:.2f}" for end in ends], side=side)
    solved.main.curve([x0, x1], [y0, y1], Role.CANDIDATE)
    solved.main.error_bars(x[missed], y[missed], _DELTA, Role.VIOLATION)
    keys = ("first", "middle", "last")
    choices = {key: f"x = {at:g}" for key, at in zip(keys, x, strict=True)}
    task = quiz("It misses the bar at", {**choices, "none": "none"}, keys[missed])
    listed = "{:g}, {:g} and {:g}".format(*heights)
    values = {"start": str(_CHECKED[0]), "end": str(_CHECKED[1]), "slope": slope, "heights": listed}
    return Figure(asked, values=values, task=task, solved=solved)


def figures() -> dict[str, Figure]:
    search = _Search()
    return {
        "rounding": _rounding(search),
        "by_hand": _by_hand(search),
        "fans": _fans(search),
        "layers": _layers(search),
        "check": _check(search),
        "keep": Figure(search.table(), search.samples, False),
    }
