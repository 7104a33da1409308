"""Deville §6: move the knots onto a grid, by rounding or by a search nearby. A heuristic."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from algorithms.arrays import Floats, Indices
from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.heuristics import GridSearch, polyline_errors, search_grid, table_errors
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.stages.shared.lower_levels import Segment
from algorithms.stages.shared.partition_choice import (
    Judge,
    choice_bound,
    choose_partition,
    knots_of,
    ordinates_of,
    pose,
)
from algorithms.validation import Samples

PSEUDOCODE = (
    "if asked: try every set of breaks",
    "fit the segments, and close the jumps",
    "round each knot to the nearest level",
    "measure the rounded table",
    "for each knot, left to right:",
    "  keep the best way to each candidate",
    "return the best way to the last knot",
)


@dataclass(frozen=True, kw_only=True)
class GridStep(Step):
    action: Literal["start", "round", "measure", "search", "done"]
    segments: tuple[Segment, ...]
    """The lines with jumps, from which the knots come."""
    knots: tuple[int, ...]
    """Sample indices."""
    joined: tuple[float, ...]
    """The knots' y after §5."""
    table: tuple[float, ...]
    """The y of the first knots: those rounded so far, or the best path so far."""
    candidates: tuple[tuple[float, ...], ...] = ()
    """For each knot, once the search has begun."""
    reach: tuple[float, ...] = ()
    """The least error of a path to each candidate of the table's last knot."""
    joined_error: float
    rounded_error: float | None = None
    error: float | None = None


def run(
    samples: Samples,
    *,
    segments: int,
    radius: int = 1,
    per_partition: bool = False,
    search: str = "dichotomy",
    y_step: float = 1.0,
) -> Generator[Step, None, Fit]:
    def searched(knots: Indices, joined: Floats) -> Floats:
        return search_grid(samples, knots, joined, radius, y_step).ordinates

    problem = pose(samples, segments, search)
    errors = partial(table_errors, samples, radius=radius, y_step=y_step)
    judge = Judge("on the levels", errors, searched)
    chosen, judged, choice = yield from choose_partition(problem, per_partition, judge)
    knots, joined = knots_of(chosen), ordinates_of(samples, chosen)
    grid = search_grid(samples, knots, joined, radius, y_step)
    rounded = grid.candidates[:, radius]
    joined_error = float(polyline_errors(samples, knots[None], joined[None])[0])
    known: dict[str, Any] = {"knots": tuple(knots.tolist()), "joined": tuple(joined.tolist())}
    known |= {"work": judged, "segments": chosen, "joined_error": joined_error}

    def step(action: Any, line: int, caption: str, table: Floats, **more: Any) -> GridStep:
        fields = known | more
        return GridStep(
            action=action, line=line, caption=caption, table=(*table.tolist(),), **fields
        )

    caption = f"{choice} With the jumps closed: {number(joined_error)}. Now for the levels."
    yield step("start", 1, caption, rounded[:0])
    for knot, index in enumerate(knots):
        caption = _rounding(index, joined[knot], rounded[knot], y_step)
        yield step("round", 2, caption, rounded[: knot + 1])
    # A table is an overlapping fit too, so it inherits that floor.
    claims = {"y_step": y_step, "lower_bound": problem.solve().error}
    fit = fit_from_knots(samples, "integer", samples.x[knots], rounded, **claims)
    known["rounded_error"] = rounded_error = fit.error
    caption = (
        f"Rounding takes the error from {number(joined_error)} to {number(rounded_error)}: "
        "each knot moved to its nearest level, with no regard for the samples."
    )
    if not radius:
        yield step("done", 3, caption, rounded, error=fit.error, milestone=True)
        return fit
    yield step("measure", 3, caption, rounded, milestone=True)
    known["candidates"] = tuple(map(tuple, grid.candidates.tolist()))
    for knot in range(1, segments + 1):
        path, reach = grid.path(knot, grid.best(knot)), tuple(grid.reach[knot].tolist())
        yield step("search", 5, _reached(grid, knot, knots[knot], y_step), path, reach=reach)
    fit = fit_from_knots(samples, "integer", samples.x[knots], grid.ordinates, **claims)
    caption = _outcome(fit.error, rounded_error, int((grid.ordinates != rounded).sum()), radius)
    yield step("done", 6, caption, grid.ordinates, error=fit.error, milestone=True)
    return fit


def level_text(ordinate: float, y_step: float) -> str:
    """An ordinate, with the digits that tell one level of the grid from the next."""
    digits = len(f"{abs(ordinate) / y_step:.0f}") + 2
    return number(ordinate, min(digits, 15))


def _rounding(index: int, ordinate: float, rounded: float, y_step: float) -> str:
    here = f"The knot at P{index} has y = {level_text(ordinate, y_step)}"
    if ordinate == rounded:
        return f"{here}, which is a level already."
    return (
        f"{here}. The nearest level is {level_text(rounded, y_step)}, so it "
        f"moves {'up' if rounded > ordinate else 'down'}."
    )


def _reached(grid: GridSearch, knot: int, index: int, y_step: float) -> str:
    best, width = grid.best(knot), grid.reach.shape[1]
    level = level_text(grid.candidates[knot, best], y_step)
    others = "; the others stay, as they may suit the next segment" * (knot + 1 < len(grid.reach))
    return (
        f"Each of the {width} candidates at P{index} keeps the best of its {width} ways in. "
        f"The best to reach is y = {level}, with error {number(grid.reach[knot, best])} so far"
        f"{others}."
    )


def _outcome(error: float, rounded_error: float, moved: int, radius: int) -> str:
    if error >= rounded_error:
        return (
            f"No table within ±{radius} of the rounded one beats its error, {number(error)}. "
            "One with other breaks, or further away, still might."
        )
    after, before = contrast(error, rounded_error)
    return (
        f"Moving {counted(moved, 'knot')} lowers the error from {before} to {after}, the least "
        f"within ±{radius}. A table with other breaks, or further away, may be better still."
    )


def step_bound(
    samples: Samples, *, segments: int, radius: int, per_partition: bool, search: str, y_step: float
) -> int:
    pairs = (2 * radius + 1) ** 2
    return choice_bound(pose(samples, segments, search), per_partition, pairs) + 2 * segments + 4


STAGE = Stage(
    name="quantized",
    title="Onto the grid",
    source="Deville §6",
    pseudocode=PSEUDOCODE,
    work_unit="sets of breaks tried",
    run=run,
    step_bound=step_bound,
)
