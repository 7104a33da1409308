"""The frame of one view. It is chosen once for a whole trace, so nothing jumps between steps."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DECADE_TICKS = 6


@dataclass(frozen=True)
class Scale:
    """One axis: `low` is at the left or the bottom, and may be the larger end."""

    label: str
    low: float
    high: float
    log: bool = False
    whole: bool = False
    """Ticks on whole numbers only."""
    ticks: Mapping[float, str] | None = None
    """Named ticks, for categories."""

    @classmethod
    def around(
        cls, label: str, *values: ArrayLike, pad: float = 0.1, log: bool = False, **more: Any
    ) -> "Scale":
        """A scale that holds all finite `values`, with `pad` times their spread to spare."""
        known = np.concatenate([np.asarray(each, dtype=float).ravel() for each in values])
        known = np.log10(known[known > 0]) if log else known
        known = known[np.isfinite(known)]
        low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
        size = max(abs(low), abs(high))
        spare = pad * (high - low) if high - low > 1e-14 * size else max(1.0, 1e-3 * size)
        ends = np.array([low - spare, high + spare])
        start, end = (10**ends if log else ends).tolist()
        return cls(label, start, end, log=log, **more)

    def place(self, values: ArrayLike) -> Floats:
        """Values as they are plotted: a log scale plots exponents, and 0 falls off its end."""
        values = np.asarray(values, dtype=float)
        if not self.log:
            return values
        return np.log10(np.maximum(values, min(self.low, self.high) / 10))

    def column(self, values: ArrayLike) -> list[float | None]:
        """Plotted values, to a hundredth of a pixel; `None` lifts the pen."""
        low, high = self.place([self.low, self.high]).tolist()
        digits = 5 - math.floor(math.log10(abs(high - low) or 1.0))
        return [
            round(value, digits) if math.isfinite(value) else None
            for value in self.place(values).ravel().tolist()
        ]

    def data(self) -> dict[str, Any]:
        ticks = self._decades() if self.log and self.ticks is None else self.ticks
        return {
            "label": self.label,
            "range": self.place([self.low, self.high]).tolist(),
            "whole": self.whole,
            "log": self.log,
            "ticks": None
            if ticks is None
            else [*zip(self.column([*ticks]), ticks.values(), strict=True)],
        }

    def _decades(self) -> dict[float, str]:
        low, high = sorted(np.log10([self.low, self.high]))
        powers = range(math.floor(low), math.ceil(high) + 1)
        if high - low < 2:
            return {m * 10.0**p: f"{m * 10.0**p:g}" for p in powers for m in (1, 2, 5)}
        return {
            10.0**p: f"{10.0**p:,g}" if abs(p) < 4 else "10" + str(p).translate(_SUPERSCRIPTS)
            for p in powers[:: math.ceil((high - low) / _MOST_DECADE_TICKS)]
        }


@dataclass(frozen=True)
class Axes:
    x: Scale
    y: Scale
    title: str = ""
    size: float = 1.0
    """Of a lower view: its share of the row's width."""
    height: float = 0.7
    """Of the second view: the lower row's height, where the signal's view has 1."""

    def data(self) -> dict[str, Any]:
        return {**vars(self), "x": self.x.data(), "y": self.y.data()}
