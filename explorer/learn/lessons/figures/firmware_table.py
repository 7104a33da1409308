"""The parts of the lesson on the thermistor's table. Every error is that of the exported C."""

import re
from itertools import pairwise

import numpy as np

import sample_signals
from algorithms import Fit, fit
from algorithms.arrays import Floats, Indices
from algorithms.solvers.assembly import fit_from_knots
from algorithms.stages.shared.captions import number
from algorithms.validation import check_samples
from explorer.exports import export, table_bytes
from explorer.exports.c_integers import lookup_errors
from explorer.learn.lessons.figures.segment_marks import (
    THERMISTOR,
    error_axes,
    thermistor_scene,
    thinned,
)
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Download, Figure, Grip, Link, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_STEP, _COARSE_STEP = 0.01, 0.1  # °C
_KNOTS = thermistor.FLASH_BYTES // 4  # two 16-bit numbers each
# A knot leaves the curve by no more, so a segment that is too wide does not spoil its neighbours.
_MOST_SHIFT = 0.9 * thermistor.TOLERANCE
_GRIP_STEP = 0.5  # °C
_GRIP_ROWS = (0.02, 0.045)  # neighbours take turns, so that a finger can tell them apart
_READING = 1100  # the one that is looked up
_ERROR_TICKS = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0)
_BARS = Axes(
    Scale(thermistor.Y_LABEL, -33, 114),
    Scale("worst error (°C)", 0.015, 9, log=True, ticks={at: f"{at:g}" for at in _ERROR_TICKS}),
)


def _signal() -> sample_signals.Signal:
    return sample_signals.load("thermistor")


def _errors(table: Fit) -> Floats:
    return lookup_errors(table, _signal())


def _c(table: Fit) -> str:
    return export(table, _signal(), "c", name="thermistor")


def _c_to_fill(table: Fit) -> str:
    """The C, with a slot for each thing that the reader's knots change."""
    text = _c(table)
    for place, filling in (
        (r"\d+ integer segments.*", "{{count}} integer segments, with knots placed by hand."),
        (r"(?<=takes )\d+", "{{bytes}}"),
        (r"(?<=rounding included: ).*\n.*", "{{exact}}"),
        (r"(?<=_SEGMENTS \()\d+", "{{count}}"),
        (r"(thermistor_([xy])\[.* = {\s+)[^}]*", r"\1{{\2s}}\n"),
        (r"(x <= .*\s+return ).*", r"\1{{firstY}};"),
        (r"(x >= .*\s+return ).*", r"\1{{lastY}};"),
    ):
        text, count = re.subn(place, filling, text)
        assert count, place
    return text


def _table_at(knots: Indices) -> Fit:
    """Each knot leaves the curve by the mean of what would centre its segments' errors."""
    x, y = thermistor.curve()
    gaps = y - np.interp(x, x[knots], y[knots])
    centres = [(gaps[a : b + 1].max() + gaps[a : b + 1].min()) / 2 for a, b in pairwise(knots)]
    shifts = np.add([centres[0], *centres], [*centres, centres[-1]]) / 2
    levels = np.floor((y[knots] + shifts.clip(-_MOST_SHIFT, _MOST_SHIFT)) / _STEP + 0.5)
    samples = check_samples(_signal().x, y, None)
    return fit_from_knots(samples, "integer", samples.x[knots], levels * _STEP, y_step=_STEP)


def _readers_table(state: State) -> Fit:
    """The table whose inner knots are at the readings nearest to these temperatures."""
    y = thermistor.curve()[1]
    nearest = [np.abs(y - float(temperature)).argmin() for temperature in state.values()]
    return _table_at(np.unique([0, *nearest, len(y) - 1]))


def _scene(table: Fit, reach: float = 0.0) -> Scene:
    scene = thermistor_scene(table, reach)
    scene.show("worst", _errors(table).max(), 3)
    scene.show("bytes", table_bytes(table))
    return scene


def _by_hand(even: Fit, best: Fit) -> Figure:
    x, y = thermistor.curve()

    def state_of(table: Fit) -> dict[str, float]:
        return {f"knot{i}": float(each) for i, each in enumerate(y[table.starts[:0:-1]], 2)}

    low, high = float(np.ceil(y.min())), float(np.floor(y.max()))
    task = Task(
        script="place",
        handles={
            name: Grip(f"Knot {i}", Span(start, low, high, _GRIP_STEP), _GRIP_ROWS[i % 2])
            for i, (name, start) in enumerate(state_of(even).items(), 2)
        },
        answer=state_of(best),
        measure=lambda state: float(_errors(_readers_table(state)).max()),
        data={
            "first": x[0],
            "y": y.round(8),
            "step": _STEP,
            "mostShift": _MOST_SHIFT,
            "tolerance": thermistor.TOLERANCE,
        },
    )
    curve = Axes(_BARS.x, Scale(thermistor.X_LABEL, -200, 4300), height=0.5)
    scene = Scene([_BARS, curve])
    scene.main.levels(thermistor.TOLERANCE, Role.TUBE)
    scene.second.curve(*thinned(y, x), Role.SAMPLE)
    values = {"tolerance": thermistor.TOLERANCE, "par": _errors(best).max()}
    offer = Download("Download your table as C", "thermistor.h", _c_to_fill(best))
    return Figure(scene, values=values, task=task, offers=[offer])


