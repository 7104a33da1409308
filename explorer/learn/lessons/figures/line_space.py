"""Lines as points, samples as bands, and the polygon that shrinks to the best line."""

from collections.abc import Sequence
from itertools import combinations, product

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import Points, at, best_line, draw_line, plain_axes
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Dial, Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Picture, Role, Scene

_X, _Y = _SAMPLES = np.arange(-2.0, 3.0), np.array([0.5, 3, 2, 4.5, 6])
_DELTA, _WANTED_SLOPE = 2.0, 2.0
_PLANE = Axes(
    Scale("slope a", -0.6, 3.3), Scale("intercept b", -0.6, 6.6), "Line space", height=1.05
)
_AXES = (plain_axes(_SAMPLES, -2.5, 9), _PLANE)
_SLOPES = np.array([_PLANE.x.low, _PLANE.x.high])


def polygon(reach: float) -> Floats:
    """The corners (a, b), in order round it, of the lines that are within `reach` of all."""
    corners = []
    for pair, sides in product(combinations(range(len(_X)), 2), product((-1, 1), repeat=2)):
        x, y = at(_SAMPLES, pair)
        a, b = np.polyfit(x, y + reach * np.array(sides), 1)
        if np.abs(_Y - (a * _X + b)).max() <= reach + 1e-9:
            corners.append((a, b))
    found = np.array(corners).reshape(-1, 2)
    offsets = found - found.sum(axis=0) / max(len(found), 1)
    return found[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]


def _scene(reach: float = _DELTA, barred: Sequence[int] = range(len(_X))) -> Scene:
    scene = Scene(_AXES)
    scene.main.error_bars(*at(_SAMPLES, barred), reach)
    return scene


def _draw_line(scene: Scene, a: float, b: float, role: Role, *, named: bool = True) -> Scene:
    """One line, in both views."""
    draw_line(scene.main, Line(0, b, a), role)
    scene.second.points(a, b, role)
    if named:
        scene.second.labels(a, b, f"a = {a:g}, b = {b:g}")
    scene.show("a", f"{a:g}")
    scene.show("b", f"{b:g}")
    return scene


def _draw_bands(plane: Picture, samples: Points, reach: float) -> None:
    for x, y in zip(*samples, strict=True):
        plane.band(_SLOPES, y - reach - x * _SLOPES, y + reach - x * _SLOPES, Role.TUBE)


def _draw_polygon(plane: Picture, reach: float) -> None:
    a, b = polygon(reach).T
    plane.polygon(a, b, Role.STRUCTURE)
    plane.curve(np.append(a, a[0]), np.append(b, b[0]), Role.STRUCTURE)


def _points() -> list[Scene]:
    lines = ((0.5, 3.5), (1.5, 3.5), (1.5, 1.0))
    problem = Scene(_AXES[:1])
    problem.main.error_bars(_X, _Y, _DELTA)
    return [problem, *(_draw_line(_scene(), a, b, Role.CANDIDATE) for a, b in lines)]


def _by_hand() -> Figure:
    def measure(state: State) -> float:
        return float(np.abs(_Y - np.polyval(state["point"], _X)).max())

    grip = Grip("Your line's point", Span(0, -0.5, 3.2, 0.05), Span(1, -0.5, 6.5, 0.1), view=1)
    task = Task(
        script="point",
        handles={"point": grip},
        answer={"point": (1.5, 3.3)},
        measure=measure,
        data={"x": _X, "y": _Y, "delta": _DELTA},
    )
    return Figure(_scene(), _SAMPLES, task=task)


def _bands(*beats: Sequence[int]) -> list[Scene]:
    scenes = [_scene(barred=chosen) for chosen in beats]
    for scene, chosen in zip(scenes, beats, strict=True):
        _draw_bands(scene.second, at(_SAMPLES, chosen), _DELTA)
    return scenes


def _one_band() -> Figure:
    scenes = _bands([2], [4])
    for scene, sample in zip(scenes, (2, 4), strict=True):
        x, y = _X[sample], _Y[sample]
        for a in (0.5, 1.25, 2):
            draw_line(scene.main, Line(x, y, a), Role.CANDIDATE)
            scene.second.points(a, y - a * x, Role.CANDIDATE)
        scene.show("y", y)
        scene.show("low", y - _DELTA)
        scene.show("high", y + _DELTA)
    return Figure(scenes, _SAMPLES)


