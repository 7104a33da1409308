"""Values of δ and of the segment count that suit a signal."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.arrays import Floats
from explorer.plots.coordinates import Plotted
from explorer.widgets.numbers import ladder, rounded
from sample_signals import Signal

LEAST_DECADES, MOST_DECADES = 3, 9
MOST_SEGMENTS_ON_SLIDER = 10_000
MOST_SAMPLES_FOR_A_MEDIAN = 1000
MOST_SAMPLES_FOR_A_CONSTANT, MOST_ROUNDS = 250_000, 60
# On a smooth curve, a δ of this many typical bends gives a segment to about ten samples.
BENDS_OF_THE_FINEST_DELTA = 6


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
        widest = _error_of_best_constant(y, weights) or (abs(float(y[0])) or 1) * _typical(weights)
        bend = _typical_bend(y, weights)
        # Two bends are about three standard deviations of white noise.
        suggested = rounded(min(max(widest / 50, 2 * bend), widest / 3))
        if signal.delta and weights is signal.weights:
            suggested = signal.delta
        elif signal.delta:
            carried = rounded(signal.delta / _typical(signal.weights) * _typical(weights))
            suggested = carried if carried < widest / 2 else suggested
        finest = BENDS_OF_THE_FINEST_DELTA * bend
        low = min(widest / 10**LEAST_DECADES, suggested / 10)
        if finest > widest / 10 ** (MOST_DECADES + 3):  # less is a straight line's rounding
            low = min(low, max(finest, widest / 10**MOST_DECADES))
        return cls(suggested, low, max(1.1 * widest, 2 * suggested))

    def widened(self, factors: list[float]) -> "DeltaScale":
        """For the same weights with these factors on some of them."""
        least, most = min([1.0, *factors]), max([1.0, *factors])
        if least == most:
            return self
        return DeltaScale(self.suggested, self.low * max(least, 1e-6), self.high * min(most, 1e6))

    @cached_property
    def stops(self) -> list[float]:
        return ladder(self.low, self.high)


def _error_of_best_constant(y: Floats, weights: Floats | None) -> float:
    """Widen the intervals y ± error / w until the two that lie furthest apart meet, and repeat."""
    if weights is None:
        return float(np.ptp(y)) / 2
    stride = len(y) // MOST_SAMPLES_FOR_A_CONSTANT + 1
    chosen = np.append(np.arange(0, len(y), stride), [y.argmin(), y.argmax(), weights.argmax()])
    y, slack, error = y[chosen], 1 / weights[chosen], 0.0
    for _ in range(MOST_ROUNDS):
        top, bottom = np.argmax(y - error * slack), np.argmin(y + error * slack)
        meeting = float((y[top] - y[bottom]) / (slack[top] + slack[bottom]))
        if meeting <= error * 1.001:
            break
        error = meeting
    return error


def _typical(weights: Floats | None) -> float:
    if weights is None:
        return 1.0
    return float(np.median(weights[:: max(len(weights) // MOST_SAMPLES_FOR_A_MEDIAN, 1)]))


def _typical_bend(y: Floats, weights: Floats | None) -> float:
    middles = np.arange(1, len(y) - 1, max(len(y) // MOST_SAMPLES_FOR_A_MEDIAN, 1))
    bends = np.abs(y[middles - 1] - 2 * y[middles] + y[middles + 1])
    if weights is not None:
        bends *= weights[middles]
    return float(np.median(bends)) if len(bends) else 0.0
