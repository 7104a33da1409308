"""The fewest links through a tube, in exact rationals. It shares no code with the package.

It keeps no hulls: the lines that are still possible are a polygon of points (slope, intercept),
which each wall clips.
"""

from bisect import bisect_right
from fractions import Fraction

import numpy as np

VAST = Fraction(10) ** 400


def fractions(values):
    return [Fraction(value) for value in np.asarray(values).tolist()]


def height(line, x):
    return line[0] * x + line[1]


def clipped(polygon, x, y, side):
    """The lines that pass on or above (side 1) or on or below (side -1) the point."""
    kept = []
    for one, other in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        a, b = side * (height(one, x) - y), side * (height(other, x) - y)
        if a >= 0:
            kept.append(one)
        if a * b < 0:
            kept.append(tuple(p + (q - p) * a / (a - b) for p, q in zip(one, other, strict=True)))
    return kept


def exact_link_count(x, y, delta, weights=None):
    x, y = fractions(x), fractions(y)
    halves = [Fraction(delta) / w for w in fractions([1] * len(x) if weights is None else weights)]
    floor, ceiling = ([v - side * h for v, h in zip(y, halves, strict=True)] for side in (1, -1))
    return links_between(x, floor, ceiling)


def links_between(x, floor, ceiling):
    # Lines pass above walls[1] and below walls[-1].
    walls = {1: floor, -1: ceiling}
    every_line = [(-VAST, -(VAST**2)), (VAST, -(VAST**2)), (VAST, VAST**2), (-VAST, VAST**2)]

    def through(polygon, i):
        return clipped(clipped(polygon, x[i], walls[1][i], 1), x[i], walls[-1][i], -1)

    count, lines = 1, every_line
    for i in range(len(x)):
        if not through(lines, i):
            side = 1 if height(lines[0], x[i]) < walls[1][i] else -1
            link = max(lines, key=lambda line: side * height(line, x[i]))
            before, after = (height(link, x[j]) - walls[side][j] for j in (i - 1, i))
            exit_x = x[i - 1] + (x[i] - x[i - 1]) * before / (before - after)
            touch = max(j for j in range(i) if height(link, x[j]) == walls[-side][j])
            lines = clipped(every_line, exit_x, height(link, exit_x), side)
            for j in range(touch, i):
                lines = clipped(lines, x[j], walls[-side][j], -side)
            count += 1
        lines = through(lines, i)
    return count


def exact_value(knot_x, knot_y, at):
    """The polyline through these knots, all of them fractions."""
    right = min(bisect_right(knot_x, at), len(knot_x) - 1)
    if at == knot_x[right]:
        return knot_y[right]
    t = (at - knot_x[right - 1]) / (knot_x[right] - knot_x[right - 1])
    return (1 - t) * knot_y[right - 1] + t * knot_y[right]


def exact_tube_error(f, x, y, weights=None):
    """The worst error of the joined knots, at the samples and at the knots."""
    x, y = fractions(f.axis.offsets(x)), fractions(y)
    spans = [1 / w for w in fractions([1] * len(x) if weights is None else weights)]
    knots = fractions([*f.x_starts, f.x_end]), fractions([*f.y_starts, f.y_end])
    return float(
        max(
            abs(exact_value(*knots, at) - exact_value(x, y, at)) / exact_value(x, spans, at)
            for at in x + knots[0]
        )
    )
