"""The lesson on the best integer table."""

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.solvers.lattice.integer import suggest_y_step
from algorithms.stages.beyond.lattice import LatticeStep
from algorithms.stages.shared.captions import number
from explorer.learn.lessons.figures.lattice import figures
from explorer.learn.lessons.figures.lattice_marks import (
    MOST_DOTS,
    MOST_LARGE,
    draw_fan,
    draw_layers,
    thinned,
)
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import DELTA, Slider
from explorer.learn.model.scene import Picture, Role, Scene
from sample_signals import Signal

_MOST_LABELS = 6


def axes(run: Run) -> list[Axes]:
    last: LatticeStep = run.trace[-1]
    return [run.signal_axes(last.nodes.low, last.nodes.high)]


def draw(run: Run, step: LatticeStep) -> Scene:
    scene = _with_nodes(run)
    main = scene.main
    if step.cone:
        draw_fan(main, run.x, run.y, step.reached, step.cone)
    if step.best is None:
        _draw_layers(run, step, main)
    if step.path and step.searched is None:
        path = list(step.path)
        main.curve(*_at(run, step, path), Role.CANDIDATE, "first table")
        main.points(*_at(run, step, path), Role.CANDIDATE)
        if step.best is None:
            main.points(*_at(run, step, path[-1:]), Role.FOCUS)
    if step.best:
        main.fit(step.best, run.x, Role.FIT, "best table")
    if step.searched:
        main.fit(step.searched, run.x, Role.RIVAL, "shortcut")
        _label_worst(run, step.searched, "shortcut", Role.RIVAL, main)
    if step.best:
        _label_worst(run, step.best, "best", Role.FIT, main)
    scene.show("layer (hops used)", step.layer)
    scene.show("nodes reached", f"{len(step.reached):,} of {int(step.nodes.counts.sum()):,}")
    is_whole = step.path and step.reached.parents[step.path[-1]] < 0
    scene.show("error of the first table", _error_of(run, step) if is_whole else None)
    scene.show("of the best table", step.best.error if step.best else None)
    scene.show("of the shortcut, rounded", step.rounded.error if step.rounded else None)
    scene.show("and with knots moved", step.searched.error if step.searched else None)
    return scene


def _error_of(run: Run, step: LatticeStep) -> float:
    table = np.interp(run.x, *_at(run, step, [*reversed(step.path)]))
    return float(np.max(run.w * np.abs(run.y - table)))


def _with_nodes(run: Run) -> Scene:
    scene, (x, y) = run.scene(), run.once(_all_nodes)
    scene.main.error_bars(run.x, run.y, float(run.options["delta"]) / run.w, Role.TUBE, "bar")
    scene.main.points(x, y, Role.MUTED, "node", small=len(x) > MOST_LARGE)
    return scene


def _label_worst(run: Run, fit: Fit, name: str, role: Role, main: Picture) -> None:
    x = run.x[np.argmax(run.w * np.abs(run.y - fit(run.x)))]
    main.labels(x, fit(x), f"{name}: error {number(fit.error)}", role)


def _draw_layers(run: Run, step: LatticeStep, main: Picture) -> None:
    reached = step.reached
    finished = (step.layer or 0) + (step.action in ("start", "layer", "back"))
    if step.cone:
        linked = reached.parents == step.cone.node
    else:
        linked = (reached.layers > 0) & (reached.layers == step.layer) & (step.action == "layer")
    ends = thinned(linked, MOST_LARGE)
    starts = _at(run, step, reached.parents[ends])
    main.segments(starts, _at(run, step, ends), Role.STRUCTURE, "hop", thin=True)
    draw_layers(main, run.x, reached, step.layer or 0)
    if len(reached) <= MOST_LARGE:
        return
    for layer in range(max(0, finished - _MOST_LABELS), finished):
        members = np.flatnonzero(reached.layers == layer)
        farthest = members[[np.argmax(reached.samples[members])]]
        text = f"layer {layer}" + " ends" * (0 < layer < run.trace[-1].layer)
        main.labels(*_at(run, step, farthest), text, Role.STRUCTURE)


def _at(run: Run, step: LatticeStep, nodes: np.ndarray | list[int]) -> tuple[Floats, Floats]:
    return run.x[step.reached.samples[nodes]], step.reached.ordinates[nodes]


def _all_nodes(run: Run) -> tuple[Floats, Floats]:
    nodes = run.trace[0].nodes
    counts = nodes.counts.astype(np.int64)
    samples = np.repeat(np.arange(len(counts)), counts)
    ranks = np.arange(len(samples)) - (np.cumsum(counts) - counts)[samples]
    shown = thinned(np.ones(len(samples), bool), MOST_DOTS)
    return run.x[samples[shown]], ((nodes.first[samples] + ranks) * nodes.step)[shown]


def ask(run: Run, index: int) -> Question | None:
    step: LatticeStep = run.trace[index]
    if step.searched and step.best:
        return Question(
            "A shortcut fits as many segments first, then rounds the knots and moves each up "
            "or down a step. Will its error be as small?",
            ("As small", "Larger"),
            answer=int(step.beats_deville),
        )
    if step.cone is None:
        return None
    source, n = int(step.reached.samples[step.cone.node]), len(run.x)
    closed_at = n if step.cone.closed_at is None else step.cone.closed_at
    # The next sample never closes a cone. The answer's place among the choices varies.
    first = max(source + 2, min(closed_at - index % 4, n - 3))
    choices = [f"P{at}" if at < n else "None" for at in range(first, min(first + 4, n + 1))]
    if len(choices) < 2:
        return None
    scene = _with_nodes(run)
    for role in (Role.STRUCTURE, Role.FOCUS):
        scene.main.points(*_at(run, step, [step.cone.node]), role)
    named = np.arange(first, min(first + 4, n))
    scene.main.labels(*run.at(named), choices[: len(named)])
    prompt = "Lines from the ringed node pass bar after bar. Which bar stops the last of them?"
    return Question(prompt, choices, answer=closed_at - first, scene=scene)


def _opening_step(signal: Signal) -> float:
    """The signal's own step, unless its nodes would be too dense to see."""
    weight = 1.0 if signal.weights is None else float(np.median(signal.weights))
    half_bar = DELTA.initial(signal) / weight
    y_step = signal.y_step or suggest_y_step(signal.y, half_bar)
    return y_step if y_step >= half_bar / 4 else float(f"{half_bar / 2:.1g}")


LESSON = Lesson(
    name="lattice",
    figures=figures,
    signal="between_levels",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(
        DELTA,
        Slider(
            "y_step",
            "Grid step",
            low=lambda signal: _opening_step(signal) / 8,
            high=lambda signal: _opening_step(signal) * 4,
            default=_opening_step,
            log=True,
        ),
    ),
)
