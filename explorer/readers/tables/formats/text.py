"""CSV, TSV and aligned text."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import accumulate

import numpy as np
import pyarrow as pa

from explorer.readers.errors import ReadError
from explorer.readers.limits import check_shape
from explorer.readers.options import SEPARATOR_MARKS, Options
from explorer.readers.raw.decoding import Block, decode
from explorer.readers.table import Table
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.assembly import Grid, lies_across, table_of_grid, table_of_rows
from explorer.readers.tables.grid.headers import read_header
from explorer.readers.tables.grid.layout import HEAD_ROWS, Layout, Row, find_layout
from explorer.readers.tables.text import separators
from explorer.readers.tables.text.alignment import Alignment
from explorer.readers.tables.text.plain_numbers import read_plain_numbers
from explorer.readers.tables.text.separators import NONE, SPACE, split_line
from explorer.readers.tables.text.splitting import Splitter, count_lines, unfolded

# A serial monitor's time stamp, as in "12:00:01.250 -> 512".
_STAMP = re.compile(r"\d\d:\d\d:\d\d[.\d]* -> ")
_WHOLE_LINE_QUOTED = re.compile(r'"([^"]*[,;\t][^"]*)"')
_LONGEST_PREAMBLE = 100_000
_HEAD_BYTES_A_LINE = 128
_BYTES_READ_WITH_CARE = 100_000


def read(data: bytes, options: Options) -> Table:
    blocks, notices = decode(data, options.encoding)
    if not blocks:
        raise ReadError("The file is empty.")
    length = sum(map(count_lines, blocks))
    check_shape(length, 1)
    lines = _head(blocks, HEAD_ROWS)
    if length > len(lines) and not _hold_values(lines[len(lines) // 2 :]):
        lines = _head(blocks, _LONGEST_PREAMBLE)
    if _are_quoted_whole(lines):
        blocks = [bytes(block).replace(b'"', b"") for block in blocks]
        lines = [line.replace('"', "") for line in lines]
    separator, doubts = _separator([_STAMP.sub("", line, 1) for line in lines], options)
    if 2 * sum(bool(_STAMP.match(line)) for line in lines) > len(lines):
        separator = "\t" if separator == NONE else separator
        blocks = [bytes(block).replace(b" -> ", separator.encode()) for block in blocks]
    lines = _head(
        (unfolded(bytes(block), separator) for block in blocks), max(len(lines), HEAD_ROWS)
    )
    rows = [split_line(line, separator) for line in lines]
    if len(rows) == length and lies_across(rows):
        table = table_of_rows([split_line(line.strip("[] "), separator) for line in lines], options)
    else:
        check_shape(1, max(map(len, rows)))
        table = _read_blocks(blocks, length, lines, rows, separator, options)
        table = replace(table, in_lines=True)
    return replace(table, notices=notices + doubts + table.notices)


def _head(blocks: Iterable[Block], count: int) -> list[str]:
    """The first lines; fewer of them if they are long, but never so few as to end in a header."""
    lines: list[bytes] = []
    for block in blocks:
        lines += bytes(block).split(b"\n", count - len(lines))[:-1]
        if len(lines) == count or sum(map(len, lines)) > count * 8 * _HEAD_BYTES_A_LINE:
            break
    sizes = accumulate(map(len, lines))
    within = sum(size <= count * _HEAD_BYTES_A_LINE for size in sizes)
    return [line.decode() for line in lines[: max(within, 50)]]


def _hold_values(lines: list[str]) -> bool:
    words = (re.split(r"[,;|\s\"]+", line[:2000]) for line in lines if not cells.is_comment(line))
    return any(cells.kind_of(word) not in cells.NO_VALUE for row in words for word in row)


def _are_quoted_whole(lines: list[str]) -> bool:
    """A spreadsheet that opened the file in one column saves each line in quotes."""
    found = filter(None, map(_WHOLE_LINE_QUOTED.fullmatch, lines))
    return 2 * sum(cells.kind_of(each[1]) == cells.TEXT for each in found) > len(lines)


def _separator(lines: list[str], options: Options) -> tuple[str, tuple[str, ...]]:
    if options.separator:
        return SEPARATOR_MARKS[options.separator], ()
    separator = separators.find_separator(lines)
    if separator != "," or options.decimal == "point":
        return separator, ()
    if options.decimal == "comma" and all(
        cells.is_number(line.strip()) for line in lines if "," in line
    ):
        return NONE, ()
    single = separators.is_one_column_with_commas(lines)
    if single:
        return NONE, ("Read one column with decimal commas; if it is two, use --separator comma.",)
    doubt = "Read two columns of whole numbers; if they are one, use --decimal comma."
    return separator, (doubt,) * (single is False)


def _read_blocks(
    blocks: list[Block],
    length: int,
    lines: list[str],
    rows: list[list[str]],
    separator: str,
    options: Options,
) -> Table:
    layout = find_layout(rows)
    data = [index for index in range(layout.start, len(rows))[:300] if layout.is_data(rows[index])]
    data = data or [layout.start]
    alignment = None
    if separator == SPACE:
        alignment = Alignment.of([lines[index] for index in data])
        rows[: layout.start] = map(alignment.header_row, lines[: layout.start])
    elif separator == "," and not options.separator and layout.start:
        separators.refuse_split_numbers(rows[layout.start - 1], [rows[index] for index in data])
    header = read_header(rows, layout, wrapped=separator == SPACE)
    splitter = _splitter([rows[index] for index in data], len(header.headings), layout, separator)
    splitter = replace(splitter, alignment=alignment)
    check_shape(length - layout.start, splitter.width)
    _drop_lines(blocks, layout.start)
    grid = Grid(head=rows, layout=layout, header=header, body=[], separator=separator)
    if len(blocks) > 1 and separator in (",", NONE):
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
    blocks.clear()  # their memory is needed for the numbers
    columns, garbled = zip(*splits, strict=True)
    body = [pa.chunked_array(chunks) for chunks in zip(*columns, strict=True)]
    grid = replace(grid, body=body, garbled=np.flatnonzero(np.concatenate(garbled)))
    return table_of_grid(grid, options)


def _splitter(data: list[Row], named: int, layout: Layout, separator: str) -> Splitter:
    usual = Counter(map(len, data)).most_common(1)[0][0]
    width = max(usual, named, layout.places[-1] + 1)
    used = (
        place + 1 for row in data if len(row) == usual for place, cell in enumerate(row) if cell
    )
    return Splitter(separator, usual, width, filled=max(used, default=width))


def _drop_lines(blocks: list[Block], count: int) -> None:
    while count >= (lines := count_lines(blocks[0])):
        count -= lines
        del blocks[0]
    blocks[0] = bytes(blocks[0]).split(b"\n", count)[-1]
