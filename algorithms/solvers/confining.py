"""Samples whose intervals are cut by limits and pins, and the conflicts that this can cause."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context, Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.constraints import NO_CONSTRAINTS, Constraints
from algorithms.result import Fit
from algorithms.solvers.compiling import lean_kernel, weight_at
from algorithms.validation import SMALLEST, Samples

FARTHEST = 1e150
"""Stands for no wall at all, in arithmetic that cannot take an infinity."""
TIE_MARGIN = 4 * 2.0**-52
"""An interval is widened by this share of the numbers involved, so that a tie fits."""


class UnreachableDelta(ValueError):
    """Nothing meets the δ that was asked for. Something does meet `delta`."""

    def __init__(self, message: str, delta: float = 0.0) -> None:
        super().__init__(message)
        self.delta = delta


def rounded_up(value: float, digits: int = 3) -> float:
    return float(Context(digits, ROUND_CEILING).plus(Decimal(repr(float(value)))))


@dataclass(frozen=True, eq=False, kw_only=True)
class Confined(Samples):
    """Whatever δ is, the function lies within `floor` and `ceiling` at each sample."""

    constraints: Constraints = NO_CONSTRAINTS
    bounds: tuple[float, float]
    """The limits; a table's are moved inward onto its grid."""
    pins: Indices
    floor: Floats
    ceiling: Floats

    @cached_property
    def plain(self) -> Samples:
        return Samples(self.x, self.y, self.weights, self.axis)

    @cached_property
    def nearest(self) -> Floats:
        """The value nearest to each sample that limits and pins allow."""
        return np.clip(self.y, *self.in_order(self.floor, self.ceiling))

    def intervals(self, delta: float) -> tuple[Floats, Floats]:
        """Each sample's lowest and highest value, widened so that a tie fits."""
        low, high = np.empty(len(self)), np.empty(len(self))
        _cut(self.y, self.weights, float(delta), self.floor, self.ceiling, low, high)
        return low, high

    def in_order(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """What is left of intervals to a function that is monotone, if it must be."""
        if not (step := self.constraints.direction):
            return low, high
        low, high = np.maximum.accumulate(low[::step]), np.minimum.accumulate(high[::-step])
        return low[::step], high[::-step]

    def obeying(self, x: Floats, y: Floats) -> Floats:
        """Knots' ordinates, rid of the last digits by which they break a constraint."""
        low, high = (np.full(len(x), bound) for bound in self.bounds)
        at = np.minimum(np.searchsorted(x, self.x[self.pins]), len(x) - 1)
        is_knot = x[at] == self.x[self.pins]
        low[at[is_knot]] = high[at[is_knot]] = self.floor[self.pins[is_knot]]
        y = np.clip(y, *self.in_order(low, high))
        return self.in_order(y, y)[0] + 0.0

    def misses_a_pin(self, f: Fit) -> bool:
        """By more than evaluating it may lose."""
        if not len(self.pins):
            return False
        x, y = self.x[self.pins], np.abs(np.append(f.y_starts, f.y_end))
        segment = np.searchsorted(f.x_starts[1:], x, side="right")
        sizes = np.max([y[segment], y[segment + 1], np.abs(self.y[self.pins])], axis=0)
        lost = 16 * TIE_MARGIN * sizes
        return not np.all(np.abs(f._at_offsets(x) - self.floor[self.pins]) <= lost)

    @property
    def least_delta(self) -> float:
        """Below this, not even a knot on every sample will do."""
        return self._conflict[0]

    @property
    def conflict(self) -> str:
        """What sets `least_delta`."""
        _, first, second = self._conflict
        if first != second:
            order = f'monotone="{self.constraints.monotone}"'
            return f"{self.named(first)} and {self.named(second)} go against {order}"
        low, high = self.bounds
        causes = {"limits": not low <= self.y[first] <= high, "through": len(self.pins) > 0}
        causes["monotone"] = first not in self.pins and not causes["limits"]
        if first in self.pins or causes["limits"]:
            causes = {"through" if first in self.pins else "limits": True}
        names = " with ".join(name for name, is_cause in causes.items() if is_cause)
        return f"{self.named(first)} lies outside what {names} allows"

    def named(self, index: int) -> str:
        return f"sample {index} (x = {self.stated(self.x[index])}, y = {self.y[index]:.6g})"

    def stated(self, offset: float) -> str:
        x = self.axis.positions(offset)[()]
        return f"{x:.12g}" if isinstance(x, float) else str(x)

    @cached_property
    def _conflict(self) -> tuple[float, int, int]:
        y, w = self.y, self.w
        outside = w * np.abs(y - self.nearest)
        first = second = int(outside.argmax())
        delta, rising = float(outside[first]), self.constraints.direction * y
        # The pair that overlaps least at one δ gives the next δ, until every pair overlaps.
        while self.constraints.direction:
            low = rising - delta / w
            j = int((np.maximum.accumulate(low) - (rising + delta / w)).argmax())
            i = int(low[: j + 1].argmax())
            needed = float((rising[i] - rising[j]) / (1 / w[i] + 1 / w[j]))
            if needed <= delta:
                break
            delta, first, second = needed, i, j
        return delta, first, second


def confine(samples: Samples, constraints: Constraints, y_step: float | None) -> Confined:
    """Raises a `ValueError` if the constraints contradict each other. A table has a `y_step`."""
    low, high = constraints.bounds
    if y_step:
        low, high = _onto_grid(low, y_step, 1), _onto_grid(high, y_step, -1)
        if low > high + TIE_MARGIN * abs(high):
            raise ValueError(
                f"limits={constraints.limits} hold no multiple of y_step = {y_step:.12g}: "
                "widen them, or use a smaller y_step."
            )
    if constraints.round_output and y_step:
        _check_whole(samples, y_step)
    pins, values = _pins(samples, constraints, y_step)
    floor, ceiling = np.full(len(samples), low), np.full(len(samples), high)
    floor[pins] = ceiling[pins] = values
    confined = Confined(
        *(samples.x, samples.y, samples.weights, samples.axis),
        constraints=_in_ticks(samples, constraints),
        bounds=(low, high),
        pins=pins,
        floor=frozen(floor),
        ceiling=frozen(ceiling),
    )
    _check_pins(confined, values, y_step)
    return confined


def between(samples: Samples, x: Floats, low: Floats, high: Floats) -> Samples:
    """Other samples, whose tube for δ = 1 has these walls."""
    low, high = np.maximum(low, -FARTHEST), np.minimum(high, FARTHEST)
    weights = 2 / np.maximum(high - low, SMALLEST)
    return Samples(frozen(x), frozen((low + high) / 2), frozen(weights), samples.axis)


def _check_whole(samples: Samples, y_step: float) -> None:
    """Rounded output is worked out in whole numbers, which floats must hold."""
    if len(broken := np.flatnonzero(samples.x % 1)):
        raise ValueError(
            f"round_output needs whole x, but x[{broken[0]}] is {samples.x[broken[0]]:.12g}: "
            "give x as the codes that the table is looked up by."
        )
    if (np.abs(samples.y).max() / y_step + 1) * (samples.x[-1] - samples.x[0] + 1) > 2**49:
        raise ValueError(
            "round_output needs the span of x, times the largest |y| in steps, to stay below "
            "2**49: use a larger y_step, or coarser x."
        )


def _onto_grid(value: float, y_step: float, inward: int) -> float:
    if not abs(value) < 2**52 * y_step or _is_on_grid(value, y_step):
        return value
    return inward * math.ceil(inward * value / y_step) * y_step


def _is_on_grid(value: float, y_step: float) -> bool:
    return abs(math.remainder(value, y_step)) <= TIE_MARGIN * abs(value)


def _pins(
    samples: Samples, constraints: Constraints, y_step: float | None
) -> tuple[Indices, Floats]:
    """The pinned samples, in order, and their values."""
    if isinstance(constraints.through, str):
        ends = np.unique([0, len(samples) - 1])
        y = samples.y[ends]
        return ends, np.rint(y / y_step) * y_step + 0.0 if y_step else y
    found: dict[int, float] = {}
    for x, value in constraints.through or ():
        offset = float(samples.axis.offsets(x))
        index = int(np.abs(samples.x - offset).argmin())
        # 0.3 is meant for the sample that arithmetic made 0.30000000000000004.
        if not abs(samples.x[index] - offset) <= TIE_MARGIN * max(-samples.x[0], samples.x[-1]):
            nearest = samples.axis.positions(samples.x[index])[()]
            raise ValueError(
                f"through has x = {x}, which is no sample's: the nearest is {nearest}."
            )
        if found.setdefault(index, value) != value:
            raise ValueError(f"through gives x = {x} two values: keep one.")
    pins = sorted(found)
    return np.array(pins, np.int64), np.array([found[index] for index in pins], float)


def _check_pins(samples: Confined, values: Floats, y_step: float | None) -> None:
    constraints, (low, high) = samples.constraints, samples.constraints.bounds
    named = [
        f"{value:.12g} at x = {samples.stated(x)}"
        for x, value in zip(samples.x[samples.pins], values, strict=True)
    ]
    for position, value in enumerate(values):
        start, slack = f"through asks for {named[position]}", TIE_MARGIN * abs(value)
        if y_step and not _is_on_grid(value, y_step):
            raise ValueError(
                f"{start}, which is no multiple of y_step = {y_step:.12g}: change one of the two."
            )
        if not low - slack <= value <= high + slack:
            raise ValueError(
                f"{start}, outside limits={constraints.limits}: change one of the two."
            )
        if position and constraints.direction * (value - values[position - 1]) < 0:
            raise ValueError(
                f'{start} after {named[position - 1]}, against monotone="{constraints.monotone}": '
                "change one of the two."
            )


def _in_ticks(samples: Samples, constraints: Constraints) -> Constraints:
    """With each x as a plain number, which JSON can hold and `fit` takes back."""

    def ticks(x: Any) -> Any:
        offset = float(samples.axis.offsets(x))
        return x if isinstance(x, int | float) else samples.axis.origin + round(offset)

    through, knots = constraints.through, constraints.knots
    if isinstance(through, tuple):
        through = tuple((ticks(x), y) for x, y in through)
    knots = tuple(map(ticks, knots)) if isinstance(knots, tuple) else knots
    return replace(constraints, through=through, knots=knots)


@lean_kernel
def _cut(
    y: Floats, w: Floats, delta: float, floor: Floats, ceiling: Floats, low: Floats, high: Floats
) -> None:
    for i in range(len(y)):
        half = min(delta / weight_at(w, i), FARTHEST)
        half += TIE_MARGIN * (abs(y[i]) + half)
        low[i] = max(y[i] - half, floor[i] - TIE_MARGIN * abs(floor[i]))
        high[i] = min(y[i] + half, ceiling[i] + TIE_MARGIN * abs(ceiling[i]))
