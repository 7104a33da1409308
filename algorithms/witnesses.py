"""Checks a fit's proof with the triplet formula alone, using no solver.

m triplets form a chain when each ends no later than the next begins (one sample later, for the
overlapping kind). m - 1 breaks cannot split them all, so m segments err by at least the mildest.
"""

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats, Indices
from algorithms.geometry import triplet_level
from algorithms.measuring import worst_error
from algorithms.result import KINDS_WITH_KNOTS, Fit
from algorithms.validation import Samples, check_samples


def check_witnesses(f: Fit, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> bool:
    """Whether `f` has the error it states on these samples, and its witnesses prove it optimal.

    For a δ fit that means the count is fewest; for any other, and for a refined one, that the error
    is least for the count. Every claim of `f`, its `lower_bound` too, is worked out again. Errors
    are compared up to the allowance for rounding, and "least" to within 0.1%.
    """
    if f.kind in KINDS_WITH_KNOTS:
        raise ValueError(f"A fit of the {f.kind} kind has no witnesses: see its lower_bound.")
    return is_proved(f, check_samples(x, y, weights))


@np.errstate(all="ignore")
def is_proved(f: Fit, samples: Samples) -> bool:
    if not _lies_on(f, samples):
        return False
    error, overlap = worst_error(samples, f), int(f.kind == "overlapping")
    slack = samples.allowance(error)
    if not (error < np.inf and error - slack <= f.error):
        return False
    if f.error > error + slack and f.error > worst_error(samples, f, every_digit=True) + slack:
        return False
    if f.delta is not None:
        levels = _chain_levels(samples, f.count_witnesses, overlap)
        is_fewest = len(levels) == f.n_segments - 1 and np.all(levels > f.delta)
        if not (is_fewest and error <= f.delta + samples.allowance(f.delta)):
            return False
    levels = _chain_levels(samples, f.witnesses, overlap)
    floor = float(levels.min()) if len(levels) == f.n_segments else 0.0
    is_unrefined = f.delta is not None and not len(levels)
    return f.lower_bound <= floor + slack and (is_unrefined or samples.is_least(error, floor))


def triplet_errors(samples: Samples, triplets: Indices) -> Floats:
    """The least error of a line on each row's three samples."""
    corners = [
        values[index] for index in triplets.T for values in (samples.x, samples.y, samples.w)
    ]
    return np.abs(triplet_level(*corners))


def _chain_levels(samples: Samples, triplets: Indices, overlap: int) -> Floats:
    """Each triplet's error, or zeros, which prove nothing, if they are no chain."""
    i, j, k = triplets.T
    in_order = np.all((i >= 0) & (i < j) & (j < k) & (k < len(samples)))
    if in_order and np.all(k[:-1] <= i[1:] + overlap):
        return triplet_errors(samples, triplets)
    return np.zeros(len(triplets))


def _lies_on(f: Fit, samples: Samples) -> bool:
    """Whether each segment starts on a sample, in order, and together they span the samples."""
    starts, x = f.starts, samples.x
    if f.axis != samples.axis or not 0 < len(starts) == len(f.y_starts) == len(f.slopes):
        return False
    in_order = starts[0] == 0 and starts[-1] < len(x) and np.all(starts[1:] > starts[:-1])
    return bool(in_order and np.array_equal(x[starts], f.x_starts) and f.x_end == x[-1])
