"""Whether one line passes every interval y ± δ/w of a growing run (O'Rourke 1981), exactly."""

from fractions import Fraction
from typing import NamedTuple

from algorithms.geometry import turn
from algorithms.stages.shared.exact import LOWER, UPPER, ExactSamples, Line, Triplet


class End(NamedTuple):
    """The top or the bottom of a sample's interval."""

    x: int
    y: Fraction
    sample: int


def _turn(a: End, b: End, c: End) -> Fraction:
    return turn(a.x, a.y, b.x, b.y, c.x, c.y)


class IntervalTest:
    """Keeps the steepest and the flattest line that pass, each resting on two ends.

    The tops' lower hull holds a line down, and the bottoms' upper hull holds it up.
    """

    def __init__(self, exact: ExactSamples, first: int, delta: float) -> None:
        self._exact = exact
        self._reach = Fraction(delta) * exact.y_unit * exact.w_unit
        self._hulls = {side: [self._end(first, side)] for side in (LOWER, UPPER)}
        # For LOWER, the steepest line: from a bottom to a later top. For UPPER, the flattest.
        self._extremes: dict[int, tuple[End, End]] = {}

    def add(self, sample: int) -> Triplet | None:
        """Take in the next sample, or else return three samples that no line passes."""
        ends = {side: self._end(sample, side) for side in (LOWER, UPPER)}
        for side, (a, b) in self._extremes.items():
            if side * _turn(a, b, ends[-side]) > 0:
                return a.sample, b.sample, sample
        for side, end in ends.items():
            if side not in self._extremes or side * _turn(*self._extremes[side], end) < 0:
                rests = self._hulls[-side]
                while len(rests) > 1 and side * _turn(rests[0], end, rests[1]) >= 0:
                    del rests[0]
                self._extremes[side] = rests[0], end
        for side, hull in self._hulls.items():
            while len(hull) > 1 and side * _turn(hull[-2], hull[-1], ends[side]) <= 0:
                hull.pop()
            hull.append(ends[side])
        return None

    def lines(self) -> tuple[Line, ...]:
        """The steepest line and the flattest, once there are two samples."""
        return tuple(
            self._exact.in_floats(a.sample, a.y, (b.y - a.y) / (b.x - a.x))
            for a, b in self._extremes.values()
        )

    def _end(self, sample: int, side: int) -> End:
        exact = self._exact
        return End(exact.x[sample], exact.y[sample] + side * self._reach / exact.w[sample], sample)
