"""What is drawn of a signal and its fit in one window, as plain columns of numbers."""

import math
from functools import cached_property

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats, Indices
from algorithms.geometry import triplet_level
from algorithms.result import KINDS_WITH_KNOTS
from explorer.plots.coordinates import Plotted, Range
from explorer.plots.decimation import Columns, interleave

Data = dict[str, Floats]

# Marks closer together than this many pixels, on average, only blur the line.
PIXELS_A_MARK = 6
# Filling an outline that sweeps its own height this often takes longer than all other painting.
MOST_SWEEPS, PIXELS_A_COARSE_COLUMN = 40, 5
MOST_GRID_ROWS = 50
POINTS_OF_A_BENT_LINE, MOST_POINTS_OF_A_BENT_PIECE = 3000, 200
NOTHING = np.empty(0)
PINNED = "pinned"


def points(x: Floats = NOTHING, y: Floats = NOTHING) -> Data:
    return {"x": x, "y": y}


def segment_ends(fit: Fit, x: Floats, chosen: slice) -> tuple[Floats, Floats]:
    """Where some segments end: a disjoint one on its last sample, any other on the next's start."""
    following, x_starts = slice(chosen.start + 1, chosen.stop + 1), fit.x_starts[chosen]
    inner = x[fit.starts[following] - 1] if fit.kind == "disjoint" else fit.x_starts[following]
    x_ends = np.append(inner, fit.x_end)[: len(x_starts)]
    return x_ends, fit.y_starts[chosen] + fit.slopes[chosen] * (x_ends - x_starts)


