"""A formula has values between its samples too, so its fit is measured there as well."""

from collections.abc import Callable

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from explorer.readers import MAX_FORMULA_SAMPLES
from sample_signals import Signal

NOTABLY_WORSE = 1.05
DENSE_SAMPLES = 200_000
# Odd, since the very middle of a range is where a formula such as sin(x)/x has its hole.
LEAST_DENSITY, MOST_DENSITY = 3, 999
ROUNDING = 64 * float(np.finfo(float).eps)

SampleAgain = Callable[[int, int | None], Signal]
"""The same signal and weights from this many samples, resampled at this step if there is one."""


def between_samples(
    signal: Signal, fit: Fit, again: SampleAgain, write: Callable[[float], str], remedy: str
) -> list[str]:
    """What to say if the fit is notably worse there. `remedy` says how to get more samples."""
    samples, span = len(signal), float(signal.x[-1] - signal.x[0])
    density = min(max(DENSE_SAMPLES // samples, LEAST_DENSITY), MOST_DENSITY) | 1
    step = None
    if fit.kind == "integer" and not (signal.x % 1).any():  # It is looked up at whole x only.
        if span == samples - 1:
            return []
        step = int(span / (samples * density)) + 1
    if samples * density > MAX_FORMULA_SAMPLES:
        return ["With so many samples, the fit was not measured between them."]
    try:
        dense = again((samples - 1) * density + 1, step)
    except ValueError as error:
        return [f"The fit could not be measured between the samples. {error}"]
    x, errors = _errors(dense, fit, signal.x[0], signal.x[-1])
    # A disjoint fit has no segment on the way from some samples to the next.
    is_break = np.zeros(samples, bool)
    is_break[fit.starts[1:] - 1] = fit.kind == "disjoint"
    in_break = is_break[np.searchsorted(signal.x, x, side="right") - 1]
    inside, at_breaks = (float(errors[each].max(initial=0)) for each in (~in_break, in_break))
    against = f"against {write(fit.error)} on the samples"
    said = []
    if inside > NOTABLY_WORSE * fit.error:
        said.append(f"Between the samples the error reaches {write(inside)}, {against}: {remedy}.")
    if at_breaks > NOTABLY_WORSE * max(fit.error, inside):
        said.append(
            f"At a break, a disjoint fit promises nothing between two samples: there it errs by "
            f"{write(at_breaks)}, {against}. Choose a kind without jumps, or {remedy}."
        )
    return said


def _errors(dense: Signal, fit: Fit, first: float, last: float) -> tuple[Floats, Floats]:
    covered = (first <= dense.x) & (dense.x <= last)
    x, y = dense.x[covered], dense.y[covered]
    own = np.searchsorted(fit.x_starts[1:], x, side="right")
    rounding = ROUNDING * (np.abs(y) + np.abs(fit.y_starts[own]) + np.abs(fit.slopes[own] * x))
    errors = np.abs(y - fit(x))
    errors[errors <= rounding] = 0
    return x, errors if dense.weights is None else errors * dense.weights[covered]
