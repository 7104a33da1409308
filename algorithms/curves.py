"""Segments that need not be straight: minimax polynomials, and a fit made of any curves."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from algorithms.arrays import Floats
from algorithms.result import Fit

Curve = Callable[[Floats], Any]
"""Values at an array of x, which is measured from the segment's first sample."""


@dataclass(frozen=True)
class Polynomial:
    """c0 + (x - node0) * (c1 + (x - node1) * (...)): Newton's form keeps the digits."""

    coefficients: tuple[float, ...]
    nodes: tuple[float, ...] = ()

    def __call__(self, x: Any) -> Any:
        value = self.coefficients[-1]
        for coefficient, node in zip(self.coefficients[-2::-1], self.nodes[::-1], strict=True):
            value = coefficient + (x - node) * value
        return value


@dataclass(frozen=True)
class Round:
    """A polynomial levelled on `reference`, and the sample that it misses most."""

    reference: tuple[int, ...]
    polynomial: Polynomial
    level: float
    """The weighted gap at the reference's first sample; the others alternate in sign."""
    worst: int
    gap: float


def minimax_polynomial(x: Floats, y: Floats, w: Floats, degree: int) -> Polynomial:
    if len(x) <= degree + 1:
        return Polynomial(tuple(_differences(x.tolist(), y.tolist())), tuple(x[:-1].tolist()))
    return min(exchange_rounds(x, y, w, degree), key=lambda each: abs(each.gap)).polynomial


def exchange_rounds(
    x: Floats, y: Floats, w: Floats, degree: int, start: Sequence[int] | None = None
) -> Iterator[Round]:
    """The exchange method: level `degree + 2` samples, then swap the worst sample in."""
    evenly = (rank * (len(x) - 1) // (degree + 1) for rank in range(degree + 2))
    reference = list(evenly if start is None else start)
    tried: set[tuple[int, ...]] = set()
    # Rounding can hide a rise of the level, so the test for the end is a repeat.
    while tuple(reference) not in tried:
        tried.add(tuple(reference))
        polynomial, level = _levelled(x[reference].tolist(), y[reference], w[reference])
        gaps = w * (y - polynomial(x))
        worst = int(np.abs(gaps).argmax())
        yield Round(tuple(reference), polynomial, level, worst, float(gaps[worst]))
        if worst not in reference:
            reference = _exchanged(reference, worst, (gaps[worst] > 0) == (level >= 0))


def _differences(x: list[float], values: list[float]) -> list[float]:
    """Newton's divided differences."""
    for order in range(1, len(x)):
        for i in range(len(x) - 1, order - 1, -1):
            values[i] = (values[i] - values[i - 1]) / (x[i] - x[i - order])
    return values


def _levelled(x: list[float], y: Floats, w: Floats) -> tuple[Polynomial, float]:
    """The polynomial whose weighted gaps are level, -level, level, ... on these samples."""
    bars = 1 / w
    bars[1::2] *= -1
    level = _differences(x, y.tolist())[-1] / _differences(x, bars.tolist())[-1]
    # One sample is spare. A light one among close neighbours forgives rounding the most.
    isolation = [math.prod(abs(at - other) / (x[-1] - x[0]) or 1 for other in x) for at in x]
    spare = int((w * isolation).argmin())
    targets = dict(zip(x, (y - level * bars).tolist(), strict=True))
    nodes = _spread_out(x[:spare] + x[spare + 1 :])
    coefficients = _differences(nodes, [targets[node] for node in nodes])
    return Polynomial(tuple(coefficients), tuple(nodes[:-1])), level


def _spread_out(x: list[float]) -> list[float]:
    """Each the farthest from those before it (Leja's order), or a high degree loses digits."""
    if len(x) <= 3:
        return x
    nodes = x[:1]
    while len(nodes) < len(x):
        nodes.append(max(x, key=lambda at: math.prod(abs(at - node) for node in nodes)))
    return nodes


def _exchanged(reference: list[int], new: int, like_first: bool) -> list[int]:
    """Swap `new` in so that signs still alternate; `like_first`: it has the first one's sign."""
    merged = sorted([*reference, new])
    place = merged.index(new)
    like_next = like_first == (place % 2 == 0)
    # It replaces the neighbour of its own sign or, if there is none, the sample at the far end.
    del merged[(place + 1 if like_next else place - 1) % len(merged)]
    return merged


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CurvedFit(Fit):
    """A fit whose segment s is `curves[s](x - x_starts[s])`; `slopes` are those of the chords.

    `optimal` and `lower_bound` compare it with other fits made of the same sort of curve.
    """

    curves: tuple[Curve, ...]
    lower_level: str

    def _at_offsets(self, offsets: Floats) -> Floats:
        segments = np.searchsorted(self.x_starts[1:], offsets, side="right")
        values = np.empty(np.shape(offsets))
        for segment in np.unique(segments):
            inside = segments == segment
            values[inside] = self.curves[segment](offsets[inside] - self.x_starts[segment])
        return values

    def columns(self) -> dict[str, Any]:
        raise ValueError(f"A fit made of {self.lower_level} segments is no table: see its curves.")

    def to_json(self) -> str:
        raise ValueError(f"A fit made of {self.lower_level} segments has no JSON form: pickle it.")

    def _repr_html_(self) -> str:
        return f"<p>{escape(repr(self))}</p>"  # a table of chords would mislead

    def __repr__(self) -> str:
        return f"Curved{super().__repr__()[:-1]}, lower level {self.lower_level})"
