"""The fewest links through the tube, window by window (Imai and Iri 1986).

The solver does the work: each step shows the state of its sweep on the samples so far.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any, Literal

from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.heuristics import join
from algorithms.solvers.lines.piecewise import fit_piecewise
from algorithms.solvers.tube.continuous import fit_continuous
from algorithms.solvers.tube.links import FLOOR, Tube, sweep
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.validation import SMALLEST, Samples

PSEUDOCODE = (
    "lamp = the tube's left end",
    "for each sample, left to right:",
    "  if the fan misses its bar:",
    "    segment = the fan's nearer edge",
    "    lamp = the window on that edge",
    "  narrow the fan to its bar",
    "put a knot where two segments cross",
    "narrow the tube, with no more segments",
    "compare with a shortcut",
)
Action = Literal["start", "pass", "blocked", "window", "join", "refine", "compare"]
_LINES = {"start": 0, "blocked": 2, "window": 4, "pass": 5, "join": 6, "refine": 7, "compare": 8}

Point = tuple[float, float]
Stroke = tuple[Point, Point]


@dataclass(frozen=True, kw_only=True)
class TubeStep(Step):
    action: Action
    sample: int
    """The sample being looked at."""
    windows: tuple[Stroke, ...]
    """The tube's left end, then each finished link from where it grazes to its exit."""
    knots: tuple[Point, ...] = ()
    """Where each finished link begins."""
    steepest: Stroke | None = None
    flattest: Stroke | None = None
    """The fan's upper and lower edge, each as its pivot and the later point that it touches."""
    narrowed: bool = False
    """Whether this sample moved an edge of the fan."""
    fit: Fit | None = None
    deville: Fit | None = None


def slope_of(stroke: Stroke) -> float:
    (x0, y0), (x1, y1) = stroke
    if math.isclose(y0, y1, rel_tol=1e-14):
        return 0.0
    # An exit can round onto the sample after it.
    return (y1 - y0) / max(x1 - x0, math.ulp(x1), SMALLEST**2)


def height_at(stroke: Stroke, x: float) -> float:
    """Of the line through a stroke."""
    end_x, end_y = stroke[1]
    return end_y + slope_of(stroke) * (x - end_x)


def entry(window: Stroke, stroke: Stroke) -> Point:
    """Where the line through a stroke crosses a window."""
    first, second = (y - height_at(stroke, x) for x, y in window)
    share = min(max(first / (first - second), 0.0), 1.0) if first != second else 0.0
    (x0, y0), (x1, y1) = window
    return x0 + share * (x1 - x0), y0 + share * (y1 - y0)


def run(samples: Samples, *, delta: float) -> Generator[TubeStep, None, Fit]:
    half = delta / samples.w
    x, lows, highs = samples.x.tolist(), (samples.y - half).tolist(), (samples.y + half).tolist()
    openings = dict(zip(x, zip(lows, highs, strict=True), strict=True))

    def on_wall(at: float, y: float) -> Point:
        """Without the last digits by which the solver widens the tube, so captions stay round."""
        return at, min(openings.get(at, [y]), key=lambda wall: abs(wall - y))

    step = TubeStep(
        caption=f"The bars for δ = {number(delta)}, joined up, form the tube. The first lamp is "
        "P0's bar: segment 1 may start anywhere from "
        f"{number(lows[0])} to {number(highs[0])}.",
        line=_LINES["start"],
        action="start",
        sample=0,
        windows=(((x[0], lows[0]), (x[0], highs[0])),),
    )
    yield step
    for sample in range(1, len(samples)):
        opening = lows[sample], highs[sample]
        links, fan = sweep(samples[: sample + 1], Tube(delta))
        step = replace(step, sample=sample, work=sample)
        if len(links) > len(step.windows):
            yield _blocked(step, int(links[-2]["wall"]), x[sample], opening)
            step = _cut_window(samples, step, links[-2])
            yield step
        steepest, flattest = ((on_wall(a, b), on_wall(c, d)) for a, b, c, d in fan.tolist())
        step = _passed(step, steepest, flattest, opening, x)
        yield step
    return (yield from _finish(samples, replace(step, steepest=None, flattest=None), delta))


def _then(step: TubeStep, action: Action, caption: str, **changes: Any) -> TubeStep:
    milestone = action not in ("pass", "blocked")
    return replace(
        step, action=action, caption=caption, line=_LINES[action], milestone=milestone, **changes
    )


def _has_turned(before: Stroke | None, after: Stroke) -> bool:
    """An edge that just grazes the new bar rests on other points, but is the same line."""
    return before is None or not math.isclose(slope_of(before), slope_of(after), rel_tol=1e-12)


def _pivot_name(edge: Stroke, end: str, x: list[float]) -> str:
    at = edge[0][0]
    return f"P{x.index(at)}'s {end}" if at in x else "the lamp's right end"


