"""Builds a `Fit` from lines or knots, measuring its error on the samples."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms.measuring import worst_error
from algorithms.result import Fit
from algorithms.validation import Samples


def fit_from_lines(
    samples: Samples,
    kind: str,
    starts: ArrayLike,
    y_starts: ArrayLike,
    slopes: ArrayLike,
    **claims: Any,
) -> Fit:
    """A disjoint or overlapping fit. Each line is given by its value at its first sample.

    `claims` are further fields of `Fit`; without them the fit claims nothing.
    """
    first = np.array(starts, dtype=np.int64)
    values, gradients = np.array(y_starts, dtype=float), np.array(slopes, dtype=float)
    x_starts = samples.x[first]
    y_end = values[-1] + gradients[-1] * (samples.x[-1] - x_starts[-1])
    shape = {"starts": first, "x_starts": x_starts, "y_starts": values, "slopes": gradients}
    return _measured(samples, 0.0, kind=kind, y_end=y_end, **shape, **claims)


def fit_from_knots(
    samples: Samples, kind: str, knot_x: ArrayLike, knot_y: ArrayLike, **claims: Any
) -> Fit:
    """A fit with no jumps, whose knots (offsets) run from the first sample's x to the last's."""
    x, y = np.array(knot_x, dtype=float), np.array(knot_y, dtype=float)
    widths = np.diff(x)
    slopes = np.divide(np.diff(y), widths, out=np.zeros_like(widths), where=widths > 0)
    starts = np.searchsorted(samples.x, x[:-1])
    shape = {"starts": starts, "x_starts": x[:-1], "y_starts": y[:-1], "slopes": slopes}
    # Between samples, the error against the polyline through them peaks on a knot.
    gaps = np.abs(np.interp(x, samples.x, samples.y) - y)
    knot_error = np.max(gaps / np.interp(x, samples.x, 1 / samples.w))
    return _measured(samples, knot_error, kind=kind, y_end=y[-1], **shape, **claims)


def _measured(samples: Samples, other_error: float, **known: Any) -> Fit:
    known = {"optimal": False, "lower_bound": 0.0, **known}
    fit = Fit(error=0.0, x_end=samples.x[-1], axis=samples.axis, **known)
    error = max(worst_error(samples, fit), other_error)
    return replace(fit, error=error, lower_bound=min(fit.lower_bound, error))
