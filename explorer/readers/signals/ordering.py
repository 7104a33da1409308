"""Makes x strictly increasing: sorts, merges repeats, and refuses runs that lie over each other."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.phrases import counted, listed, named_rows, spelled
from explorer.readers.table import row_numbers

_SHORTEST_RUN = 4
_NEIGHBOURS = 20


@dataclass(frozen=True)
class Rows:
    """Samples with the rows of the file that they came from."""

    x: NDArray[Any]
    y: NDArray[np.float64]
    weights: NDArray[np.float64] | None
    numbers: range | NDArray[np.int64]
    places: range | NDArray[np.int64]
    """Their indices in the table."""

    def at(self, indices: NDArray[np.int64]) -> "Rows":
        weights = None if self.weights is None else self.weights[indices]
        numbers, places = (row_numbers(each, indices) for each in (self.numbers, self.places))
        return Rows(self.x[indices], self.y[indices], weights, numbers, places)


def is_increasing(x: NDArray[Any]) -> bool:
    return bool((x[1:] > x[:-1]).all())


def sort(rows: Rows) -> tuple[Rows, list[str]]:
    x = rows.x
    up, down = x[1:] > x[:-1], x[1:] < x[:-1]
    if not down.any():
        return rows, []
    if not up.any():
        notice = f"Sorted {counted(len(x))} by x, which falls in the file."
        return rows.at(np.arange(len(x))[::-1]), [notice]
    back = np.flatnonzero(down if up.sum() >= down.sum() else up) + 1
    for starts, cause in ((_sweeps(up, down), "turns back"), (back, "starts again")):
        if _lie_over_each_other(x, starts):
            raise _stacked(rows, starts, cause)
    where = named_rows(row_numbers(rows.numbers, back))
    places = counted(len(back), "place")
    notice = f"Sorted {counted(len(x))} by x, which was out of order in {places} ({where})."
    return rows.at(np.argsort(x, kind="stable")), [notice]


def merge(rows: Rows) -> tuple[Rows, list[str]]:
    """Each repeated x gets the middle of its range of y, and the largest of its weights."""
    starts = np.flatnonzero(np.append(True, rows.x[1:] != rows.x[:-1]))
    if len(starts) == len(rows.x):
        return rows, []
    low, high = np.minimum.reduceat(rows.y, starts), np.maximum.reduceat(rows.y, starts)
    weights = None if rows.weights is None else np.maximum.reduceat(rows.weights, starts)
    sizes = np.diff(starts, append=len(rows.x))
    repeated = starts[sizes > 1]
    notice = (
        f"Merged {counted(int(sizes[sizes > 1].sum()))} with repeated x into "
        f"{counted(len(repeated), 'sample')}, each at the mid-range of its y "
        f"(first at row {row_numbers(rows.numbers, repeated[0])}); "
        f"no y moved by more than {(high / 2 - low / 2).max():.6g}."
    )
    middle = np.where(low == high, low, low / 2 + high / 2)
    return replace(rows.at(starts), y=middle, weights=weights), [notice]


def stray_ends(rows: Rows) -> list[str]:
    """A notice for a first or last sample that lies far from the rest, as an event marker does."""
    notices = []
    for end, x in ((0, rows.x[:_NEIGHBOURS]), (-1, rows.x[::-1][:_NEIGHBOURS])):
        gaps = np.abs(np.diff(x).astype(np.float64))
        if len(x) == _NEIGHBOURS and gaps[0] > 100 * gaps[1:].max():
            notices.append(
                f"Row {rows.numbers[end]} has x = {spelled(x[0])}, far from all other rows. "
                "It was kept; if it is no sample, leave it out with --rows."
            )
    return notices


def _sweeps(up: NDArray[np.bool_], down: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Where x changes direction, if it then always keeps the new one for a while."""
    moves = np.flatnonzero(up | down)
    turns = np.flatnonzero(np.diff(up[moves])) + 1
    lasting = np.diff(turns, prepend=0, append=len(moves)).min() >= _SHORTEST_RUN - 1
    return moves[turns] + 1 if lasting else turns[:0]


def _lie_over_each_other(x: NDArray[Any], starts: NDArray[np.int64]) -> bool:
    """Whether the runs cover the same stretch, unlike shuffled, late or misplaced rows."""
    if not len(starts):
        return False
    bounds = np.concatenate([[0], starts, [len(x)]])
    lengths = np.diff(bounds)
    if (x[starts] == x[0]).all() and lengths.min() >= 2:
        return True
    long = np.flatnonzero(lengths >= _SHORTEST_RUN)
    if lengths[long].sum() < 0.8 * len(x):
        return False
    runs = [x[bounds[run] : bounds[run + 1]] for run in long[:1000]]
    return any(
        2 * min(_within(one, other), _within(other, one)) > min(len(one), len(other))
        for one, other in pairwise(runs)
    )


def _within(run: NDArray[Any], other: NDArray[Any]) -> int:
    return int(np.count_nonzero((run >= other.min()) & (run <= other.max())))


def _stacked(rows: Rows, starts: NDArray[np.int64], cause: str) -> ReadError:
    firsts = row_numbers(rows.numbers, np.append(0, starts))
    lasts = row_numbers(rows.numbers, np.append(starts, len(rows.x)) - 1)
    spans = (f"{first}:{last}" for first, last in zip(firsts, lasts, strict=True))
    return ReadError(
        f"The file holds {len(firsts):,} stacked runs: x {cause} at row {firsts[1]}. "
        f"They are in rows {listed(spans, 8)}. Choose one, such as --rows {firsts[0]}:{lasts[0]}, "
        "or another column for x.",
        "rows",
    )
