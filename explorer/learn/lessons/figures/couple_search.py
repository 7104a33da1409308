"""The parts of the lesson on Deville's second search: slide a line off a chord."""

from dataclasses import replace

import numpy as np

from algorithms import fit
from algorithms.arrays import Floats
from explorer.learn.lessons.figures.bars import Channels
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Dial, Figure, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

# The couple is P0 and P4, both of weight 1, so the line sinks by E everywhere.
_CHORD = 5 + 0.25 * np.arange(6)
_DEPTHS = np.array([0, 0.8, 3, 0.75, 0, 3.5])
_WEIGHTS = np.array([1, 1, 0.5, 2, 1, 1])
_FIVE = Channels((_CHORD - _DEPTHS)[:5], _WEIGHTS[:5], 0, 8.4)
_HIGHEST_E = 2.0


def _stay(depth: float, weight: float) -> tuple[float, float]:
    """The E at which the line enters a bar, and that at which it leaves."""
    return depth / (1 + 1 / weight), depth / (1 - 1 / weight) if weight > 1 else np.inf


def _with_chord(tuner: Channels, *lower: Axes, couple: tuple[int, int] = (0, 4)) -> Scene:
    scene, ends = tuner.scene(*lower), (couple, tuner.y[[*couple]])
    scene.main.curve(*ends, Role.MUTED)
    scene.main.points(*ends, Role.FOCUS)
    return scene


def _slid(tuner: Channels, error: float, *lower: Axes) -> Scene:
    return tuner.draw(_with_chord(tuner, *lower), _CHORD[: len(tuner.y)] - error, error)


def _slide(par: float) -> Figure:
    def measure(state: State) -> float:
        errors = _FIVE.errors(_CHORD[:5] - state["E"])
        return float(np.sum(np.abs(errors) > state["E"] + 1e-9))

    task = Task(
        script="slide",
        handles={"E": Dial("E", Span(0.1, 0, _HIGHEST_E, 0.05))},
        answer={"E": par},
        measure=measure,
        data={**_FIVE.data, "par": par},
    )
    return Figure(_with_chord(_FIVE), _FIVE.samples, task=task)


def _race() -> Figure:
    entry, leaving = _stay(_DEPTHS[3], _WEIGHTS[3])
    close = replace(_FIVE, lowest=3.3, highest=6.3)
    whole = close.scene(only=[3]).main.axes
    scenes = []
    for error in (0.15, entry, leaving, 1.9):
        scene = Scene([replace(whole, x=replace(whole.x, low=2.2, high=3.8))])
        scene.main.curve([0, 4], _FIVE.y[[0, 4]], Role.MUTED)
        scenes.append(close.draw(scene, _CHORD[:5] - error, error, only=[3]))
        scene.main.labels(3.5, 5.875, "chord", Role.MUTED, side="above")
        scene.main.labels(
            3.5, 5.875 - error, f"line at E = {error:g}", Role.CANDIDATE, side="below"
        )
    return Figure(scenes, _FIVE.samples, values={"depth": _DEPTHS[3]})


def _stays(depths: Floats, error: float, *, marked: bool) -> Scene:
    """With a column under each inner sample: the E for which the line is in its bar."""
    tuner, inner = replace(_FIVE, y=(_CHORD - depths)[:5]), np.arange(1, 4)
    scene = _slid(tuner, error, Axes(tuner.across, Scale("E", -0.2, 2.4), height=1))
    scene.main.points(tuner.x, tuner.y, Role.SAMPLE)
    scene.main.labels(tuner.x, tuner.y, [f"P{i}" for i in range(5)], side="right")
    entries, exits = np.array([_stay(depths[i], _WEIGHTS[i]) for i in inner]).T
    tops = np.minimum(exits, _HIGHEST_E)
    scene.second.boxes((inner - 0.12, entries), (inner + 0.12, tops), Role.STRUCTURE, style="solid")
    spans = [
        f"{entry:.2g} to {leaving:.2g}" if leaving < np.inf else f"from {entry:.2g} on"
        for entry, leaving in zip(entries, exits, strict=True)
    ]
    scene.second.labels(inner, entries, spans, Role.STRUCTURE, side="below")
    scene.second.labels(inner, _HIGHEST_E, [f"F = {w:g}" for w in _WEIGHTS[inner]], side="above")
    if marked:
        for name, level, role in (
            ("last entry", entries.max(), Role.WITNESS),
            ("first exit", exits.min(), Role.RIVAL),
        ):
            scene.second.levels(level, role)
            scene.second.labels(0, level, name, role, side="above")
    scene.show("entry", entries.max(), 3)
    scene.show("exit", exits.min(), 3)
    return scene


def _wrong_side() -> Figure:
    height = 1.5
    y = _FIVE.y.copy()
    y[3] = _CHORD[3] + height
    heavy = Channels(y, _FIVE.w, -0.9, 10.8)
    light = replace(heavy, w=np.array([1, 1, 0.5, 0.5, 1]))
    caught = _slid(light, height / (1 / light.w[3] - 1))
    caught.main.points(3, y[3], Role.RIVAL)
    return Figure([_slid(heavy, 1), _slid(heavy, 1.5), caught], (heavy.x, y))


def _check() -> Figure:
    tuner = Channels(_CHORD[:4] - np.array([0, 0.5, 4, 0]), np.array([1.0, 2, 1, 1]), -0.8, 8.4)
    scene = _with_chord(tuner, couple=(0, 3))
    solved = tuner.draw(_with_chord(tuner, couple=(0, 3)), _CHORD[:4] - 2, 2)
    choices = {"one": "Yes, at E = 1", "two": "Yes, at E = 2", "none": "No"}
    task = quiz("Can it pass both bars?", choices, right="none")
    return Figure(scene, tuner.samples, task=task, solved=solved)


def figures() -> dict[str, Figure]:
    par = _FIVE.levelled(0, 2, 4)[1]
    six = Channels(_CHORD - _DEPTHS, _WEIGHTS, -1, 8.6)
    i, j, k = fit(six.x, six.y, weights=six.w).witnesses.ravel().tolist()
    best = six.draw(_with_chord(six, couple=(i, k)), *six.levelled(i, j, k), Role.FIT)
    best.main.points(j, six.y[j], Role.WITNESS)
    nearer = np.where(np.arange(6) == 3, 0.3, _DEPTHS)
    stays = [_stays(_DEPTHS, par, marked=False), _stays(_DEPTHS, par, marked=True)]
    names = {"first": f"P{i}", "middle": f"P{j}", "last": f"P{k}"}
    return {
        "job": Figure(_with_chord(_FIVE), _FIVE.samples),
        "slide": _slide(par),
        "race": _race(),
        "stays": Figure([*stays, _stays(nearer, par, marked=True)]),
        "check": _check(),
        "wrong_side": _wrong_side(),
        "outside": Figure([_slid(six, par), best], six.samples, values=names),
        "keep": Figure(best, six.samples),
    }
