"""What the figures of the lessons on one line share."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from algorithms import fit, trace
from algorithms.arrays import Floats
from algorithms.stages.shared.exact import Line
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Picks
from explorer.learn.model.scene import Picture, Role

Points = tuple[Floats, Floats]


def numbered(*heights: float) -> Points:
    """Samples at x = 0, 1, 2, …"""
    return np.arange(float(len(heights))), np.array(heights, dtype=float)


def plain_axes(samples: Points, low: float, high: float) -> Axes:
    return Axes(Scale.around("x", samples[0], pad=0.07, whole=True), Scale("y", low, high))


def at(samples: Points, indices: Sequence[int]) -> Points:
    return samples[0][[*indices]], samples[1][[*indices]]


def names(indices: Sequence[int]) -> list[str]:
    return [f"P{index}" for index in indices]


def picks(samples: Points, start: Sequence[int] = (), most: int | None = None) -> Picks:
    return Picks(names(range(len(samples[0]))), *samples, most=most, start=start)


def through(samples: Points, first: int, second: int) -> Line:
    (x0, x1), (y0, y1) = at(samples, (first, second))
    return Line(x0, y0, (y1 - y0) / (x1 - x0))


def best_line(x: Floats, y: Floats, weights: Floats | None = None) -> tuple[Line, float]:
    """The minimax line, and its worst weighted error."""
    best = fit(x, y, weights=weights)
    return Line(x[0], best.y_starts[0], best.slopes[0]), best.error


def hulls(samples: Points) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The corners of the lower hull and of the upper, each from left to right."""
    last = trace("hull_growth", *samples)[-1]
    return last.lower, last.upper


def draw_hull(picture: Picture, samples: Points) -> None:
    lower, upper = hulls(samples)
    picture.curve(*at(samples, lower + upper[-2::-1]), Role.STRUCTURE)
    picture.points(*at(samples, lower + upper[-2:0:-1]), Role.STRUCTURE)


def triplet_table(samples: Points) -> dict[str, tuple[float, float, float]]:
    """For a script: under "0,3,5", that triplet's line as its y at 0 and slope, and its floor."""
    table = {}
    for triplet in combinations(range(len(samples[0])), 3):
        line, floor = best_line(*at(samples, triplet))
        table[",".join(map(str, triplet))] = line(0), line.slope, floor
    return table


def draw_line(picture: Picture, line: Line, role: Role, legend: str = "") -> None:
    picture.line(line.x, line.y, line.slope, role, legend)


def draw_strip(picture: Picture, line: Line, reach: float) -> None:
    ends = np.array([picture.axes.x.low, picture.axes.x.high])
    picture.band(ends, line(ends) - reach, line(ends) + reach, Role.TUBE)


def draw_errors(picture: Picture, line: Line, x: ArrayLike, y: ArrayLike, role: Role) -> None:
    """Marks these samples, and joins each to the line."""
    picture.segments((x, y), (x, line(np.asarray(x))), role)
    picture.points(x, y, role)
