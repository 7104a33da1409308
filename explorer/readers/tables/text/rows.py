"""Reads a section that has one sample a row."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa

from explorer.readers.limits import check_shape
from explorer.readers.options import Options
from explorer.readers.raw.decoding import Block
from explorer.readers.table import Table
from explorer.readers.tables import arrow
from explorer.readers.tables.grid.assembly import table_of_grid
from explorer.readers.tables.grid.body import Grid
from explorer.readers.tables.text.head import Head
from explorer.readers.tables.text.plain_numbers import read_plain_numbers
from explorer.readers.tables.text.sections import Section
from explorer.readers.tables.text.separators import NONE, refuse_split_numbers
from explorer.readers.tables.text.splitting import Splitter

_BYTES_READ_WITH_CARE = 100_000


def read_rows(section: Section, blocks: list[Block], options: Options, *, sheet: bool) -> Table:
    """`blocks` hold its rows. The list is emptied, as its memory is needed for the numbers."""
    head = section.head
    if head.separator == "," and not options.separator and head.layout.start:
        refuse_split_numbers(head.rows[head.layout.start - 1], head.examples)
    splitter = _splitter(head)
    check_shape(section.stop - head.start, splitter.width)
    grid = Grid(
        first=head.first,
        head=head.rows,
        layout=head.layout,
        header=head.header,
        body=[],
        separator=None if sheet else head.separator,
    )
    if len(blocks) > 1 and head.separator in (",", NONE):
        parts = [*_cut(bytes(blocks[0]), _BYTES_READ_WITH_CARE), *blocks[1:]]
        start = partial(_table, grid, parts[:1], splitter, replace(options, progress=None))
        if table := read_plain_numbers(parts, splitter.width, start, options.report):
            return table
        parts.clear()
    return _table(grid, blocks, splitter, options)


def _cut(block: bytes, size: int) -> list[Block]:
    """In two, at the first line end past `size`."""
    end = block.find(b"\n", size) + 1
    return [part for part in (block[:end], block[end:]) if part]


def _table(grid: Grid, blocks: list[Block], splitter: Splitter, options: Options) -> Table:
    splits = arrow.mapped(splitter, blocks, lambda fraction: options.report(0.1 + 0.4 * fraction))
    blocks.clear()
    columns, garbled = zip(*splits, strict=True)
    body = [pa.chunked_array(chunks) for chunks in zip(*columns, strict=True)]
    grid = replace(grid, body=body, garbled=np.flatnonzero(np.concatenate(garbled)))
    return table_of_grid(grid, options)


def _splitter(head: Head) -> Splitter:
    data = head.examples
    usual = Counter(map(len, data)).most_common(1)[0][0]
    width = max(usual, len(head.header.headings), head.layout.places[-1] + 1)
    used = (
        place + 1 for row in data if len(row) == usual for place, cell in enumerate(row) if cell
    )
    return Splitter(head.separator, usual, width, max(used, default=width), head.alignment)
