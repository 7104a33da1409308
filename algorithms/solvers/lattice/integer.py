"""The integer kind: knots on samples, ordinates on multiples of `y_step` (Deville §6, §7)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.confining import UnreachableDelta, rounded_up
from algorithms.solvers.lattice.bounds import Bracket, fewest_segments, least_error
from algorithms.solvers.lattice.nodes import Grid, Table
from algorithms.solvers.lattice.search import Search, Verdict
from algorithms.solvers.refusals import roomy_deltas, too_few_segments
from algorithms.validation import Samples


def fit_integer(samples: Samples, question: Question) -> Fit:
    delta, refine, y_step = question.delta, question.refine, question.y_step
    grid, n = Grid(samples, y_step), len(samples)
    search, chord = Search(grid), grid.rounded(np.array([0, n - 1]))
    if delta is None:
        table, floor, optimal = _for_segments(search, min(question.segments or 1, n - 1), chord)
    else:
        table, optimal = _for_delta(search, delta, chord, y_step)
        floor = 0.0
        if n == 1:
            floor = math.inf
        elif refine or not optimal:
            bracket = Bracket.around(grid, table.n_segments, table)
            if refine:
                optimal = least_error(search, bracket) and optimal
            table, floor = bracket.best, _floor(grid, bracket) if optimal else bracket.floor
    # An infinite floor is cut down to the error that is measured on the fit.
    claims = {"optimal": bool(optimal), "lower_bound": floor, "delta": delta, "y_step": y_step}
    return fit_from_knots(samples, "integer", samples.x[table.knots], table.ordinates, **claims)


def _for_delta(search: Search, delta: float, chord: Table, y_step: float) -> tuple[Table, bool]:
    grid = search.grid
    if _ties(grid, chord, delta):
        return chord, True
    every_sample = grid.every_sample(delta)
    known = every_sample if _ties(grid, every_sample, delta) else None
    table, proved = (
        (None, True) if len(grid.samples) == 1 else fewest_segments(search, delta, known)
    )
    proved = proved and search.is_conclusive
    if table is None:
        raise unreachable(grid, delta, y_step, proved)
    return table, proved


def _for_segments(search: Search, count: int, chord: Table) -> tuple[Table, float, bool]:
    if count == 0:
        return chord, math.inf, True
    grid, n = search.grid, len(search.samples)
    even = grid.rounded(np.arange(count + 1) * (n - 1) // count)
    bracket = Bracket.around(grid, count, _through_the_pins(search, count, even))
    optimal, best = least_error(search, bracket), bracket.best
    if not optimal:
        return best, bracket.floor, False
    shorter, _ = fewest_segments(search, best.error, best)
    if shorter and shorter.n_segments < best.n_segments and _ties(grid, shorter, best.error):
        bracket.best = shorter
    return (
        bracket.best,
        _floor(grid, bracket),
        grid.samples.is_least(bracket.best.error, bracket.floor),
    )


def _through_the_pins(search: Search, count: int, even: Table) -> Table:
    """Any table of at most `count` segments that obeys the constraints."""
    grid, samples = search.grid, search.grid.confined
    if samples is None or even.error < math.inf:
        return even
    knots = np.union1d(samples.pins, [0, len(samples) - 1])
    if len(knots) <= count + 1:
        return grid.rounded(knots)
    is_proved = True
    for delta in roomy_deltas(samples, grid.step):
        answer = search.quickly(delta, count, 16, even) or search.exactly(
            delta, count, search.work_left / 8
        )
        if isinstance(answer, Table):
            return answer
        is_proved = is_proved and answer is Verdict.IMPOSSIBLE
    raise too_few_segments(samples, count, len(knots) - 1, is_proved)


def _ties(grid: Grid, table: Table, delta: float) -> bool:
    """Whether the error is within δ, or above it by no more than the last digits."""
    return grid.meets(table, delta) and table.error <= delta + table.blur / 2


def _floor(grid: Grid, closed: Bracket) -> float:
    """A floor that only rounding parts from the error is that error."""
    return math.inf if grid.meets(closed.best, closed.floor) else closed.floor


def unreachable(grid: Grid, delta: float, y_step: float, proved: bool = True) -> UnreachableDelta:
    """The error for a δ that is too small. A knot on every sample gives the δ that works."""
    best, low = grid.every_sample(math.inf), delta
    # Which levels are best for a monotone table depends on δ.
    while grid.constraints.monotone and best.error - low > 1e-4 * best.error:
        table = grid.every_sample(middle := (low + best.error) / 2)
        best, low = (table, low) if table.error <= middle else (best, middle)
    works, cause = rounded_up(best.error - best.blur / 4), "a smaller y_step"
    options = "".join(f" and {name}" for name in grid.constraints.in_use)
    if grid.confined and grid.confined.least_delta > delta:
        options, cause = f"{options} ({grid.confined.conflict})", "change that constraint"
    outcome = "meets" if proved else "that the search could find meets"
    return UnreachableDelta(
        f"No integer table with y_step = {y_step:.12g}{options} {outcome} δ = {delta:.12g}: "
        f"use δ = {works:g} or more, or {cause}.",
        works,
    )


def percent_above_best(fit: Fit) -> float | None:
    """At most how far the error is above the least possible, or `None` if the floor is 0."""
    if fit.lower_bound == fit.error:
        return 0.0
    percent = 100 * (fit.error / fit.lower_bound - 1) if fit.lower_bound else math.inf
    return rounded_up(max(percent, 0.0099), 1 if percent < 0.1 else 2) if percent < 1e6 else None


def suggest_y_step(y: ArrayLike, delta: float | None = None) -> float:
    """The step that y already moves in, if any; else a power of ten fine enough for δ.

    Without δ, that power gives between 1,000 and 10,000 levels over the range of y.
    """
    values = np.asarray(y, dtype=float)
    span = float(np.ptp(values)) or float(np.abs(values).max()) or 1.0
    fine = 10.0 ** math.floor(math.log10(delta / 2 if delta else span / 1000))
    for step in (float(f"{digit}e{-power}") for power in range(7) for digit in (5, 2, 1)):
        is_candidate = step <= 1 and (step == 1 or step >= fine / 10)
        if is_candidate and all(_is_on_grid(part, step) for part in (values[:256], values)):
            return step
    return float(f"{fine:.0e}")


def _is_on_grid(values: np.ndarray, step: float) -> bool:
    levels = values / step
    largest = np.abs(levels).max()
    # Far below one step, or far above, anything would pass for a whole number of steps.
    return bool(
        np.abs(levels - np.rint(levels)).max() <= 1e-9 * min(largest, 1) and largest < 2**40
    )
