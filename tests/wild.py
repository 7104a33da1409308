"""Seeded signals that strain floats, and a judge of any fit in exact rationals."""

from bisect import bisect_right
from fractions import Fraction

import numpy as np

from tests.exact_tube import exact_tube_error, fractions


def _decades(rng, n, count=30):
    return 10 ** rng.uniform(-count / 2, count / 2, n)


def _walk(rng, n):
    return rng.standard_normal(n).cumsum()


def _relative(y):
    return y, 1 / np.abs(y)


def _through_zeros(rng, n):
    angles = np.pi * np.arange(1, n + 1) / rng.integers(3, 9)
    return _relative(np.sin(angles) + rng.choice([0, 0, 1e-13, 1e-10]))


def _square(rng, n):
    levels = np.repeat(rng.integers(0, 2, n), rng.integers(1, 5))[:n]
    return 1000.0 * levels + rng.integers(0, 4, n) / 100, None


SHAPES = {
    "weights over 30 decades": lambda rng, n: (_walk(rng, n), _decades(rng, n)),
    "values over 30 decades": lambda rng, n: (_decades(rng, n) * rng.choice([-1, 1], n), None),
    "relative, scattered": lambda rng, n: _relative(_decades(rng, n) * rng.choice([-1, 1], n)),
    "relative, falling": lambda rng, n: _relative(np.sort(_decades(rng, n))[::-1]),
    "relative, through zeros": _through_zeros,
    "both over 30 decades": lambda rng, n: (_decades(rng, n), _decades(rng, n)),
    "square wave": _square,
    "large offset in y": lambda rng, n: (1e12 + _walk(rng, n), rng.uniform(0.5, 2, n)),
}
SPACINGS = (
    lambda rng, n: np.arange(n) / 7,
    lambda rng, n: rng.uniform(0.1, 2, n).cumsum() - 5,
    lambda rng, n: 1.7e9 + np.arange(n) / 1000,
    lambda rng, n: np.sort(_decades(rng, n, 20)),
)


def wild_signal(seed, shape, most=14):
    """(x, y, weights or None, a δ that suits them)."""
    rng = np.random.default_rng([seed, list(SHAPES).index(shape)])
    n = int(rng.integers(3, most))
    y, w = SHAPES[shape](rng, n)
    size = 0.02 if shape == "square wave" else np.abs(np.diff(y) * (1 if w is None else w[1:]))
    delta = rng.choice(np.atleast_1d(size)) * rng.choice([0, 0.01, 0.5, 1])
    if shape.startswith("relative"):
        delta = rng.choice([0.001, 0.01, 0.3])
    return SPACINGS[seed % 4](rng, n), y, w, float(delta)


def exact_error(values, y, weights):
    weights = np.ones(len(y)) if weights is None else weights
    rows = zip(values, fractions(y), fractions(weights), strict=True)
    return float(max(w * abs(Fraction(value) - target) for value, target, w in rows))


def exact_lines(x_starts, y_starts, slopes, x):
    starts, values, slopes = map(fractions, (x_starts, y_starts, slopes))
    places = [(at, bisect_right(starts, at) - 1) for at in fractions(x)]
    return [values[s] + slopes[s] * (at - starts[s]) for at, s in places]


def every_error(f, x, y, weights):
    """As f computes it, and as its stored numbers give it in exact arithmetic."""
    errors = [exact_error(f(x).tolist(), y, weights)]
    if f.knots is None:
        return [*errors, exact_error(exact_lines(f.x_starts, f.y_starts, f.slopes, x), y, weights)]
    interpolated = np.interp(x, *f.knots.T).tolist()
    return [*errors, exact_error(interpolated, y, weights), exact_tube_error(f, x, y, weights)]
