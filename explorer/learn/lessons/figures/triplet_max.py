"""The floor that three samples put under the error, and the triplet whose floor is highest."""

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import (
    Points,
    at,
    best_line,
    draw_errors,
    draw_line,
    draw_strip,
    numbered,
    picks,
    plain_axes,
    through,
    triplet_table,
)
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_CLOUD = numbered(3, 2, 6, 8, 5, 4, 7, 9)
_AXES = plain_axes(_CLOUD, 0, 10.5)
_EXAMPLE = (0, 3, 6)
_DELTA, _HEAVY = 1.0, 2.0


def _try(line: Line) -> Scene:
    scene, (x, y) = Scene([_AXES]), _CLOUD
    missed = np.abs(y - line(x)) > _DELTA
    scene.main.error_bars(x, y, _DELTA)
    draw_line(scene.main, line, Role.CANDIDATE)
    scene.main.points(x[missed], y[missed], Role.VIOLATION)
    return scene


def _chord(triplet: Points, axes: Axes) -> Scene:
    """The line through the outer two samples, and its gap to the middle one."""
    scene, chord, (x, y) = Scene([axes]), through(triplet, 0, 2), triplet
    gap = abs(y[1] - chord(x[1]))
    draw_line(scene.main, chord, Role.CANDIDATE)
    scene.main.segments((x, y), (x, chord(x)), Role.WITNESS)
    scene.main.points(x, y, Role.WITNESS)
    scene.main.labels(x[1], (y[1] + chord(x[1])) / 2, f"gap {gap:g}", side="right")
    scene.show("gap", gap)
    return scene


def _levelled(triplet: Points, axes: Axes) -> Scene:
    scene, (line, floor), (x, y) = Scene([axes]), best_line(*triplet), triplet
    draw_line(scene.main, line, Role.CANDIDATE)
    draw_errors(scene.main, line, x, y, Role.WITNESS)
    scene.main.labels(x, (y + line(x)) / 2, [f"{floor:.3g}"] * 3, side="right")
    scene.show("floor", floor)
    return scene


def _too_short(triplet: Points) -> Scene:
    """The triplet's line, the best that there is for them, misses all three bars."""
    scene, (line, floor) = Scene([_AXES]), best_line(*triplet)
    draw_line(scene.main, line, Role.CANDIDATE)
    scene.main.error_bars(*triplet, _DELTA)
    scene.main.points(*triplet, Role.WITNESS)
    scene.show("floor", floor)
    return scene


def _by_hand(hardest: tuple[int, ...], par: float) -> Figure:
    def measure(state: State) -> float:
        picked = sorted(state["picked"])
        return best_line(*at(_CLOUD, picked))[1] if len(picked) == 3 else 0.0

    task = Task(
        script="hardest",
        handles={"picked": picks(_CLOUD, _EXAMPLE)},
        answer={"picked": hardest},
        measure=measure,
        data={"x": _CLOUD[0], "y": _CLOUD[1], "table": triplet_table(_CLOUD), "par": par},
    )
    return Figure(Scene([_AXES]), _CLOUD, task=task)


def _proof(hardest: tuple[int, ...]) -> Figure:
    floors = np.sort([floor for *_, floor in triplet_table(_CLOUD).values()])
    order, (best, error) = np.arange(1, len(floors) + 1), best_line(*_CLOUD)
    triplets = Scale("triplets, from the easiest to the hardest", 0, len(floors) + 2, whole=True)
    scenes = []
    for beat, line in enumerate((Line(0, 5, 0.1), best, best)):
        scenes.append(scene := Scene([_AXES, Axes(triplets, Scale("floor", -0.2, 4.5))]))
        worst = float(np.abs(_CLOUD[1] - line(_CLOUD[0])).max())
        draw_strip(scene.main, line, worst)
        draw_line(scene.main, line, Role.FIT)
        scene.second.points(order, floors, Role.SAMPLE)
        scene.second.levels(worst, Role.FIT)
        scene.second.labels(12, worst, f"this line's worst error: {worst:.3g}", side="above")
        if beat:
            draw_errors(scene.main, line, *at(_CLOUD, hardest), Role.WITNESS)
        if beat == 2:
            scene.second.points(order[-1], floors[-1], Role.WITNESS)
    return Figure(scenes, _CLOUD, values={"count": len(floors), "par": error})


def _weighted() -> Figure:
    (x, y), weights = at(_CLOUD, _EXAMPLE), np.array([1, _HEAVY, 1])
    chord, floor = through((x, y), 0, 2), best_line(x, y, weights)[1]
    scenes = []
    for error in (floor / 2, floor):
        scenes.append(scene := Scene([_AXES]))
        scene.main.error_bars(x, y, error / weights)
        draw_line(scene.main, Line(chord.x, chord.y + error, chord.slope), Role.CANDIDATE)
        scene.main.labels(x, y, [f"w = {weight:g}" for weight in weights], side="right")
        scene.show("error", error)
    all_weights: Floats = np.where(x[1] == _CLOUD[0], _HEAVY, 1)
    values = {"heavy": _HEAVY, "gap": y[1] - chord(x[1])}
    return Figure(scenes, (*_CLOUD, all_weights), named=False, values=values)


def _check() -> Figure:
    triplet = np.array([0.0, 2, 4]), np.array([3.0, 1, 7])
    axes = plain_axes(triplet, 0, 8.5)
    scene = Scene([axes])
    scene.main.labels(*triplet, [f"({x:g}, {y:g})" for x, y in zip(*triplet, strict=True)])
    task = quiz("Their floor", {"one": "1", "two": "2", "three": "3", "four": "4"}, right="two")
    return Figure(scene, triplet, named=False, task=task, solved=_levelled(triplet, axes))


def figures() -> dict[str, Figure]:
    (x, y), (best, par) = _CLOUD, best_line(*_CLOUD)
    hardest = tuple(np.flatnonzero(np.isclose(np.abs(y - best(x)), par)).tolist())
    example, values = at(_CLOUD, _EXAMPLE), {"delta": _DELTA}
    steps = [_chord(example, _AXES), _levelled(example, _AXES), _too_short(example)]
    keep = Scene([_AXES])
    draw_strip(keep.main, best, par)
    draw_line(keep.main, best, Role.FIT)
    draw_errors(keep.main, best, *at(_CLOUD, hardest), Role.WITNESS)
    return {
        "problem": Figure([_try(Line(0, 3.6, 0.6)), _try(Line(0, 1.5, 1))], _CLOUD, values=values),
        "three": Figure(steps, _CLOUD, values=values),
        "check": _check(),
        "by_hand": _by_hand(hardest, par),
        "proof": _proof(hardest),
        "weighted": _weighted(),
        "keep": Figure(keep, _CLOUD),
    }
