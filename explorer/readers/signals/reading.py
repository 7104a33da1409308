"""The second step: a `Table` and the user's choices become a `Signal`, with notices."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.phrases import counted, listed, named_rows, quoted, spelled
from explorer.readers.raw.sources import Source
from explorer.readers.signals import doubts, markers, ordering
from explorer.readers.signals.abscissa import x_values
from explorer.readers.signals.choosing import choose
from explorer.readers.signals.lookup import Choice, find_column
from explorer.readers.signals.ordering import Rows
from explorer.readers.signals.selecting import select
from explorer.readers.signals.weights import checked, reciprocals
from explorer.readers.table import Column, Floats, Mask, Table, as_index, row_numbers
from explorer.readers.tables.loading import read_table
from sample_signals import Signal

if TYPE_CHECKING:
    from algorithms import Fit

RELATIVE = "relative"
Missing = str | float | Iterable[str | float]
_SERIES_NAME = re.compile(
    r"(?i)_?(?:entity|sensor|device|channel|series|station|field|measurement|metric|variable|tag)"
    r"(?:[ _]?(?:id|name))?|name|id"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading:
    """A signal, and how it was got from its table."""

    signal: Signal
    table: Table
    x: int | None
    """The positions, from 1, of the columns that were used."""
    y: int
    weights: int | None
    _rows: Rows = field(repr=False)
    _unmerged: Rows | None = field(repr=False)

    def row_of(self, index: int) -> int:
        """The row of the file that a sample came from."""
        return int(self._rows.numbers[index])

    @cached_property
    def columns(self) -> dict[str, Floats]:
        """The table's columns of numbers by label, with a value for each sample.

        A gap is NaN, and a merged sample has the value of one of its rows.
        """
        places = as_index(self._rows.places)
        found: dict[str, Floats] = {}
        for column in self.table.columns:
            if column.holds_numbers and column.problem is None:
                found.setdefault(column.label, _floats(column, slice(None))[places])
        return found

    def unmerged_notice(self, fit: "Fit") -> str | None:
        """How far a fit of `signal` is from the rows as they were, if any were merged."""
        if (rows := self._unmerged) is None:
            return None
        errors = np.abs(rows.y - fit(rows.x)) * (1.0 if rows.weights is None else rows.weights)
        worst = int(errors.argmax())
        return (
            f"The worst {'' if rows.weights is None else 'weighted '}error against the "
            f"{len(errors):,} unmerged rows is {errors[worst]:.6g} (row {rows.numbers[worst]})."
        )


def read_file(
    source: Source,
    *,
    x: Choice = None,
    y: Choice = None,
    weights: Choice = None,
    rows: str | None = None,
    missing: Missing = (),
    layout: str | None = None,
    **options: Any,
) -> Reading:
    """`read_table`, which takes the other options, and then `read_signal`."""
    table = read_table(source, rows=rows, **options)
    return read_signal(table, x=x, y=y, weights=weights, rows=rows, missing=missing, layout=layout)


@np.errstate(all="ignore")  # a file may hold any number, however large
def read_signal(
    table: Table,
    *,
    x: Choice = None,
    y: Choice = None,
    weights: Choice = None,
    rows: str | None = None,
    missing: Missing = (),
    layout: str | None = None,
) -> Reading:
    """Columns are headers or positions from 1; x and y are chosen when left out.

    `rows` is "A:B" in the file's own row numbers, both included. `weights` may be "relative".
    Where the file has several tables, the rows or the named columns say which is meant.
    """
    relative = isinstance(weights, str) and weights.strip().lower() == RELATIVE
    table, window, listing = select(table, rows, [x, y, None if relative else weights], layout)
    named = isinstance(y, str) and not y.strip().isdecimal()
    warnings = [] if rows and rows.strip() else list(doubts.of_file(table, named=named))
    weights_column = None if weights is None or relative else find_column(table, weights, "weights")
    x_column, y_column = choose(table, window, x, y, weights_column)
    used = [x_values(table, x_column), y_column, *filter(None, [weights_column])]
    for column in used:
        if column.problem is not None:
            raise ReadError(str(column.problem), column.problem.option)
    notices = [*listing, *table.notices, *_chosen(x_column, y_column, x is None, y is None, table)]
    notices += dict.fromkeys(notice for column in used for notice in column.notices)

    given = [missing] if isinstance(missing, str | int | float) else missing
    kept, dropped = _complete_rows(table, window, used, markers.numeric(given))
    kept = _weighted(kept, relative)
    notices += dropped + markers.suspects(kept.y) + mixed_series(table, rows)
    warnings += doubts.of_cells(table, window, x_column, y_column, len(kept.y))
    warnings += doubts.of_layout(table, window, x_column) if not (layout or named) else ()
    warnings += doubts.of_y(table, window, x_column, y_column, named=named)
    unmerged = None
    if not ordering.is_increasing(kept.x):
        in_order, sorting = ordering.sort(kept)
        kept, merging = ordering.merge(in_order)
        unmerged = in_order if merging else None
        notices += sorting + merging
        warnings += doubts.of_merging(in_order, kept) if merging else ()
    notices += ordering.stray_ends(kept)

    signal = Signal(
        x=kept.x,
        y=kept.y,
        weights=kept.weights,
        title=table.name or y_column.name,
        x_name=used[0].name,
        x_unit=used[0].unit,
        y_name=y_column.name,
        y_unit=y_column.unit,
        notices=(*(doubts.WARNING + warning for warning in warnings), *notices),
    )
    return Reading(
        signal=signal,
        table=replace(table, again=None),  # which would keep the file in memory
        x=x_column.position if x_column else None,
        y=y_column.position,
        weights=weights_column.position if weights_column else None,
        _rows=kept,
        _unmerged=unmerged,
    )


def _chosen(x: Column | None, y: Column, chose_x: bool, chose_y: bool, table: Table) -> list[str]:
    counting = "the header's time base" if table.timebase else "the sample number, from 0,"
    parts = [f"{x.mention if x else counting} for x"] * chose_x + [f"{y.mention} for y"] * chose_y
    flags = " and ".join(["--x"] * chose_x + ["--y"] * chose_y)
    return [f"Chose {' and '.join(parts)}; {flags} can change that."] if parts else []


def _complete_rows(
    table: Table, window: slice, used: list[Column], missing: list[float]
) -> tuple[Rows, list[str]]:
    x, y, *weights = used
    numbers = table.rows[window]
    rows = Rows(
        x.values[window],
        _floats(y, window),
        _floats(weights[0], window) if weights else None,
        numbers,
        range(len(table))[window],
    )
    keep = np.ones(len(numbers), bool)
    notices = []

    def drop(bad: Mask, cause: str, column: Column | None = None) -> None:
        if not len(indices := np.flatnonzero(bad & keep)):
            return
        odd = (
            f"; row {table.rows[index]} has {quoted(text)}"
            for index, text in (column.odd_texts if column else {}).items()
            if window.start <= index < window.stop and keep[index - window.start]
        )
        where = named_rows(row_numbers(numbers, indices)) + next(odd, "")
        notices.append(f"Dropped {counted(len(indices))} where {cause} ({where}).")
        keep[indices] = False

    for column in (y, x):
        drop(~column.present[window], f"{column.mention} is missing or not a finite value", column)
    for marker in missing:
        drop(
            markers.equal_to(rows.y, marker), f"{y.mention} is the missing value {spelled(marker)}"
        )
        if x.kind == "number" and x.position and markers.is_foreign(rows.x, marker):
            drop(
                markers.equal_to(rows.x, marker),
                f"{x.mention} is the missing value {spelled(marker)}",
            )
    if not keep.any():
        raise ReadError(f"No row has both an x and a y. {' '.join(notices)}", "y")
    return (rows.at(np.flatnonzero(keep)) if notices else rows), notices


def _floats(column: Column, window: slice) -> np.ndarray:
    values = column.values[window]
    return values if values.dtype.kind == "f" else np.where(column.present[window], values, np.nan)


def _weighted(rows: Rows, relative: bool) -> Rows:
    def place(index: int) -> str:
        return f"in row {rows.numbers[index]}"

    if relative:
        return replace(rows, weights=reciprocals(rows.y, place))
    if rows.weights is not None:
        checked(rows.weights, place)
    return rows


def mixed_series(table: Table, rows: str | None) -> list[str]:
    """A log of several sensors, one reading a row, would pass for one jagged signal."""
    return [
        f"{column.mention} names several series ({listed(map(quoted, column.labels))}), "
        "and their rows were read as one signal."
        for column in table.columns
        if not rows
        and 1 < len(column.labels) <= len(table) / 2
        and _SERIES_NAME.fullmatch(column.name)
    ]
