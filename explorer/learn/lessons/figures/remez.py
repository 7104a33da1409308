"""The parts of the lesson on the best polynomial: level the error, then move to its peaks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebvander

from algorithms import trace
from algorithms.stages.beyond.remez import RemezStep
from explorer.learn.lessons.figures.error_curves import (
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
from explorer.readers.signals.formulas import formula_signal
from sample_signals import Signal

_CUBIC = 3
_CLOSE_ENOUGH = 1.05


def signal_of(formula: str) -> Signal:
    return formula_signal(formula, -1, 1, 81)


def _levelled(target: Target, step: RemezStep, role: Role = Role.CANDIDATE) -> Scene:
    scene, level = target.followed_by(step.polynomial, role), abs(step.level)
    x, y = target.x[[*step.reference]], target.y[[*step.reference]]
    scene.second.band(target.x[[0, -1]], -level, level, Role.TUBE)
    scene.main.points(x, y, Role.WITNESS)
    scene.second.points(x, y - step.polynomial(x), Role.WITNESS)
    scene.show("E", level, 3)
    return scene


def _with_reference(target: Target, step: RemezStep) -> Scene:
    scene = target.scene()
    scene.main.points(target.x[[*step.reference]], target.y[[*step.reference]], Role.WITNESS)
    return scene


def _with_worst(target: Target, step: RemezStep) -> Scene:
    scene, errors = _levelled(target, step), target.y - step.polynomial(target.x)
    worst = np.abs(errors).argmax()
    scene.second.points(target.x[worst], errors[worst], Role.VIOLATION)
    return scene


def _by_hand(target: Target, steps: Sequence[RemezStep]) -> Figure:
    x, y, first, last = target.x, target.y, steps[0], steps[-1]
    count, step = len(first.reference), float(np.ptp(x)) / (len(x) - 1)
    names = [f"point{i}" for i in range(count)]
    powers = chebvander(np.linspace(-1, 1, len(x)), count - 2)

    def measure(state: State) -> float:
        chosen = [round((state[name] - x[0]) / step) for name in names]
        equations = np.column_stack([powers[chosen], (-1.0) ** np.arange(count)])
        return float(np.abs(y - powers @ np.linalg.solve(equations, y[chosen])[:-1]).max())

    grips = {
        name: Grip(
            f"Point {i + 1} of the reference",
            Span(x[first.reference[i]], x[i], x[i - count], step),
            0,
            view=1,
            role=Role.WITNESS,
            after=names[i - 1] if i else "",
        )
        for i, name in enumerate(names)
    }
    par, rounding = min(last.worst_errors), 1e-12 * np.abs(y).max()
    task = Task(
        script="level",
        handles=grips,
        answer=dict(zip(names, x[[*last.reference]], strict=True)),
        measure=measure,
        data={"x": x, "y": y, "par": par, "goal": _CLOSE_ENOUGH * par + rounding}
        | {"rounding": rounding},
    )
    return Figure(target.scene(), values={"points": count, "degree": count - 2}, task=task)


def _your_own(formula: str, degree: int) -> Figure:
    signal = signal_of(formula)
    x, y = signal.x, signal.y
    steps = trace("remez", x, y, degree=degree)[:]
    most = 1.5 * max(steps[-1].worst_errors[0], 1e-12 * np.abs(y).max()) or 1.0
    axes = Axes(Scale("x", -1.08, 1.08), Scale.around("f(x)", y, pad=0.2))
    figure = _by_hand(Target(x, y, axes, Scale("error", -most, most)), steps)
    return replace(figure, controls=("formula", "degree"))


def _proof(target: Target, best: RemezStep) -> Figure:
    x = target.x[[*best.reference]]
    errors = target.y[[*best.reference]] - best.polynomial(x)
    scenes = [_levelled(target, best, Role.FIT)]
    for _ in range(2):
        scene = Scene(
            [Axes(target.axes.x, Scale("change to the cubic", -1.3, 1.3, ticks={0: "0"}))]
        )
        scene.main.levels(0, Role.MUTED)
        scene.main.arrows((x, 0), (x, np.sign(errors)), Role.WITNESS)
        scene.main.labels(
            x, np.sign(errors), ["up" if e > 0 else "down" for e in errors], Role.WITNESS
        )
        scenes.append(scene)
    turns = np.arange(len(x))
    wave = np.sign(errors[0]) * np.cos(np.pi * np.interp(target.x, x, turns))
    scenes[-1].main.curve(target.x, wave, Role.RIVAL)
    scenes[-1].main.points((x[1:] + x[:-1]) / 2, 0, Role.VIOLATION)
    return Figure(scenes)


def _on_paper() -> Figure:
    x = np.linspace(0, 2, 41)
    axes = Axes(Scale("x", -0.1, 2.1), Scale("f(x)", -0.9, 4.4))
    target = Target(x, x**2, axes, Scale("error", -0.8, 0.8))
    best = trace("remez", x, x**2, degree=1)[-1]
    solved = target.followed_by(best.polynomial, Role.FIT)
    scenes = [_with_reference(target, best), solved, _levelled(target, best, Role.FIT)]
    solved.main.points(x[[*best.reference]], target.y[[*best.reference]], Role.WITNESS)
    return Figure(scenes, values={"E": abs(best.level)})


def _check() -> Figure:
    x, touches = np.linspace(-1, 1, 201), np.cos(np.linspace(0, np.pi, 5))
    error = Chebyshev.basis(4)
    scene = Scene(
        [Axes(Scale("x", -1.08, 1.08), Scale("error", -1.5, 1.5, ticks={-1: "−E", 0: "0", 1: "E"}))]
    )
    scene.main.band([-1, 1], -1, 1, Role.TUBE)
    scene.main.curve(x, error(x), Role.CANDIDATE)
    scene.main.points(touches, error(touches), Role.WITNESS)
    choices = {"yes": "Yes", "short": "No: too few touches", "sides": "No: wrong sides"}
    return Figure(scene, task=quiz("Is it the best?", choices, right="short"))


def _keep() -> Figure:
    x, y = thermistor.curve()
    pins = 2
    while thermistor_error(chebyshev_points(pins, x[0], x[-1])) > thermistor.TOLERANCE:
        pins += 1
    results = (trace("remez", x, y, degree=degree).result for degree in range(pins - 1, 0, -1))
    *_, best = takewhile(lambda each: each.error <= thermistor.TOLERANCE, results)
    target = thermistor_target(np.linspace(x[0], x[-1], 400), 1.3 * thermistor.TOLERANCE)
    scene, touches = target.followed_by(best.polynomial, Role.FIT), [*best.reference]
    scene.second.band(x[[0, -1]], -thermistor.TOLERANCE, thermistor.TOLERANCE, Role.TUBE)
    scene.second.points(x[touches], y[touches] - best.polynomial(x[touches]), Role.WITNESS)
    values = {"pins": pins, "coefficients": len(touches) - 1, "tolerance": thermistor.TOLERANCE}
    return Figure(scene, values=values)


@cache
def _thermistor_figures() -> dict[str, Figure]:
    """Those that the reader's formula leaves as they are."""
    target = thermistor_target(np.arange(200.0, 3801.0, 50.0), 10.5)
    steps = trace("remez", target.x, target.y, degree=_CUBIC)[:]
    rounds = [step for step in steps if step.milestone]
    pins = chebyshev_points(_CUBIC + 1, *target.x[[0, -1]])
    pinned = target.followed_by(through(thermistor.at, pins))
    pinned.main.points(pins, thermistor.at(pins), Role.STRUCTURE)
    pinned.second.points(pins, 0, Role.STRUCTURE)
    swaps = [_with_worst(target, step) for step in rounds[:3]]
    done = _levelled(target, steps[-1], Role.FIT)
    return {
        "job": Figure(pinned),
        "reference": Figure(
            [_with_reference(target, steps[0]), _levelled(target, steps[0]), swaps[0]]
        ),
        "by_hand": _by_hand(target, steps),
        "proof": _proof(target, steps[-1]),
        "on_paper": _on_paper(),
        "check": _check(),
        "swaps": Figure([*swaps, done], values={"swaps": len(rounds) - 2}),
        "keep": _keep(),
    }


def figures(formula: str, degree: int) -> dict[str, Figure]:
    return {**_thermistor_figures(), "your_own": _your_own(formula, degree)}
