"""Checks a fit's proof with the triplet formula alone, using no solver.

m triplets form a chain when each ends no later than the next begins (one sample later, for the
overlapping kind). m - 1 breaks cannot split them all, so m segments err by at least the mildest.
"""

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats, Indices
from algorithms.geometry import triplet_level
from algorithms.result import KINDS_WITH_KNOTS, Fit
from algorithms.validation import Samples, check_samples


def check_witnesses(f: Fit, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> bool:
    """Whether `f` has the error it states on these samples, and its witnesses prove it optimal.

    For a δ fit that means the count is fewest; for any other, and for a refined one, that the error
    is least for the count. Errors are compared up to rounding: 16 ulp of the largest weighted |y|.
    """
    if f.kind in KINDS_WITH_KNOTS:
        raise ValueError(f"A fit of the {f.kind} kind has no witnesses: see its lower_bound.")
    samples = check_samples(x, y, weights)
    if f.axis != samples.axis or not _has_its_error(f, samples):
        return False
    overlap = int(f.kind == "overlapping")
    if f.delta is not None:
        levels = _chain_levels(samples, f.count_witnesses, overlap)
        is_fewest = len(levels) == f.n_segments - 1 and np.all(levels > f.delta)
        if not is_fewest or f.error > f.delta + samples.rounding:
            return False
    if not len(f.witnesses):
        return f.error <= samples.rounding or (f.delta is not None and f.lower_bound == 0)
    levels = _chain_levels(samples, f.witnesses, overlap)
    return len(levels) == f.n_segments and bool(levels.min() >= f.error - samples.rounding)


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


def _has_its_error(f: Fit, samples: Samples) -> bool:
    x, y, w = samples.x, samples.y, samples.w
    if f.starts[-1] >= len(x) or not np.array_equal(x[f.starts], f.x_starts):
        return False
    error = np.max(w * np.abs(y - f._at_offsets(x)))
    if f.kind == "overlapping":
        shared = f.starts[1:]
        from_left = f.y_starts[:-1] + f.slopes[:-1] * np.diff(f.x_starts)
        error = np.max(w[shared] * np.abs(y[shared] - from_left), initial=error)
    return bool(abs(error - f.error) <= samples.rounding)
