"""Values of δ and of the segment count that suit a signal."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.arrays import Floats
from explorer.plots.coordinates import Plotted
from explorer.widgets.numbers import ladder
from sample_signals import Signal

DECADES = 3
MOST_SEGMENTS_ON_SLIDER = 10_000
MOST_SAMPLES_FOR_A_MEDIAN = 1000


def segment_stops(samples: int) -> list[int]:
    most = max(min(samples - 1, MOST_SEGMENTS_ON_SLIDER), 2)
    return sorted({round(rung) for rung in ladder(1, most)} | {most})


@dataclass(frozen=True)
class DeltaScale:
    """Where δ starts, and how far its slider goes, for one signal under one base of weights."""

    suggested: float
    low: float
    high: float

    @classmethod
    def of(cls, signal: Signal, weights: Floats | None) -> "DeltaScale":
        y = Plotted.of(signal).y
        # No δ above the error of the best constant changes anything.
        widest = float(np.ptp(y)) / 2 or abs(float(y[0])) or 1.0
        weight = _typical(weights)
        if signal.delta and weights is signal.weights:
            suggested = signal.delta
        elif signal.delta:
            suggested = _rounded(signal.delta / _typical(signal.weights) * weight)
        else:
            suggested = _rounded(min(max(widest / 50, _noise(y)), widest / 3) * weight)
        low = min(widest * weight / 10**DECADES, suggested / 10)
        return cls(suggested, low, max(1.1 * widest * weight, 2 * suggested))

    @cached_property
    def stops(self) -> list[float]:
        return ladder(self.low, self.high)


def _rounded(value: float) -> float:
    return float(f"{value:.1g}")


def _typical(weights: Floats | None) -> float:
    if weights is None:
        return 1.0
    return float(np.median(weights[:: max(len(weights) // MOST_SAMPLES_FOR_A_MEDIAN, 1)]))


def _noise(y: Floats) -> float:
    """About three standard deviations of white noise; next to nothing on a smooth curve."""
    bends = np.abs(np.diff(y[:MOST_SAMPLES_FOR_A_MEDIAN], 2))
    return 2 * float(np.median(bends)) if len(bends) else 0.0
