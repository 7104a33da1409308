"""The fewest rows of a log from which straight lines give back every channel, within δ."""

import numbers
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algorithms.arrays import Floats, Indices, frozen
from algorithms.axis import Axis
from algorithms.gaps import steps_above
from algorithms.solvers.subset.cones import Channels
from algorithms.solvers.subset.keeping import keep_fewest, measure
from algorithms.validation import NO_WEIGHTS, check_number, check_samples


@dataclass(frozen=True, eq=False)
class Thinning:
    rows: Indices
    """The rows to keep, as rising indices."""
    errors: Floats
    """Each column's worst distance from the straight lines between the kept rows."""
    optimal: bool
    """It is proved that no fewer rows will do."""


def thin(x: ArrayLike, y: Any, *, delta: Any, max_gap: Any = None) -> Thinning:
    """The fewest rows such that straight lines between them stay within `delta` of every row.

    Args:
        x: Strictly increasing numbers, times or durations.
        y: One channel (n,), several (n, m), or a DataFrame. NaN is a hole: its first and last row
            are kept, and the rows beside them.
        delta: One number, one for each column, or a mapping from the columns' names.
        max_gap: Keep the rows on both sides of a step in x above this. For times it is a
            duration: a `timedelta`, or text such as "10min".

    Raises:
        ValueError: For bad input, naming the column, the first bad index and the remedy.
    """
    names, columns = _columns(y)
    deltas = _deltas(delta, names)
    along = check_samples(x, np.zeros(np.shape(x)[:1]))
    return thin_along(along.axis, along.x, names, columns, deltas, max_gap)


def thin_along(
    axis: Axis, x: Floats, names: list[Any], columns: list[Any], deltas: list[float], max_gap: Any
) -> Thinning:
    """`thin`, for offsets that are checked. They may repeat: rows that share an x are all kept."""
    values, limits = np.empty((len(names), len(x))), np.empty(len(names))
    edges = x[1:] == x[:-1]  # the steps whose two rows are both kept
    distinct = np.arange(len(x)) if edges.any() else x
    for place, (name, column, delta) in enumerate(zip(names, columns, deltas, strict=True)):
        filled, holes = _without_holes(column)
        try:
            samples = check_samples(distinct, filled)
        except ValueError as error:
            raise ValueError(f"In column {name!r}, {error}" if names != [0] else error) from None
        values[place] = np.where(holes, np.nan, samples.y)
        limits[place] = delta + samples.allowance(delta / 2)
        edges |= holes[1:] != holes[:-1]
    if max_gap is not None:
        edges[steps_above(axis, x, max_gap)] = True
    pins = np.flatnonzero(np.append(edges, True) | np.append(True, edges))
    channels = Channels(frozen(x), frozen(values), NO_WEIGHTS, frozen(deltas))
    kept = keep_fewest(channels, pins, partial(measure, channels, limits))
    return Thinning(kept.rows, kept.errors, kept.proved)


def _columns(y: Any) -> tuple[list[Any], list[Any]]:
    """The names and the values. A DataFrame is taken apart first, as its columns' types differ."""
    if hasattr(y, "columns"):
        names, table = list(y.columns), getattr(y, "iloc", y)
    elif np.ndim(y) == 1:
        return [getattr(y, "name", None) or 0], [y]
    elif (table := np.asanyarray(y)).ndim == 2:
        names = list(range(table.shape[1]))
    else:
        raise ValueError(f"y has shape {table.shape}: give (n,), (n, m) or a DataFrame.")
    if not names:
        raise ValueError("y has no columns: give at least one.")
    return names, [table[:, place] for place in range(len(names))]


def _deltas(delta: Any, names: list[Any]) -> list[float]:
    if hasattr(delta, "keys"):
        for name in (*delta.keys(), *names):
            if name not in names:
                raise ValueError(f"delta names {name!r}, but the columns of y are {names}.")
            if name not in delta:
                raise ValueError(f"delta has no value for column {name!r}: give one, or drop it.")
        return [check_number(f"delta[{name!r}]", delta[name]) for name in names]
    if np.ndim(delta) == 0:
        return [check_number("delta", delta)] * len(names)
    if len(delta) != len(names):
        raise ValueError(
            f"The length of delta is {len(delta)}, but the width of y is {len(names)}: "
            "give one number, or one for each column."
        )
    return [check_number(f"delta[{place}]", each) for place, each in enumerate(delta)]


def _without_holes(column: Any) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """The values with 0 in each hole, and where the holes are."""
    values = np.asarray(column)
    holes = np.ma.getmaskarray(column if np.ma.isMaskedArray(column) else values)
    if values.dtype.kind == "f":
        holes = holes | np.isnan(values)
    elif values.dtype.kind == "O":
        holes = holes | np.array([*map(_is_missing, values)], bool)
    return np.where(holes, 0, values) if holes.any() else values, holes


def _is_missing(item: Any) -> bool:
    is_nan = isinstance(item, numbers.Number) and item != item
    return is_nan or item is None or type(item).__name__ == "NAType"
