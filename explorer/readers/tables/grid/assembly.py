"""Makes a `Table` of a grid: its header, its columns and its settings."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import pyarrow as pa

from explorer.readers.limits import check_shape
from explorer.readers.options import Options
from explorer.readers.phrases import counted
from explorer.readers.table import Table
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.body import Grid, data_rows
from explorer.readers.tables.grid.columns import read_columns
from explorer.readers.tables.grid.headers import listed_names, read_header
from explorer.readers.tables.grid.layout import HEAD_ROWS, Row, cell_at, find_layout
from explorer.readers.tables.grid.timebase import find_timebase

_SETTINGS_ROWS = 40
_CHUNK_ROWS = 1 << 16


def table_of_rows(rows: Sequence[Row], options: Options) -> Table:
    """For a grid that is all in memory."""
    notices: tuple[str, ...] = ()
    if lies_across(rows):
        rows = list(zip_longest(*filter(any, rows), fillvalue=""))
        notices = ("The samples run across, so each row was read as a column.",)
    head = rows[:HEAD_ROWS]
    layout = find_layout(head)
    width = max(map(len, rows))
    check_shape(len(rows), width)
    pieces = [rows[at : at + _CHUNK_ROWS] for at in range(layout.start, len(rows), _CHUNK_ROWS)]
    body = [
        pa.chunked_array([_texts_at(piece, place) for piece in pieces]) for place in range(width)
    ]
    grid = Grid(head=head, layout=layout, header=read_header(head, layout), body=body)
    table = table_of_grid(grid, options)
    return replace(table, notices=notices + table.notices)


def _texts_at(rows: Sequence[Row], place: int) -> arrow.Array:
    return arrow.blank_as_null(arrow.strings([cell_at(row, place) for row in rows]))


def lies_across(rows: Sequence[Row]) -> bool:
    """A list of values on one line, or a line of x above a line or two of y."""
    filled = [row for row in rows[:20] if any(row)]
    if len(rows) > 20 or not 0 < len(filled) <= 3:
        return False
    values = [sum(cells.kind_of(cell) not in cells.NO_VALUE for cell in row[:50]) for row in filled]
    mostly = all(
        count >= 0.7 * sum(map(bool, row[:50])) for count, row in zip(values, filled, strict=True)
    )
    return mostly and min(values) > 2 * len(filled)


def table_of_grid(grid: Grid, options: Options) -> Table:
    body, rows, notices = data_rows(grid)
    preamble = ["\t".join(row) for row in grid.head[: grid.layout.start]]
    filled = sum(column.null_count < len(column) for column in body)
    headings = listed_names(preamble, filled) or grid.header.headings
    if headings and grid.layout.places[-1] >= len(headings):
        notices.append(
            f"The header names {counted(len(headings), 'column')}, but the rows hold "
            f"{grid.layout.places[-1] + 1}: check that no number has the separator in it."
        )
    columns = read_columns(headings, body, options, grid.separator)
    while columns and columns[-1].kind == "empty" and not columns[-1].heading.name:
        columns.pop()
    timebase = find_timebase([*preamble, *_settings_beside(grid)])
    return Table(columns=tuple(columns), rows=rows, timebase=timebase, notices=tuple(notices))


def _settings_beside(grid: Grid) -> list[str]:
    """Cells beside the data: a key left of its value, or above it in the header."""
    start, places = grid.layout.start, set(grid.layout.places)
    header = [row for row in grid.head[:start] if any(row)][-2:]
    rows = [*header, *grid.head[start : start + _SETTINGS_ROWS]]
    beside = [[cell for place, cell in enumerate(row) if place not in places] for row in rows]
    lines = ["\t".join(row) for row in beside]
    for keys, values in pairwise(beside[:3]):
        lines += map("\t".join, zip(keys, values, strict=False))
    return lines
