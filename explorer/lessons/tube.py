"""The lesson on the fewest links through the tube."""

import numpy as np

from algorithms import Fit
from algorithms.stages.tube import Stroke, TubeStep, height_at, slope_of
from explorer.lessons.axes import Axes
from explorer.lessons.lesson import Lesson, Question, Run
from explorer.lessons.options import DELTA
from explorer.lessons.scene import Picture, Role, Scene


def axes(run: Run) -> list[Axes]:
    # Light samples make the tube vast, and must not flatten the picture.
    half = np.minimum(run.options["delta"] / run.w, np.ptp(run.y) or np.inf)
    return [run.signal_axes(run.y - 0.6 * half, run.y + 0.6 * half)]


def draw(run: Run, step: TubeStep, *, look_ahead: bool = True) -> Scene:
    scene = run.scene()
    main = scene.main
    narrowed = step.fit is not None and step.action != "join"
    delta = step.fit.error if step.fit and narrowed else run.options["delta"]
    _tube(run, main, delta)
    if step.fit is None:
        _sweep(run, main, step, look_ahead)
    else:
        _result(run, main, step, step.fit)
    scene.show("δ", float(delta))
    scene.show("links", step.fit.n_segments if step.fit else len(step.windows))
    scene.show("steepest slope", step.steepest and float(slope_of(step.steepest)))
    scene.show("flattest slope", step.flattest and float(slope_of(step.flattest)))
    scene.show("Deville's error", step.deville and step.deville.error)
    return scene


def _tube(run: Run, main: Picture, delta: float) -> None:
    low, high = run.y - delta / run.w, run.y + delta / run.w
    main.band(run.x, low, high, Role.TUBE, "tube")
    for wall in (low, high):
        main.curve(run.x, wall, Role.TUBE, thin=True)


def _strokes(main: Picture, strokes: tuple[Stroke, ...], role: Role, legend: str) -> None:
    if strokes:
        starts, ends = np.array(strokes).transpose(1, 2, 0)
        main.segments(tuple(starts), tuple(ends), role, legend)


def _sweep(run: Run, main: Picture, step: TubeStep, look_ahead: bool) -> None:
    entries = [link[0] for link in step.links] + [window[0] for window in step.windows[1:][-1:]]
    if entries:
        main.curve(*np.transpose(entries), Role.FIT, "links so far")
    _strokes(main, step.windows[:-1], Role.MUTED, "earlier window")
    _strokes(main, step.windows[-1:], Role.STRUCTURE, "window")
    main.points(*np.transpose(step.windows[-1]), Role.STRUCTURE)
    if step.steepest and step.flattest:
        _fan(
            run,
            main,
            step.steepest,
            step.flattest,
            step.sample + (step.action == "pass" and look_ahead),
        )
    x, y, half = run.x[step.sample], run.y[step.sample], run.options["delta"] / run.w[step.sample]
    if step.action == "blocked":
        main.error_bars(x, y, half, Role.VIOLATION)
        main.points(x, y, Role.VIOLATION, "out of reach")
    elif step.action == "pass":
        main.error_bars(x, y, half, Role.FOCUS)
        main.points(x, y, Role.FOCUS, "opening")
    elif step.action == "window":
        main.labels(*np.transpose(step.windows[-1]), ["touches", "leaves"], Role.STRUCTURE)


def _fan(run: Run, main: Picture, steepest: Stroke, flattest: Stroke, until: int) -> None:
    """Each edge from the points that hold it, and the lines between them, up to a sample."""
    end = run.x[min(until, len(run.x) - 1)]
    across = np.array([max(steepest[1][0], flattest[1][0]), end])
    lows, highs = ([height_at(edge, x) for x in across] for edge in (flattest, steepest))
    main.band(across, lows, highs, Role.CANDIDATE)
    for edge, height, name in ((steepest, highs[1], "steepest"), (flattest, lows[1], "flattest")):
        main.segments(edge[0], (end, height), Role.CANDIDATE, "fan")
        main.points(*np.transpose(edge), Role.CANDIDATE, small=True)
        main.labels(end, height, name, Role.CANDIDATE)


def _result(run: Run, main: Picture, step: TubeStep, fit: Fit) -> None:
    if step.deville is not None:
        main.fit(step.deville, run.x, Role.RIVAL, "Deville's heuristic")
        fitted = step.deville(run.x)
        worst = int(np.argmax(run.w * np.abs(run.y - fitted)))
        if step.deville.error > fit.error * (1 + 1e-6):
            main.points(run.x[worst], fitted[worst], Role.VIOLATION, "its worst error")
    if step.action == "join":
        _strokes(main, step.windows, Role.STRUCTURE, "window")
    main.fit(fit, run.x, Role.FIT, "fewest links" if step.action == "join" else "optimum")


def ask(run: Run, index: int) -> Question | None:
    before, step = run.trace[index - 1], run.trace[index]
    if before.action != "pass" or step.action not in ("pass", "blocked"):
        return None
    scene = draw(run, before, look_ahead=False)
    x, y = run.at([step.sample])
    scene.main.error_bars(x, y, run.options["delta"] / run.w[step.sample], Role.CANDIDATE)
    scene.main.labels(x, y, f"P{step.sample}?")
    return Question(
        f"Extend the two edges of the fan in your mind. What does P{step.sample}'s opening do?",
        ("It lets the whole fan through", "It narrows the fan", "It ends the link"),
        answer=2 if step.action == "blocked" else int(step.narrowed),
        scene=scene,
    )


LESSON = Lesson(
    name="tube",
    title="Through the tube",
    question="What is the fewest segments with no jumps, if knots may go anywhere?",
    explanation=(
        "Think of the tube as a dark corridor, with a lamp across its left end. Light travels "
        "straight, so what it reaches is what one segment, a link, can reach.\n\n"
        "The light ends at a window: a ray that grazes one wall and hits the other. Make that "
        "window the next lamp, and go on until the far end is lit. The fan is the beam that is "
        "still going."
    ),
    invariant="k links can reach every point up to the window that link k cuts, and none beyond.",
    cost="O(n): a sample joins each wall's hull at most twice, and leaves it as often.",
    tries=(
        "Lower δ until one more link is needed. Which window falls short?",
        "Make the highest sample heavy, so the tube pinches there. Where do the knots go?",
    ),
    signal="winding_tube",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(DELTA,),
)
