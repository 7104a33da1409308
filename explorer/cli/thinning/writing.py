"""The kept rows as a file: a text's own lines, or else CSV."""

import codecs
import csv
import io
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from algorithms.arrays import Indices
from explorer.exports.data_files import header_cell
from explorer.readers import Column
from explorer.readers.raw.decoding import marked_encoding
from explorer.readers.tables import arrow

_BYTES_AT_A_TIME = 1 << 24


def without_rows(data: bytes, encoding: str | None, rows: Indices, dropped: Indices) -> bytes:
    """A text less some of its rows, which are numbered by line. All else stays as it stood."""
    encoding = _with_byte_order(data, encoding or marked_encoding(data) or "latin-1")
    starts = _line_starts(data, encoding)
    keep = np.ones(len(starts) - 1, bool)
    keep[dropped - 1] = False
    # What follows a row before the next one may belong to it.
    following = np.append(rows[1:], len(starts))
    for place in np.flatnonzero((following > rows + 1) & ~keep[rows - 1]).tolist():
        bounds = starts[rows[place] - 1 : following[place]].tolist()
        lines = (data[a:b].decode(encoding, "replace") for a, b in pairwise(bounds))
        keep[rows[place] - 1 :][: _own_lines(list(lines))] = False
    edges = starts[np.flatnonzero(np.diff(keep, prepend=False, append=False))]
    mark = "\ufeff".encode(encoding if encoding.startswith("utf") else "utf-8")
    kept = b"".join(data[start:stop] for start, stop in edges.reshape(-1, 2).tolist())
    return mark * (data.startswith(mark) and not keep[0]) + kept


def _with_byte_order(data: bytes, encoding: str) -> str:
    name = codecs.lookup(encoding).name.removesuffix("-sig")
    if name in ("utf-16", "utf-32"):
        return name + ("-be" if data.startswith("\ufeff".encode(f"{name}-be")) else "-le")
    return name


def _line_starts(data: bytes, encoding: str) -> Indices:
    """In bytes, and the end of the data last. A line ends in LF, CR LF or a lone CR."""
    width = len("\n".encode(encoding))
    feed, back = np.frombuffer("\n\r".encode(encoding), f"u{width}")
    codes = np.frombuffer(data, f"u{width}", len(data) // width)
    starts = [np.zeros(1, np.int64)]
    for first in range(0, len(codes), _BYTES_AT_A_TIME):
        part = codes[first : first + _BYTES_AT_A_TIME + 1]
        feeds = part == feed
        ends = feeds | ((part == back) & ~np.append(feeds[1:], False))
        starts.append(width * (first + 1 + np.flatnonzero(ends[:_BYTES_AT_A_TIME])))
    found = np.concatenate(starts)
    return np.append(found[found < len(data)], len(data))


def _own_lines(lines: list[str]) -> int:
    """A row's line, those that a quoted cell of it runs on to, and blank ones after that."""
    quotes = np.cumsum([line.count('"') for line in lines]) if '"' in lines[0] else np.zeros(1)
    count = 1 + int(np.argmin(quotes % 2))
    while count < len(lines) and not lines[count].strip():
        count += 1
    return count


def is_writable(column: Column) -> bool:
    return column.texts is not None or (len(column.values) > 0 and column.problem is None)


def as_csv(columns: Sequence[Column], places: Indices) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header_cell(column.label) for column in columns)
    writer.writerows(zip(*(_cells(column, places) for column in columns), strict=True))
    return text.getvalue().encode()


def _cells(column: Column, places: Indices) -> list[str]:
    """Values to their last digit; where there is none, the text that stood there."""
    cells = [""] * len(places)
    if column.texts is not None:
        cells = list(map(header_cell, arrow.texts(arrow.taken(column.texts, places))))
    if not len(column.values) or column.problem:
        return cells
    values = column.values[places]
    if values.dtype.kind == "M":
        texts = np.datetime_as_string(values).tolist()
    else:
        texts = [repr(value).removesuffix(".0") for value in values.tolist()]
    return np.where(column.present[places], texts, cells).tolist()
