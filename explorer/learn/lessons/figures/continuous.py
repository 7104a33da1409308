"""The parts of the lesson on Deville's way to close the jumps."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

import sample_signals
from algorithms import fit, trace
from algorithms.arrays import Floats
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.lower_levels import LINE, Segment, fit_segment
from algorithms.stages.shared.partition_choice import knots_of
from algorithms.validation import check_samples
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_X = np.arange(9.0)
_Y = np.array([1.8, 3.1, 4.2, 5.1, 5.8, 4.4, 3.6, 3.4, 3.8])
_BREAK = 4


def _axes(size: int, low: float, high: float) -> list[Axes]:
    return [Axes(Scale("channel", -0.5, size - 0.5, whole=True), Scale("voltage (V)", low, high))]


_AXES = _axes(len(_X), 1, 7.3)


def _apart(
    axes: list[Axes], y: Floats, segments: Sequence[Segment], *, faint: bool = False
) -> Scene:
    """Each segment's own line; unless `faint`, with its error and the jumps."""
    scene = Scene(axes)
    starts, stops, firsts, lasts, errors = np.array(
        [(s.start, s.stop - 1, s.first, s.last, s.error) for s in segments]
    ).T
    scene.main.segments((starts, firsts), (stops, lasts), Role.STRUCTURE, thin=faint)
    shared = starts[1:].astype(int)
    scene.main.labels(shared, y[shared], [f"P{i}" for i in shared], side="right")
    if not faint:
        scene.main.segments((starts[1:], lasts[:-1]), (starts[1:], firsts[1:]), Role.VIOLATION)
        texts = [f"error {number(error, 2)}" for error in errors]
        scene.main.labels((starts + stops) / 2, axes[0].y.high, texts, Role.STRUCTURE, side="below")
    scene.show("apart", errors.max(), 2)
    return scene


def _join(scene: Scene, y: Floats, knots: ArrayLike, heights: ArrayLike) -> Scene:
    """Adds the joined fit, and marks its worst sample."""
    fitted = np.interp(np.arange(len(y)), np.asarray(knots), np.asarray(heights))
    worst = int(np.abs(y - fitted).argmax())
    scene.main.curve(knots, heights, Role.FIT)
    scene.main.points(knots, heights, Role.FIT)
    scene.main.segments((worst, y[worst]), (worst, fitted[worst]), Role.VIOLATION)
    scene.main.points(worst, y[worst], Role.VIOLATION)
    error = abs(y - fitted)[worst]
    scene.main.labels(worst, (y + fitted)[worst] / 2, number(error, 3), Role.VIOLATION)
    scene.show("worst", error, 3)
    return scene


def _by_hand(left: Segment, right: Segment) -> Figure:
    def measure(state: State) -> float:
        heights = left.first, state["knot"], right.last
        return float(np.abs(_Y - np.interp(_X, [0, _BREAK, _X[-1]], heights)).max())

    span = Span(6.4, 4, 6.8, 0.02)
    best = min(np.arange(span.low, span.high, span.step), key=lambda y: measure({"knot": y}))
    par = measure({"knot": best})
    goal = round(1.06 * par, 2)
    task = Task(
        script="close",
        handles={"knot": Grip("Height of the knot", _BREAK, span)},
        answer={"knot": best},
        measure=measure,
        data={"x": _X, "y": _Y, "at": _BREAK, "ends": [left.first, right.last]}
        | {"par": par, "goal": goal},
    )
    scene = _apart(_AXES, _Y, [left, right], faint=True)
    return Figure(scene, (_X, _Y), values={"goal": goal}, task=task)


def _check() -> Figure:
    y = np.array([6.5, 3.5, 3.0, 3.0, 3.5, 3.6, 4.4, 5.0, 6.1])
    samples = check_samples(_X, y, None)
    left, right = fit_segment(LINE, samples, 0, 5), fit_segment(LINE, samples, 4, 9)
    ends = {"left": left.last, "middle": (left.last + right.first) / 2, "right": right.first}
    choices = {key: f"{number(height, 2)} V" for key, height in ends.items()}
    solved = _apart(_AXES, y, [left, right], faint=True)
    _join(solved, y, [0, 4, 8], [left.first, left.last, right.last])
    task = quiz("The knot goes to", choices, right="left")
    return Figure(
        _apart(_AXES, y, [left, right]), (_X, y), values=choices, task=task, solved=solved
    )


def _whole_method() -> dict[str, Figure]:
    signal = sample_signals.load("wide_jumps")
    x, y = samples = signal.x, signal.y
    axes = _axes(len(x), -0.3, 8.6)
    once, each = (
        trace("continuous", x, y, segments=3, per_partition=on)[-1] for on in (False, True)
    )
    knots = knots_of(once.segments)
    ends, chosen = _apart(axes, y, once.segments), _apart(axes, y, once.segments)
    ends.main.points(knots[[0, -1]], y[[0, -1]], Role.FIT)
    ends.main.points(knots[[0, -1]], y[[0, -1]], Role.FOCUS)
    chosen.main.points(knots, once.ordinates, Role.FIT)
    chosen.main.points(knots[1:-1], once.ordinates[1:-1], Role.FOCUS)
    joined, other = (
        _join(_apart(axes, y, s.segments, faint=True), y, knots_of(s.segments), s.ordinates)
        for s in (once, each)
    )
    second = knots_of(each.segments)[2]
    best_knots = np.asarray(fit(x, y, segments=3, kind="continuous").knots)
    best = _join(Scene(axes), y, *best_knots.T)
    kept = _apart(axes, y, each.segments, faint=True)
    for draw in (kept.main.curve, kept.main.points):
        draw(knots_of(each.segments), each.ordinates, Role.FIT)
    return {
        "method": Figure([_apart(axes, y, once.segments), ends, chosen, joined], samples),
        "better": Figure([joined, other, best], samples, values={"second": f"P{second}"}),
        "keep": Figure(kept, samples),
    }


def figures() -> dict[str, Figure]:
    samples = check_samples(_X, _Y, None)
    left = fit_segment(LINE, samples, 0, _BREAK + 1)
    right = fit_segment(LINE, samples, _BREAK, len(_X))
    values = {"arrives": left.last, "leaves": right.first, "left": left.error, "right": right.error}
    either = [
        _join(_apart(_AXES, _Y, [left, right], faint=True), _Y, [0, _BREAK, _X[-1]], heights)
        for heights in ([left.first, knot, right.last] for knot in (left.last, right.first))
    ]
    return {
        "job": Figure(_apart(_AXES, _Y, [left, right]), (_X, _Y), values=values),
        "by_hand": _by_hand(left, right),
        "rule": Figure([_apart(_AXES, _Y, [left, right]), *either], (_X, _Y), values=values),
        "check": _check(),
        **_whole_method(),
    }
