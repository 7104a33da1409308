"""The parts of the lesson on Deville's first search: level a triplet, then test its line."""

from itertools import combinations

import numpy as np

import sample_signals
from algorithms import fit
from explorer.learn.lessons.figures.bars import Channels
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Picks, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_THREE = [1, 3, 5]
_LOPSIDED = Channels(np.array([3, 5.5, 0, 0, 5]), np.array([0.5, 4, 1, 1, 1]), 0.6, 6.8)


def _job(tuner: Channels) -> Figure:
    line = 2.4 + 0.7 * tuner.x
    errors = np.abs(tuner.errors(line))
    weighted = tuner.scene()
    plain = Scene([Axes(tuner.across, weighted.main.axes.y)])
    for scene in (plain, weighted):
        scene.main.line(0, line[0], line[1] - line[0], Role.CANDIDATE)
    weighted.main.segments((2, tuner.y[2]), (2, line[2]), Role.FOCUS)
    values = {"off": errors[2] / tuner.w[2], "counts": errors[2]}
    scenes = [plain, weighted, tuner.draw(tuner.scene(), line, errors.max())]
    return Figure(scenes, tuner.samples, values=values)


def _three_alone(tuner: Channels, *lower: Axes, three: list[int] = _THREE) -> Scene:
    scene = tuner.scene(*lower, only=three)
    scene.main.points(three, tuner.y[three], Role.SAMPLE)
    scene.main.labels(three, tuner.y[three], [f"P{i}" for i in three], side="right")
    return scene


def _level(tuner: Channels) -> Figure:
    (first, _, last), (line, par) = _THREE, tuner.levelled(*_THREE)

    def measure(state: State) -> float:
        heights = np.interp(tuner.x, [first, last], [state["left"], state["right"]])
        return float(np.abs(tuner.errors(heights)[_THREE]).max())

    goal = round(1.12 * par, 2)
    task = Task(
        script="level",
        handles={
            "left": Grip("Your line at P1", first, Span(6, 1, 8, 0.05)),
            "right": Grip("Your line at P5", last, Span(4, 1, 8, 0.05)),
        },
        answer={"left": line[first], "right": line[last]},
        measure=measure,
        data={name: column[_THREE] for name, column in tuner.data.items()}
        | {"goal": goal, "par": par},
    )
    errors = Axes(tuner.across, Scale("weighted error", -3.2, 3.2), height=0.55)
    return Figure(_three_alone(tuner, errors), values={"goal": goal}, task=task)


def _formula(tuner: Channels, three: list[int]) -> Figure:
    """The line leaves the outer two samples as E grows, until it meets the middle one's bar."""
    x, y, w = (column[three] for column in tuner.samples)
    outer, par = [0, 2], tuner.levelled(*three)[1]
    gap = np.interp(x[1], x[outer], y[outer]) - y[1]
    scenes = []
    for error in (0.0, par / 2, par):
        scene, reach = _three_alone(tuner, three=three), np.sign(gap) * error / w
        ends = (y - reach)[outer]
        middle = np.interp(x[1], x[outer], ends)
        scene.main.curve(x[outer], y[outer], Role.MUTED)
        scene.main.error_bars(x, y, error / w)
        scene.main.line(x[0], ends[0], (ends[1] - ends[0]) / (x[2] - x[0]), Role.CANDIDATE)
        scene.main.segments((x[1], y[1] + reach[1]), (x[1], middle), Role.FOCUS)
        scenes.append(scene)
    scenes[-1].main.points(x, y, Role.WITNESS)
    moves = np.interp(x[1], x[outer], 1 / w[outer])
    return Figure(scenes, values={"gap": abs(gap), "moves": moves, "E": par})


def _check() -> Figure:
    three = Channels(np.array([7.0, 4.0, 7.0]), np.array([1.0, 0.5, 1.0]), 1.5, 8.5)
    scene = three.scene()
    scene.main.curve([0, 2], [7, 7], Role.MUTED)
    scene.main.segments((1, 4), (1, 7), Role.FOCUS)
    scene.main.labels(1, 5.5, "3 V", Role.FOCUS, side="right")
    solved = three.draw(three.scene(), *three.levelled(0, 1, 2))
    task = quiz("E is", {"right": "1", "half": "1.5", "times": "2", "all": "3"}, right="right")
    return Figure(scene, three.samples, task=task, solved=solved)


def _hunt(tuner: Channels, best: list[int]) -> Figure:
    lines = {each: tuner.levelled(*each) for each in combinations(range(len(tuner.y)), 3)}

    def measure(state: State) -> float:
        if len(state["three"]) < 3:
            return -1.0
        line, error = lines[tuple(sorted(state["three"]))]
        return float(np.sum(np.abs(tuner.errors(line)) > error + 1e-9))

    picks = Picks([f"P{i}" for i in range(len(tuner.y))], tuner.x, tuner.y, most=3, start=_THREE)
    table = {",".join(map(str, key)): [*line[:2], error] for key, (line, error) in lines.items()}
    task = Task(
        script="hunt",
        handles={"three": picks},
        answer={"three": best},
        measure=measure,
        data={**tuner.data, "lines": table},
    )
    return Figure(tuner.scene(), tuner.samples, task=task)


def figures() -> dict[str, Figure]:
    signal = sample_signals.load("uneven_bars")
    tuner = Channels(signal.y, np.asarray(signal.weights), -2, 10.5)
    best = fit(tuner.x, tuner.y, weights=tuner.w).witnesses.ravel().tolist()
    found = tuner.draw(tuner.scene(), *tuner.levelled(*best), Role.FIT)
    found.main.points(best, tuner.y[best], Role.WITNESS)
    return {
        "job": _job(tuner),
        "level": _level(Channels(tuner.y, tuner.w, 0.5, 8.5)),
        "formula": _formula(Channels(tuner.y, tuner.w, 2.1, 6.4), _THREE),
        "any": _formula(_LOPSIDED, [0, 1, 4]),
        "check": _check(),
        "hunt": _hunt(tuner, best),
        "keep": Figure(found, tuner.samples),
    }
