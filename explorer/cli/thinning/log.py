"""A table as a log: its x, and the channels that are held to a tolerance."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats, Indices
from explorer.readers import WARNING, Column, ReadError, Table
from explorer.readers.phrases import counted, listed, named_rows, spelled
from explorer.readers.signals import doubts, markers
from explorer.readers.signals.abscissa import x_values
from explorer.readers.signals.choosing import choose
from explorer.readers.signals.look import Look
from explorer.readers.signals.lookup import all_columns, find_column
from explorer.readers.signals.reading import mixed_series
from explorer.readers.signals.selecting import select
from explorer.readers.table import row_numbers

_PART_OF_A_DATE = re.compile(r"(?i)year|month|day|hour|minute")
Deltas = Mapping[str | None, float]
"""By the name of a column; under `None`, that of the measured columns that are not named."""


@dataclass(frozen=True)
class Log:
    table: Table
    x: Column
    """Its position is 0 if the rows were counted."""
    places: Indices
    """The table's rows that have an x, in the order in which that rises."""
    unplaced: Indices
    """Those that have none."""
    channels: Mapping[Column, float]
    """Each with its δ."""
    y: Floats
    """A column a channel and a row a place, with NaN in the holes."""
    notices: Sequence[str]


@np.errstate(all="ignore")
def read_log(
    table: Table,
    deltas: Deltas,
    *,
    x: str | None,
    rows: str | None,
    missing: Sequence[str],
    layout: str | None,
) -> Log:
    names = [name for name in deltas if name is not None]
    table, window, listing = select(table, rows, [x, *names], layout)
    named = {find_column(table, name, "--delta"): deltas[name] for name in names}
    if len(named) < len(names):
        raise ReadError(f"--delta names one column twice, among {listed(names, 20)}.")
    x_column, first = choose(table, window, x, names[0] if names else None, None)
    if x_column in named:
        raise ReadError(
            f"--delta names {x_column.mention}, which is x: leave it out, or give another --x."
        )
    measured = [
        each for each in table.columns if each is not x_column and _is_measured(each, window)
    ]
    channels = dict.fromkeys(measured, deltas[None]) | named if None in deltas else named
    if not channels:
        raise ReadError(f"No column is measured. The columns are {all_columns(table)}.")
    abscissa = x_values(table, x_column)
    for column in (abscissa, *channels):
        if column.problem is not None:
            raise column.problem

    has_x = abscissa.present[window]
    places, unplaced = (window.start + np.flatnonzero(each) for each in (has_x, ~has_x))
    if not len(places):
        raise ReadError(f"No row has a value in {abscissa.mention}: give another --x.")
    places = _rising(table, abscissa, places)
    warnings = [] if rows else list(doubts.of_file(table, named=bool(names)))
    warnings += doubts.of_cells(table, window, x_column, first, int(first.present[window].sum()))
    notices = [*(WARNING + each for each in warnings), *listing, *table.notices]
    if x is None and x_column:
        notices.append(f"Chose {x_column.mention} for x; --x can change that.")
    notices += dict.fromkeys(each for column in (abscissa, *channels) for each in column.notices)
    notices += mixed_series(table, rows) + _unheld(table, window, [x_column, *channels])
    if len(unplaced):
        where = named_rows(row_numbers(table.rows, unplaced))
        notices.append(f"Kept {counted(len(unplaced))} with no x ({where}).")
    y = np.empty((len(places), len(channels)), order="F")
    for values, column in zip(y.T, channels, strict=True):
        notices += _fill(values, column, places, markers.numeric(missing))
    return Log(table, abscissa, places, unplaced, channels, y, notices)


def _is_measured(column: Column, window: slice) -> bool:
    """In doubt it is: a channel too many costs rows, but one too few loses data."""
    if column.kind != "number" or column.aside or _PART_OF_A_DATE.fullmatch(column.label):
        return False
    look = Look(column, window)
    return column.problem is not None or (look.count > 0 and not look.is_index)


def _rising(table: Table, x: Column, places: Indices) -> Indices:
    """A log may run either way, but only one way: its rows are never moved."""
    values = x.values[places]
    up, down = values[1:] > values[:-1], values[1:] < values[:-1]
    falls = down.sum() > up.sum()
    if len(wrong := np.flatnonzero(up if falls else down)):
        before, here = row_numbers(table.rows, places[wrong[0] : wrong[0] + 2])
        raise ReadError(
            f"x is out of order in row {here}: {x.mention} is {spelled(values[wrong[0] + 1])} "
            f"there, after {spelled(values[wrong[0]])} in row {before}. Sort the file, or take "
            "one run of it with --rows."
        )
    return places[::-1] if falls else places


def _fill(values: NDArray[Any], column: Column, places: Indices, missing: list[float]) -> list[str]:
    """Returns notices of the holes, and of values that look like holes."""
    values[:] = np.where(column.present[places], column.values[places], np.nan)
    for marker in missing:
        values[markers.equal_to(values, marker)] = np.nan
    holes, notices = np.isnan(values), []
    if not holes.all():
        notices = markers.suspects(values[~holes], column.mention, "makes it a hole")
    if count := int(holes[0] + np.count_nonzero(holes[1:] > holes[:-1])):
        notices.append(
            f"{column.mention} has no value in {counted(int(holes.sum()))}: "
            f"kept the edges of {counted(count, 'hole')}."
        )
    return notices


def _unheld(table: Table, window: slice, used: list[Column | None]) -> list[str]:
    """What changes in these columns may be lost with the rows."""
    others = [
        column.mention
        for column in table.columns
        if column not in used
        and not column.aside
        and (len(column.labels) > 1 or (column.holds_numbers and column.present[window].any()))
    ]
    return [f"No tolerance applies to {listed(others, 12)}."] if others else []
