"""Numbers as controls offer and show them."""

import math
from collections.abc import Sequence

import numpy as np

# Round numbers that are about evenly spaced on a logarithmic scale, in tenths.
RUNGS = (*range(10, 20), *range(20, 30, 2), 25, 30, 32, 35, 38, 40, 42, 45, 48, *range(50, 100, 5))


def ladder(low: float, high: float) -> list[float]:
    """The round numbers from `low` to `high`: the stops of a logarithmic slider."""
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)))
    rungs = (float(f"{rung}e{power}") for power in powers for rung in RUNGS)
    return sorted(rung for rung in rungs if low <= rung <= high)


def nearest(stops: Sequence[float], value: float) -> int:
    """The position of the stop that is closest to `value`."""
    return int(np.argmin(np.abs(np.subtract(stops, min(value, stops[-1])))))


def rounded(value: float, digits: int = 1) -> float:
    return float(f"{value:.{digits}g}")


def exact(value: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(value).removesuffix(".0")
