"""The lesson on the fewest joined segments through the tube."""

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.stages.beyond.tube import TubeStep, entry, height_at, slope_of
from algorithms.stages.shared.captions import number
from explorer.learn.lessons.figures.tube import figures
from explorer.learn.lessons.figures.tube_marks import draw_strokes, draw_tube, light, point_text, xy
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import DELTA
from explorer.learn.model.scene import Picture, Role, Scene


def _delta(run: Run) -> float:
    return float(run.options["delta"])


def _walls(run: Run, delta: float) -> tuple[Floats, Floats, Floats]:
    return run.x, run.y - delta / run.w, run.y + delta / run.w


def axes(run: Run) -> list[Axes]:
    # Light samples make the tube vast, and must not flatten the picture.
    half = np.minimum(_delta(run) / run.w, np.ptp(run.y) or np.inf)
    return [run.signal_axes(run.y - 0.8 * half, run.y + 0.8 * half)]


def draw(run: Run, step: TubeStep, *, look_ahead: bool = True) -> Scene:
    scene = run.scene()
    main = scene.main
    draw_tube(main, *_walls(run, _delta(run)), "tube of δ")
    if step.fit is None:
        _sweep(run, main, step, look_ahead)
    else:
        _result(run, main, step, step.fit)
    scene.show("δ", _delta(run))
    scene.show("segments", step.fit.n_segments if step.fit else len(step.windows))
    _show_heights(scene, run, step)
    is_narrowed = step.action in ("refine", "compare")
    scene.show("least error", step.fit.error if step.fit and is_narrowed else None)
    scene.show("the shortcut's error", step.deville.error if step.deville else None)
    return scene


def _show_heights(scene: Scene, run: Run, step: TubeStep) -> None:
    x, low, high = (float(each[step.sample]) for each in _walls(run, _delta(run)))
    for name, edge in (("upper", step.steepest), ("lower", step.flattest)):
        scene.show(f"{name} edge's slope", edge and float(slope_of(edge)))
        scene.show(f"{name} edge's pivot", edge and point_text(edge[0]))
    at_bar = [height_at(edge, x) for edge in (step.flattest, step.steepest) if edge]
    for name, ends in (("fan at the bar", at_bar), ("bar", [] if step.fit else [low, high])):
        scene.show(name, " to ".join(map(number, ends)) or None)


def _sweep(run: Run, main: Picture, step: TubeStep, look_ahead: bool) -> None:
    if step.knots:
        main.curve(*xy([*step.knots, step.windows[-1][0]]), Role.FIT, "segments")
    draw_strokes(main, step.windows[:-1], Role.MUTED, "old lamp")
    draw_strokes(main, step.windows[-1:], Role.STRUCTURE, "lamp")
    main.points(*xy(step.windows[-1]), Role.STRUCTURE)
    until = step.sample + (step.action == "pass" and look_ahead)
    if step.steepest:
        every: list[TubeStep] = [*run.trace]
        steps = [each for each in every if each.windows == step.windows]
        lit = light(*_walls(run, _delta(run)), steps, until)
        main.band(*lit, Role.CANDIDATE, "light")
    _fan(run, main, step, until)
    x, y, half = run.x[step.sample], run.y[step.sample], _delta(run) / run.w[step.sample]
    if step.action == "blocked":
        main.error_bars(x, y, half, Role.VIOLATION)
        main.points(x, y, Role.VIOLATION, "out of reach")
    elif step.action == "pass":
        main.error_bars(x, y, half, Role.FOCUS)
        main.points(x, y, Role.FOCUS)
    elif step.action == "window":
        hit = f"hits at x = {number(step.windows[-1][1][0])}"
        main.labels(*xy(step.windows[-1]), ["grazes", hit], Role.STRUCTURE)


def _fan(run: Run, main: Picture, step: TubeStep, until: int) -> None:
    """Each edge, from the lamp up to a sample."""
    if step.steepest is None or step.flattest is None:
        return
    edges = {"lower edge": step.flattest, "upper edge": step.steepest}
    end = run.x[min(until, len(run.x) - 1)]
    for name, edge in edges.items():
        height = height_at(edge, end)
        main.segments(entry(step.windows[-1], edge), (end, height), Role.CANDIDATE, "fan")
        main.points(*edge[0], Role.WITNESS, "pivot")
        main.points(*edge[1], Role.CANDIDATE, small=True)
        in_view = main.axes.y.low < height < main.axes.y.high
        main.labels(*xy([(end, height) if in_view else edge[1]]), name, Role.CANDIDATE)


def _result(run: Run, main: Picture, step: TubeStep, fit: Fit) -> None:
    if step.deville is not None:
        main.fit(step.deville, run.x, Role.RIVAL, "shortcut")
        fitted = step.deville(run.x)
        worst = int(np.argmax(run.w * np.abs(run.y - fitted)))
        if step.deville.error > fit.error * (1 + 1e-6):
            main.points(run.x[worst], fitted[worst], Role.VIOLATION)
            main.labels(run.x[worst], fitted[worst], "the shortcut's worst", Role.VIOLATION)
    if step.action == "join":
        draw_strokes(main, step.windows, Role.STRUCTURE, "lamp")
        main.points(*xy([end for window in step.windows for end in window]), Role.STRUCTURE)
    else:
        main.band(*_walls(run, fit.error), Role.STRUCTURE, "narrowest tube")
    main.fit(fit, run.x, Role.FIT, "segments")


def ask(run: Run, index: int) -> Question | None:
    before, step = run.trace[index - 1], run.trace[index]
    if before.action != "pass" or step.action not in ("pass", "blocked"):
        return None
    scene = draw(run, before, look_ahead=False)
    x, y = run.at([step.sample])
    scene.main.error_bars(x, y, _delta(run) / run.w[step.sample], Role.CANDIDATE)
    scene.main.labels(x, y, f"P{step.sample}?")
    return Question(
        f"Extend the two edges of the fan in your mind. What does P{step.sample}'s bar do?",
        ("It lets the whole fan through", "It narrows the fan", "It ends the segment"),
        answer=2 if step.action == "blocked" else int(step.narrowed),
        scene=scene,
    )


LESSON = Lesson(
    name="tube",
    figures=figures,
    signal="winding_tube",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(DELTA,),
)
