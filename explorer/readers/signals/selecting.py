"""Takes the table and the rows that the user means, reading the file again where that helps."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.options import row_range
from explorer.readers.phrases import listed, quoted
from explorer.readers.raw.code_pages import page_that_spells
from explorer.readers.signals.lookup import NO_COLUMN, Choice, has_column
from explorer.readers.table import Table

_MOST_SHEETS = 20


def select(
    table: Table, rows: str | None, names: Sequence[Choice], layout: str | None = None
) -> tuple[Table, slice, list[str]]:
    """The table, the window on its rows, and notices. `names` are the columns asked for."""
    wanted = [name for name in names if name is not None and str(name).lower() != NO_COLUMN]
    if layout is not None and table.again is not None:
        table = table.again(layout=layout)
    span = row_range(rows, f" The data is in rows {table.span}.")
    found = _within(table, span, wanted)
    if not _has_all(found, wanted):
        for other in _other_readings(table, wanted):
            with suppress(ReadError):
                if _has_all(candidate := _within(other, span, wanted), wanted):
                    table, found = other, candidate
                    break
    found = replace(found, name=table.name, tables=table.tables, sheet=table.sheet)
    if span is None:
        return found, slice(0, len(found)), _listing(found, table.tables)
    if not isinstance(found.rows, range) and (np.diff(found.rows) < 0).any():
        found = found.only((found.rows >= span[0]) & (found.rows <= span[1]))
        return found, slice(0, len(found)), []
    return found, _window(found, span), []


def _within(table: Table, span: tuple[int, int] | None, wanted: list[Any]) -> Table:
    tables = sorted(table.tables or [table], key=lambda each: each.rows is not table.rows)
    if span is None:
        having = [each for each in tables if _has_all(each, wanted)]
        return (
            max(having, key=lambda each: each.measurements)
            if len(having) > 1
            else (having or tables)[0]
        )
    held = [each for each in tables if _count(each, span)]
    known = max(held, key=lambda each: (_has_all(each, wanted), _count(each, span)), default=None)
    if known is not None and _has_all(known, wanted) and _fills(known, span):
        return known
    fresh = None
    if table.again is not None and table.in_rows:
        with suppress(ReadError):
            fresh = _within(table.again(rows=span, sheet=table.sheet), None, wanted)
    if fresh is not None and (known is None or _is_better(fresh, known, span, wanted)):
        return fresh
    if known is None:
        spans = listed((each.span for each in table.tables or tables), 8)
        raise ReadError(f"--rows holds no data. The data is in rows {spans}.", "rows")
    return known


def _window(table: Table, span: tuple[int, int]) -> slice:
    return slice(bisect_left(table.rows, span[0]), bisect_right(table.rows, span[1]))


def _count(table: Table, span: tuple[int, int]) -> int:
    if isinstance(table.rows, range):
        return len(table.rows[_window(table, span)])
    return int(np.count_nonzero((table.rows >= span[0]) & (table.rows <= span[1])))


def _values(table: Table, span: tuple[int, int]) -> int:
    window = _window(table, span)
    return sum(int(each.present[window].sum()) for each in table.columns if len(each.values))


def _fills(table: Table, span: tuple[int, int]) -> bool:
    """Nearly all that is in these rows was read, so that a fresh look would find nothing more."""
    rows = min(span[1], table.last_row) - max(span[0], table.first_row) + 1
    width = sum(len(column.values) > 0 for column in table.columns)
    beyond = table.strays.count and not table.first_row <= span[0] <= span[1] <= table.last_row
    return table.folded or (not beyond and _values(table, span) >= 0.99 * rows * width)


def _is_better(fresh: Table, known: Table, span: tuple[int, int], wanted: list[Any]) -> bool:
    if _has_all(fresh, wanted) != _has_all(known, wanted):
        return _has_all(fresh, wanted)
    new, old = ({each.heading.name for each in table.columns} - {""} for table in (fresh, known))
    return len(new - old) > 1 or _values(fresh, span) > _values(known, span)


def _has_all(table: Table, wanted: list[Any]) -> bool:
    return all(has_column(table, name) for name in wanted)


def _other_readings(table: Table, wanted: list[Any]) -> Iterator[Table]:
    """A name that is not found may show that the reader guessed wrong."""
    changes: list[tuple[dict[str, Any], str]] = []
    names = [name for name in wanted if not str(name).strip().isdecimal()]
    tables = table.tables or [table]
    if guess := table.guessed_encoding:
        headers = [x for each in tables for one in each.columns for x in one.heading.spellings]
        pages = (page_that_spells(name, headers, guess) for name in names)
        for page in dict.fromkeys(page for page in pages if page not in (None, guess)):
            changes.append(({"encoding": page}, f"The text was read as {page}"))
    if any(each.folded for each in tables):
        changes.append(({"layout": "columns"}, "Each row was read as one sample"))
    for sheet in table.sheets[:_MOST_SHEETS] if names and table.sheet_is_guess else ():
        changes.append(({"sheet": sheet}, f"Read the sheet {quoted(sheet)}"))
    for change, what in changes:
        with suppress(ReadError):
            if table.again is not None:
                yield table.again(**change).noting(f"{what}, which has the columns asked for.")


def _listing(chosen: Table, tables: Sequence[Table]) -> list[str]:
    others = [each.summary for each in tables if each.rows is not chosen.rows]
    if not others:
        return []
    return [
        f"The file holds {len(tables)} tables. Read the one in rows {chosen.span}; "
        f"--rows chooses another: {listed(others, 8)}."
    ]
