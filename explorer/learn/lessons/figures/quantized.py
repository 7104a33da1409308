"""The parts of the lesson on Deville's way to whole numbers: round the knots, then do better."""

from collections.abc import Sequence

import numpy as np

from algorithms import trace
from algorithms.arrays import Floats
from algorithms.stages.deville.quantized import GridStep
from algorithms.stages.shared.captions import number
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Link, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_X = np.arange(13.0)
_Y = np.array([1.0, 1.4, 1.4, 1.6, 2.2, 3.1, 3.6, 4.6, 5.6, 5.9, 6.1, 6.1, 6.4])
_AXES = Axes(Scale("channel", -0.5, 13.2, whole=True), Scale("voltage (V)", -0.4, 7.6, whole=True))


def _levels() -> Scene:
    scene = Scene([_AXES])
    scene.main.levels(np.arange(8), Role.MUTED)
    return scene


def _table(knots: Sequence[int], heights: Sequence[float], *, judged: bool = True) -> Scene:
    scene, fitted = _levels(), np.interp(_X, knots, heights)
    worst = int(np.abs(_Y - fitted).argmax())
    scene.main.curve(knots, heights, Role.FIT)
    scene.main.points(knots, heights, Role.FIT)
    if judged:
        scene.main.segments((worst, _Y[worst]), (worst, fitted[worst]), Role.VIOLATION)
        scene.main.points(worst, _Y[worst], Role.VIOLATION)
    scene.show("worst", abs(_Y - fitted)[worst], 2)
    scene.show("sample", f"P{worst}")
    scene.show("heights", ", ".join(map(number, heights)))
    return scene


def _by_hand(last: GridStep) -> Figure:
    names = [f"knot{order}" for order in range(len(last.knots))]

    def measure(state: State) -> float:
        return float(np.abs(_Y - np.interp(_X, last.knots, [state[n] for n in names])).max())

    grips = {
        name: Grip(f"Knot at P{knot}", knot, Span(round(height), 0, 7, 1))
        for name, knot, height in zip(names, last.knots, last.joined, strict=True)
    }
    task = Task(
        script="table",
        handles=grips,
        answer=dict(zip(names, last.table, strict=True)),
        measure=measure,
        data={"x": _X, "y": _Y, "knots": last.knots, "par": last.error},
    )
    values = {"rounded": last.rounded_error, "par": last.error, "third": last.joined[2]}
    return Figure(_levels(), (_X, _Y), values=values, task=task)


def _candidates(last: GridStep, searched: Sequence[GridStep]) -> Scene:
    """Each knot's candidates; those of the knots searched so far, with their numbers."""
    scene = Scene([_AXES])
    scene.main.points(np.array(last.knots)[:, None], last.candidates, Role.CANDIDATE)
    for knot, step in enumerate(searched, 1):
        texts = [number(error, 2) for error in step.reach]
        scene.main.labels(last.knots[knot], last.candidates[knot], texts, Role.STRUCTURE)
    return scene


def _kept(last: GridStep, searched: Sequence[GridStep]) -> Scene:
    scene, count = _candidates(last, searched), len(searched) + 1
    scene.main.curve(last.knots[:count], last.table[:count], Role.FIT)
    return scene


def _ways_in(last: GridStep, searched: Sequence[GridStep]) -> tuple[Scene, Floats]:
    """The segments to the next knot's best candidate, and the error of each."""
    scene, knot = _candidates(last, searched), len(searched) + 1
    (start, stop), end = last.knots[knot - 1 : knot + 1], last.table[knot]
    starts, own = np.array(last.candidates[knot - 1]), slice(start, stop + 1)
    lines = np.linspace(starts, end, stop + 1 - start, axis=1)
    errors = np.abs(_Y[own] - lines).max(axis=1)
    scene.main.segments((start, starts), (stop, end), Role.CANDIDATE, thin=True)
    scene.main.points(stop, end, Role.FOCUS)
    texts = [number(error, 2) for error in errors]
    at = 0.35
    scene.main.labels(
        start + at * (stop - start), starts + at * (end - starts), texts, Role.CANDIDATE
    )
    return scene, errors


def _search(last: GridStep, searched: Sequence[GridStep]) -> dict[str, Figure]:
    (second, _), (third, own) = _ways_in(last, []), _ways_in(last, searched[:1])
    highest, middle, lowest = (number(e, 2) for e in np.maximum(searched[0].reach, own)[::-1])
    values = {
        "tables": len(last.candidates[0]) ** len(last.knots),
        "least": min(searched[0].reach),
        "ways": f"{highest}, {middle} and {lowest}",
        "par": last.error,
        "heights": ", ".join(map(number, last.table)),
    }
    scenes = {
        "search": [_candidates(last, []), second, _kept(last, searched[:1])],
        "forward": [third, _kept(last, searched[:2]), _kept(last, searched)],
    }
    return {key: Figure(each, (_X, _Y), named=False, values=values) for key, each in scenes.items()}


def _check() -> Figure:
    levels, so_far, own = np.array([5, 4, 3]), (0.7, 0.2, 0.5), (0.1, 0.9, 0.4)
    names = Scale("", -0.35, 1.25, ticks={0: "one knot", 1: "the next"})
    scene = Scene([Axes(names, Scale("voltage (V)", 2.5, 5.5, whole=True))])
    scene.main.segments((0, levels), (1, 4), Role.CANDIDATE, thin=True)
    scene.main.points([0, 0, 0, 1], [*levels, 4], Role.CANDIDATE)
    scene.main.points(1, 4, Role.FOCUS)
    scene.main.labels(0, levels, [*map(str, so_far)], Role.STRUCTURE, side="left")
    scene.main.labels(0.4, 0.6 * levels + 1.6, [*map(str, own)], Role.CANDIDATE, side="above")
    choices = {"segment": "0.1", "before": "0.2", "right": "0.5", "sum": "0.8"}
    return Figure(scene, task=quiz("Its number is", choices, right="right"))


def figures() -> dict[str, Figure]:
    steps: list[GridStep] = [*trace("quantized", _X, _Y, segments=3)]
    last, searched = steps[-1], [step for step in steps if step.action == "search"]
    joined, rounded = _table(last.knots, last.joined, judged=False), np.rint(last.joined).tolist()
    best = _table(last.knots, last.table, judged=False)
    return {
        "job": Figure([joined, _table(last.knots, rounded)], (_X, _Y)),
        "by_hand": _by_hand(last),
        **_search(last, searched),
        "check": _check(),
        "keep": Figure(best, (_X, _Y), offers=[Link("Make a table of your own in Tune", "./")]),
    }