def _overlap() -> Figure:
    scenes = _bands([4, 2], [4, 2, 0, 1, 3], [4, 2, 0, 1, 3])
    for sample, a in ((2, 0.0), (4, 0.3)):
        scenes[0].second.labels(a, _Y[sample] - a * _X[sample], f"P{sample}'s band", side="below")
    for scene in scenes[1:]:
        _draw_polygon(scene.second, _DELTA)
    centres = _Y - _WANTED_SLOPE * _X
    low, high = centres.max() - _DELTA, centres.min() + _DELTA
    scenes[-1].second.walls(_WANTED_SLOPE, Role.MUTED)
    _draw_line(scenes[-1], _WANTED_SLOPE, (low + high) / 2, Role.CANDIDATE, named=False)
    return Figure(scenes, _SAMPLES, values={"wanted": _WANTED_SLOPE, "low": low, "high": high})


def _check() -> Figure:
    sample, lines = (np.array([2.0]), np.array([7.0])), ((1, 3.5), (2, 4.5), (3, 1))
    scenes = Scene(_AXES), Scene(_AXES)
    slopes, intercepts = zip(*lines, strict=True)
    for scene in scenes:
        scene.main.error_bars(*sample, 1)
        scene.main.labels(*sample, "(2, 7)", side="left")
        scene.second.points(slopes, intercepts, Role.CANDIDATE)
    _draw_bands(scenes[1].second, sample, 1)
    _draw_line(scenes[1], *lines[2], Role.CANDIDATE)
    texts = (f"a = {a}, b = {b}" for a, b in lines)
    task = quiz("In its band", dict(zip(("low", "high", "in"), texts, strict=True)), right="in")
    return Figure(scenes[0], sample, named=False, task=task, solved=scenes[1])


def _shrink(par: float) -> Figure:
    def area(state: State) -> float:
        a, b = polygon(state["reach"]).T
        return round(float(abs(a @ np.roll(b, 1) - b @ np.roll(a, 1))) / 2, 6)

    task = Task(
        script="shrink",
        handles={"reach": Dial("E", Span(_DELTA, 0.5, 2.5, 0.05))},
        answer={"reach": par},
        measure=area,
        data={"x": _X, "y": _Y, "par": par},
    )
    return Figure(Scene(_AXES), _SAMPLES, task=task)


def _program(best: Line, par: float) -> list[Scene]:
    reaches, errors = np.linspace(_DELTA, par, 5)[:-1], _Y - best(_X)
    scenes = [_scene(reach) for reach in (_DELTA, par, par)]
    for scene in scenes[:2]:
        for reach in reaches:
            _draw_polygon(scene.second, reach)
        slope, intercept = max(map(tuple, polygon(_DELTA)))
        scene.second.labels(slope, intercept, f"E = {_DELTA:g}", side="right")
    for scene in scenes[1:]:
        _draw_line(scene, best.slope, best(0), Role.FIT, named=False)
    witnesses = np.flatnonzero(np.isclose(np.abs(errors), par)).tolist()
    scenes[2].main.points(*at(_SAMPLES, witnesses), Role.WITNESS)
    for sample in witnesses:
        border = Line(best.slope, best(0), -_X[sample])
        draw_line(scenes[2].second, border, Role.WITNESS)
        scenes[2].second.labels(2.3, border(2.3), f"P{sample}", Role.WITNESS)
    return scenes


def figures() -> dict[str, Figure]:
    best, par = best_line(*_SAMPLES)
    program = _program(best, par)
    values = {"delta": _DELTA, "wanted": _WANTED_SLOPE, "par": par}
    return {
        "points": Figure(_points(), _SAMPLES, values=values),
        "by_hand": _by_hand(),
        "band": _one_band(),
        "check": _check(),
        "overlap": _overlap(),
        "shrink": _shrink(par),
        "program": Figure(program, _SAMPLES, values=values),
        "keep": Figure(program[1], _SAMPLES),
    }
