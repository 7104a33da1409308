"""Small signals for the lessons on Dalai and Leonardi's algorithms, and on the two "why"s."""

import numpy as np

from sample_signals.entry import bundled, made_for_lesson
from sample_signals.signal import Signal


def _counted(y: list[int], delta: float, point: str) -> Signal:
    source = f"Made for a lesson: {point}."
    return made_for_lesson(np.arange(len(y)), np.array(y), delta=delta, y_step=1.0, source=source)


@bundled("Hidden corners")
def hidden_corners() -> Signal:
    return _counted([4, 8, 3, 10, 11, 6, 1, 5, 16, 7], 2.0, "one sample pops several vertices")


@bundled("One stray sample")
def stray_sample() -> Signal:
    x = np.arange(11)
    misses = np.array([-0.8, -2, -1.1, -1.5, -0.4, 0.5, 2, -0.6, -1.5, -2, -1.2])
    source = "Made for a lesson: least squares gives one sample away to please the others."
    y = np.round(4 + 0.6 * x + misses, 1)
    return made_for_lesson(x, y, delta=1.0, y_step=0.1, source=source)


@bundled("A tilted cloud")
def tilted_cloud() -> Signal:
    y = [6, 7, 9, 5, 11, 7, 10, 6, 11, 9, 15, 14]
    return _counted(y, 2.0, "the best line is parallel to an upper side of the hull")


@bundled("Parallel hull sides")
def parallel_sides() -> Signal:
    return _counted([4, 0, 6, 1, 7, 2, 5, 4, 9], 1.0, "two vertices are equally far from a side")


@bundled("A rough wave")
def rough_wave() -> Signal:
    y = [9, 11, 14, 17, 18, 18, 18, 15, 15, 13, 12, 7, 7, 7, 8, 9, 10, 15, 18, 21]
    return _counted(y, 1.5, "the best breaks are those of neither sweep")
