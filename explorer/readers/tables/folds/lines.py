"""Rearranges lines until each holds one record."""

import re
from itertools import groupby, zip_longest

import numpy as np

from explorer.readers.limits import check_folded, check_shape
from explorer.readers.options import SEPARATOR_MARKS, Options
from explorer.readers.table import Floats
from explorer.readers.tables.folds.flow import is_even, is_one_way
from explorer.readers.tables.grid import cells
from explorer.readers.tables.text.head import separator_of
from explorer.readers.tables.text.lines import Lines
from explorer.readers.tables.text.separators import split_line

_BETWEEN = re.compile(r"[\s,;]+")
_JUDGED_LINES = 300
_FEW_LINES = 20


def transposed(text: Lines, options: Options) -> tuple[Lines, str] | None:
    """A list of values on one line, a line of x above a line or two of y, or any on request."""
    forced = options.layout == "rows"
    if forced:
        check_shape(1, len(text))
        check_folded(int(text.marks.max()) // 2 * len(text))
    elif options.layout or len(text) > _FEW_LINES:
        return None
    filled = [line for line in text.texts(0, len(text)) if line.strip()]
    if not filled or (len(filled) > 3 and not forced):
        return None
    separator, _ = separator_of(filled, options)
    rows = [split_line(line, separator) for line in filled]
    if forced:  # titles make no columns
        longest = max(map(len, rows))
        rows = [row for row in rows if 2 * len(row) > longest]
    for row in () if forced else rows:
        values = sum(cells.kind_of(cell) not in cells.NO_VALUE for cell in row[:50])
        if values <= 2 * len(rows) or values < 0.7 * sum(map(bool, row[:50])):
            return None
    between = SEPARATOR_MARKS[options.separator or "tab"]
    turned = (between.join(map(_quoted, row)) + "\n" for row in zip_longest(*rows, fillvalue=""))
    notice = "The samples run across, so each row was read as a column."
    return Lines(["".join(turned).encode()]), notice


def _quoted(cell: str) -> str:
    return '"{}"'.format(cell.replace('"', '""')) if re.search(r'[\s,;|"]', cell) else cell


def joined_records(text: Lines, options: Options) -> tuple[Lines, str] | None:
    """Where the lengths of the lines repeat and only each round's first line begins with an x."""
    if options.layout == "rows" or not (pattern := _pattern(text.head(0, _JUDGED_LINES))):
        return None
    lines = text.texts(0, len(text))
    filled = [index for index, line in enumerate(lines) if _is_filled(line)]
    lengths = [len(_words(lines[index])) for index in filled]
    at = 0
    while at < len(filled):
        whole = lengths[at : at + len(pattern)] == pattern
        if whole and _begins_with_value(lines[filled[at]]):
            record = filled[at : at + len(pattern)]
            parts = [lines[index].strip(" \t,;") for index in record]
            marks = (mark for mark in ";,\t" if any(mark in x for x in parts))
            between = next(marks, SEPARATOR_MARKS[options.separator or "space"])
            for index in record:
                lines[index] = ""
            lines[record[0]] = between.join(parts)
        at += len(pattern) if whole else 1
    notice = (
        f"Each record runs over {len(pattern)} lines, which were read as one row; "
        "--layout columns keeps them apart."
    )
    return Lines([("\n".join(lines) + "\n").encode()]), notice


def _is_filled(line: str) -> bool:
    return bool(line.strip()) and not cells.is_comment(line.lstrip())


def _words(line: str) -> list[str]:
    return _BETWEEN.split(line.strip(" \t,;"))


def _begins_with_value(line: str) -> bool:
    return cells.kind_of(_words(line)[0]) == cells.NUMBER


def _period_of_x(firsts: Floats) -> int:
    """Among lines of one length: every how many begin with an even x, while the others wander."""
    for period in range(2, min(len(firsts) // 8, 8) + 1):
        if is_even(firsts[::period]):
            return period * (not any(is_one_way(firsts[at::period]) for at in range(1, period)))
    return 0


def _pattern(head: list[str]) -> list[int] | None:
    """How many numbers each line of a record has."""
    filled = list(filter(_is_filled, head))
    runs = [list(run) for numeric, run in groupby(filled, _begins_with_value) if numeric]
    run = max(runs, key=len, default=[])
    rows = list(map(_words, run))
    lengths = list(map(len, rows))
    if len(run) < 6 or lengths[0] not in lengths[1:]:
        return None
    firsts = np.array([cells.value_of(row[0]) for row in rows])
    period = lengths.index(lengths[0], 1) if len(set(lengths)) > 1 else _period_of_x(firsts)
    above = filled[: filled.index(run[0])][-1:]
    named = any(len(_words(line)) == max(lengths) for line in above)
    if named or period < 2 or len(run) < 2 * period or lengths[period:] != lengths[:-period]:
        return None
    if is_one_way(firsts) or not is_one_way(firsts[::period]):
        return None
    # Under a line that numbers a scan, the first column is that scan's x.
    scans = period > 2 and (firsts[1:period] == firsts[period + 1 : 2 * period]).all()
    return None if scans and is_one_way(firsts[1:period]) else lengths[:period]
