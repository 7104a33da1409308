"""The signal of the lesson on the tube."""

from sample_signals.entry import bundled, made_for_lesson
from sample_signals.signal import Signal


@bundled("A winding tube")
def winding_tube() -> Signal:
    return made_for_lesson(
        range(14),
        [2.0, 3.6, 4.4, 6.4, 6.6, 5.6, 3.6, 3.0, 1.6, 1.8, 2.6, 4.4, 4.4, 4.0],
        delta=0.7,
        y_step=0.1,
        source="Made for the lesson on the tube: its best knots lie between the samples.",
    )
