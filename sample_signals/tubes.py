"""The signal of the lesson on the tube."""

from sample_signals.entry import bundled, made_for_lesson
from sample_signals.signal import Signal


@bundled("A winding tube")
def winding_tube() -> Signal:
    return made_for_lesson(
        range(16),
        [1.6, 3.2, 4.3, 5.2, 5.1, 6.4, 6.2, 4.8, 4.8, 2.8, 1.6, 2.1, 2.4, 3.4, 4.1, 5.6],
        delta=0.8,
        y_step=0.1,
        source="Made for the lesson on the tube: its best knots lie between the samples.",
    )
