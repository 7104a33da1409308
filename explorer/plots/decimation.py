"""Keeps only what a pixel can show: the least and the greatest value of each pixel column."""

from dataclasses import dataclass

import numpy as np

from algorithms.arrays import Floats, Indices


@dataclass(frozen=True)
class Columns:
    """The points between two x, grouped by pixel column."""

    window: slice
    """The points in view, and one more on each side so that lines run off the edges."""
    firsts: Indices | None
    """Each column's first point, counted within `window`; `None` if all points can be drawn."""

    @classmethod
    def over(cls, x: Floats, start: float, end: float, count: int, log: bool = False) -> "Columns":
        first = max(int(np.searchsorted(x, start, side="left")) - 1, 0)
        stop = min(int(np.searchsorted(x, end, side="right")) + 1, len(x))
        window = slice(first, stop)
        if stop - first <= 2 * count:
            return cls(window, None)
        edges = np.searchsorted(
            x[window], (np.geomspace if log else np.linspace)(start, end, count + 1)
        )
        firsts = np.unique(np.append(0, edges))
        return cls(window, firsts[firsts < stop - first])

    def least(self, values: Floats) -> Floats:
        """One value a column, from values that are already cut to `window`."""
        return values if self.firsts is None else np.minimum.reduceat(values, self.firsts)

    def greatest(self, values: Floats) -> Floats:
        return values if self.firsts is None else np.maximum.reduceat(values, self.firsts)

    def trace(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """A line that touches every extreme, from points that are already cut to `window`."""
        if self.firsts is None:
            return x, y
        lasts = np.append(self.firsts[1:], len(x)) - 1
        low, high = self.least(y), self.greatest(y)
        rising = y[self.firsts] <= y[lasts]
        return (
            interleave(x[self.firsts], x[lasts]),
            interleave(np.where(rising, low, high), np.where(rising, high, low)),
        )


def interleave(*arrays: Floats) -> Floats:
    return np.column_stack(arrays).ravel()
