"""Builds a `Fit` from lines or knots, measuring its error on the samples."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms.measuring import worst_error
from algorithms.result import Fit
from algorithms.solvers.confining import Confined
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
    return _measured(samples, 0.0, kind=kind, x_end=samples.x[-1], y_end=y_end, **shape, **claims)


def fit_from_knots(
    samples: Samples, kind: str, knot_x: ArrayLike, knot_y: ArrayLike, **claims: Any
) -> Fit:
    """A fit with no jumps, whose knots (offsets) span the samples. Off a pin, its error is inf."""
    x, y = np.array(knot_x, dtype=float), np.array(knot_y, dtype=float)
    widths = np.diff(x)
    slopes = np.divide(np.diff(y), widths, out=np.zeros_like(widths), where=widths > 0)
    starts = np.searchsorted(samples.x, x[:-1])
    shape = {"starts": starts, "x_starts": x[:-1], "y_starts": y[:-1], "slopes": slopes}
    # Between samples, the error against the polyline through them peaks on a knot.
    gaps = np.abs(np.interp(x, samples.x, samples.y) - y)
    is_inside = (samples.x[0] <= x) & (x <= samples.x[-1])
    knot_error = np.max(gaps / np.interp(x, samples.x, 1 / samples.w), where=is_inside, initial=0)
    claims |= {"kind": kind, "x_end": x[-1], "y_end": y[-1]}
    if not isinstance(samples, Confined):
        return _measured(samples, knot_error, **shape, **claims)
    f = _measured(samples, knot_error, constraints=samples.constraints, **shape, **claims)
    return replace(f, error=np.inf) if samples.misses_a_pin(f) else f


def _measured(samples: Samples, other_error: float, **known: Any) -> Fit:
    known = {"optimal": False, "lower_bound": 0.0, **known}
    fit = Fit(error=0.0, axis=samples.axis, **known)
    error = max(worst_error(samples, fit), other_error)
    return replace(fit, error=error, lower_bound=min(fit.lower_bound, error))
