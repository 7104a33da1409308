"""Changes to single samples. Each returns a new signal, with round numbers where it can."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sample_signals import Signal

_POSITIONS = 100  # About this many places to drop a sample, along each axis.
_LEAST_WHOLE_SPREAD = 4


def moved(signal: Signal, index: int, x: float | None, y: float) -> Signal:
    """The sample at about (x, y). It keeps its x rather than reach or pass a neighbour."""
    ys = _with(signal.y, index, _snapped(y, signal.y))
    left, right = np.concatenate([[-np.inf], signal.x, [np.inf]])[[index, index + 2]]
    if x is None or not left < (x := _snapped(x, signal.x)) < right:
        return replace(signal, y=ys)
    return replace(signal, x=_with(signal.x, index, x), y=ys)


def with_height(signal: Signal, index: int, y: float) -> Signal:
    return replace(signal, y=_with(signal.y, index, y))


def added(signal: Signal, x: float, y: float) -> Signal:
    """The signal with one more sample, at about (x, y)."""
    place = _snapped(x, signal.x)
    if place in signal.x:  # half way to the neighbour on the side of the click, then
        taken = int(np.searchsorted(signal.x, place))
        ends = np.concatenate([[signal.x[0] - 1.0], signal.x, [signal.x[-1] + 1.0]])
        place = float(place + ends[taken + 2 if x >= place else taken]) / 2
    index = int(np.searchsorted(signal.x, place))
    weights = signal.weights
    if weights is not None:
        weights = np.insert(weights, index, weights[min(index, len(weights) - 1)])
    xs = _with(np.insert(signal.x, index, 0), index, place)
    ys = _with(np.insert(signal.y, index, 0), index, _snapped(y, signal.y))
    return replace(signal, x=xs, y=ys, weights=weights)


def deleted(signal: Signal, index: int) -> Signal:
    if len(signal) == 1:
        raise ValueError("This is the only sample left: add another before you delete it.")
    weights = None if signal.weights is None else np.delete(signal.weights, index)
    x, y = np.delete(signal.x, index), np.delete(signal.y, index)
    return replace(signal, x=x, y=y, weights=weights)


def reweighted(signal: Signal, index: int, weight: float) -> Signal:
    weights = np.ones(len(signal)) if signal.weights is None else signal.weights
    return replace(signal, weights=_with(weights, index, weight))


def rounded(value: float, spread: float) -> float:
    """`value` with no more digits than a pointer can tell apart over `spread`."""
    return round(value, -math.floor(math.log10(spread / _POSITIONS)))


def _snapped(value: float, others: NDArray[Any]) -> float:
    spread = float(others.max()) - float(others.min())
    if others.dtype.kind in "iu" and spread >= _LEAST_WHOLE_SPREAD:
        return float(round(value))  # so that integer arithmetic, and ties, stay in play
    return rounded(value, spread or 1.0)


def _with(values: NDArray[Any], index: int, value: float) -> NDArray[Any]:
    stays_whole = values.dtype.kind in "iu" and value == int(value) and abs(value) < 2**53
    changed = values.astype(np.int64 if stays_whole else float)
    changed[index] = value
    return changed
