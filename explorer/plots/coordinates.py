"""A signal as floats that a plot can take, whether its x holds numbers, dates or huge integers."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from algorithms.arrays import Floats
from algorithms.axis import Axis
from algorithms.validation import check_samples
from sample_signals import Signal

# Milliseconds since 1970, as floats, resolve about a quarter of a microsecond.
FINEST_DATE_SPACING_MS = 0.01

Range = tuple[float, float]

_PREPARED: "WeakKeyDictionary[Signal, Plotted]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Plotted:
    """`x` holds offsets, as a `Fit` does; a plot shows `shift + scale * x`."""

    x: Floats
    y: Floats
    axis: Axis
    x_label: str
    y_label: str
    scale: float = 1.0
    shift: float = 0.0
    dates: bool = False
    """Whether the plot's x is in milliseconds since 1970."""

    @classmethod
    def of(cls, signal: Signal) -> "Plotted":
        """Made once a signal, so visitors share a bundled one; it goes when the signal does."""
        if signal not in _PREPARED:
            samples = check_samples(signal.x, signal.y)
            placing = _placing(signal, samples.x, samples.axis)
            _PREPARED[signal] = cls(
                samples.x, samples.y, samples.axis, y_label=signal.y_label, **placing
            )
        return _PREPARED[signal]

    def to_plot(self, offsets: Any) -> Any:
        return self.shift + self.scale * offsets

    def to_offsets(self, positions: Any) -> Any:
        return (positions - self.shift) / self.scale

    @property
    def whole(self) -> Range:
        """The plot's x range that shows every sample, with a little room at the ends."""
        start, end = float(self.to_plot(self.x[0])), float(self.to_plot(self.x[-1]))
        room = 0.01 * (end - start) or max(1.0, abs(start) * 1e-9)
        return start - room, end + room

    def extent(self, log: str) -> Range:
        """`whole`, when the axes in `log` are logarithmic. Refuses an axis that cannot be."""
        if "y" in log and self.y.max() <= 0:
            raise ValueError("No y is above 0, so a logarithmic axis would be empty.")
        if "x" not in log:
            return self.whole
        first = int(np.searchsorted(self.x, 0, side="right"))
        if self.dates or first >= len(self.x) - 1:
            raise ValueError("A logarithmic axis needs two x that are above 0, and no dates.")
        start, end = self.to_plot(self.x[[first, -1]]).tolist()
        room = end**0.01 / start**0.01
        return start / room, end * room

    def nearest(self, offset: float) -> int:
        """The index of the sample that is closest along x."""
        first = max(int(np.searchsorted(self.x, offset)) - 1, 0)
        return first + int(np.abs(self.x[first : first + 2] - offset).argmin())

    def samples_in(self, start: float, end: float) -> tuple[int, int]:
        """The first sample between two of the plot's x, and the one after the last."""
        first = np.searchsorted(self.x, self.to_offsets(start), side="left")
        return int(first), int(np.searchsorted(self.x, self.to_offsets(end), side="right"))


def _placing(signal: Signal, x: Floats, axis: Axis) -> dict[str, Any]:
    if axis.time_unit is None:
        if axis.origin == 0:
            return {"x_label": signal.x_label}
        return {"x_label": f"{signal.x_label}, counted from {axis.origin}"}
    tick_ms = float(np.ones((), f"m8[{axis.time_unit}]") / np.timedelta64(1, "ms"))
    if len(x) > 1 and x[-1] / (len(x) - 1) * tick_ms < FINEST_DATE_SPACING_MS:
        return {"x_label": f"{signal.x_name} (s after {signal.x[0]})", "scale": tick_ms / 1000}
    return {
        "x_label": signal.x_label,
        "scale": tick_ms,
        "shift": axis.origin * tick_ms,
        "dates": True,
    }
