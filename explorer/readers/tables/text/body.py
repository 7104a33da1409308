"""The rows of a table that are data: not blanks, comments or repeated header."""

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.phrases import counted, named_rows
from explorer.readers.table import Mask, row_numbers
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.layout import cell_at
from explorer.readers.tables.text.head import Head

Indices = NDArray[np.int64]
_NONE = np.empty(0, np.int64)
_GAP_NOT_COMMENT = cells.GAP_PATTERN.replace("#+|", "###+|")


def data_rows(
    head: Head, body: list[arrow.Chunked], garbled: Indices
) -> tuple[list[arrow.Chunked], range | Indices, list[str]]:
    """The columns, each row's number in the file, and notices of what was left out."""
    first = head.start + 1
    length = len(body[0])
    rows: range | Indices = range(first, first + length)
    void = _blank(body)
    # In a single column, a blank line may have been a sample.
    causes = [(np.flatnonzero(void), "with nothing written")] * (len(head.layout.places) == 1)
    for found, cause in (
        (_comments(body[0]), "with a comment"),
        (_repeated_preamble(head, body[0]), "where the header is repeated"),
        (garbled, "with more numbers than the table has columns"),
    ):
        causes.append((found[~void[found]], cause))
        void[found] = True
    notices = [
        f"Skipped {counted(len(found))} {cause} ({named_rows(found + first)})."
        for found, cause in causes
        if len(found)
    ]
    if void.any():
        kept = np.flatnonzero(~void)
        body, rows = [arrow.taken(column, kept) for column in body], row_numbers(rows, kept)
    if not len(rows):
        raise ReadError("Found no rows of numbers that agree on their columns.")
    return body, rows, notices


def _blank(body: list[arrow.Chunked]) -> Mask:
    possible = all(column.null_count for column in body)
    empty = np.full(len(body[0]), possible)
    for column in body if possible else ():
        empty &= arrow.flags(column.is_null().combine_chunks())
    return empty


def _comments(first_cells: arrow.Chunked) -> Indices:
    found, offset = [_NONE], 0
    for chunk in first_cells.chunks:
        if arrow.holds(chunk, "#") or arrow.holds(chunk, "%"):
            marked = arrow.flags(pc.match_substring_regex(chunk, r"^\s*[#%]"))
            gap = arrow.flags(pc.match_substring_regex(chunk, _GAP_NOT_COMMENT))
            found.append(offset + np.flatnonzero(marked & ~gap))
        offset += len(chunk)
    return np.concatenate(found)


def _repeated_preamble(head: Head, first_cells: arrow.Chunked) -> Indices:
    """Where the first column is empty, the numbers of later settings would pass for data."""
    start = head.layout.start
    keys = {cell_at(row, 0) for row in head.rows[:start]} - {""}
    if 0 in head.layout.places or not keys or cell_at(head.rows[start], 0):
        return _NONE
    repeats = pc.is_in(first_cells, arrow.strings(sorted(keys)))
    return np.flatnonzero(arrow.flags(repeats.combine_chunks())) if len(repeats) else _NONE
