"""A function's error on the samples: as floats compute it, and as exact arithmetic does.

The two differ where a sample's interval is thinner than its segment's rounding, as it is where y
crosses 0 under relative weights. A bound must hold in both.
"""

from fractions import Fraction

import numpy as np

from algorithms.arrays import Floats
from algorithms.result import KINDS_WITH_KNOTS, Fit
from algorithms.validation import Samples

GUARD = 3 * 2.0**-52
"""The share of a line's rise that evaluating it may lose, in whatever order that is done."""


def worst_error(samples: Samples, f: Fit, *, every_digit: bool = False) -> float:
    """At the samples; for the overlapping kind, from the left of each break too.

    f never computes that value from the left, so rounding that swamps the interval there counts
    only with `every_digit`.
    """
    error = np.max(samples.w * np.abs(samples.y - f._at_offsets(samples.x)))
    if f.kind == "overlapping":
        shared, rises = f.starts[1:], f.slopes[:-1] * np.diff(f.x_starts)
        w = samples.w[shared]
        errors = w * np.abs(samples.y[shared] - (f.y_starts[:-1] + rises))
        lost = 0.0 if every_digit else w * GUARD * np.abs(rises)
        error = np.max(errors - lost * (lost > samples.rounding), initial=error)
    return sure_error(samples, f, float(error))


def sure_error(samples: Samples, f: Fit, error: float) -> float:
    """`error`, which was measured in floats; or more, if they met a sample only by luck."""
    if not np.isfinite(error):
        return np.inf
    return max(lucky_samples(samples, f, error).values(), default=error)


def lucky_samples(samples: Samples, f: Fit, error: float) -> dict[int, float]:
    """The samples that pass `error` in exact arithmetic though not in floats, with their errors."""
    if not samples.weights.size or f.constraints.round_output:
        return {}
    harmless = samples.allowance(error / 2)
    rises = np.abs(f.slopes) * np.diff(f.x_starts, append=f.x_end)
    doubtful = np.flatnonzero(GUARD * rises * np.maximum.reduceat(samples.w, f.starts) > harmless)
    if not len(doubtful):
        return {}
    firsts = f.starts[doubtful]
    sizes = np.append(f.starts[1:], len(samples))[doubtful] - firsts
    segments = np.repeat(doubtful, sizes)
    rows = np.arange(len(segments)) + np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes)
    w, rises = samples.w[rows], f.slopes[segments] * (samples.x[rows] - f.x_starts[segments])
    lost = w * GUARD * np.abs(rises)
    gaps = w * np.abs(samples.y[rows] - (f.y_starts[segments] + rises))
    close = (lost > harmless) & (gaps + lost > error + harmless)
    pairs = zip(rows[close].tolist(), segments[close].tolist(), strict=True)
    errors = {row: _exact_error(samples, f, row, segment) for row, segment in pairs}
    return {row: exact for row, exact in errors.items() if exact > error + harmless}


def _exact_error(samples: Samples, f: Fit, row: int, segment: int) -> float:
    x, y, w = (Fraction(values[row]) for values in (samples.x, samples.y, samples.w))
    start, value, slope = (Fraction(each[segment]) for each in (f.x_starts, f.y_starts, f.slopes))
    if f.kind in KINDS_WITH_KNOTS:
        slope = (_after(f.y_starts, f.y_end, segment) - value) / (
            _after(f.x_starts, f.x_end, segment) - start
        )
    return float(w * abs(y - value - slope * (x - start)))


def _after(values: Floats, last: float, segment: int) -> Fraction:
    return Fraction(values[segment + 1] if segment + 1 < len(values) else last)
