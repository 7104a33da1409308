"""Three scores for a line, and what one wrong sample does to the best line of each."""

from itertools import combinations

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.shared.exact import Line
from explorer.learn.lessons.figures.one_line import (
    best_line,
    draw_errors,
    draw_line,
    numbered,
    plain_axes,
    through,
)
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, Task, quiz
from explorer.learn.model.scene import Role, Scene

_ROLES = {"L1": Role.RIVAL, "L2": Role.LEAST_SQUARES, "L∞": Role.FIT}
_X = np.arange(2000.0, 2401.0, 50.0)
_NOISE = np.array([0.05, -0.08, 0.03, 0.07, 0, -0.05, 0.08, -0.06, 0.02])
_AXES = Axes(Scale(thermistor.X_LABEL, 1975, 2425), Scale(thermistor.Y_LABEL, 15, 31))
_OUTLIER, _SLIP, _GOAL = 4, 6.0, 2.0


def best_lines(x: Floats, y: Floats) -> dict[str, Line]:
    # Some best L1 line passes through two samples.
    pairs = (through((x, y), *pair) for pair in combinations(range(len(x)), 2))
    slope, value = np.polyfit(x - x[0], y, 1)
    return {
        "L1": min(pairs, key=lambda line: float(np.abs(y - line(x)).sum())),
        "L2": Line(x[0], value, slope),
        "L∞": best_line(x, y)[0],
    }


def _measured(slip: float) -> Floats:
    return (thermistor.at(_X) + _NOISE).round(1) + slip * (np.arange(len(_X)) == _OUTLIER)


def _pulls(slip: float) -> dict[str, float]:
    """How far the outlier moves each line, under itself."""
    before, after = (best_lines(_X, _measured(each)) for each in (0, slip))
    return {name: round(abs((after[name](_X) - before[name](_X))[_OUTLIER]), 2) for name in _ROLES}


def _bench(slip: float, *shown: str) -> Scene:
    """All samples but the outlier are the figure's own."""
    scene, y = Scene([_AXES]), _measured(slip)
    for name, line in best_lines(_X, y).items():
        if name in shown:
            draw_line(scene.main, line, _ROLES[name], name)
    scene.main.points(_X[_OUTLIER], y[_OUTLIER], Role.VIOLATION if slip else Role.SAMPLE)
    if slip:
        scene.main.labels(_X[_OUTLIER], y[_OUTLIER], "outlier", Role.VIOLATION)
    return scene


def _scores() -> Figure:
    line, errors = Line(0, 3, 1), np.array([1, -2, 1, 4, -1])
    x, y = numbered(*line(np.arange(5)) + errors)
    main, sizes = plain_axes((x, y), 0, 11.5), np.abs(errors)
    shares = Axes(main.x, Scale("share", 0, 21), "What each sample adds to the score")
    scenes = []
    for role, share in zip(_ROLES.values(), (sizes, sizes**2, sizes * (sizes == 4)), strict=True):
        scenes.append(scene := Scene([main, shares]))
        draw_line(scene.main, line, Role.CANDIDATE)
        scene.main.segments((x, y), (x, line(x)), Role.SAMPLE)
        scene.main.labels(x, y - errors / 2, [*map(str, sizes)], side="right")
        scene.second.bars(x, share, role)
        scene.second.labels(x, share, [*map(str, share)], side="above")
        scene.show("terms", " + ".join(map(str, share)))
        scene.show("score", share.sum())
    return Figure(scenes, (x, y))


def _by_hand(others: tuple[Floats, Floats]) -> Figure:
    start, step = _measured(0)[_OUTLIER], 0.25
    slips = np.arange(-_SLIP, _SLIP + 2 + step, step)
    task = Task(
        script="outlier",
        handles={
            "height": Grip(
                "The wrong sample",
                _X[_OUTLIER],
                Span(start, start + slips[0], start + slips[-1], step),
                role=Role.VIOLATION,
            )
        },
        answer={"height": start + _SLIP},
        measure=lambda state: _pulls(state["height"] - start)["L∞"],
        data={
            "x": _X[[0, _OUTLIER, -1]],
            "slips": slips,
            "start": start,
            "goal": _GOAL,
            "roles": _ROLES,
            "heights": [
                {name: line(_X[[0, _OUTLIER, -1]]) for name, line in lines.items()}
                for lines in (best_lines(_X, _measured(slip)) for slip in slips)
            ],
        },
    )
    rows = Scale("", 2.6, -0.6, ticks=dict(enumerate(_ROLES)))
    moved = Axes(Scale("°C", 0, 4.6), rows, "How far each line has moved", height=0.45)
    return Figure(Scene([_AXES, moved]), others, named=False, values={"goal": _GOAL}, task=task)


def _exact() -> tuple[Figure, Figure]:
    x = np.arange(300.0, 1901.0, 200.0)
    y = thermistor.at(x)
    axes = Axes(Scale(thermistor.X_LABEL, 200, 2000), Scale(thermistor.Y_LABEL, 5, 105))
    scenes, lines = [], best_lines(x, y)
    for count, line in enumerate(lines.values(), 1):
        scenes.append(scene := Scene([axes]))
        for name in [*lines][:count]:
            draw_line(scene.main, lines[name], _ROLES[name], name)
        sizes = np.abs(y - line(x))
        worst = np.isclose(sizes, sizes.max())
        draw_errors(scene.main, line, x[worst], y[worst], Role.VIOLATION)
        scene.show("worst", sizes.max(), 3)
    return Figure(scenes, (x, y)), Figure(scenes[-1], (x, y))


def _check() -> Figure:
    x = np.arange(20.0)
    y = 80 - 2.5 * x + np.sin(x * x) + 30 * (x == 14) + 42 * (x == 18)
    axes = [Axes(Scale("hours", -1, 20), Scale("level (cm)", 20, 104))]
    solved = Scene(axes)
    for name, line in best_lines(x, y).items():
        draw_line(solved.main, line, _ROLES[name], name)
    task = quiz("Fit the line by", {"l1": "L1", "l2": "L2", "minimax": "L∞"}, right="l1")
    return Figure(Scene(axes), (x, y), named=False, task=task, solved=solved)


def figures() -> dict[str, Figure]:
    others = np.delete(_X, _OUTLIER), np.delete(_measured(0), _OUTLIER)
    pulls = [_bench(_SLIP, *[*_ROLES][first:]) for first in (2, 1, 0)]
    for scene, pull in zip(pulls, reversed(_pulls(_SLIP).values()), strict=True):
        scene.show("pull", pull, 1 + (pull > 0.1))
    exact, keep = _exact()
    values = {"slip": _SLIP}
    return {
        "bench": Figure([_bench(0), _bench(_SLIP)], others, named=False, values=values),
        "scores": _scores(),
        "by_hand": _by_hand(others),
        "why": Figure(pulls, others, named=False, values=values),
        "exact": exact,
        "check": _check(),
        "keep": keep,
    }
