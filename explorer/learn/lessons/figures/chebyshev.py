"""The parts of the lesson on where to pin a polynomial to a curve."""

from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial

from algorithms.arrays import Floats
from explorer.learn.lessons.figures.error_curves import (
    Function,
    Target,
    chebyshev_points,
    thermistor_error,
    thermistor_target,
    through,
)
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_X = np.linspace(-1, 1, 401)
_ACROSS = Scale("x", -1.08, 1.08)
_PINS = 9
_BYTES_A_COEFFICIENT = 4


def _peak(x: Floats) -> Floats:
    return 1 / (1 + 25 * x**2)


_PEAK = Target(_X, _peak(_X), Axes(_ACROSS, Scale("f(x)", -1.1, 2.1)), Scale("error", -2.1, 2.1))


def _pinned(target: Target, function: Function, pins: Floats, role: Role = Role.CANDIDATE) -> Scene:
    scene = target.followed_by(through(function, pins), role)
    scene.main.points(pins, function(pins), Role.STRUCTURE)
    scene.second.points(pins, 0, Role.STRUCTURE)
    scene.show("pins", len(pins))
    scene.show("degree", len(pins) - 1)
    return scene


def _job() -> Figure:
    x = thermistor.curve()[0]
    target = thermistor_target(np.linspace(x[0], x[-1], 200), 40)
    scenes = [_pinned(target, thermistor.at, np.linspace(x[0], x[-1], n)) for n in (2, 3, 6)]
    return Figure(scenes, values={"tolerance": thermistor.TOLERANCE})


def _taylor() -> Figure:
    scenes = [_PEAK.scene()]
    for terms in (2, 5):
        series = Polynomial(np.ones(terms))(Polynomial([0, 0, -25]))
        scenes.append(_PEAK.followed_by(series))
        scenes[-1].main.points(0, 1, Role.STRUCTURE)
    return Figure(scenes)


def _by_hand() -> Figure:
    half = _PINS // 2
    names, best = [f"pin{i}" for i in range(half)], chebyshev_points(_PINS)

    def measure(state: State) -> float:
        right = np.array([state[name] for name in names])
        return float(np.abs(_PEAK.y - through(_peak, np.r_[-right, 0, right])(_X)).max())

    answer = dict(zip(names, best[-half:].round(2), strict=True))
    goal = round(1.5 * measure(answer), 2)
    grips = {
        name: Grip(
            f"Pin {i + 1} to the right of the middle",
            Span((i + 1) / half, 0.05 + 0.01 * i, 1 - 0.01 * (half - 1 - i), 0.01),
            0,
            after=names[i - 1] if i else "",
        )
        for i, name in enumerate(names)
    }
    data = {"x": _X, "y": _PEAK.y, "goal": goal}
    task = Task(script="pins", handles=grips, answer=answer, measure=measure, data=data)
    closer = Target(_X, _PEAK.y, Axes(_ACROSS, Scale("f(x)", -1.1, 1.3)), Scale("error", -1.2, 1.2))
    scene = closer.scene()
    scene.second.band([-1, 1], -goal, goal, Role.TUBE)
    return Figure(scene, values={"goal": goal}, task=task)


def _product() -> Figure:
    even, spot = np.linspace(-1, 1, _PINS), 0.9
    axes = Axes(_ACROSS, Scale("product of the distances to the pins", -0.002, 0.022))
    scenes = []
    for pins in (even, even, chebyshev_points(_PINS)):
        scene, product = Scene([axes]), np.abs(_X[:, None] - pins).prod(axis=1)
        scene.main.curve(_X, product, Role.CANDIDATE)
        scene.main.points(pins, 0, Role.STRUCTURE)
        scene.show("highest", product.max(), 2)
        scenes.append(scene)
    for scene, at in ((scenes[0], 0.1), (scenes[1], spot)):
        height = np.abs(at - even).prod()
        scene.main.points(at, height, Role.FOCUS)
        scene.show("here", height, 2)
    return Figure(scenes)


def _circle() -> Figure:
    axes = Axes(Scale("x", -1.15, 1.15), Scale("", -0.15, 1.6, ticks={}))
    x, turn = chebyshev_points(_PINS), np.linspace(0, np.pi, 91)
    scenes = []
    for heights in (np.sqrt(1 - x**2), 0 * x):
        scene = Scene([axes])
        scene.main.curve(np.cos(turn), np.sin(turn), Role.MUTED)
        scene.main.curve([-1, 1], [0, 0], Role.SAMPLE)
        feet = 0 * x if heights.any() else x
        scene.main.segments((x, np.sqrt(1 - x**2)), (feet, 0), Role.MUTED)
        scene.main.points(x, heights, Role.STRUCTURE)
        scenes.append(scene)
    scenes[0].main.labels(x[-2:], np.sqrt(1 - x[-2:] ** 2), ["30°", "10°"], side="right")
    for pin, side in zip(x[-2:], ("above", "below"), strict=True):
        scenes[1].main.labels(pin, 0, f"{pin:.2f}", side=side)
    return Figure(scenes)


def _check() -> Figure:
    turn = np.linspace(0, np.pi, 91)
    scenes = [
        Scene([Axes(Scale("x", -0.75, 10.75), Scale("", -0.75, 6.6, ticks={}))]) for _ in "ab"
    ]
    for scene in scenes:
        scene.main.curve(5 + 5 * np.cos(turn), 5 * np.sin(turn), Role.MUTED)
        scene.main.curve([0, 10], [0, 0], Role.SAMPLE)
    x = chebyshev_points(3, 0, 10)
    scenes[1].main.segments((x, np.sqrt(25 - (x - 5) ** 2)), (x, 0), Role.MUTED)
    scenes[1].main.points(x, 0, Role.STRUCTURE)
    choices = {"even": "0, 5, 10", "right": ", ".join(f"{round(each, 2):g}" for each in x)}
    task = quiz("The pins go at", {**choices, "inner": "2.5, 5, 7.5"}, right="right")
    return Figure(scenes[0], task=task, solved=scenes[1])


def _more_pins() -> Figure:
    closer = replace(
        _PEAK, axes=Axes(_ACROSS, Scale("f(x)", -0.3, 1.2)), errors=Scale("error", -0.45, 0.45)
    )
    return Figure([_pinned(closer, _peak, chebyshev_points(n), Role.FIT) for n in (9, 15, 25)])


def _keep() -> Figure:
    low, high = thermistor.curve()[0][[0, -1]]
    counts = range(2, thermistor.FLASH_BYTES // _BYTES_A_COEFFICIENT + 1)
    pins = next(
        each
        for each in (chebyshev_points(count, low, high) for count in counts)
        if thermistor_error(each) <= thermistor.TOLERANCE
    )
    target = thermistor_target(np.linspace(low, high, 400), 1.3 * thermistor.TOLERANCE)
    scene = _pinned(target, thermistor.at, pins, Role.FIT)
    scene.second.band([low, high], -thermistor.TOLERANCE, thermistor.TOLERANCE, Role.TUBE)
    values = {"tolerance": thermistor.TOLERANCE, "bytes": _BYTES_A_COEFFICIENT * len(pins)}
    return Figure(scene, values=values)


def figures() -> dict[str, Figure]:
    return {
        "job": _job(),
        "taylor": _taylor(),
        "even": Figure([_pinned(_PEAK, _peak, np.linspace(-1, 1, n)) for n in (5, 9, 15)]),
        "by_hand": _by_hand(),
        "product": _product(),
        "circle": _circle(),
        "more": _more_pins(),
        "check": _check(),
        "keep": _keep(),
    }
