"""A small signal for the lesson on the best integer table."""

import numpy as np

from sample_signals.entry import bundled, made_for_lesson
from sample_signals.signal import Signal


@bundled("A rise between grid levels")
def between_levels() -> Signal:
    y = [2.9, 2.9, 2.8, 3.1, 3.2, 4.4, 7.7, 9.3, 10.3, 9.7, 9.9, 9.2, 7.9, 7.2]
    source = "Made for a lesson: the best table has other breaks than the best lines."
    return made_for_lesson(np.arange(len(y)), y, delta=1.15, y_step=1.0, source=source)
