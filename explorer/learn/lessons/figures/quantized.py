"""The parts of the lesson on Deville's way to whole numbers: round the knots, then do better."""

from collections.abc import Sequence

import numpy as np

from algorithms import trace
from algorithms.stages.deville.quantized import GridStep
from algorithms.stages.shared.captions import number
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task, quiz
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
        scene.main.labels(
            last.knots[knot], last.candidates[knot], texts, Role.STRUCTURE, side="right"
        )
    return scene


def _search(last: GridStep, searched: Sequence[GridStep]) -> Figure:
    knots, candidates = last.knots, np.array(last.candidates)
    scenes = [_candidates(last, searched[:count]) for count in (0, 1, 2, 3)]
    for knot in (1, 2):
        before, after = np.meshgrid(candidates[knot - 1], candidates[knot])
        if knot == 2:
            after = np.full_like(after, last.table[2])
        ways = (knots[knot - 1], before), (knots[knot], after)
        scenes[knot].main.segments(*ways, Role.CANDIDATE, thin=True)
    for knot in (1, 2, 3):
        scenes[knot].main.curve(knots[: knot + 1], last.table[: knot + 1], Role.FIT)
    own = slice(knots[1], knots[2] + 1)
    values = {
        "tables": candidates.shape[1] ** len(knots),
        "from": last.table[1],
        "to": last.table[2],
        "before": min(searched[0].reach),
        "own": np.abs(_Y - np.interp(_X, knots, last.table))[own].max(),
        "both": min(searched[1].reach),
        "par": last.error,
    }
    return Figure(scenes, (_X, _Y), named=False, values=values)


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
    steps = trace("quantized", _X, _Y, segments=3)
    last, searched = steps[-1], [step for step in steps if step.action == "search"]
    joined, rounded = _table(last.knots, last.joined, judged=False), np.rint(last.joined).tolist()
    return {
        "job": Figure([joined, _table(last.knots, rounded)], (_X, _Y)),
        "by_hand": _by_hand(last),
        "search": _search(last, searched),
        "check": _check(),
        "keep": Figure(_table(last.knots, last.table, judged=False), (_X, _Y)),
    }
