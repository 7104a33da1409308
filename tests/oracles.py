"""Slow, obvious answers that share no code with the package, and seeded inputs to try them on."""

from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np
from scipy.optimize import linprog

STYLES = ("random", "ties", "weighted", "weighted ties")


def random_signal(seed, n, style):
    """(x, y, weights or None) with uneven x. The tie-rich styles are small integers."""
    rng = np.random.default_rng([seed, n, STYLES.index(style)])
    if "ties" in style:
        x, y = rng.choice([1, 1, 1, 2], n).cumsum(), rng.integers(0, 4, n)
        weights = rng.integers(1, 4, n)
    else:
        x, y = rng.uniform(0.1, 2, n).cumsum(), rng.standard_normal(n).cumsum()
        weights = 10 ** rng.uniform(-1, 1, n)
    return x, y, weights if "weighted" in style else None


def exact_triplet_error(x, y, weights, triplet):
    (xi, xj, xk), (yi, yj, yk), (wi, wj, wk) = (
        [Fraction(np.asarray(values)[index].item()) for index in triplet]
        for values in (x, y, np.ones(len(x)) if weights is None else weights)
    )
    t = (xj - xi) / (xk - xi)
    return abs(yj - (1 - t) * yi - t * yk) / (1 / wj + (1 - t) / wi + t / wk)


def exact_line_error(x, y, weights=None):
    """The worst triplet's error, as a fraction (Deville, Theorem 5)."""
    triplets = combinations(range(len(x)), 3)
    return max((exact_triplet_error(x, y, weights, each) for each in triplets), default=Fraction(0))


def exact_least_errors(x, y, weights=None, kind="disjoint"):
    """[error with 1 segment, with at most 2, ..., with at most n], over every partition."""
    n, shared = len(x), int(kind == "overlapping")

    @cache
    def line(first, last):
        if last - first < 2:
            return Fraction(0)
        inner = (
            exact_triplet_error(x, y, weights, (first, j, last)) for j in range(first + 1, last)
        )
        return max(line(first + 1, last), line(first, last - 1), *inner)

    @cache
    def least(first, count):
        breaks = range(first + 1, n) if count > 1 else ()
        split = (max(line(first, at - 1 + shared), least(at, count - 1)) for at in breaks)
        return min([line(first, n - 1), *split])

    return [least(0, count) for count in range(1, n + 1)]


def highs_line_error(x, y, weights=None):
    """The best line's error, as a linear programme in (slope, intercept, error)."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    w = np.ones(len(x)) if weights is None else np.asarray(weights, float)
    line, ones = np.column_stack([w * (x - x[0]), w]), np.ones((len(x), 1))
    rows = np.block([[line, -ones], [-line, -ones]])
    return linprog([0, 0, 1], rows, np.concatenate([w * y, -w * y]), bounds=(None, None)).fun
