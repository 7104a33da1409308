"""Weights that can be used, or a refusal that says where they fail."""

from collections.abc import Callable

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.phrases import counted, spelled
from explorer.readers.table import Floats
from sample_signals import Signal

Place = Callable[[int], str]
"""Says where a sample is, such as "in row 12"."""


def relative_weights(signal: Signal) -> Floats:
    """1/|y|, which bounds the error as a share of each value."""
    return reciprocals(np.asarray(signal.y, np.float64), place_by_x(signal))


def place_by_x(signal: Signal) -> Place:
    return lambda index: f"at x = {spelled(signal.x[index])}"


def reciprocals(y: Floats, place: Place) -> Floats:
    if len(zeros := np.flatnonzero(y == 0)):
        raise ReadError(
            f"y is 0 {place(int(zeros[0]))}{_and_more(len(zeros))}, so it has no relative weight "
            "1/|y|: leave the zeros out, or use other weights.",
            "weights",
        )
    with np.errstate(over="ignore"):
        return checked(1 / np.abs(y), place)


def checked(weights: Floats, place: Place) -> Floats:
    if len(bad := np.flatnonzero(~((weights > 0) & np.isfinite(weights)))):
        first = int(bad[0])
        value = "missing or not a number" if np.isnan(weights[first]) else spelled(weights[first])
        raise ReadError(
            f"The weight {place(first)} is {value}{_and_more(len(bad))}: "
            "every weight must be a finite number above 0.",
            "weights",
        )
    return weights


def _and_more(count: int) -> str:
    return f" (and in {counted(count - 1, 'more place')})" if count > 1 else ""
