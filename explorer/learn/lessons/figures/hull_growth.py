"""Rulers that find the hull's corners, the rubber band, and one sample of the sweep."""

import numpy as np

from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import (
    Points,
    at,
    draw_errors,
    draw_hull,
    draw_line,
    hulls,
    numbered,
    picks,
    plain_axes,
    through,
)
from explorer.learn.model.figure import Dial, Figure, Span, Task, quiz
from explorer.learn.model.scene import Role, Scene

_CLOUD = numbered(5, 9, 6, 7, 11, 2, 5, 7, 3, 7)
_AXES = plain_axes(_CLOUD, -0.5, 13.5)


def _rulers(slope: float, laid: bool) -> Scene:
    """A line with its errors and, once they are `laid`, two rulers on the farthest samples."""
    scene, line, (x, y) = Scene([_AXES]), Line(4.5, 6.5, slope), _CLOUD
    errors = y - line(x)
    farthest = [int(errors.argmax()), int(errors.argmin())]
    draw_line(scene.main, line, Role.CANDIDATE)
    scene.main.segments(_CLOUD, (x, line(x)), Role.MUTED)
    if laid:
        for sample in farthest:
            draw_line(scene.main, Line(x[sample], y[sample], slope), Role.TUBE)
        draw_errors(scene.main, line, *at(_CLOUD, farthest), Role.VIOLATION)
    scene.show("top", f"P{farthest[0]}")
    scene.show("bottom", f"P{farthest[1]}")
    return scene


def _by_hand(corners: tuple[int, ...]) -> Figure:
    task = Task(
        script="band",
        handles={"picked": picks(_CLOUD), "slope": Dial("Tilt the rulers", Span(0, -2, 2, 0.1))},
        answer={"picked": corners, "slope": 0},
        measure=lambda state: len(set(corners) ^ set(state["picked"])),
        data={"x": _CLOUD[0], "y": _CLOUD[1], "corners": corners},
    )
    return Figure(Scene([_AXES]), _CLOUD, task=task)


def _band(lower: tuple[int, ...], upper: tuple[int, ...]) -> list[Scene]:
    """The same points lie on an oval first, and then along the hull's edges."""
    loop = at(_CLOUD, upper + lower[-2::-1])
    along = np.linspace(0, len(loop[0]) - 1, 12 * (len(loop[0]) - 1) + 1)
    x, y = (np.interp(along, range(len(each)), each) for each in loop)
    angles = np.arctan2((y - 6.5) / 6.5, (x - 4.5) / 5)
    loose, tight, halves = (Scene([_AXES]) for _ in range(3))
    loose.main.curve(4.5 + 5 * np.cos(angles), 6.5 + 6.5 * np.sin(angles), Role.STRUCTURE)
    tight.main.curve(x, y, Role.STRUCTURE)
    tight.main.points(*loop, Role.STRUCTURE)
    halves.main.curve(*at(_CLOUD, lower), Role.STRUCTURE, "lower hull")
    halves.main.curve(*at(_CLOUD, upper), Role.RIVAL, "upper hull")
    halves.main.points(*loop, Role.STRUCTURE)
    return [loose, tight, halves]


def _lower_hull(samples: Points, kept: int, joined: bool = False) -> Scene:
    """The first samples as a lower hull, with the last sample waiting or joined to it."""
    scene, new = Scene([plain_axes(samples, -1, 11)]), len(samples[0]) - 1
    corners = at(samples, [*range(kept), *[new] * joined])
    scene.main.curve(*corners, Role.STRUCTURE)
    scene.main.points(*corners, Role.STRUCTURE)
    scene.main.points(*at(samples, [new]), Role.FOCUS)
    return scene


def _sweep() -> Figure:
    samples = numbered(9, 5, 3, 4, 7, 1.5)
    scenes = [_lower_hull(samples, kept) for kept in (5, 5, 4, 3)]
    scenes[0].main.labels(*at(samples, (1, 2, 3)), ["left"] * 3, Role.STRUCTURE, side="above")
    for scene, last, turn in zip(scenes[1:], (4, 3, 2), ("right", "right", "left"), strict=True):
        role = Role.VIOLATION if turn == "right" else Role.STRUCTURE
        scene.main.arrows(at(samples, [last]), at(samples, [5]), Role.CANDIDATE)
        scene.main.points(*at(samples, [last]), role)
        scene.main.labels(*at(samples, [last]), turn, role, side="above")
        scene.show("before", through(samples, last - 1, last).slope)
        scene.show("after", through(samples, last, 5).slope)
    return Figure(scenes, samples)


def _check() -> Figure:
    samples = numbered(10, 5, 2, 2, 4, 8, 0)
    choices = {"one": "1", "two": "2", "three": "3", "four": "4"}
    task = quiz("Corners dropped", choices, right="three")
    return Figure(_lower_hull(samples, 6), samples, task=task, solved=_lower_hull(samples, 3, True))


def figures() -> dict[str, Figure]:
    lower, upper = hulls(_CLOUD)
    whole = Scene([_AXES])
    draw_hull(whole.main, _CLOUD)
    return {
        "rulers": Figure([_rulers(0, False), _rulers(0, True), _rulers(0.9, True)], _CLOUD),
        "by_hand": _by_hand(upper + lower[-2:0:-1]),
        "band": Figure(_band(lower, upper), _CLOUD),
        "sweep": _sweep(),
        "check": _check(),
        "keep": Figure(whole, _CLOUD),
    }
