"""The nodes of the integer kind, (sample, ordinate), and the tables that join them."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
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

    @property
    def counts(self) -> Floats:
        return np.maximum(self.last - self.first + 1, 0)


class Grid:
    """One signal on one grid of ordinates."""

    def __init__(self, samples: Samples, y_step: float) -> None:
        self.samples = samples
        self.size = float(max(samples.y.max(), -samples.y.min()))
        # Floats cannot count finer steps; what is left out is within the tie margin.
        doublings = math.frexp(self.size)[1] - 50 - math.frexp(y_step)[1]
        self.step = math.ldexp(y_step, max(doublings, 0))

    def nodes(self, delta: float, coarser: float | None = None) -> Nodes:
        """The nodes within δ; or, on a `coarser` step, all that any of them would round to."""
        step, y = coarser or self.step, self.samples.y
        with np.errstate(over="ignore"):
            half = delta / self.samples.w + (coarser or 0.0) / 2
            half += TIE_MARGIN * (self.size + half)
            low, high = y - half, y + half
            first, last = np.ceil(low / step), np.floor(high / step)
        return Nodes(frozen(low), frozen(high), frozen(first), frozen(last), step)

    def table(self, knots: Indices, ordinates: Floats) -> Table:
        x, y, w = self.samples.x, self.samples.y, self.samples.w
        ordinates = ordinates + 0.0  # no minus zero
        errors = w * np.abs(y - np.interp(x, x[knots], ordinates))
        worst = int(np.argmax(errors))
        blur = 3 * TIE_MARGIN * (w[worst] * self.magnitude(ordinates) + errors[worst])
        return Table(knots, ordinates, float(errors[worst]), float(blur))

    def rounded(self, knots: Indices) -> Table:
        """The table with these knots, each on the level nearest to its sample."""
        return self.table(knots, np.rint(self.samples.y[knots] / self.step) * self.step)

    def meets(self, table: Table, delta: float) -> bool:
        """Whether the error passes δ by no more than rounding."""
        heaviest = self.samples.w.max()
        rounding = 4 * TIE_MARGIN * (heaviest * self.magnitude(table.ordinates) + delta)
        return bool(table.error <= delta + rounding)

    def magnitude(self, ordinates: Floats) -> float:
        return max(self.size, float(np.abs(ordinates).max()))
