"""What one would do without the optimum, for comparison. Each takes `f` and its input."""

import math

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats, Indices, frozen
from algorithms.question import Question
from algorithms.result import KINDS_WITH_KNOTS, Fit
from algorithms.solvers.assembly import fit_from_knots, fit_from_lines
from algorithms.solvers.compiling import kernel
from algorithms.solvers.heuristics import join, nearest_levels, quantize
from algorithms.solvers.lines.piecewise import fit_piecewise
from algorithms.validation import Samples, check_samples


def deville(f: Fit, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> Fit:
    """Deville's heuristic with as many segments: §6 (a ±1 search) for an integer fit, else §5."""
    samples = _samples_of(f, x, y, weights)
    overlapping = fit_piecewise(samples, Question("overlapping", segments=f.n_segments))
    if f.y_step is None:
        return join(samples, overlapping)
    return quantize(samples, overlapping, radius=1, y_step=f.y_step)


def evenly_spaced(f: Fit, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> Fit:
    """As many segments, equally wide, with their knots on the polyline through the samples.

    For an integer fit, each knot goes to the nearest sample and the nearest multiple of `y_step`.
    """
    samples = _samples_of(f, x, y, weights)
    knots = np.linspace(samples.x[0], samples.x[-1], f.n_segments + 1)
    if f.y_step is not None:
        knots = samples.x[np.rint(np.interp(knots, samples.x, np.arange(len(samples)))).astype(int)]
    if len(samples) > 1:
        knots = knots[np.diff(knots, prepend=-np.inf) > 0]
    ordinates = np.interp(knots, samples.x, samples.y)
    if f.y_step is None:
        return fit_from_knots(samples, "continuous", knots, ordinates)
    ordinates = nearest_levels(ordinates, f.y_step) * f.y_step
    return fit_from_knots(samples, "integer", knots, ordinates, y_step=f.y_step)


def least_squares(f: Fit, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> Fit:
    """The least sum of squared weighted errors on the breaks of `f`; continuous if `f` is."""
    samples = _samples_of(f, x, y, weights)
    if f.kind in KINDS_WITH_KNOTS:
        knots = f.x_starts
        inner = knots[(samples.x[0] < knots) & (knots < samples.x[-1])]
        return _joined_least_squares(samples, np.r_[samples.x[0], inner, samples.x[-1]])
    return _separate_least_squares(samples, f.kind, f.starts)


def _samples_of(f: Fit, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None) -> Samples:
    samples = check_samples(x, y, weights)
    first, last = samples.x[[0, -1]]
    # Fixed knots may reach past the samples.
    covers = f.constraints.knots and f.x_starts[0] <= first and last <= f.x_end
    same_span = samples.axis == f.axis and (covers or (first, last) == (f.x_starts[0], f.x_end))
    if not same_span or f.starts[-1] >= len(samples):
        raise ValueError("x is not what this fit was made on: pass the same samples.")
    return samples


def _separate_least_squares(samples: Samples, kind: str, starts: Indices) -> Fit:
    lasts = np.append(starts[1:] - (kind == "disjoint"), len(samples) - 1)
    sizes = lasts - starts + 1
    segment = np.repeat(np.arange(len(starts)), sizes)
    rows = np.arange(len(segment)) + (starts - (np.cumsum(sizes) - sizes))[segment]
    widths = np.where(sizes > 1, samples.x[lasts] - samples.x[starts], np.inf)
    along = (samples.x[rows] - samples.x[starts][segment]) / widths[segment]
    ends = _solve(2 * segment, along, samples.y[rows], samples.w[rows], 2 * len(starts))
    return fit_from_lines(samples, kind, starts, ends[::2], (ends[1::2] - ends[::2]) / widths)


def _joined_least_squares(samples: Samples, knots: Floats) -> Fit:
    if len(samples) == 1:
        return fit_from_knots(samples, "continuous", knots, samples.y[[0, 0]])
    # Fewer than two samples leave a link free to swing, so its knots count as samples too.
    held = np.searchsorted(samples.x, knots[1:], "right") - np.searchsorted(samples.x, knots[:-1])
    loose = knots[np.append(held < 2, False) | np.append(False, held < 2)]
    places = np.searchsorted(samples.x, loose)
    between = samples.x[places] != loose
    loose, places = loose[between], places[between]
    x = np.insert(samples.x, places, loose)
    y = np.insert(samples.y, places, np.interp(loose, samples.x, samples.y))
    w = np.insert(samples.w, places, np.minimum(samples.w[places - 1], samples.w[places]))

    link = np.searchsorted(knots[1:-1], x, "right")
    along = (x - knots[link]) / np.diff(knots)[link]
    return fit_from_knots(samples, "continuous", knots, _solve(link, along, y, w, len(knots)))


def _solve(columns: Indices, along: Floats, y: Floats, w: Floats, unknowns: int) -> Floats:
    """Least squares, where each y is `along` the way from one unknown (`columns`) to the next."""
    diagonal, upper, solution = np.zeros(unknowns), np.zeros(unknowns), np.zeros(unknowns + 1)
    rows = frozen(columns, np.int64), frozen(along), frozen(y), frozen(w)
    _rotate_and_substitute(*rows, diagonal, upper, solution)
    return solution[:-1]


@kernel
def _rotate_and_substitute(
    columns: Indices,
    along: Floats,
    y: Floats,
    w: Floats,
    diagonal: Floats,
    upper: Floats,
    solution: Floats,
) -> None:
    """QR by Givens rotations: the normal equations would square the spread of the weights."""
    for row in range(len(y)):
        lead, trail, target = w[row] * (1 - along[row]), w[row] * along[row], w[row] * y[row]
        for column in range(columns[row], columns[row] + 2):
            if lead:
                length = math.hypot(diagonal[column], lead)
                cos, sin, diagonal[column] = diagonal[column] / length, lead / length, length
                above, known = upper[column], solution[column]
                upper[column], trail = cos * above + sin * trail, cos * trail - sin * above
                solution[column], target = cos * known + sin * target, cos * target - sin * known
            lead, trail = trail, 0.0
    for column in range(len(diagonal) - 1, -1, -1):
        if diagonal[column]:
            solution[column] -= upper[column] * solution[column + 1]
            solution[column] /= diagonal[column]
