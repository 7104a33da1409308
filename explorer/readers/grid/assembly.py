"""Makes a `Table` of a grid: its header, its settings, and its rows without blanks or footer."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from explorer.readers import arrow
from explorer.readers.errors import ReadError
from explorer.readers.grid import cells
from explorer.readers.grid.columns import read_columns
from explorer.readers.grid.headers import Header, listed_names, read_header
from explorer.readers.grid.layout import HEAD_ROWS, Layout, Row, cell_at, find_layout, is_ruler
from explorer.readers.grid.timebase import find_timebase
from explorer.readers.limits import check_shape
from explorer.readers.options import Options
from explorer.readers.table import Table, row_numbers
from explorer.readers.wording import counted, named_rows, row_span

_TAIL_ROWS = 200
_SETTINGS_ROWS = 40
_CHUNK_ROWS = 1 << 16


@dataclass(frozen=True, kw_only=True)
class Grid:
    head: Sequence[Row]
    """The file's first rows, from its very first."""
    layout: Layout
    header: Header
    body: list[arrow.Chunked]
    """Columns of text, one cell for each row of the file from `layout.start` on."""
    separator: str | None = None
    garbled: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64))
    """Indices in the body of rows with more numbers than the table has columns."""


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
    return min(values) > 2 * len(filled)


def table_of_grid(grid: Grid, options: Options) -> Table:
    body, rows, notices = _data_rows(grid)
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


def _data_rows(grid: Grid) -> tuple[list[arrow.Chunked], range | NDArray[np.int64], list[str]]:
    first = grid.layout.start + 1
    notices = _skipped(grid.head[: grid.header.top], 1, "above")
    length = len(grid.body[0])
    tail = list(zip(*(arrow.texts(column[-_TAIL_ROWS:]) for column in grid.body), strict=True))
    footer = tail[grid.layout.end(tail) :]
    length -= len(footer)
    notices += _skipped(footer, first + length, "below")
    body = [column[:length] for column in grid.body]
    rows: range | NDArray[np.int64] = range(first, first + length)
    blank, comments = _void_rows(body)
    garbled = grid.garbled[grid.garbled < length]
    for indices, what in (
        (blank if len(body) == 1 else blank[:0], "with nothing in"),
        (comments, "with a comment"),
        (np.setdiff1d(garbled, comments), "with more numbers than the table has columns"),
    ):
        if len(indices):
            where = named_rows(indices + first)
            notices.append(f"Skipped {counted(len(indices))} {what} ({where}).")
    if len(void := np.concatenate([blank, comments, garbled])):
        kept = np.delete(np.arange(length), void)
        body, rows = [arrow.taken(column, kept) for column in body], row_numbers(rows, kept)
    if not len(rows):
        raise ReadError("Found no rows of numbers that agree on their columns.")
    return body, rows, notices


def _skipped(rows: Sequence[Row], first: int, side: str) -> list[str]:
    filled = [first + index for index, row in enumerate(rows) if any(row) and not is_ruler(row)]
    if not filled:
        return []
    return [f"Skipped {counted(len(filled))} {side} the table ({row_span(filled[0], filled[-1])})."]


def _void_rows(body: list[arrow.Chunked]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The indices of the blank rows, and of the comments."""
    blank = np.empty(0, np.int64)
    if all(column.null_count for column in body):
        empty = [arrow.flags(column.is_null().combine_chunks()) for column in body]
        blank = np.flatnonzero(np.logical_and.reduce(empty))
    comments, offset = [blank[:0]], 0
    for chunk in body[0].chunks:
        if arrow.holds(chunk, "#") or arrow.holds(chunk, "%"):
            marked = arrow.flags(pc.match_substring_regex(chunk, r"^\s*[#%]"))
            gap = arrow.flags(pc.match_substring_regex(chunk, cells.GAP_PATTERN.replace("#+|", "")))
            comments.append(offset + np.flatnonzero(marked & ~gap))
        offset += len(chunk)
    return blank, np.concatenate(comments)


def _settings_beside(grid: Grid) -> list[str]:
    """Cells beside the data: a key left of its value, or above it in the header."""
    start, places = grid.layout.start, set(grid.layout.places)
    rows = grid.head[max(start - 2, 0) : start + _SETTINGS_ROWS]
    beside = [[cell for place, cell in enumerate(row) if place not in places] for row in rows]
    lines = ["\t".join(row) for row in beside]
    for keys, values in pairwise(beside[:3]):
        lines += map("\t".join, zip(keys, values, strict=False))
    return lines
