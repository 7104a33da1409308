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
