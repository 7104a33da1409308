"""Splits blocks of lines into columns of text, one cell a line, so that rows keep their numbers."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from explorer.readers.raw.decoding import Block
from explorer.readers.tables import arrow
from explorer.readers.tables.text.alignment import Alignment
from explorer.readers.tables.text.lines import count_lines
from explorer.readers.tables.text.separators import SPACE, split_line

_LINE_FEED = ord("\n")
Split = tuple[list[arrow.Array], NDArray[np.bool_]]
"""A block's columns, and which of its rows have numbers beyond the last of them."""


@dataclass(frozen=True)
class Splitter:
    separator: str
    usual: int
    """The number of cells in most rows."""
    width: int
    """The number of columns to give, which a header can raise."""
    filled: int
    """The number of columns, less those that trailing separators make."""
    alignment: Alignment | None = None

    def __call__(self, lines: Block) -> Split:
        block = bytes(lines)
        columns = None if self.separator == SPACE else self._regular(block)
        if columns is None:
            return self._ragged(block)
        length = len(columns[0])
        if self.usual == 1 and (b" " in block or b"\t" in block):
            columns = [arrow.blank_as_null(columns[0])]
        padding = [pa.nulls(length, pa.string())] * (self.width - self.usual)
        return columns + padding, np.zeros(length, bool)

    def _regular(self, block: bytes) -> list[arrow.Array] | None:
        """By Arrow's reader, if every line has the usual number of cells."""
        has_quotes = b'"' in block
        if has_quotes and f'{self.separator} "'.encode() in block:
            return None
        names = [str(place) for place in range(self.usual)]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(block),
                pyarrow.csv.ReadOptions(
                    column_names=names, use_threads=False, block_size=len(block) + 1
                ),
                pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(names, pa.string()),
                    null_values=["", " "],
                    strings_can_be_null=True,
                    check_utf8=False,
                ),
            )
        except pa.ArrowInvalid:
            return None
        if has_quotes and table.num_rows != count_lines(block):  # a stray quote swallowed lines
            return None
        return list(map(arrow.whole, table.columns))

    def _ragged(self, block: bytes) -> Split:
        ends = np.flatnonzero(np.frombuffer(block, np.uint8) == _LINE_FEED) + 1
        offsets = pa.py_buffer(np.append(0, ends).astype(np.int32))
        lines = pa.Array.from_buffers(pa.string(), len(ends), [None, offsets, pa.py_buffer(block)])
        words, starts, counts = self._words(lines)

        def column(place: int) -> arrow.Array:
            return arrow.blank_as_null(words.take(arrow.indices(starts + place, counts > place)))

        garbled = counts > self.width
        if garbled.any():
            garbled &= arrow.flags(pc.match_substring_regex(column(self.filled), r"^\s*[-+]?\.?\d"))
        return [column(place) for place in range(self.width)], garbled

    def _words(
        self, lines: arrow.Array
    ) -> tuple[arrow.Array, NDArray[np.int64], NDArray[np.int64]]:
        """All cells in one array, and where each line's cells start and how many they are."""
        if self.separator == SPACE:
            lists = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
        else:
            lists = pc.split_pattern(pc.ascii_rtrim(lines, "\n"), self.separator)
        offsets = arrow.numbers(lists.offsets, np.int32).astype(np.int64)
        starts, counts = offsets[:-1], np.diff(offsets)
        # What Arrow's plain split gets wrong is split again, a line at a time.
        again = arrow.flags(pc.match_substring(lines, '"'))
        if self.alignment and self.alignment.spans:
            again |= counts != self.usual
        rows = [
            self._split(line)
            for line in lines.take(arrow.indices(np.flatnonzero(again))).to_pylist()
        ]
        counts[again] = lengths = np.array([len(row) for row in rows], np.int64)
        starts[again] = len(lists.values) + np.cumsum(lengths) - lengths
        extra = arrow.strings([cell for row in rows for cell in row])
        return pa.concat_arrays([lists.values, extra]), starts, counts

    def _split(self, line: str) -> list[str]:
        line = line.rstrip("\n")
        return self.alignment.data_row(line) if self.alignment else split_line(line, self.separator)
