"""A formula has values between its samples too, so its fit is measured there as well."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from explorer.readers import MAX_FORMULA_SAMPLES
from explorer.shell.saved_work import Work
from explorer.tune.settings.weights import Weighting, base_values

NOTABLY_WORSE = 1.05
DENSE_SAMPLES = 200_000
# Odd, since the very middle of a range is where a formula such as sin(x)/x has its hole.
LEAST_DENSITY, MOST_DENSITY = 3, 999
ROUNDING = 64 * float(np.finfo(float).eps)


def between_samples(
    work: Work, weighting: Weighting, fit: Fit, write: Callable[[float], str], remedy: str
) -> list[str]:
    """What to say if the fit is notably worse there. `remedy` names what sets the samples."""
    if work.formula is None:
        return []
    formula, start, stop, samples = work.formula
    density = min(max(DENSE_SAMPLES // samples, LEAST_DENSITY), MOST_DENSITY) | 1
    if samples * density > MAX_FORMULA_SAMPLES:
        return ["With so many samples, the fit was not measured between them."]
    try:
        dense = Work.from_formula(formula, start, stop, (samples - 1) * density + 1)
        errors = _errors(dense, weighting, fit)
    except ValueError as error:
        return [f"The fit could not be measured between the samples. {error}"]
    # A row for the way from each sample to the next. A disjoint fit has no segment on some.
    by_step = errors[:-1].reshape(-1, density).max(axis=1)
    is_break = np.zeros(len(by_step), bool)
    is_break[fit.starts[1:] - 1] = fit.kind == "disjoint"
    inside, at_breaks = (float(by_step[each].max(initial=0)) for each in (~is_break, is_break))
    against = f"against {write(fit.error)} on the samples"
    said = []
    if inside > NOTABLY_WORSE * fit.error:
        said.append(
            f"Between the samples the error reaches {write(inside)}, {against}: raise {remedy}."
        )
    if at_breaks > NOTABLY_WORSE * max(fit.error, inside):
        said.append(
            f"At a break, a disjoint fit promises nothing between two samples: there it errs by "
            f"{write(at_breaks)}, {against}. Raise {remedy}, or choose a kind without jumps."
        )
    return said


def _errors(dense: Work, weighting: Weighting, fit: Fit) -> Floats:
    x, y, base = dense.signal.x, dense.signal.y, weighting.base
    values = base_values(dense, base.name, base.formula, base.floor)
    weights = replace(weighting, base=replace(base, values=values)).on(dense.signal)
    own = np.searchsorted(fit.x_starts[1:], x, side="right")
    rounding = ROUNDING * (np.abs(y) + np.abs(fit.y_starts[own]) + np.abs(fit.slopes[own] * x))
    errors = np.abs(y - fit(x))
    errors[errors <= rounding] = 0
    return errors if weights is None else errors * weights
