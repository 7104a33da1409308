"""Reads a section that has one sample a row."""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pyarrow as pa

from explorer.readers.limits import check_shape
from explorer.readers.options import Options
from explorer.readers.phrases import counted
from explorer.readers.raw.decoding import Block
from explorer.readers.table import Table
from explorer.readers.tables import arrow
from explorer.readers.tables.grid.columns import read_columns
from explorer.readers.tables.grid.headers import listed_names
from explorer.readers.tables.grid.timebase import find_timebase
from explorer.readers.tables.text.body import data_rows
from explorer.readers.tables.text.head import Head
from explorer.readers.tables.text.plain_numbers import read_plain_numbers
from explorer.readers.tables.text.sections import Section
from explorer.readers.tables.text.separators import NONE, refuse_split_numbers
from explorer.readers.tables.text.splitting import Splitter

_BYTES_READ_WITH_CARE = 100_000
_SETTINGS_ROWS = 40


def read_rows(section: Section, blocks: list[Block], options: Options, *, sheet: bool) -> Table:
    """`blocks` hold its rows. The list is emptied, as its memory is needed for the numbers."""
    head = section.head
    if head.separator == "," and not options.separator and head.layout.start:
        refuse_split_numbers(head.rows[head.layout.start - 1], head.examples)
    splitter = _splitter(head)
    check_shape(section.stop - head.start, splitter.width)
    table_of = partial(_table, head, splitter, sheet)
    if len(blocks) > 1 and head.separator in (",", NONE):
        parts = [*_cut(bytes(blocks[0]), _BYTES_READ_WITH_CARE), *blocks[1:]]
        start = partial(table_of, parts[:1], replace(options, progress=None))
        if table := read_plain_numbers(parts, splitter.width, start, options.report):
            return table
        parts.clear()
    return table_of(blocks, options)


def _cut(block: bytes, size: int) -> list[Block]:
    """In two, at the first line end past `size`."""
    end = block.find(b"\n", size) + 1
    return [part for part in (block[:end], block[end:]) if part]


def _table(
    head: Head, splitter: Splitter, sheet: bool, blocks: list[Block], options: Options
) -> Table:
    splits = arrow.mapped(splitter, blocks, lambda fraction: options.report(0.1 + 0.4 * fraction))
    blocks.clear()
    parts, garbled = zip(*splits, strict=True)
    body = [pa.chunked_array(chunks) for chunks in zip(*parts, strict=True)]
    body, rows, notices = data_rows(head, body, np.flatnonzero(np.concatenate(garbled)))
    preamble = ["\t".join(row) for row in head.rows[: head.layout.start]]
    filled = sum(column.null_count < len(column) for column in body)
    headings = listed_names(preamble, filled) or head.header.headings
    if headings and head.layout.places[-1] >= len(headings):
        notices.append(
            f"The header names {counted(len(headings), 'column')}, but the rows hold "
            f"{head.layout.places[-1] + 1}: check that no number has the separator in it."
        )
    columns = read_columns(headings, body, options, None if sheet else head.separator)
    while columns and columns[-1].kind == "empty" and not columns[-1].heading.name:
        columns.pop()
    timebase = find_timebase([*preamble, *_settings_beside(head)])
    return Table(columns=tuple(columns), rows=rows, timebase=timebase, notices=tuple(notices))


def _settings_beside(head: Head) -> list[str]:
    """Cells beside the data: a key left of its value, or above it in the header."""
    start, places = head.layout.start, set(head.layout.places)
    header = [row for row in head.rows[:start] if any(row)][-2:]
    rows = [*header, *head.rows[start : start + _SETTINGS_ROWS]]
    beside = [[cell for place, cell in enumerate(row) if place not in places] for row in rows]
    lines = ["\t".join(row) for row in beside]
    for keys, values in pairwise(beside[:3]):
        lines += map("\t".join, zip(keys, values, strict=False))
    return lines


def _splitter(head: Head) -> Splitter:
    data = head.examples
    usual = Counter(map(len, data)).most_common(1)[0][0]
    width = max(usual, len(head.header.headings), head.layout.places[-1] + 1)
    used = (
        place + 1 for row in data if len(row) == usual for place, cell in enumerate(row) if cell
    )
    return Splitter(head.separator, usual, width, max(used, default=width), head.alignment)
