"""Slow answers under constraints: every table link by link, a linear program, an exact tube."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy.optimize import linprog

from tests.exact_tube import exact_value, fractions, links_between

SIGNS = {None: 0, "increasing": 1, "decreasing": -1}


def bounds_of(limits):
    low, high = limits or (None, None)
    return -math.inf if low is None else low, math.inf if high is None else high


def pins_of(x, y, through, on_grid=False):
    if isinstance(through, str):
        return {x[i]: np.rint(y[i]) if on_grid else y[i] for i in (0, -1)}
    return dict(through or ())


def table_errors(
    x, y, w, levels, knots=None, limits=None, through=None, monotone=None, round_output=False
):
    """[least error with at most 1, 2, ... segments] on whole x, with a `y_step` of 1.

    With `knots`, only the last entry is finite: every one of them is used.
    """
    (low, high), pins = bounds_of(limits), pins_of(x, y, through, on_grid=True)
    levels = np.array([level for level in levels if low <= level <= high])
    a, b = levels[:, None], levels[None, :]
    places = list(x if knots is None else knots)

    def link_errors(left, right):
        errors = np.where(SIGNS[monotone] * (b - a) < 0, np.inf, 0.0)
        for at in {*x, left, right}:
            if max(left, x[0]) <= at <= min(right, x[-1]):
                above, width = a * (right - at) + b * (at - left), right - left
                value = (2 * above + width) // (2 * width) if round_output else above / width
                gap = np.abs(value - np.interp(at, x, y)) / np.interp(at, x, 1 / w)
                errors = np.maximum(errors, np.where(value == pins.get(at, value), gap, np.inf))
        return errors

    least = np.full((len(places), len(places), len(levels)), np.inf)  # [knot, links, level]
    least[0] = 0
    for j in range(1, len(places)):
        for i in range(j) if knots is None else [j - 1]:
            through_i = np.maximum(least[i, :-1, :, None], link_errors(places[i], places[j]))
            least[j, 1:] = np.minimum(least[j, 1:], through_i.min(axis=1, initial=np.inf))
    return least[-1, 1:].min(axis=1, initial=np.inf)


def lp_error(x, y, w, knots, limits=None, through=None, monotone=None):
    """The least error on these knots, at the samples and at the knots among them, by HiGHS."""
    knots, count = np.asarray(knots, float), len(knots)

    def hats(at):
        return np.column_stack([np.interp(at, knots, row) for row in np.eye(count)])

    at = np.union1d(x, knots[(x[0] < knots) & (knots < x[-1])])
    targets, spans = np.interp(at, x, y), np.interp(at, x, 1 / w)[:, None]
    falls = -SIGNS[monotone] * np.diff(np.eye(count, count + 1), axis=0)
    pins = pins_of(x, y, through)
    answer = linprog(
        np.eye(count + 1)[-1],
        np.vstack([np.hstack([hats(at), -spans]), np.hstack([-hats(at), -spans]), falls]),
        np.concatenate([targets, -targets, np.zeros(count - 1)]),
        np.hstack([hats(list(pins)), np.zeros((len(pins), 1))]) if pins else None,
        list(pins.values()) or None,
        bounds=[bounds_of(limits)] * count + [(0, None)],
    )
    return answer.fun if answer.success else math.inf


def cut_link_count(x, y, w, delta, limits=None, through=None, monotone=None):
    """The fewest links through the cut tube, in rationals; infinite if it is closed."""
    (low, high), pins, sign = bounds_of(limits), pins_of(x, y, through), SIGNS[monotone]
    floor, ceiling = [], []
    for at, value, weight in zip(x, fractions(y), fractions(w), strict=True):
        half, pin = Fraction(delta) / weight, [pins[at]] if at in pins else []
        floor.append(Fraction(max(value - half, low, *map(Fraction, pin))))
        ceiling.append(Fraction(min(value + half, high, *map(Fraction, pin))))
    x = fractions(x)
    if sign < 0:
        floor, ceiling = [-v for v in ceiling], [-v for v in floor]
    if sign:
        x, floor, ceiling = _never_falling(x, floor, ceiling)
    if any(a > b for a, b in zip(floor, ceiling, strict=True)):
        return math.inf
    return links_between(x, floor, ceiling)


def _never_falling(x, floor, ceiling):
    """With a vertex wherever a wall crosses the height of any of its own vertices."""
    at = set(x)
    for wall in (floor, ceiling):
        for (x0, a), (x1, b) in pairwise(zip(x, wall, strict=True)):
            at |= {x0 + (x1 - x0) * (v - a) / (b - a) for v in wall if a < v < b}
    at = sorted(at)
    lows, highs = ([exact_value(x, wall, each) for each in at] for wall in (floor, ceiling))
    places = range(len(at))
    return at, [max(lows[: i + 1]) for i in places], [min(highs[i:]) for i in places]
