"""The fewest segments and the least error, by closing in from a good table and from a floor."""

import math
from dataclasses import dataclass, replace

import numpy as np

from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.heuristics import quantize, search_grid
from algorithms.solvers.lattice.nodes import Grid, Table
from algorithms.solvers.lattice.search import Search, Verdict
from algorithms.solvers.lines.piecewise import ideal_lines
from algorithms.solvers.tube.confined import CONFINED
from algorithms.solvers.tube.continuous import ideal_polyline

_NARROW, _WIDE = 16, 512  # breadths of the quick search
_DEVILLE_RADIUS = 3
_FLOOR_ROUNDS = 6
_LEAST_ROUNDS = 6  # however long the signal, these are worth their linear cost


def fewest_segments(search: Search, delta: float, known: Table | None) -> tuple[Table | None, bool]:
    """The table within δ with the fewest segments found, and whether it is proved that none has
    fewer (or, if none was found, that none exists). `known` is a table within δ, if any is."""
    n, best = len(search.samples), known
    if known is not None and known.n_segments == 1:
        return known, True
    like = known or search.grid.rounded(np.array([0, n - 1]))
    most = n - 1 if known is None else known.n_segments
    best = search.quickly(delta, most, _NARROW, like) or best
    if best is not None and best.n_segments == 1:
        return best, True
    most = n - 1 if best is None else best.n_segments - 1
    answer = search.exactly(delta, most, 0.6 * search.work_left)
    if isinstance(answer, Table):
        return answer, True
    if answer is Verdict.IMPOSSIBLE:
        return best, True
    best = search.quickly(delta, most, _affordable_breadth(search, 2), like) or best
    if best is None:
        return None, False
    fewer = best.n_segments - 1
    return best, fewer == 0 or search.refutes(delta, fewer, search.work_left / 8, delta / fewer)


@dataclass
class Bracket:
    """No table with at most `count` segments has an error below `floor`."""

    count: int
    floor: float
    best: Table

    @classmethod
    def around(cls, grid: Grid, count: int, known: Table) -> "Bracket":
        """A table is an overlapping fit and a continuous one, so each of those gives a floor."""
        samples, is_rounded = grid.plain, grid.constraints.round_output
        overlapping = ideal_lines(samples, Question("overlapping", segments=count))
        # Rounding the output can bring it half a step nearer than its line is.
        gain = grid.step / 2 * samples.w.max() if is_rounded else 0.0
        floor = max(overlapping.lower_bound - gain, grid.least_delta)
        best = min(known, *_tables_near(grid, overlapping), key=lambda table: table.error)
        bracket = cls(count, floor, best)
        if not bracket.closed:
            question = Question("continuous", segments=count)
            if grid.confined and not is_rounded:
                continuous = CONFINED.ideal(grid.confined, question)
            else:
                continuous = ideal_polyline(samples, question)
            bracket.floor = max(floor, continuous.lower_bound - gain)
        return bracket

    @property
    def closed(self) -> bool:
        return self.best.error - self.best.blur <= self.floor

    def offer(self, table: Table | None) -> bool:
        if table is None or table.error >= self.best.error:
            return False
        self.best = table
        return True

    def probe_above(self, low: float) -> float:
        """Halfway from `low` to the best error, on a logarithmic scale."""
        return math.sqrt(max(low, self.best.blur)) * math.sqrt(self.best.error)


def least_error(search: Search, bracket: Bracket) -> bool:
    """Narrow the bracket as far as the budget allows. Returns whether its table is the best."""
    _descend_quickly(search, bracket, _NARROW, 1e-3, _LEAST_ROUNDS)
    if search.grid.is_whole and search.roams(bracket.best.error, bracket.count):
        _close_on_a_plateau(search, bracket)
    if _close_exactly(search, bracket):
        return True
    _descend_quickly(search, bracket, _affordable_breadth(search, 24), 1e-5, 0)
    if search.grid.is_whole:
        _raise_floor(search, bracket)
    return bracket.closed and search.samples.is_least(bracket.best.error, bracket.floor)


def _descend_quickly(
    search: Search, bracket: Bracket, breadth: int, precision: float, least_rounds: int
) -> None:
    low, reserve = bracket.floor, 0.5 * search.work_left
    for rounds in range(40):
        spent = search.work_left <= max(reserve, 0) and rounds >= least_rounds
        if spent or bracket.closed or low >= (1 - precision) * bracket.best.error:
            return
        probe = bracket.probe_above(low)
        if not bracket.offer(search.quickly(probe, bracket.count, breadth, bracket.best)):
            low = probe


def _close_exactly(search: Search, bracket: Bracket) -> bool:
    """Bisect; but at first and after each failure, ask for any improvement at all."""
    margin, bisecting = 0.0, False
    while True:
        just_below = bracket.best.error - max(margin, bracket.best.blur)
        if just_below <= bracket.floor:
            return search.samples.is_least(bracket.best.error, bracket.floor)
        probe = min(bracket.probe_above(bracket.floor), just_below) if bisecting else just_below
        if search.work_left <= 0:
            return False
        answer = search.exactly(probe, bracket.count, 0.7 * search.work_left)
        if answer is Verdict.UNKNOWN or (answer is Verdict.IMPOSSIBLE and not search.grid.is_whole):
            return False
        bisecting = isinstance(answer, Table)
        if not isinstance(answer, Table):
            bracket.floor = probe
        elif not bracket.offer(answer):
            # An equal table slipped in on the tie margin of a heavier sample.
            margin = max(2 * margin, 2 * bracket.best.blur, answer.blur)


def _close_on_a_plateau(search: Search, bracket: Bracket) -> None:
    """On an S-shaped curve one segment more may gain nothing: find the best with one fewer."""
    fewer = replace(bracket, count=bracket.count - 1)
    _close_exactly(search, fewer)
    bracket.offer(fewer.best)
    just_below = bracket.best.error - bracket.best.blur
    if search.refutes_by_cases(just_below, bracket.count, search.work_left / 2):
        bracket.floor = max(bracket.floor, just_below)


def _raise_floor(search: Search, bracket: Bracket) -> None:
    high = bracket.best.error
    for rounds_left in range(_FLOOR_ROUNDS, 0, -1):
        if search.work_left <= 0 or bracket.floor >= (1 - 1e-4) * bracket.best.error:
            return
        probe = (bracket.floor + high) / 2
        allowance, room = search.work_left / (rounds_left + 1), bracket.best.error - probe
        if search.refutes(probe, bracket.count, allowance, room):
            bracket.floor = probe
        else:
            high = probe


def _affordable_breadth(search: Search, searches: int) -> int:
    breadth = search.work_left // (8 * searches * len(search.samples))
    return min(max(breadth, _NARROW), _WIDE)


def _tables_near(grid: Grid, overlapping: Fit) -> list[Table]:
    """Deville's table (§6), and one whose knots split each jump and whose ends are not pinned."""
    samples = grid.plain
    knots = np.append(overlapping.starts, len(samples) - 1)
    firsts = overlapping.y_starts
    lasts = firsts + overlapping.slopes * np.diff(samples.x[knots])
    middles = (np.append(firsts, lasts[-1]) + np.append(firsts[0], lasts)) / 2
    if max(np.abs(firsts).max(), np.abs(lasts).max()) > 2**52 * grid.step:
        return [grid.rounded(knots)]  # those lines run off the grid that floats can count
    deville = quantize(samples, overlapping, _DEVILLE_RADIUS, grid.step)
    return [
        grid.table(knots, np.append(deville.y_starts, deville.y_end)),
        grid.table(knots, search_grid(samples, knots, middles, 1, grid.step).ordinates),
    ]
