"""Tells rows that hold several samples of one signal from rows that hold several channels."""

import numpy as np

from explorer.readers.table import Floats


def variation(values: Floats) -> float:
    return float(np.abs(np.diff(values[np.isfinite(values)])).sum())


def _mean_step(earlier: Floats, later: Floats) -> float:
    steps = np.abs(later - earlier)
    steps = steps[np.isfinite(steps)]
    return float(steps.mean()) if len(steps) else np.nan


def runs_on(matrix: Floats) -> bool:
    """Each row ends near where the next begins, and its neighbours are nearer than those below."""
    if len(matrix) < 4 or matrix.shape[1] < 2 or np.isfinite(matrix).mean() < 0.7:
        return False
    down = _mean_step(matrix[:-1], matrix[1:])
    across = _mean_step(matrix[:, :-1], matrix[:, 1:])
    return max(across, _mean_step(matrix[:-1, -1], matrix[1:, 0])) < 0.6 * down


def fills_in(matrix: Floats) -> bool:
    """The steps along a row add up to about the step to the next, whichever way they go."""
    down = _mean_step(matrix[:-1], matrix[1:])
    across = _mean_step(matrix[:, :-1], matrix[:, 1:])
    return down / 3 < across * matrix.shape[1] < 2 * down


def lie_apart(matrix: Floats) -> bool:
    """Each column keeps to itself, as a channel does."""
    down = _mean_step(matrix[:-1], matrix[1:])
    across = _mean_step(matrix[:, :-1], matrix[:, 1:])
    return max(across, _mean_step(matrix[:-1, -1], matrix[1:, 0])) > 2 * down


def is_even(values: Floats) -> bool:
    """In equal steps, but for rounding."""
    steps = np.diff(values[np.isfinite(values)])
    return len(steps) > 0 and bool(np.ptp(steps) < 0.05 * np.abs(steps).min())


def is_one_way(values: Floats) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool((steps > 0).all() or (steps < 0).all())


def has_labels(matrix: Floats) -> bool:
    """The first column steps evenly, and is no part of the values beside it."""
    beside = _mean_step(matrix[:, 1:-1], matrix[:, 2:])
    return is_even(matrix[:, 0]) and not _mean_step(matrix[:, 0], matrix[:, 1]) <= 3 * beside
