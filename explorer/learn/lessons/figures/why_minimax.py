"""The opening lesson's parts: one line for a stretch of the thermistor's curve."""

import numpy as np

from algorithms import Fit, fit
from algorithms.arrays import Floats
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

Ends = tuple[float, float] | Floats
"""A line, as its heights at the first and the last sample."""

_X = np.arange(300.0, 1901.0, 200.0)
_AXES = Axes(Scale(thermistor.X_LABEL, 200, 2000), Scale(thermistor.Y_LABEL, 5, 105))
_FIRST_TRY = (70.0, 45.0)


def _heights(ends: Ends, x: Floats) -> Floats:
    return ends[0] + (ends[1] - ends[0]) * (x - _X[0]) / (_X[-1] - _X[0])


def _line(y: Floats, ends: Ends, role: Role, worst: Role | None = Role.VIOLATION) -> Scene:
    """A line with its errors and, if `worst` says how to mark the worst samples, its strip."""
    scene, across = Scene([_AXES]), np.array([_AXES.x.low, _AXES.x.high])
    main, line, heights = scene.main, _heights(ends, across), _heights(ends, _X)
    misses = np.abs(y - heights)
    main.segments((_X, y), (_X, heights), Role.MUTED)
    main.curve(across, line, role)
    if worst:
        touching = np.isclose(misses, misses.max())
        main.band(across, line - misses.max(), line + misses.max(), Role.TUBE)
        main.segments((_X[touching], y[touching]), (_X[touching], heights[touching]), worst)
        main.points(_X[touching], y[touching], worst)
    scene.show("worst", misses.max(), 3)
    scene.show("sample", f"P{misses.argmax()}")
    return scene


def _job() -> Figure:
    x, y = (column[::20] for column in thermistor.curve())
    scene = Scene([Axes(Scale(_AXES.x.label, 0, 4096), Scale(_AXES.y.label, -40, 120))])
    scene.main.spans(_X[0], _X[-1], Role.TUBE)
    scene.main.curve(x, y, Role.SAMPLE)
    scene.main.labels(_X.mean(), 115, "we start here", side="below")
    return Figure(
        scene, values={"bytes": thermistor.FLASH_BYTES, "tolerance": thermistor.TOLERANCE}
    )


def _by_hand(y: Floats, minimax: Fit) -> Figure:
    best, par = minimax(_X[[0, -1]]), minimax.error

    def measure(state: State) -> float:
        return float(np.abs(y - _heights((state["left"], state["right"]), _X)).max())

    goal = round(1.06 * par, 1)
    left, right = (Span(start, 10, 100, 0.1) for start in _FIRST_TRY)
    task = Task(
        script="line",
        handles={
            "left": Grip("Left end of your line", _X[0], left),
            "right": Grip("Right end of your line", _X[-1], right),
        },
        answer={"left": best[0], "right": best[1]},
        measure=measure,
        data={"x": _X, "y": y, "par": par, "goal": goal, "witnesses": minimax.witnesses.ravel()},
    )
    return Figure(Scene([_AXES]), (_X, y), values={"goal": goal}, task=task)


def _check() -> Figure:
    ends = (75.0, 35.0)
    y = _heights(ends, _X) + np.array([3, 10, 4, 10, -2, 3, -5, -10, -4])
    choices = {"best": "No", "shift": "Yes, shift it", "tilt": "Yes, tilt it"}
    task = quiz("Can it be improved?", choices, right="tilt")
    return Figure(_line(y, ends, Role.CANDIDATE), (_X, y), task=task)


def figures() -> dict[str, Figure]:
    y = thermistor.at(_X)
    samples, minimax = (_X, y), fit(_X, y)
    best = minimax(_X[[0, -1]])
    least_squares = np.polyval(np.polyfit(_X, y, 1), _X[[0, -1]])
    names = (f"P{index}" for index in minimax.witnesses.ravel())
    values = dict(zip(("left", "middle", "right"), names, strict=True))
    values |= {"par": f"{minimax.error:.3g}", "tolerance": f"{thermistor.TOLERANCE}"}
    proved = _line(y, best, Role.FIT, Role.WITNESS)
    moved = [_line(y, best + move, Role.CANDIDATE) for move in ((6, 6), (-6, -6), (7, -7))]
    for scene in moved:
        scene.main.curve(_X, _heights(best, _X), Role.FIT, thin=True)
    tries = [_line(y, _FIRST_TRY, Role.CANDIDATE, worst) for worst in (None, Role.VIOLATION)]
    winner = _line(y, best, Role.FIT)
    winner.main.curve(_X, _heights(least_squares, _X), Role.LEAST_SQUARES)
    return {
        "job": _job(),
        "worst": Figure([Scene([_AXES]), *tries], samples),
        "by_hand": _by_hand(y, minimax),
        "compare": Figure([_line(y, least_squares, Role.LEAST_SQUARES), winner], samples),
        "proof": Figure([proved, *moved, proved], samples, values=values),
        "check": _check(),
        "keep": Figure(proved, samples, values=values),
    }
