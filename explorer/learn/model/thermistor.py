"""The job that the course opens and ends with: a thermometer's curve, in very little memory."""

from functools import cache

import numpy as np

import sample_signals
from algorithms.arrays import Floats

TOLERANCE = 0.2  # °C
FLASH_BYTES = 64
X_LABEL, Y_LABEL = "reading", "temperature (°C)"


@cache
def curve() -> tuple[Floats, Floats]:
    """Every reading of the converter, and the temperature that it stands for."""
    signal = sample_signals.load("thermistor")
    return signal.x.astype(float), signal.y.astype(float)


def at(readings: Floats) -> Floats:
    return np.interp(readings, *curve())
