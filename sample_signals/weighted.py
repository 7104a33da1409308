"""Small signals for the lessons on Deville's algorithms and on the exchange method."""

import numpy as np

from sample_signals.entry import bundled, made_for_lesson
from sample_signals.signal import Signal


def _spaced(y: list[float], weights: list[float] | None, delta: float, point: str) -> Signal:
    source = f"Made for a lesson: {point}."
    details = {"weights": weights, "delta": delta, "y_step": 1.0, "source": source}
    return made_for_lesson(np.arange(len(y)), y, **details)


@bundled("Uneven error bars")
def uneven_bars() -> Signal:
    y, weights = [3.2, 4.6, 2.6, 3.2, 6.6, 5.2, 7.9], [0.5, 0.5, 2, 1, 1, 2, 1]
    return _spaced(y, weights, 1.0, "the weights decide which three samples fix the line")


@bundled("A close second")
def close_second() -> Signal:
    y, weights = [1.2, 0.9, 3.5, 3.5, 5.2, 4.1, 4.4], [1, 0.5, 2, 2, 1, 1, 1]
    return _spaced(y, weights, 1.0, "a wide margin α takes the wrong middle sample")


@bundled("Not solved")
def not_solved() -> Signal:
    y, weights = [5.0, 6, 4, 3, 5], [3.0, 2, 1, 3, 1]
    return _spaced(y, weights, 1.0, "four samples tie, and rounding fails every triplet")


@bundled("Five exchanges")
def five_exchanges() -> Signal:
    y = [3, 3.3, 3.8, 3.3, 4.6, 6.2, 5.8, 6.1, 5.6, 5.7, 6.8, 7.6, 8.7, 8.5, 9.2, 8.9]
    weights = [1, 2, 2, 0.5, 2, 1, 1, 1, 1, 2, 2, 0.5, 1, 1, 1, 0.5]
    return _spaced(y, weights, 1.0, "the exchange method needs five rounds")


@bundled("One sample")
def one_sample() -> Signal:
    return _spaced([2.0], None, 1.0, "every line through the sample is a best line")


@bundled("Two samples")
def two_samples() -> Signal:
    return _spaced([2.0, 3.0], [1, 2], 1.0, "one line meets both, whatever the weights")


@bundled("A fading pulse")
def fading_pulse() -> Signal:
    rise = [1, 2.8, 4.3, 5.2, 5.7, 5.7]
    fall = [5.7, 5.2, 4.6, 4, 3.3, 2.5, 1.8, 1.4, 0.8, 0.4, 0.1, 0, -0.2, 0, 0, 0.1]
    weights = [2.0] * len(rise) + [1.0] * len(fall)
    return _spaced(rise + fall, weights, 1.0, "each search for breaks beats the one before")


@bundled("Two wide jumps")
def wide_jumps() -> Signal:
    y = [2.5, 3.8, 5.9, 5.8, 6.9, 5.3, 2.6, 2, 1.1, 2.2, 3.7, 5.1, 5.4]
    return _spaced(y, None, 1.0, "the best breaks with jumps are not the best without")


@bundled("A tuner curve on a coarse grid")
def coarse_tuner() -> Signal:
    y = [0.85, 1.04, 0.93, 1.2, 1.39, 1.84, 2.26, 2.84, 3.69, 4.56, 5.68, 6.87, 8.58]
    weights = [round(1.5 - index / 16, 2) for index in range(len(y))]
    return _spaced(y, weights, 1.0, "rounding loses to a search nearby, and that to other breaks")
