"""The nodes of the integer kind, (sample, ordinate), and the tables that join them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.measuring import GUARD
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.earning import keeps
from algorithms.validation import Samples

# Every interval is widened by this share of the numbers involved, so that a tie fits.
TIE_MARGIN = 4 * 2.0**-52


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

    def cautious(self) -> "Nodes":
        """With cones that keep clear of what evaluating a link may lose."""
        return replace(self, sway=-2 * GUARD)

    @property
    def counts(self) -> Floats:
        return np.maximum(self.last - self.first + 1, 0)


class Grid:
    """One signal on one grid of ordinates."""

    def __init__(self, samples: Samples, y_step: float) -> None:
        self.samples, self.y_step = samples, y_step
        self.size = float(max(samples.y.max(), -samples.y.min()))
        self.step = float(self._countable_step(self.size))
        self.is_whole = self.step == y_step or self.step * samples.w.max() <= samples.rounding
        """Whether the levels that a search leaves out are all within rounding of others."""

    def nodes(self, delta: float, coarser: float | None = None) -> Nodes:
        """The nodes within δ; or, on a `coarser` step, all that any of them would round to."""
        step, y, w = coarser or self.step, self.samples.y, self.samples.w
        with np.errstate(over="ignore"):
            half = delta / w + (coarser or 0.0) / 2
            half += TIE_MARGIN * (np.minimum(self.size, self.samples.magnitude / w) + half)
            low, high = y - half, y + half
            first, last = np.ceil(low / step), np.floor(high / step)
        return Nodes(frozen(low), frozen(high), frozen(first), frozen(last), step)

    def table(self, knots: Indices, ordinates: Floats) -> Table:
        x, y, w = self.samples.x, self.samples.y, self.samples.w
        ordinates = ordinates + 0.0  # no minus zero
        errors = w * np.abs(y - np.interp(x, x[knots], ordinates))
        worst = int(np.argmax(errors))
        error = float(errors[worst])
        if GUARD * np.ptp(ordinates) * w.max() > self.samples.allowance(error / 2):
            error = fit_from_knots(self.samples, "integer", x[knots], ordinates).error
        before = ordinates[max(np.searchsorted(knots, worst) - 1, 0)]
        size = max(self.samples.magnitude, w[worst] * abs(before) * (worst not in knots))
        return Table(knots, ordinates, error, float(3 * TIE_MARGIN * (size + error)))

    def rounded(self, knots: Indices) -> Table:
        """The table with these knots, each on the level nearest to its sample."""
        y = self.samples.y[knots]
        step = self.step if self.is_whole else self._countable_step(y)
        return self.table(knots, np.rint(y / step) * step)

    def meets(self, table: Table, delta: float) -> bool:
        return keeps(self.samples, table.error, delta)

    def _countable_step(self, y: Floats | float) -> Floats:
        """`y_step`, doubled until floats can count the steps up to y."""
        doublings = np.frexp(y)[1] - 50 - math.frexp(self.y_step)[1]
        return np.ldexp(self.y_step, np.maximum(doublings, 0))
