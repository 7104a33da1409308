"""Samples as Python integers, so that Dalai and Leonardi's stages never round before the end."""

from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from algorithms.geometry import triplet_level, turn
from algorithms.validation import Samples

# The sign of every turn along each hull, from left to right.
LOWER, UPPER = 1, -1

Triplet = tuple[int, int, int]


@dataclass(frozen=True)
class Line:
    """The line through (x, y), where x is an offset on the samples' axis."""

    x: float
    y: float
    slope: float

    def __call__(self, x: Any) -> Any:
        return self.y + self.slope * (x - self.x)


def _whole(values: list[Any]) -> tuple[list[int], int]:
    """Integers and their common denominator. That is 1 for integers; floats lose nothing."""
    ratios = [value.as_integer_ratio() for value in values]
    unit = lcm(*{denominator for _, denominator in ratios})
    return [numerator * (unit // denominator) for numerator, denominator in ratios], unit


class ExactSamples:
    """Methods take sample indices. `x`, `y` and `w` count in 1 / `x_unit` and so on."""

    def __init__(self, samples: Samples) -> None:
        points = samples.points()
        self.x, self.x_unit = _whole([x for x, _ in points])
        self.y, self.y_unit = _whole([y for _, y in points])
        self.w, self.w_unit = _whole(samples.w.tolist())
        self.weighted = len(set(self.w)) > 1

    def __len__(self) -> int:
        return len(self.y)

    def mirrored(self) -> "ExactSamples":
        """The samples from right to left, with x negated so that it still rises."""
        mirror = copy(self)
        mirror.x, mirror.y, mirror.w = [-x for x in self.x[::-1]], self.y[::-1], self.w[::-1]
        return mirror

    def turn(self, a: int, b: int, c: int) -> int:
        x, y = self.x, self.y
        return turn(x[a], y[a], x[b], y[b], x[c], y[c])

    def area(self, turn: int) -> float:
        """A cross product in the signal's own units."""
        unit = self.x_unit * self.y_unit
        return turn if unit == 1 else turn / unit

    def push(self, hull: list[int], sample: int, side: int) -> None:
        """Extend a hull by the next sample to the right."""
        while len(hull) >= 2 and side * self.turn(hull[-2], hull[-1], sample) <= 0:
            hull.pop()
        hull.append(sample)

    def hull(self, side: int) -> tuple[int, ...]:
        vertices: list[int] = []
        for sample in range(len(self)):
            self.push(vertices, sample, side)
        return tuple(vertices)

    def level(self, triplet: Triplet) -> Fraction:
        """The least error of a line on a triplet; positive if the middle sample is the low one."""
        columns = [(self.x[at], self.y[at], Fraction(self.w[at])) for at in triplet]
        return triplet_level(*columns[0], *columns[1], *columns[2]) / (self.y_unit * self.w_unit)

    def levelled(self, first: int, last: int, level: Fraction) -> tuple[Fraction, Fraction]:
        """The line that passes `level` below two samples: its y at the first, and its slope."""
        gap = level * self.y_unit * self.w_unit
        start, end = (self.y[at] - gap / self.w[at] for at in (first, last))
        return start, (end - start) / (self.x[last] - self.x[first] or 1)

    def line(self, first: int, last: int, level: Fraction, start: int) -> Line:
        """`levelled` as a `Line`, given by its value at the sample `start`."""
        y, slope = self.levelled(first, last, level)
        return self.in_floats(start, y + slope * (self.x[start] - self.x[first]), slope)

    def in_floats(self, sample: int, y: Fraction, slope: Fraction) -> Line:
        """The line through `y` at this sample's x, in the signal's own units."""
        x = self.x[sample] / self.x_unit
        return Line(x, float(y / self.y_unit), float(slope * self.x_unit / self.y_unit))
