"""The nodes of the integer kind, (sample, ordinate), and the tables that join them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.constraints import NO_CONSTRAINTS
from algorithms.measuring import GUARD
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.confining import TIE_MARGIN, Confined
from algorithms.solvers.earning import keeps
from algorithms.validation import Samples


@dataclass(frozen=True, eq=False)
class Table:
    """Knots on samples, with the error measured on the polyline through them."""

    knots: Indices
    ordinates: Floats
    error: float
    blur: float
    """A search for `error - blur` is sure to reject this table, tie margin and all."""

    @property
    def n_segments(self) -> int:
        return len(self.knots) - 1


@dataclass(frozen=True, eq=False)
class Nodes:
    """Sample i has the interval `low[i]..high[i]`, and the nodes `first[i]..last[i]` in it.

    Those count levels: multiples of `step`. Where there is no node, `last[i] < first[i]`.
    """

    low: Floats
    high: Floats
    first: Floats
    last: Floats
    step: float
    sway: float = TIE_MARGIN
    """The share of a node's ordinate by which its cone is widened; if negative, narrowed."""
    direction: int = 0
    """1 if no link may fall, and -1 if none may rise."""

    def cautious(self) -> "Nodes":
        """With cones that keep clear of what evaluating a link may lose."""
        return replace(self, sway=-2 * GUARD)

    def mirrored(self) -> "Nodes":
        walls = self.low, self.high, self.first, self.last
        low, high, first, last = (frozen(values[::-1]) for values in walls)
        return Nodes(low, high, first, last, self.step, self.sway, -self.direction)

    @property
    def counts(self) -> Floats:
        return np.maximum(self.last - self.first + 1, 0)


class Grid:
    """One signal on one grid of ordinates."""

    def __init__(self, samples: Samples, y_step: float) -> None:
        self.samples, self.y_step = samples, y_step
        self.confined = samples if isinstance(samples, Confined) else None
        self.constraints = self.confined.constraints if self.confined else NO_CONSTRAINTS
        self.plain = self.confined.plain if self.confined else samples
        self.size = float(max(samples.y.max(), -samples.y.min()))
        if self.confined:
            self.size = max(self.size, float(np.abs(self.confined.nearest).max()))
        self.step = float(self._countable_step(self.size))
        self.is_whole = self.step == y_step or self.step * samples.w.max() <= samples.rounding
        """Whether the levels that a search leaves out are all within rounding of others."""

    @property
    def least_delta(self) -> float:
        """No table errs by less: its ends lie on levels, and with rounded output all values do."""
        some = slice(None) if self.constraints.round_output else [0, -1]
        y, w = self.samples.y[some], self.samples.w[some]
        off_grid = float(np.max(w * np.abs(y - self._nearest_levels(y))))
        return max(off_grid, self.confined.least_delta if self.confined else 0.0)

    def nodes(self, delta: float, coarser: float | None = None) -> Nodes:
        """The nodes within δ; or, on a `coarser` step, all that any of them would round to."""
        step, y, w = coarser or self.step, self.samples.y, self.samples.w
        with np.errstate(over="ignore"):
            if self.confined:
                low, high = self._cut(self.confined, delta, coarser or 0.0)
            else:
                half = delta / w + (coarser or 0.0) / 2
                half += TIE_MARGIN * (np.minimum(self.size, self.samples.magnitude / w) + half)
                low, high = y - half, y + half
            first, last = np.ceil(low / step), np.floor(high / step)
        low, high, first, last = map(frozen, (low, high, first, last))
        return Nodes(low, high, first, last, step, direction=self.constraints.direction)

    def table(self, knots: Indices, ordinates: Floats) -> Table:
        x, y, w = self.samples.x, self.samples.y, self.samples.w
        if self.confined:
            ordinates = self.confined.obeying(x[knots], ordinates)
            f = fit_from_knots(self.samples, "integer", x[knots], ordinates, y_step=self.y_step)
            size = max(self.samples.magnitude, np.max(w[knots] * np.abs(ordinates)))
            return Table(knots, ordinates, f.error, float(3 * TIE_MARGIN * (size + f.error)))
        ordinates = ordinates + 0.0  # no minus zero
        errors = w * np.abs(y - np.interp(x, x[knots], ordinates))
        worst = int(np.argmax(errors))
        error = float(errors[worst])
        if GUARD * np.ptp(ordinates) * w.max() > self.samples.allowance(error / 2):
            error = fit_from_knots(self.samples, "integer", x[knots], ordinates).error
        before = ordinates[max(int(np.searchsorted(knots, worst)) - 1, 0)]
        size = max(self.samples.magnitude, w[worst] * abs(before) * (worst not in knots))
        return Table(knots, ordinates, error, float(3 * TIE_MARGIN * (size + error)))

    def rounded(self, knots: Indices) -> Table:
        """The table with these knots, each on the level nearest to its sample."""
        return self.table(knots, self._nearest_levels(self.samples.y[knots]))

    def every_sample(self, delta: float) -> Table:
        """A knot on each sample, within δ if that can be done."""
        table = self.rounded(np.arange(len(self.samples)))
        if not self.constraints.monotone:
            return table
        nodes = self.nodes(delta)
        levels = np.clip(np.rint(table.ordinates / self.step), nodes.first, nodes.last)
        return self.table(table.knots, levels * self.step)

    def meets(self, table: Table, delta: float) -> bool:
        return keeps(self.samples, table.error, delta)

    def _nearest_levels(self, y: Floats) -> Floats:
        step = self.step if self.is_whole else self._countable_step(y)
        return np.rint(y / step) * step

    def _cut(self, samples: Confined, delta: float, coarser: float) -> tuple[Floats, Floats]:
        low, high = samples.in_order(*samples.intervals(delta))
        if self.constraints.round_output:
            # The line lies in [first - 1/2, last + 1/2). Its values are fractions over a width in
            # x, so moving both ends down by less than the least such fraction closes the interval.
            first, last = np.ceil(low / self.step), np.floor(high / self.step)
            hair = 1 / (4 * (samples.x[-1] - samples.x[0] + 1))
            low = (first - 0.5 - hair) * self.step
            high = (last + np.where(first <= last, 0.5, 0.0) - hair) * self.step
        return low - coarser / 2, high + coarser / 2

    def _countable_step(self, y: Floats | float) -> Floats:
        """`y_step`, doubled until floats can count the steps up to y."""
        doublings = np.frexp(y)[1] - 50 - math.frexp(self.y_step)[1]
        return np.ldexp(self.y_step, np.maximum(doublings, 0))
