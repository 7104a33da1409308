"""The lesson on the fewest links through the tube."""

from collections.abc import Sequence

import numpy as np

from algorithms import Fit
from algorithms.stages.beyond.tube import Point, Stroke, TubeStep, entry, height_at, slope_of
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import DELTA
from explorer.learn.model.scene import Picture, Role, Scene


def _delta(run: Run) -> float:
    return float(run.options["delta"])


def _xy(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def axes(run: Run) -> list[Axes]:
    # Light samples make the tube vast, and must not flatten the picture.
    half = np.minimum(_delta(run) / run.w, np.ptp(run.y) or np.inf)
    return [run.signal_axes(run.y - 0.8 * half, run.y + 0.8 * half)]


def draw(run: Run, step: TubeStep, *, look_ahead: bool = True) -> Scene:
    scene = run.scene()
    main = scene.main
    delta = step.fit.error if step.fit and step.action != "join" else _delta(run)
    _tube(run, main, delta)
    if step.fit is None:
        _sweep(run, main, step, look_ahead)
    else:
        _result(run, main, step, step.fit)
    scene.show("δ", float(delta))
    scene.show("links", step.fit.n_segments if step.fit else len(step.windows))
    scene.show("upper edge's slope", step.steepest and float(slope_of(step.steepest)))
    scene.show("lower edge's slope", step.flattest and float(slope_of(step.flattest)))
    scene.show("Deville's error", step.deville.error if step.deville else None)
    return scene


def _tube(run: Run, main: Picture, delta: float) -> None:
    low, high = run.y - delta / run.w, run.y + delta / run.w
    main.band(run.x, low, high, Role.TUBE, "tube")
    for wall in (low, high):
        main.curve(run.x, wall, Role.TUBE, thin=True)


def _strokes(main: Picture, strokes: tuple[Stroke, ...], role: Role, legend: str) -> None:
    starts, ends = _xy([each[0] for each in strokes]), _xy([each[1] for each in strokes])
    main.segments(starts, ends, role, legend)


def _sweep(run: Run, main: Picture, step: TubeStep, look_ahead: bool) -> None:
    if step.knots:
        main.curve(*_xy([*step.knots, step.windows[-1][0]]), Role.FIT, "links")
    _strokes(main, step.windows[:-1], Role.MUTED, "old window")
    _strokes(main, step.windows[-1:], Role.STRUCTURE, "window")
    main.points(*_xy(step.windows[-1]), Role.STRUCTURE)
    _fan(run, main, step, step.sample + (step.action == "pass" and look_ahead))
    x, y, half = run.x[step.sample], run.y[step.sample], _delta(run) / run.w[step.sample]
    if step.action == "blocked":
        main.error_bars(x, y, half, Role.VIOLATION)
        main.points(x, y, Role.VIOLATION, "out of reach")
    elif step.action == "pass":
        main.error_bars(x, y, half, Role.FOCUS)
        main.points(x, y, Role.FOCUS, "opening")
    elif step.action == "window":
        main.labels(*_xy(step.windows[-1]), ["touches", "leaves"], Role.STRUCTURE)


def _fan(run: Run, main: Picture, step: TubeStep, until: int) -> None:
    """Each edge from the window on, and the lines between them, up to a sample."""
    if step.steepest is None or step.flattest is None:
        return
    edges = {"lower edge": step.flattest, "upper edge": step.steepest}
    end = run.x[min(until, len(run.x) - 1)]
    across = [max(step.steepest[1][0], step.flattest[1][0]), end]
    lows, highs = ([height_at(edge, x) for x in across] for edge in edges.values())
    main.band(across, lows, highs, Role.CANDIDATE)
    for name, edge in edges.items():
        height = height_at(edge, end)
        main.segments(entry(step.windows[-1], edge), (end, height), Role.CANDIDATE, "fan")
        main.points(*_xy(edge), Role.CANDIDATE, small=True)
        in_view = main.axes.y.low < height < main.axes.y.high
        main.labels(*_xy([(end, height) if in_view else edge[1]]), name, Role.CANDIDATE)


def _result(run: Run, main: Picture, step: TubeStep, fit: Fit) -> None:
    if step.deville is not None:
        main.fit(step.deville, run.x, Role.RIVAL, "Deville")
        fitted = step.deville(run.x)
        worst = int(np.argmax(run.w * np.abs(run.y - fitted)))
        if step.deville.error > fit.error * (1 + 1e-6):
            main.points(run.x[worst], fitted[worst], Role.VIOLATION)
            main.labels(run.x[worst], fitted[worst], "Deville's worst error", Role.VIOLATION)
    if step.action == "join":
        _strokes(main, step.windows, Role.STRUCTURE, "window")
        main.points(*_xy([end for window in step.windows for end in window]), Role.STRUCTURE)
    main.fit(fit, run.x, Role.FIT, "links" if step.action == "join" else "optimum")


def ask(run: Run, index: int) -> Question | None:
    before, step = run.trace[index - 1], run.trace[index]
    if before.action != "pass" or step.action not in ("pass", "blocked"):
        return None
    scene = draw(run, before, look_ahead=False)
    x, y = run.at([step.sample])
    scene.main.error_bars(x, y, _delta(run) / run.w[step.sample], Role.CANDIDATE)
    scene.main.labels(x, y, f"P{step.sample}?")
    return Question(
        f"Extend the two edges of the fan in your mind. What does P{step.sample}'s opening do?",
        ("It lets the whole fan through", "It narrows the fan", "It ends the link"),
        answer=2 if step.action == "blocked" else int(step.narrowed),
        scene=scene,
    )


LESSON = Lesson(
    name="tube",
    signal="winding_tube",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(DELTA,),
)
