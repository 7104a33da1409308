"""One swap by hand, the rule for it, and a floor that climbs to meet the ceiling."""

from collections.abc import Sequence

import numpy as np

from algorithms import trace
from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import (
    at,
    best_line,
    draw_errors,
    draw_line,
    draw_strip,
    names,
    numbered,
    picks,
    plain_axes,
    triplet_table,
)
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Buttons, Figure, State, Task
from explorer.learn.model.scene import Role, Scene

_CLOUD = numbered(3, 1, 3, 5, 3, 3, 6, 9, 8)
_AXES = plain_axes(_CLOUD, -0.5, 11)
_GAUGE = Axes(
    Scale("worst error", 0, 4.2),
    Scale("", -1, 1, ticks={}),
    "Where the least worst error can be",
    height=0.32,
)


def _floor(triplet: Sequence[int]) -> float:
    return best_line(*at(_CLOUD, sorted(triplet)))[1]


def _round(line_of: Sequence[int], marked: Sequence[int], *more: Axes) -> Scene:
    """One triplet's line and strip, with the errors of the `marked` samples."""
    scene, (line, floor) = Scene([_AXES, *more]), best_line(*at(_CLOUD, line_of))
    draw_strip(scene.main, line, floor)
    draw_line(scene.main, line, Role.CANDIDATE)
    draw_errors(scene.main, line, *at(_CLOUD, marked), Role.WITNESS)
    scene.show("floor", floor, 3)
    scene.show("ceiling", np.abs(_CLOUD[1] - line(_CLOUD[0])).max(), 3)
    return scene


def _bounds(first: Sequence[int], worst: int) -> list[Scene]:
    line, floor = best_line(*at(_CLOUD, first))
    ceiling = abs(_CLOUD[1] - line(_CLOUD[0]))[worst]
    low, both = (_round(first, first, _GAUGE) for _ in range(2))
    for scene, top in ((low, _GAUGE.x.high), (both, ceiling)):
        scene.second.spans(floor, top, Role.STRUCTURE)
        scene.second.points(floor, 0, Role.WITNESS)
        scene.second.labels(floor, 0, f"floor {floor:.3g}", side="left")
    draw_errors(both.main, line, *at(_CLOUD, [worst]), Role.VIOLATION)
    both.second.points(ceiling, 0, Role.VIOLATION)
    both.second.labels(ceiling, 0, f"ceiling {ceiling:.3g}", side="right")
    return [low, both, both]


def _swap(first: Sequence[int], worst: int, leaving: int) -> Figure:
    def measure(state: State) -> float:
        out = worst if state["choice"] is None else first[state["choice"]]
        return _floor([each for each in (*first, worst) if each != out])

    task = Task(
        script="swap",
        handles={"choice": Buttons("Who leaves?", names(first))},
        answer={"choice": first.index(leaving)},
        measure=measure,
        data={**_data(), "first": first, "newcomer": worst},
    )
    return Figure(Scene([_AXES]), _CLOUD, values={"newcomer": f"P{worst}"}, task=task)


def _rule() -> Figure:
    axes = Axes(Scale("x", 0, 11, ticks={}), Scale("error", -2.6, 2.6, ticks={0: "0"}))
    x, y, line = np.array([1.0, 4, 7]), np.array([1.0, -1, 1]), Line(0, 0, 0)
    scenes = []
    for newcomer, leaving in (((5.5, 2), 2), ((5.5, -2), 1), ((9.5, 2), 2), ((9.5, -2), 0)):
        scenes.append(scene := Scene([axes]))
        draw_strip(scene.main, line, 1)
        draw_line(scene.main, line, Role.CANDIDATE)
        draw_errors(scene.main, line, x, y, Role.WITNESS)
        draw_errors(scene.main, line, *newcomer, Role.VIOLATION)
        scene.main.points(x[leaving], y[leaving], Role.FOCUS)
        scene.main.labels(x[leaving], y[leaving], "leaves")
        scene.main.labels(*newcomer, "comes in", Role.VIOLATION)
    return Figure(scenes)


def _rounds(first: Sequence[int], last: Sequence[int]) -> Figure:
    task = Task(
        script="rounds",
        handles={"picked": picks(_CLOUD, first)},
        answer={"picked": last},
        # A fourth sample waits beside the triplet until one of them leaves.
        measure=lambda state: _floor(state["picked"][:3]) if len(state["picked"]) >= 3 else 0.0,
        data=_data(),
    )
    return Figure(Scene([_AXES, _GAUGE]), _CLOUD, task=task)


def _data() -> dict[str, object]:
    return {"x": _CLOUD[0], "y": _CLOUD[1], "table": triplet_table(_CLOUD)}


def figures() -> dict[str, Figure]:
    steps = trace("exchange", *_CLOUD)
    first, second, last = (steps[index].triplet.indices for index in (0, 3, -1))
    worst, leaving = steps[2].culprit, steps[2].leaving
    values = {"newcomer": f"P{worst}"}
    keep, (best, error) = Scene([_AXES]), best_line(*_CLOUD)
    draw_strip(keep.main, best, error)
    draw_line(keep.main, best, Role.FIT)
    draw_errors(keep.main, best, *at(_CLOUD, last), Role.WITNESS)
    rising = [_round(first, second), _round(second, second)]
    return {
        "bounds": Figure(_bounds(first, worst), _CLOUD, values=values),
        "swap": _swap(first, worst, leaving),
        "rise": Figure(rising, _CLOUD, values=values),
        "rule": _rule(),
        "rounds": _rounds(first, last),
        "keep": Figure(keep, _CLOUD),
    }
