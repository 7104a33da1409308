"""Cuts a long signal down to the few samples that a lesson can show."""

import math
from dataclasses import dataclass, replace

import numpy as np

from algorithms.axis import Axis
from sample_signals import Signal

_TIME_UNITS = {
    "days": np.timedelta64(1, "D"),
    "h": np.timedelta64(1, "h"),
    "min": np.timedelta64(1, "m"),
    "s": np.timedelta64(1, "s"),
    "ms": np.timedelta64(1, "ms"),
    "µs": np.timedelta64(1, "us"),
}


@dataclass(frozen=True)
class Stretch:
    """`count` samples from index `start` on, taking one in `every`."""

    start: int
    count: int
    every: int = 1

    @classmethod
    def suiting(cls, signal: Signal, most: int) -> "Stretch":
        """At most `most` samples: around the peak of the signal's view, or spread over it all."""
        if len(signal) <= most:
            return cls(0, len(signal))
        if signal.view is None:
            every = math.ceil(len(signal) / most)
            return cls(0, most, every).within(signal)
        first, stop = np.searchsorted(signal.x, signal.view).tolist()
        peak = first + int(np.argmax(signal.y[first : stop + 1]))
        return cls(min(max(peak - most // 2, 0), len(signal) - most), most)

    def within(self, signal: Signal) -> "Stretch":
        start = min(self.start, len(signal) - 1)
        available = len(range(start, len(signal), self.every))
        return replace(self, start=start, count=min(self.count, available))

    @property
    def last(self) -> int:
        return self.start + (self.count - 1) * self.every

    def describe(self) -> str:
        thinned = f", one in {self.every:,}," if self.every > 1 else ""
        return f"{self.count:,} samples{thinned} from index {self.start:,} to {self.last:,}"

    def of(self, signal: Signal) -> Signal:
        chosen = slice(self.start, self.last + 1, self.every)
        weights = None if signal.weights is None else signal.weights[chosen].copy()
        x, y = signal.x[chosen].copy(), signal.y[chosen].copy()
        return _on_plain_numbers(replace(signal, x=x, y=y, weights=weights, view=None))


def _on_plain_numbers(signal: Signal) -> Signal:
    """Dates and huge integers are counted from the first sample, so steps and plots share one x."""
    x = signal.x
    if Axis.of(x) == Axis():
        return signal
    name = f"{signal.x_name} since {x[0]}"
    if x.dtype.kind != "M":
        return replace(signal, x=Axis.of(x).offsets(x), x_name=name)
    if np.datetime_data(x.dtype)[0] in ("Y", "M"):
        x = x.astype("M8[D]")
    times = {unit: (x - x[0]) / tick for unit, tick in _TIME_UNITS.items()}
    unit = next((unit for unit, elapsed in times.items() if elapsed[-1] >= 3), "µs")
    return replace(signal, x=times[unit], x_name=name, x_unit=unit)
