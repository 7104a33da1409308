"""The parts of the lesson on how the error falls as segments are added."""

import math
from itertools import pairwise

import numpy as np

from algorithms import Fit, fit
from algorithms.arrays import Floats
from algorithms.solvers.assembly import fit_from_lines
from algorithms.validation import check_samples
from explorer.learn.lessons.figures.segment_marks import thermistor_scene
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Dial, Figure, Span, Task, quiz
from explorer.learn.model.scene import Role, Scene

_WIDTH = 32.0  # of the parabola y = x²: every doubling then has a whole error
_PARABOLA = Axes(Scale("x", -1.5, _WIDTH + 1.5), Scale("y", -220, 1100))
_RULER = -185.0  # the height at which a width is marked
_MOST, _ENOUGH = 12, 8  # segments on the dial, and those that finish its task
_SINE_DELTA = 0.01
_FINER = 4  # times the thermistor's tolerance
_POINTS = 17  # of one segment: odd, so that its middle is among them


def _equal_pieces(end: float, count: int) -> list[Floats]:
    return [np.linspace(a, b, _POINTS) for a, b in pairwise(np.linspace(0, end, count + 1))]


def _parabola(*more: Axes) -> Scene:
    scene, x = Scene([_PARABOLA, *more]), np.linspace(0, _WIDTH, 65)
    scene.main.curve(x, x**2, Role.SAMPLE)
    return scene


def _by_hand() -> Figure:
    def lines(count: int) -> list[tuple[float, ...]]:
        fits = [(x[0], x[-1], fit(x, x**2)) for x in _equal_pieces(_WIDTH, count)]
        return [(a, b, float(best(a)), float(best(b)), best.error) for a, b, best in fits]

    table = {count: lines(count) for count in range(1, _MOST + 1)}
    one, goal = table[1][0][-1], table[_ENOUGH][0][-1]
    task = Task(
        script="count",
        handles={"segments": Dial("Segments", Span(1, 1, _MOST, 1))},
        answer={"segments": _ENOUGH},
        measure=lambda state: (_WIDTH / state["segments"]) ** 2 / 8,
        data={"lines": table, "enough": _ENOUGH},
    )
    chart = Axes(
        Scale("segments", 0.4, _MOST + 0.6, whole=True), Scale("worst error", 0, 1.3 * one)
    )
    values = {"one": one, "goal": goal, "times": round(one / goal)}
    values |= {"two": table[2][0][-1], "four": table[4][0][-1]}
    return Figure(_parabola(chart), values=values, task=task)


def _sag() -> Figure:
    scenes = []
    for count, is_lowered in ((1, False), (1, True), (2, True)):
        scene, h = _parabola(), _WIDTH / count
        sag = h**2 / 4
        # Both halves are drawn from the start, so that one line glides into two.
        ends = np.array([0, _WIDTH / 2, _WIDTH])
        nodes = np.linspace(0, _WIDTH, count + 1)
        line = np.interp(ends, nodes, nodes**2) - is_lowered * sag / 2
        x = np.linspace(0, _WIDTH, 2 * count + 1) if is_lowered else ends[1:2]
        scene.main.curve(ends, line, Role.FIT)
        scene.main.segments((x, x**2), (x, np.interp(x, ends, line)), Role.VIOLATION)
        error = sag / 2 if is_lowered else sag
        scene.main.labels(h / 2, h**2 / 4, f"{error:g}", Role.VIOLATION, side="below")
        scene.main.error_bars([0, h], _RULER, 16, Role.STRUCTURE)
        scene.main.curve([0, h], _RULER, Role.STRUCTURE)
        scene.main.labels(h / 2, _RULER, f"h = {h:g}", Role.STRUCTURE, side="above")
        scene.show("h", h)
        scene.show("error", error, 3)
        scenes.append(scene)
    return Figure(scenes)


def _twice_the_bend() -> Scene:
    scene = Scene([Axes(_PARABOLA.x, Scale("y", 2 * _PARABOLA.y.low, 2 * _PARABOLA.y.high))])
    x = np.linspace(0, _WIDTH, 65)
    for factor, role in ((1, Role.SAMPLE), (2, Role.RIVAL)):
        y = factor * x**2
        best, peaks = fit(x, y), [0, len(x) // 2, -1]
        scene.main.curve(x, y, role)
        scene.main.curve(x, best(x), Role.FIT, thin=True)
        scene.main.segments((x[peaks], y[peaks]), (x[peaks], best(x[peaks])), Role.VIOLATION)
        text = f"f″ = {2 * factor}, E = {best.error:g}"
        scene.main.labels(x[-1], y[-1], text, role, side="left")
    return scene


def _sine() -> Figure:
    h = 4 * math.sqrt(_SINE_DELTA)
    count, across = math.ceil(math.pi / h), Scale("x", -0.1, math.pi + 0.1)
    errors = Axes(across, Scale("error", -1.5 * _SINE_DELTA, 1.5 * _SINE_DELTA), height=0.6)
    curve = Axes(across, Scale("sin x", -0.1, 1.15))
    one, many = Scene([curve]), Scene([curve, errors])
    x = np.linspace(0, math.pi, 65)
    for scene in (one, many):
        scene.main.curve(x, np.sin(x), Role.SAMPLE)
    one.main.points(math.pi / 2, 1, Role.FOCUS)
    one.main.labels(math.pi / 2, 1, "|f″| = 1", side="above")
    many.second.band([0, math.pi], -_SINE_DELTA, _SINE_DELTA, Role.TUBE)
    one.main.spans((math.pi - h) / 2, (math.pi + h) / 2, Role.STRUCTURE)
    pieces = [(x, fit(x, np.sin(x))) for x in _equal_pieces(math.pi, count)]
    many.main.walls([x[0] for x, _ in pieces[1:]], Role.FOCUS)
    for x, best in pieces:
        many.main.fit(best, x)
        many.second.curve(x, np.sin(x) - best(x), Role.FIT, thin=True)
    values = {"delta": _SINE_DELTA, "h": h, "ratio": math.pi / h, "count": count}
    values["worst"] = max(best.error for _, best in pieces)
    return Figure([_twice_the_bend(), one, many], values=values)


def _equally_wide(count: int) -> Fit:
    x, y = thermistor.curve()
    runs = np.array_split(np.arange(len(x)), count)
    lines = [fit(x[run], y[run]) for run in runs]
    heights, slopes = zip(*((line.y_starts[0], line.slopes[0]) for line in lines), strict=True)
    starts = [run[0] for run in runs]
    return fit_from_lines(check_samples(x, y, None), "disjoint", starts, heights, slopes)


def figures() -> dict[str, Figure]:
    delta = thermistor.TOLERANCE
    now, finer = (fit(*thermistor.curve(), delta=each) for each in (delta, delta / _FINER))
    count, even = now.n_segments, _equally_wide(now.n_segments)
    values = {"tolerance": delta, "finer": delta / _FINER, "now": count, "then": finer.n_segments}
    today = thermistor_scene(now, 1.5 * delta)
    better = thermistor_scene(finer, 1.5 * delta, delta / _FINER)
    factors = {"root": 2, "same": _FINER, "square": _FINER**2}
    task = quiz("It needs about", {key: f"{count * n}" for key, n in factors.items()}, "root")
    spaced = [thermistor_scene(each, 1.1 * even.error) for each in (even, now)]
    return {
        "job": Figure(today, values=values),
        "by_hand": _by_hand(),
        "sag": _sag(),
        "sine": _sine(),
        "spacing": Figure([*spaced, today], values=values),
        "check": Figure(today, values=values, task=task, solved=better),
        "keep": Figure(better, values=values),
    }
