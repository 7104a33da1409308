"""What a function must obey besides being close. None of it depends on the samples."""

import math
import numbers
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from algorithms.axis import as_array
from algorithms.validation import LARGEST, check_choice

DIRECTIONS = ("increasing", "decreasing")
SPACINGS = ("even", "pow2")
KINDS_WITH_CONSTRAINTS = ("continuous", "integer")


@dataclass(frozen=True)
class Constraints:
    """The options of `fit` of the same names, checked. It is false if it asks for nothing.

    An x is given as the samples' are. In a fit on a time axis it is a count of ticks.
    """

    limits: tuple[float | None, float | None] | None = None
    through: str | tuple[tuple[Any, float], ...] | None = None
    monotone: str | None = None
    knots: str | tuple[Any, ...] | None = None
    round_output: bool = False

    def __post_init__(self) -> None:
        if self.monotone is not None:
            check_choice("monotone", self.monotone, DIRECTIONS)
        if not isinstance(self.round_output, bool | np.bool_):
            raise ValueError(f"round_output is {self.round_output!r}: give True or False.")
        object.__setattr__(self, "round_output", bool(self.round_output))
        object.__setattr__(self, "limits", _limits(self.limits))
        object.__setattr__(self, "through", _pins(self.through))
        object.__setattr__(self, "knots", _knots(self.knots))

    def __bool__(self) -> bool:
        return bool(self.in_use)

    def check_kind(self, kind: str) -> None:
        if self.round_output and kind != "integer":
            raise ValueError(f'round_output is for kind="integer", not {kind}: choose that kind.')
        if self and kind not in KINDS_WITH_CONSTRAINTS:
            raise ValueError(
                f"The {kind} kind takes no {' or '.join(self.in_use)}: "
                'choose kind="continuous" or kind="integer".'
            )

    @property
    def in_use(self) -> dict[str, Any]:
        """The keyword arguments of `fit` that ask for these constraints."""
        return {each.name: value for each in fields(self) if (value := getattr(self, each.name))}

    @property
    def bounds(self) -> tuple[float, float]:
        """The limits, with infinities for those that are left out."""
        low, high = self.limits or (None, None)
        return -math.inf if low is None else low, math.inf if high is None else high

    @property
    def direction(self) -> int:
        """1 if it never falls, -1 if it never rises, and otherwise 0."""
        return {"increasing": 1, "decreasing": -1, None: 0}[self.monotone]


def _limits(limits: Any) -> tuple[float | None, float | None] | None:
    if limits is None:
        return None
    pair = _items(limits)
    if pair is None or len(pair) != 2:
        raise ValueError(f"limits is {limits!r:.60}: give (low, high); either may be None.")
    low, high = (
        None if value is None or (_is_real(value) and value == no_limit) else _y("limits", value)
        for value, no_limit in zip(pair, (-math.inf, math.inf), strict=True)
    )
    if low is not None and high is not None and low > high:
        raise ValueError(f"limits run from {low:g} down to {high:g}: give the lower one first.")
    return None if low is None and high is None else (low, high)


def _pins(through: Any) -> str | tuple[tuple[Any, float], ...] | None:
    if through is None or (isinstance(through, str) and through == "ends"):
        return through
    points = _items(through)
    pairs = [_items(point) or [] for point in points or []]
    if points is None or any(len(pair) != 2 for pair in pairs):
        raise ValueError(f'through is {through!r:.60}: give "ends" or a list of (x, y).')
    x = _x("through", [pair[0] for pair in pairs])
    return tuple(zip(x, (_y("through", pair[1]) for pair in pairs), strict=True)) or None


def _knots(knots: Any) -> str | tuple[Any, ...] | None:
    if knots is None or (isinstance(knots, str) and knots in SPACINGS):
        return knots
    items = _items(knots)
    if items is None or len(items) < 2:
        raise ValueError(f'knots is {knots!r:.60}: give "even", "pow2" or a list of two x or more.')
    return _x("knots", items)


def _items(values: Any) -> list[Any] | None:
    try:
        return None if isinstance(values, str | bytes) else list(values)
    except TypeError:
        return None


def _is_real(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _y(name: str, value: Any) -> float:
    if not _is_real(value) or not abs(value) <= LARGEST:
        raise ValueError(f"{name} holds {value!r:.40}: give numbers within ±{LARGEST:g}.")
    return float(value)


def _x(name: str, items: list[Any]) -> tuple[Any, ...]:
    """Numbers as Python's own, and times as NumPy's, which keep their nanoseconds."""
    if all(_is_real(item) and not isinstance(item, np.timedelta64) for item in items):
        return tuple(int(x) if isinstance(x, numbers.Integral) else _y(name, x) for x in items)
    try:
        times = as_array(items)
        times = times.astype("M8") if times.dtype.kind == "U" else times
    except (ValueError, TypeError):
        times = np.empty(0)
    if times.ndim != 1 or times.dtype.kind not in "mM" or np.isnat(times).any():
        raise ValueError(f"{name} holds {items!r:.60}: give each x as the samples' x are given.")
    return tuple(times)


NO_CONSTRAINTS = Constraints()
