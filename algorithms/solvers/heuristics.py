"""Deville's two heuristics, for any size: close the jumps (§5), then move onto a grid (§6)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.axis import LARGEST_EXACT_INTEGER
from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.compiling import kernel, weight_at
from algorithms.validation import Samples


def join(samples: Samples, overlapping: Fit) -> Fit:
    """§5: a continuous fit on the breaks of an overlapping one."""
    knots, ordinates = _joined_knots(samples, overlapping)
    return fit_from_knots(samples, "continuous", samples.x[knots], ordinates)


def quantize(samples: Samples, overlapping: Fit, radius: int = 0, y_step: float = 1.0) -> Fit:
    """§5, then §6: the best table whose ordinates are within `radius` steps of the rounded ones."""
    knots, ordinates = _joined_knots(samples, overlapping)
    chosen = search_grid(samples, knots, ordinates, radius, y_step).ordinates
    # A table is an overlapping fit too, so it inherits that floor.
    claims = {"y_step": y_step, "lower_bound": overlapping.lower_bound}
    return fit_from_knots(samples, "integer", samples.x[knots], chosen, **claims)


def joined_ordinates(samples: Samples, firsts: Floats, lasts: Floats, errors: Floats) -> Floats:
    """The knots' y, from each segment's two end values and error, along the last axis.

    The ends are pinned to the samples, and each other knot keeps one segment's end.
    """
    ordinates = np.empty((*errors.shape[:-1], errors.shape[-1] + 1))
    ordinates[..., 0], ordinates[..., -1] = samples.y[0], samples.y[-1]
    left_wins = left_sets_knot(samples, errors[..., :-1], errors[..., 1:])
    ordinates[..., 1:-1] = np.where(left_wins, lasts[..., :-1], firsts[..., 1:])
    return ordinates


def left_sets_knot(samples: Samples, left_error: Any, right_error: Any) -> Any:
    """The side with the higher error sets the knot; on a tie, up to rounding, the left one."""
    return left_error >= right_error - samples.rounding


@dataclass(frozen=True, eq=False)
class GridSearch:
    """The shortest path over the candidates. Each table has a row a knot, in rising y."""

    candidates: Floats
    reach: Floats
    """The least error of any path from the first knot to this candidate."""
    previous: Indices
    """The candidate of the knot before, on that path."""

    def path(self, knot: int, candidate: int) -> Floats:
        """The ordinates on the best path to one candidate."""
        ordinates = np.empty(knot + 1)
        for index in range(knot, -1, -1):
            ordinates[index] = self.candidates[index, candidate]
            candidate = self.previous[index, candidate]
        return ordinates

    def best(self, knot: int) -> int:
        """The candidate that is cheapest to reach; of equals, the nearest to the rounded one."""
        errors = self.reach[knot]
        distances = np.abs(np.arange(len(errors)) - len(errors) // 2)
        return int(np.lexsort((distances, errors))[0])

    @property
    def ordinates(self) -> Floats:
        last = len(self.reach) - 1
        return self.path(last, self.best(last))


def search_grid(
    samples: Samples, knots: Indices, ordinates: Floats, radius: int, y_step: float
) -> GridSearch:
    """§6 on one partition. A segment depends on its two knots alone, so no loops are nested."""
    centres = nearest_levels(ordinates, y_step)
    _, reach, previous = _shortest_paths(samples, knots[None], centres[None], radius, y_step)
    candidates = (centres[:, None] + np.arange(-radius, radius + 1)) * y_step
    return GridSearch(frozen(candidates), frozen(reach), frozen(previous, np.int64))


def polyline_errors(samples: Samples, knots: Indices, ordinates: Floats) -> Floats:
    """The error of many polylines, one a row."""
    return _shortest_paths(samples, knots, ordinates, 0, 1.0)[0]


def table_errors(
    samples: Samples, knots: Indices, ordinates: Floats, radius: int, y_step: float
) -> Floats:
    """The error of many polylines after §6, one a row."""
    return _shortest_paths(samples, knots, nearest_levels(ordinates, y_step), radius, y_step)[0]


def nearest_levels(ordinates: Floats, y_step: float) -> Floats:
    """The nearest multiples of `y_step`, counted in steps."""
    finest = float(np.abs(ordinates).max()) / LARGEST_EXACT_INTEGER
    if y_step < finest:
        raise ValueError(f"y_step is {y_step:g}, too fine for y: give {2 * finest:.1g} or more.")
    return np.rint(ordinates / y_step)


def _joined_knots(samples: Samples, overlapping: Fit) -> tuple[Indices, Floats]:
    knots = np.append(overlapping.starts, len(samples) - 1)
    firsts, ends = overlapping.y_starts, knots[1:]
    lasts = firsts + overlapping.slopes * np.diff(samples.x[knots])
    gaps = samples.w * np.abs(samples.y - overlapping._at_offsets(samples.x))
    errors = np.maximum(
        np.maximum.reduceat(gaps, overlapping.starts),
        samples.w[ends] * np.abs(samples.y[ends] - lasts),
    )
    return knots, joined_ordinates(samples, firsts, lasts, errors)


def _shortest_paths(
    samples: Samples, knots: Indices, centres: Floats, radius: int, y_step: float
) -> tuple[Floats, Floats, Indices]:
    """Each row's least error, and the two tables of the last row."""
    errors, reach = np.empty(len(knots)), np.zeros((knots.shape[1], 2 * radius + 1))
    previous = np.zeros(reach.shape, np.int64)
    rows = frozen(knots, np.int64), frozen(centres)
    _relax(samples.x, samples.y, samples.weights, *rows, float(y_step), errors, reach, previous)
    return errors, reach, previous


@kernel
def _relax(
    x: Floats,
    y: Floats,
    weights: Floats,
    knots: Indices,
    centres: Floats,
    y_step: float,
    errors: Floats,
    reach: Floats,
    previous: Indices,
) -> None:
    count, width = reach.shape
    radius = width // 2
    for row in range(len(knots)):
        for candidate in range(width):
            ordinate = (centres[row, 0] + (candidate - radius)) * y_step
            reach[0, candidate] = weight_at(weights, 0) * abs(y[0] - ordinate)
        for knot in range(1, count):
            first, last = knots[row, knot - 1], knots[row, knot]
            errors[row] = np.inf
            for candidate in range(width):
                end = (centres[row, knot] + (candidate - radius)) * y_step
                least = np.inf
                for rank in range(width):
                    # 0, +1, -1, +2, ...: of equal paths, the one nearest to rounding stays.
                    move = (rank + 1) // 2 if rank % 2 else -(rank // 2)
                    error = reach[knot - 1, radius + move]
                    if error >= least:
                        continue
                    start = (centres[row, knot - 1] + move) * y_step
                    slope = (end - start) / (x[last] - x[first]) if last > first else 0.0
                    error = max(error, weight_at(weights, last) * abs(y[last] - end))
                    for index in range(first + 1, last):
                        gap = y[index] - (start + slope * (x[index] - x[first]))
                        error = max(error, weight_at(weights, index) * abs(gap))
                    if error < least:
                        least, previous[knot, candidate] = error, radius + move
                reach[knot, candidate] = least
                errors[row] = min(errors[row], least)
