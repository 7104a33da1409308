"""A tolerance that differs from sample to sample, and the weights that make it one number."""

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import best_line, draw_line
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Buttons, Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_X = np.arange(300.0, 1901.0, 200.0)
_AXES = Axes(Scale(thermistor.X_LABEL, 200, 2000), Scale(thermistor.Y_LABEL, 10, 124))
_DELTA, _LOOSE, _HOT = 5.0, 20.0, 60.0
_PERCENT = 10


def _bars(y: Floats, half: Floats | float, line: Line | None, role: Role, *more: Axes) -> Scene:
    scene = Scene([_AXES, *more])
    scene.main.error_bars(_X, y, half)
    if line:
        draw_line(scene.main, line, role)
        missed = np.abs(y - line(_X)) > 1.001 * half
        scene.main.points(_X[missed], y[missed], Role.VIOLATION)
    return scene


def _by_hand(y: Floats, allowed: Floats, best: Line) -> Figure:
    def measure(state: State) -> float:
        heights = np.interp(_X, _X[[0, -1]], (state["left"], state["right"]))
        return float((np.abs(y - heights) / allowed).max())

    task = Task(
        script="thread",
        handles={
            "left": Grip("Left end of your line", _X[0], Span(105, 15, 115, 0.2)),
            "right": Grip("Right end of your line", _X[-1], Span(45, 15, 115, 0.2)),
        },
        answer={"left": best(_X[0]), "right": best(_X[-1])},
        measure=measure,
        data={"x": _X, "y": y, "allowed": allowed},
    )
    return Figure(_bars(y, allowed, None, Role.FIT), (_X, y), task=task)


def _weighing(y: Floats, allowed: Floats, line: Line) -> list[Scene]:
    """The errors beside their bars, and then both multiplied by the weights."""
    errors, weights = y - line(_X), _DELTA / allowed
    named = [1, 6]  # one long bar and one short: a phone has no room for more
    texts = [f"w = {weight:g}" for weight in weights[named]]
    scenes = []
    for title, factors in (("Errors", 1), ("Errors", 1), ("Errors × weights", weights)):
        below = Axes(_AXES.x, Scale("°C", -24, 30), title, height=0.9)
        scenes.append(scene := _bars(y, allowed, line, Role.FIT, below))
        scene.second.levels(0, Role.MUTED)
        scene.second.error_bars(_X, 0, factors * allowed)
        scene.second.points(_X, factors * errors, Role.SAMPLE)
        if len(scenes) > 1:
            scene.second.labels(_X[named], (factors * allowed)[named], texts, side="above")
        scene.main.points(_X[0], y[0], Role.FOCUS)
        scene.second.points(_X[0], (factors * errors)[0], Role.FOCUS)
        scene.show("error", errors[0], 4)
        scene.show("weighted", weights[0] * errors[0], 3)
    return scenes


def _relative() -> Figure:
    x = np.arange(1.0, 10.0)
    y = 10 * x**1.2
    choices = {"w = 1": np.ones(len(y)), "w = y": y, "w = 1 / y": 1 / y}
    heights = [best_line(x, y, weights)[0](x) for weights in choices.values()]
    across = Scale("reading", 0.5, 9.5, whole=True)
    main = Axes(across, Scale("flow (litres a minute)", -5, 160))
    scene = Scene([main, Axes(across, Scale("%", -35, 108), "Error, in % of the flow", height=0.8)])
    scene.main.error_bars(x, y, y * _PERCENT / 100)
    scene.second.band([across.low, across.high], -_PERCENT, _PERCENT, Role.TUBE)
    task = Task(
        script="relative",
        handles={"choice": Buttons("Weights", [*choices], start=0)},
        answer={"choice": 2},
        measure=lambda state: 100 * float(np.abs(heights[state["choice"]] / y - 1).max()),
        data={"x": x, "y": y, "heights": heights, "percent": _PERCENT},
    )
    return Figure(scene, (x, y), values={"percent": _PERCENT}, task=task)


def _check() -> Figure:
    x, y = np.array([35.0, 36, 37, 38, 39]), np.zeros(5)
    half = np.where(x == 37, 0.05, 0.2)
    scene = Scene([Axes(Scale(thermistor.Y_LABEL, 34, 40), Scale("error (°C)", -0.3, 0.3))])
    scene.main.error_bars(x, y, half)
    scene.main.labels(x, half, [f"±{each:g}" for each in half], side="above")
    choices = {"quarter": "0.25", "same": "0.05", "four": "4"}
    return Figure(scene, (x, y), task=quiz("The weight of P2", choices, right="four"))


def figures() -> dict[str, Figure]:
    y = thermistor.at(_X)
    samples, allowed = (_X, y), np.where(y < _HOT, _DELTA, _LOOSE)
    weights = _DELTA / allowed
    (plain, plain_error), (best, error) = best_line(_X, y), best_line(_X, y, weights)
    values = {"delta": _DELTA, "loose": _LOOSE, "hot": _HOT, "w": weights[0]}
    values |= {"plain": plain_error, "best": error}
    promise = [
        _bars(y, _DELTA, None, Role.FIT),
        _bars(y, _DELTA, plain, Role.CANDIDATE),
        _bars(y, allowed, plain, Role.CANDIDATE),
    ]
    shrinking = [_bars(y, each / weights, best, Role.FIT) for each in (_DELTA, error, error)]
    touching = np.isclose(weights * np.abs(y - best(_X)), error)
    shrinking[-1].main.points(_X[touching], y[touching], Role.WITNESS)
    return {
        "promise": Figure(promise, samples, values=values),
        "by_hand": _by_hand(y, allowed, best),
        "weigh": Figure(_weighing(y, allowed, best), samples, values=values),
        "shrink": Figure(shrinking, (_X, y, weights), values=values),
        "check": _check(),
        "relative": _relative(),
        "keep": Figure(shrinking[0], (_X, y, weights)),
    }
