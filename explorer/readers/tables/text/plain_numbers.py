"""A short cut for long files of nothing but plain numbers: their cells are never held as text."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.csv

from explorer.readers.options import Progress
from explorer.readers.raw.decoding import Block
from explorer.readers.table import LARGEST_EXACT_INTEGER, Column, Floats, Table
from explorer.readers.tables import arrow


class _NotPlain(Exception):
    pass


def read_plain_numbers(
    blocks: Sequence[Block], width: int, read_start: Callable[[], Table], progress: Progress
) -> Table | None:
    """The table of the first block, as `read_start` gives it, carried on through the others.

    None if any cell needs more thought than Arrow's own conversion gives it.
    """
    try:
        first = _numbers(blocks[0], width)
        start = read_start()
        if len(start.columns) != width or not all(map(_agrees, start.columns, first)):
            return None
        rest = arrow.mapped(lambda block: _numbers(block, width), blocks[1:], progress)
    except _NotPlain:
        return None
    values = arrow.mapped(np.concatenate, list(zip(first, *rest, strict=True)))
    columns = (
        replace(each, values=whole) for each, whole in zip(start.columns, values, strict=True)
    )
    rows = range(start.first_row, start.first_row + len(values[0]))
    return replace(start, columns=tuple(columns), rows=rows)


def _agrees(column: Column, values: Floats) -> bool:
    return column.kind == "number" and not column.notices and np.array_equal(column.values, values)


def _numbers(block: Block, width: int) -> list[Floats]:
    names = [str(place) for place in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(block)),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=False, block_size=len(block) + 1
            ),
            pyarrow.csv.ParseOptions(quote_char=False, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.float64()), null_values=[]
            ),
        )
    except pa.ArrowInvalid:
        raise _NotPlain from None
    columns = [arrow.numbers(arrow.whole(column), np.float64) for column in table.columns]
    if not all(values.max() < LARGEST_EXACT_INTEGER for values in columns):  # false for NaN too
        raise _NotPlain
    return columns