def _passed(
    step: TubeStep, steepest: Stroke, flattest: Stroke, opening: Point, x: list[float]
) -> TubeStep:
    name, (low, high) = f"P{step.sample}", map(number, opening)
    flat, steep = number(slope_of(flattest)), number(slope_of(steepest))
    lowered, raised = _has_turned(step.steepest, steepest), _has_turned(step.flattest, flattest)
    upper, lower = _pivot_name(steepest, "bottom", x), _pivot_name(flattest, "top", x)
    pivots = f"The upper edge's pivot is {upper}, and the lower edge's is {lower}."
    if step.steepest is None:
        caption = (
            f"The rays from the lamp through {name}'s bar, {low} to {high}, form a fan with "
            f"slopes from {flat} to {steep}. {pivots}"
        )
    elif lowered and raised:
        caption = (
            f"{name}'s bar, {low} to {high}, narrows the fan from both sides, to slopes from "
            f"{flat} to {steep}. {pivots}"
        )
    elif lowered:
        caption = (
            f"The upper edge would pass above {name}'s bar, so it tilts down to that bar's top, "
            f"{high}. Its pivot is {upper}, which gives the least slope: {steep}."
        )
    elif raised:
        caption = (
            f"The lower edge would pass below {name}'s bar, so it tilts up to that bar's bottom, "
            f"{low}. Its pivot is {lower}, which gives the greatest slope: {flat}."
        )
    else:
        caption = (
            f"The whole fan fits through {name}'s bar, {low} to {high}, so nothing changes: "
            f"the slopes still run from {flat} to {steep}."
        )
    return _then(
        step, "pass", caption, steepest=steepest, flattest=flattest, narrowed=lowered or raised
    )


def _blocked(step: TubeStep, wall: int, x: float, opening: Point) -> TubeStep:
    edge = step.steepest if wall == FLOOR else step.flattest
    assert edge is not None
    reached, needed = contrast(height_at(edge, x), opening[wall != FLOOR])
    name, side = (
        ("upper", "below the bar's bottom") if wall == FLOOR else ("lower", "above the bar's top")
    )
    return _then(
        step,
        "blocked",
        f"At P{step.sample} even the fan's {name} edge is at {reached}, {side} at {needed}. No "
        "ray from this lamp gets through, and that edge stays in the tube longest.",
    )


def _cut_window(samples: Samples, step: TubeStep, link: Any) -> TubeStep:
    edge = step.steepest if link["wall"] == FLOOR else step.flattest
    assert edge is not None
    exit_x = float(samples.x[link["stop"]] - link["back"])
    touched, crossed = ("upper", "lower") if link["wall"] == FLOOR else ("lower", "upper")
    return _then(
        step,
        "window",
        f"That edge is segment {len(step.windows)}. It grazes the {touched} wall at "
        f"P{link['pivot']} and hits the {crossed} wall at x = {number(exit_x)}. This stretch is a "
        "window: every path must cross it. It is the next lamp.",
        windows=(*step.windows, (edge[1], (exit_x, height_at(edge, exit_x)))),
        knots=(*step.knots, entry(step.windows[-1], edge)),
        steepest=None,
        flattest=None,
    )


def _finish(samples: Samples, step: TubeStep, delta: float) -> Generator[TubeStep, None, Fit]:
    found = fit_continuous(samples, Question("continuous", delta, refine=False))
    links = counted(found.n_segments, "segment")
    caption = (
        f"The fan reaches the last sample with {links}. Each knot goes where a segment crosses "
        "the window before it. No path has fewer, since it needs a new one to pass each window."
    )
    if found.n_segments == 1:
        caption = f"The fan reaches the last sample: one line stays within δ = {number(delta)}."
    yield _then(step, "join", caption, fit=found)

    best = fit_continuous(samples, Question("continuous", delta))
    caption = (
        f"Now narrow the tube, and light it again. With {links}, δ can shrink from "
        f"{number(delta)} to {number(best.error)}, and no further. That is the least error."
    )
    yield _then(step, "refine", caption, fit=best)

    deville = join(
        samples, fit_piecewise(samples, Question("overlapping", segments=best.n_segments))
    )
    yield _then(step, "compare", _compared(samples, best, deville), fit=best, deville=deville)
    return best


def _compared(samples: Samples, best: Fit, deville: Fit) -> str:
    links = counted(best.n_segments, "segment")
    shortcut = "A shortcut is to fit separate segments, and then close their jumps."
    if deville.error <= best.error * (1 + 1e-9) + samples.rounding:
        return f"{shortcut} With {links}, it also finds the least error, {number(best.error)}."
    least, heuristic = contrast(best.error, deville.error)
    more = ""
    if best.error > samples.rounding:
        more = f", {number(100 * (deville.error / best.error - 1), 2)}% more"
    return f"With {links}, the least error is {least}. {shortcut} That gives {heuristic}{more}."


STAGE = Stage(
    name="tube",
    title="Through the tube",
    source="Imai and Iri 1986",
    pseudocode=PSEUDOCODE,
    work_unit="bars tested",
    run=run,
    # A sample can end a link, cut a window and start the next fan.
    step_bound=lambda samples, delta: 3 * len(samples) + 1,
)
