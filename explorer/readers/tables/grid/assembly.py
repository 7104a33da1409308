"""Makes a `Table` of a grid: its header, its columns and its settings."""

from itertools import pairwise

from explorer.readers.options import Options
from explorer.readers.phrases import counted
from explorer.readers.table import Table
from explorer.readers.tables.grid.body import Grid, data_rows
from explorer.readers.tables.grid.columns import read_columns
from explorer.readers.tables.grid.headers import listed_names
from explorer.readers.tables.grid.timebase import find_timebase

_SETTINGS_ROWS = 40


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
