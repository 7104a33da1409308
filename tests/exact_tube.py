"""The fewest links through a tube, in exact rationals. It shares no code with the package.

It keeps no hulls: the lines that are still possible are a polygon of points (slope, intercept),
which each wall clips.
"""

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
    # Lines pass above walls[1] and below walls[-1].
    walls = {side: [v - side * h for v, h in zip(y, halves, strict=True)] for side in (1, -1)}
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


def exact_tube_error(f, x, y, weights=None):
    """The worst error of the stored lines, at the samples and either side of each knot."""
    offsets = f.axis.offsets(x)
    x, y = fractions(offsets), fractions(y)
    spans = [1 / w for w in fractions([1] * len(x) if weights is None else weights)]
    knots = f.x_starts[1:]
    worst = abs(Fraction(f.y_end) - y[-1]) / spans[-1]
    for at in np.concatenate([offsets[:-1], knots, np.nextafter(knots, -np.inf)]).tolist():
        s, i = np.searchsorted(knots, at, "right"), np.searchsorted(offsets, at, "right") - 1
        start, value, slope = fractions([f.x_starts[s], f.y_starts[s], f.slopes[s]])
        t = (Fraction(at) - x[i]) / (x[i + 1] - x[i])
        gap = value + slope * (Fraction(at) - start) - ((1 - t) * y[i] + t * y[i + 1])
        worst = max(worst, abs(gap) / ((1 - t) * spans[i] + t * spans[i + 1]))
    return float(worst)
