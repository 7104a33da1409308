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
    "window = the tube's left end",
    "for each sample P, left to right:",
    "  if P's opening is outside the fan:",
    "    link = the fan's nearer edge",
    "    window = that link's last stretch",
    "  narrow the fan to P's opening",
    "put a knot where two links cross",
    "narrow the tube while the links suffice",
    "compare with Deville's heuristic",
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
    """The tube's left end, then each finished link from its pivot to its exit."""
    knots: tuple[Point, ...] = ()
    """Where each finished link begins."""
    steepest: Stroke | None = None
    flattest: Stroke | None = None
    """The fan's upper and lower edge, each as the two points that hold it."""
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
        caption=f"Each sample has an opening y ± δ/w, with δ = {number(delta)}; joined up, they "
        f"form the tube. The first window is P0's opening: link 1 may start anywhere from "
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
        step = _passed(step, steepest, flattest, opening)
        yield step
    return (yield from _finish(samples, replace(step, steepest=None, flattest=None), delta))


def _then(step: TubeStep, action: Action, caption: str, **changes: Any) -> TubeStep:
    milestone = action not in ("pass", "blocked")
    return replace(
        step, action=action, caption=caption, line=_LINES[action], milestone=milestone, **changes
    )


def _passed(step: TubeStep, steepest: Stroke, flattest: Stroke, opening: Point) -> TubeStep:
    name, (low, high) = f"P{step.sample}", map(number, opening)
    flat, steep = number(slope_of(flattest)), number(slope_of(steepest))
    lowered, raised = steepest != step.steepest, flattest != step.flattest
    if step.steepest is None:
        caption = (
            f"Link {len(step.windows)} must cross the window and pass {name}'s opening, {low} to "
            f"{high}. The lines that do so form a fan, with slopes from {flat} to {steep}."
        )
    elif lowered and raised:
        caption = (
            f"{name}'s opening, {low} to {high}, lies inside the fan, so it narrows the fan from "
            f"both sides: the slopes now run from {flat} to {steep}."
        )
    elif lowered:
        caption = (
            f"The fan's upper edge would pass above the ceiling at {name}, {high}, so it tilts "
            f"down to touch it: its slope is now {steep}. The lower edge still passes."
        )
    elif raised:
        caption = (
            f"The fan's lower edge would pass below the floor at {name}, {low}, so it tilts up to "
            f"touch it: its slope is now {flat}. The upper edge still passes."
        )
    else:
        caption = (
            f"The whole fan fits through {name}'s opening, {low} to {high}, so nothing changes: "
            f"the slopes still run from {flat} to {steep}."
        )
    return _then(
        step, "pass", caption, steepest=steepest, flattest=flattest, narrowed=lowered or raised
    )


def _blocked(step: TubeStep, wall: int, x: float, opening: Point) -> TubeStep:
    edge = step.steepest if wall == FLOOR else step.flattest
    assert edge is not None
    reached, needed = contrast(height_at(edge, x), opening[wall != FLOOR])
    name, side = ("upper", "below the floor") if wall == FLOOR else ("lower", "above the ceiling")
    return _then(
        step,
        "blocked",
        f"At P{step.sample} even the fan's {name} edge is at {reached}, {side} at {needed}. No "
        "line from this window gets through, and that edge stays in the tube longest.",
    )


def _cut_window(samples: Samples, step: TubeStep, link: Any) -> TubeStep:
    edge = step.steepest if link["wall"] == FLOOR else step.flattest
    assert edge is not None
    exit_x = float(samples.x[link["stop"]] - link["back"])
    touched, crossed = ("ceiling", "floor") if link["wall"] == FLOOR else ("floor", "ceiling")
    return _then(
        step,
        "window",
        f"That edge is link {len(step.windows)}. It touches the {touched} at P{link['pivot']} and "
        f"leaves through the {crossed} at x = {number(exit_x)}. This stretch closes off the tube, "
        "so it is the next window: every path must cross it.",
        windows=(*step.windows, (edge[1], (exit_x, height_at(edge, exit_x)))),
        knots=(*step.knots, entry(step.windows[-1], edge)),
        steepest=None,
        flattest=None,
    )


def _finish(samples: Samples, step: TubeStep, delta: float) -> Generator[TubeStep, None, Fit]:
    found = fit_continuous(samples, Question("continuous", delta, refine=False))
    links = counted(found.n_segments, "link")
    caption = (
        f"The fan reaches the last sample with {links}. Each knot goes where a link crosses the "
        "window before it. No path has fewer links, since it needs a new one to pass each window."
    )
    if found.n_segments == 1:
        caption = f"The fan reaches the last sample: one line stays within δ = {number(delta)}."
    yield _then(step, "join", caption, fit=found)

    best = fit_continuous(samples, Question("continuous", delta))
    caption = (
        f"Sweep again in narrower tubes: with {links}, the narrowest that can be passed has "
        f"δ = {number(best.error)}. That is the least error for so many."
    )
    yield _then(step, "refine", caption, fit=best)

    deville = join(
        samples, fit_piecewise(samples, Question("overlapping", segments=best.n_segments))
    )
    yield _then(step, "compare", _compared(samples, best, deville), fit=best, deville=deville)
    return best


def _compared(samples: Samples, best: Fit, deville: Fit) -> str:
    links = counted(best.n_segments, "link")
    if deville.error <= best.error * (1 + 1e-9) + samples.rounding:
        return (
            f"With {links}, Deville's heuristic (§5) also finds the optimum, {number(best.error)}."
        )
    least, heuristic = contrast(best.error, deville.error)
    more = ""
    if best.error > samples.rounding:
        more = f", {number(100 * (deville.error / best.error - 1), 2)}% more"
    return (
        f"With {links} the optimum has error {least}. Deville's heuristic (§5) has {heuristic}"
        f"{more}: it keeps its knots at the samples' x, and pins both ends."
    )


STAGE = Stage(
    name="tube",
    title="Through the tube",
    source="Imai and Iri 1986",
    pseudocode=PSEUDOCODE,
    work_unit="openings tested",
    run=run,
    # A sample can end a link, cut a window and start the next fan.
    step_bound=lambda samples, delta: 3 * len(samples) + 1,
)