class Window:
    """A stretch of a signal, on a plot that is `pixels` wide. `log` names its logarithmic axes."""

    def __init__(self, plotted: Plotted, view: Range, pixels: int, log: str = "") -> None:
        self.plotted, self.view, self.pixels, self.log = plotted, view, pixels, log
        self.start, self.end = (plotted.to_offsets(edge) for edge in view)
        self.columns = Columns.over(plotted.x, self.start, self.end, pixels, "x" in log)
        self.x, self.y = plotted.x[self.columns.window], plotted.y[self.columns.window]

    @property
    def sparse(self) -> bool:
        """Whether each sample has room for a mark of its own."""
        return self._has_room(len(self.x))

    @cached_property
    def samples(self) -> Data:
        return self._placed(*self.columns.trace(self.x, self.y))

    def tube(self, error: float, weights: Floats | None) -> Data:
        """The outline of y ± error / w: along the top, and back along the bottom."""
        if weights is None:
            low, high = self._envelope[0] - error, self._envelope[1] + error
        else:
            half = error / weights[self.columns.window]
            low, high = self.columns.least(self.y - half), self.columns.greatest(self.y + half)
        x = self.x if self.columns.firsts is None else self.x[self.columns.firsts]
        if self.columns.firsts is not None and _is_jagged(high, low):
            wide = Columns(slice(None), np.arange(0, len(x), PIXELS_A_COARSE_COLUMN))
            x, low, high = x[::PIXELS_A_COARSE_COLUMN], wide.least(low), wide.greatest(high)
        if self.columns.firsts is not None:  # The last column reaches to its last sample.
            x, low, high = (
                np.append(x, self.x[-1]),
                np.append(low, low[-1]),
                np.append(high, high[-1]),
            )
        return self._placed(np.concatenate([x, x[::-1]]), np.concatenate([high, low[::-1]]))

    def cut(self, tube: Data, bounds: Range, pins: Data) -> Data:
        """What limits leave of a tube. It closes on a pin, where that sample is drawn by itself."""
        y = np.clip(tube["y"], *bounds)
        for x, value in zip(pins["x"], pins["y"], strict=True):
            y[tube["x"] == x] = value
        return points(tube["x"], y)

    def levels(self, heights: Floats) -> Data:
        """Lines across the window."""
        return points(_strokes(heights, *self.view), _strokes(heights, heights, heights))

    def line(self, fit: Fit) -> Data:
        """The fit, with a gap (NaN) at each jump while the segments can be told apart."""
        x, y = self._corners(fit)
        columns = Columns.over(x, self.start, self.end, self.pixels, "x" in self.log)
        if columns.firsts is not None:
            return self._placed(*columns.trace(x[columns.window], y[columns.window]))
        if fit.kind not in KINDS_WITH_KNOTS:
            gaps = np.full(len(x) // 2, np.nan)
            x, y = interleave(x[::2], x[1::2], gaps), interleave(y[::2], y[1::2], gaps)
        return self._placed(x, y)

    def breaks(self, fit: Fit) -> Data:
        """The ends of the segments, if there is room to mark them."""
        x, y = self._corners(fit)
        return self._placed(x, y) if self._has_room(len(x)) else points()

    def residual(self, fit: Fit, weights: Floats | None) -> Data:
        if fit.constraints.round_output:
            errors = self.y - fit(self.plotted.axis.positions(self.x))
        else:
            errors = self.y - np.interp(self.x, *self._corners(fit))
        if weights is not None:
            errors *= weights[self.columns.window]
        return self._placed(*self.columns.trace(self.x, errors))

    def witnesses(self, fit: Fit, weights: Floats | None) -> tuple[Data, Data]:
        """On the residual: the triplet that sets the error, and the others if there is room."""
        triplets = fit.witnesses
        if not len(triplets):
            return points(), points()
        mildest = np.argmin(_levels(self.plotted, weights, triplets))
        others = np.delete(triplets, mildest, axis=0)
        window = self.columns.window
        others = others[(others[:, 2] >= window.start) & (others[:, 0] < window.stop)]
        if not self._has_room(others.size):
            others = others[:0]
        deciding = self._errors_at(fit, weights, triplets[[mildest]])
        return deciding, self._errors_at(fit, weights, others)

    def grid(self, y_step: float, y_range: Range) -> Data:
        """The lines on whose crossings an integer table's knots lie, once they stand apart."""
        low, high = y_range
        if (high - low) / y_step > MOST_GRID_ROWS:
            return points()
        lowest, highest = math.ceil(low / y_step), math.floor(high / y_step)
        rows: Floats = y_step * (float(lowest) + np.arange(highest - lowest + 1, dtype=np.float64))
        columns = self.x if self.sparse else NOTHING
        x = np.append(_strokes(rows, self.start, self.end), _strokes(columns, columns, columns))
        y = np.append(_strokes(rows, rows, rows), _strokes(columns, low, high))
        return self._placed(x, y)

    def bent(self, line: Data) -> Data:
        """A line of straight pieces, in enough points to show how logarithmic axes bend each."""
        x, y = line["x"], line["y"]
        if not self.log or len(x) < 2:
            return line
        count = min(max(POINTS_OF_A_BENT_LINE // len(x), 2), MOST_POINTS_OF_A_BENT_PIECE)
        along = np.linspace(0, 1, count)[:, None]
        # Only the part of a piece that is in view, so that a zoom makes it no coarser.
        first, last = np.clip(x[:-1], *self.view), np.clip(x[1:], *self.view)
        at = first * (last / first) ** along if "x" in self.log else first + along * (last - first)
        run = np.diff(x)
        share = np.clip(np.where(run == 0, along, (at - x[:-1]) / np.where(run, run, 1)), 0, 1)
        heights = y[:-1] * (1 - share) + y[1:] * share
        return points(at.T.ravel(), heights.T.ravel())

    @cached_property
    def _envelope(self) -> tuple[Floats, Floats]:
        return self.columns.least(self.y), self.columns.greatest(self.y)

    def _corners(self, fit: Fit) -> tuple[Floats, Floats]:
        """The knots, or both ends of each segment, that span this window's samples."""
        first, last = np.searchsorted(fit.x_starts[1:], self.x[[0, -1]], side="right")
        chosen = slice(first, last + 1)
        x_starts, y_starts = fit.x_starts[chosen], fit.y_starts[chosen]
        x_ends, y_ends = segment_ends(fit, self.plotted.x, chosen)
        if fit.kind in KINDS_WITH_KNOTS:
            return np.append(x_starts, x_ends[-1]), np.append(y_starts, y_ends[-1])
        return interleave(x_starts, x_ends), interleave(y_starts, y_ends)

    def _errors_at(self, fit: Fit, weights: Floats | None, triplets: Indices) -> Data:
        # Where two segments share a triplet's last sample, it counts for the left one.
        x, y = self.plotted.x[triplets], self.plotted.y[triplets]
        own = np.searchsorted(fit.starts, triplets, side="right") - 1
        if fit.kind == "overlapping":
            own[:, 2] -= fit.starts[own[:, 2]] == triplets[:, 2]
        errors = y - (fit.y_starts[own] + fit.slopes[own] * (x - fit.x_starts[own]))
        if weights is not None:
            errors *= weights[triplets]
        return self._placed(x.ravel(), errors.ravel())

    def _has_room(self, marks: int) -> bool:
        return marks * PIXELS_A_MARK <= self.pixels

    def _placed(self, x: Floats, y: Floats) -> Data:
        # A copy: a view would keep the whole signal alive for as long as the plot.
        return points(self.plotted.to_plot(x), y.copy())


def _is_jagged(high: Floats, low: Floats) -> bool:
    travel = np.abs(np.diff(high)).sum() + np.abs(np.diff(low)).sum()
    return bool(travel > MOST_SWEEPS * (high.max() - low.min()))


def _levels(plotted: Plotted, weights: Floats | None, triplets: Indices) -> Floats:
    i, j, k = (
        (plotted.x[index], plotted.y[index], 1.0 if weights is None else weights[index])
        for index in triplets.T
    )
    return np.abs(triplet_level(*i, *j, *k))


def _strokes(each: Floats, first: Floats | float, second: Floats | float) -> Floats:
    """One coordinate of separate strokes: `first`, `second` and a gap, for each."""
    return interleave(*np.broadcast_arrays(first, second, np.full(len(each), np.nan)))