def _lookup(table: Fit) -> Figure:
    x, y = thermistor.curve()
    assert table.knots is not None
    after = int(np.searchsorted(table.knots[:, 0], _READING))
    across, up = table.knots[after - 1 : after + 1].T
    (x0, x1), (y0, y1) = across.astype(int).tolist(), np.rint(up / _STEP).astype(int).tolist()
    found = round(y0 + (y1 - y0) * (_READING - x0) / (x1 - x0))
    near = Axes(
        Scale.around(THERMISTOR.x.label, across, pad=0.3),
        Scale.around(THERMISTOR.y.label, up, pad=0.3),
    )
    scenes = [Scene([THERMISTOR]), Scene([near]), Scene([near])]
    for scene in scenes:
        scene.main.curve(*thinned(x, y), Role.SAMPLE)
        scene.main.fit(table, x)
        scene.main.walls(_READING, Role.CANDIDATE)
    for scene in scenes[1:]:
        scene.main.points(across, up, Role.FOCUS)
        scene.main.labels(across, up, [f"({x0}, {y0})", f"({x1}, {y1})"])
    scenes[2].main.points(_READING, found * _STEP, Role.CANDIDATE)
    scenes[2].main.labels(_READING, found * _STEP, str(found), Role.CANDIDATE)
    whole = {"x": _READING, "x0": x0, "x1": x1, "y0": y0, "y1": y1, "found": found}
    whole |= {"along": _READING - x0, "run": x1 - x0, "fall": y0 - y1}
    degrees = {"first": y0 * _STEP, "shown": found * _STEP, "truth": np.interp(_READING, x, y)}
    values = {name: str(value) for name, value in whole.items()}
    return Figure(scenes, values=values | {name: f"{at:.2f}" for name, at in degrees.items()})


def _trap() -> Figure:
    x, y = thermistor.curve()
    delta = thermistor.TOLERANCE
    table = fit(x, y, delta=delta, kind="integer", y_step=_COARSE_STEP)
    errors = _errors(table)
    before, after = (Scene([error_axes(1.3 * delta, height=1)]) for _ in range(2))
    for scene in (before, after):
        scene.main.band(x[[0, -1]], -delta, delta, Role.TUBE)
        scene.main.curve(*thinned(x, y - table(x), table.starts), Role.FIT)
    rounded = y - np.floor(table(x) / _COARSE_STEP + 0.5) * _COARSE_STEP
    over = np.flatnonzero(errors > delta)
    after.main.points(*thinned(x, rounded), Role.CANDIDATE, small=True)
    after.main.points(x[over], rounded[over], Role.VIOLATION, small=True)
    options = {
        "same": table.error,
        "half": table.error + _COARSE_STEP / 2,
        "whole": table.error + _COARSE_STEP,
    }
    task = quiz("At worst", {key: f"{number(at)} °C" for key, at in options.items()}, "half")
    values = {"exact": table.error, "rounded": errors.max(), "tolerance": delta}
    return Figure(before, values=values, task=task, solved=after)


def figures() -> dict[str, Figure]:
    x, y = thermistor.curve()
    delta, reach = thermistor.TOLERANCE, 1.5 * thermistor.TOLERANCE
    best = fit(x, y, segments=_KNOTS - 1, kind="integer", y_step=_STEP)
    smallest = fit(x, y, delta=delta, kind="integer", y_step=_STEP)
    free = fit(x, y, delta=delta, kind="continuous").n_segments
    even = _table_at(np.linspace(0, len(x) - 1, _KNOTS).round().astype(np.int64))
    job = {"tolerance": delta, "flash": thermistor.FLASH_BYTES, "knots": _KNOTS}
    bare = Scene([THERMISTOR])
    bare.main.curve(*thinned(x, y), Role.SAMPLE)
    offers = (
        Download("Download the solver's table as C", "thermistor.h", _c(best)),
        Link(
            "Go on in Tune",
            f"./?signal=thermistor&kind=integer&y_step={_STEP}&segments={best.n_segments}",
        ),
    )
    budget = [bare, _scene(even), _scene(even, 1.1 * even.error)]
    return {
        "budget": Figure(budget, values={**job, "readings": len(x)}),
        "by_hand": _by_hand(even, best),
        "solver": Figure(
            [_scene(best, reach), _scene(smallest, reach)], values={**job, "free": free}
        ),
        "lookup": _lookup(best),
        "trap": _trap(),
        "keep": Figure(_scene(best, reach), values=job, offers=offers),
    }
