"""Finds every table in a text: the commonest shape first, then whatever is above and below it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.options import Options
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.layout import Layout, Row, cell_at, is_ruler, shape_of
from explorer.readers.tables.text.head import Head, read_head
from explorer.readers.tables.text.lines import BLANK, SETTING, WORDS, Lines
from explorer.readers.tables.text.separators import split_line

Verdict = Literal["goes on", "foreign", "new"] | None
"""What some rows are to the table above them. It may resume after foreign rows, not new ones."""
_MOST_SEARCHES = 50
_MOST_VERDICTS = 300
_MOST_GLANCES = 5000
_LONG_LIST = 50
_NEAR = 12
_TAIL_ROWS = 200
_OPENS_ARRAY = re.compile(r"=\s*[{\[(]\s*$")


@dataclass(frozen=True)
class Section:
    head: Head
    stop: int
    """The index of the line after its last row."""


def find_sections(text: Lines, options: Options) -> list[Section]:
    """In the order of the file. Lists of settings count only where there is nothing else."""
    found: list[Section] = []
    stretches = [(0, len(text))]
    for _ in range(_MOST_SEARCHES):
        if not stretches:
            break
        first, stop = stretches.pop()
        try:
            found.append(section := _section(text, first, stop, options))
        except ReadError:
            if not found:
                raise
            continue
        around = [(first, section.head.top), (section.stop, stop)]
        stretches += [each for each in around if _may_hold_table(text.marks[slice(*each)])]
        stretches.sort(key=lambda each: each[1] - each[0])
    tables = [each for each in found if _is_table(each, foremost=each is found[0])]
    return sorted(tables or found[:1], key=lambda each: each.stop)


def _section(text: Lines, first: int, stop: int, options: Options) -> Section:
    head = read_head(text, first, stop, options)
    limit = _next_table(text, head, stop)
    end = _end(text, head, limit)
    if limit < min(stop, head.first + len(head.lines)):  # the next table had a say in the layout
        head = read_head(text, first, end, options)
    return Section(head, end)


def _may_hold_table(marks: NDArray[np.int16]) -> bool:
    numbered = marks > WORDS
    return numbered.sum() >= _LONG_LIST or (numbered & (marks != SETTING)).sum() >= 2


def _is_table(section: Section, *, foremost: bool) -> bool:
    head = section.head
    named = bool(head.header.headings)
    if (foremost and named) or section.stop - head.start >= 4 * _LONG_LIST:
        return True
    rows = head.examples[: section.stop - head.start]
    prose = not (foremost or named) and len(rows[0]) > 2 * len(head.layout.core)
    return len(rows) >= 3 - named and not prose and not _are_settings(rows)


def _are_settings(rows: Sequence[Row]) -> bool:
    """Each begins with a key of its own."""
    keys = {
        re.split("[:=]", row[0])[0]
        for row in rows
        if cells.kind_of(row[0]) not in (cells.BLANK, cells.GAP, *cells.PLAIN_VALUE)
    }
    return len(keys) > 0.8 * len(rows)


def _next_table(text: Lines, head: Head, stop: int) -> int:
    """The line by which the table has ended."""
    foreign = None
    verdicts: dict[tuple[int, int, str], Verdict] = {}
    for at in _changes(text.marks[head.start : stop]) + head.start:
        above = "".join(text.texts(at - 1, at)) if text.marks[at - 1] % 2 else ""
        key = (text.marks[at - 1], text.marks[at], re.sub(r"\d+", "", above) or str(at))
        if key not in verdicts and len(verdicts) < _MOST_VERDICTS:
            before = text.texts(max(at - _NEAR, head.start), at)
            verdicts[key] = _verdict(head, before, text.texts(at, min(at + _NEAR, stop)))
        if (verdict := verdicts.get(key, "goes on")) == "goes on":
            foreign = None
        elif verdict:
            foreign = foreign or int(at)
        if verdict == "new":
            break
    return foreign or stop


def _changes(marks: NDArray[np.int16]) -> NDArray[np.int64]:
    """The lines of numbers that follow words, or begin a run with another count of numbers."""
    starts = np.append(0, np.flatnonzero(marks[1:] != marks[:-1]) + 1)
    lengths = np.diff(starts, append=len(marks))
    filled = marks[starts] != BLANK
    starts, lengths = starts[filled], lengths[filled]
    mark, previous = marks[starts[1:]], marks[starts[:-1]]
    changed = (mark > WORDS) & (mark != previous)
    worded = starts[1:][changed & (previous % 2 == 1)]
    lasting = starts[1:][changed & (lengths[1:] > 1)]
    ends = [worded[:_MOST_GLANCES], worded[-_NEAR:], lasting[:_LONG_LIST], lasting[-_NEAR:]]
    return np.unique(np.concatenate(ends))


def _verdict(head: Head, before: list[str], after: list[str]) -> Verdict:
    layout = head.layout
    above, below = (
        [row for line in lines if any(row := split_line(line, head.separator))]
        for lines in (before, after)
    )
    if not below:
        return None
    row, shape = below[0], shape_of(below[0])
    ours = layout.is_data(row)
    last = [each for each in above if layout.is_data(each)]
    between = above[len(above) - above[::-1].index(last[-1]) :] if last else above
    pace = _pace(head, last[-2:], row) if ours else None
    follows = pace is not None and 0 <= pace <= 20
    if not shape or len(below) < 2 or not Layout(0, shape).is_data(below[1]):
        if ours or len(below) < 2:
            return "goes on" if ours else None
        return None if shape else _unsplit(after)
    if between and _OPENS_ARRAY.search(" ".join(between[-1])):
        return "new"
    known = head.rows[: layout.start]
    headings = [each for each in between[-3:] if _is_heading(each, [place for place, _ in shape])]
    old = [split_line(line, head.separator) for line in head.lines[: layout.start]] + known
    if headings and not any(each in old for each in headings):
        names = set(headings[0]) & {name for each in known[-3:] for name in each} - {""}
        apart = any(not line.strip(f" {head.separator}") for line in before[-len(between) - 1 :])
        # After a remark and a pause, a log goes on in its old steps.
        step = abs((_pace(head, last[-2:], below[1]) or 0) - pace) if pace and pace > 3 else 1
        resumes = pace is not None and pace >= 0 and 0.3 < step < 3
        remark = ours and (resumes or all(len(each) != len(row) for each in headings))
        if names or apart or (len(shape) > 1 and not remark):
            return "new"
    if _are_settings(below[:3]) and not (ours and _are_settings(head.examples)):
        return None
    if not ours:
        return "foreign"
    if len(row) in map(len, head.examples[:3]) or follows:
        return "goes on"
    return "new" if between or (pace is not None and pace < 0) else "goes on"


def _unsplit(lines: list[str]) -> Verdict:
    """Rows that this table's separator cannot cut may be a table with another."""
    numbers = [re.fullmatch(r"[-+\d.,;:/|\seE]+", line) for line in lines[:3]]
    return "foreign" if len(numbers) == 3 and all(numbers) else None


def _is_heading(row: Row, places: list[int]) -> bool:
    if is_ruler(row):
        return False
    names = [cell_at(row, place) for place in places][len(places) > 2 :]
    return len(set(names)) == len(names) and {*map(cells.kind_of, names)} == {cells.TEXT}


def _pace(head: Head, last: Sequence[Row], row: Row) -> float | None:
    """The step of the first column to `row`, in units of the step before; None if it wanders."""
    place, kind = head.layout.core[0]
    if kind == cells.TIME:
        return -1 if cell_at(row, place) == cell_at(head.examples[0], place) else 1
    firsts = [cells.value_of(cell_at(each, place)) for each in head.examples[:5]]
    if len({one < other for one, other in pairwise(firsts)}) > 1 or len(last) < 2:
        return None
    one, two, three = (cells.value_of(cell_at(each, place)) for each in (*last, row))
    return (three - two) / (two - one) if abs(two - one) > 0 else None


def _end(text: Lines, head: Head, limit: int) -> int:
    """Back from `limit`, past any footer."""
    for _ in range(_MOST_SEARCHES):
        near = max(head.start, limit - _TAIL_ROWS)
        if not (text.marks[near:limit] > WORDS).any() and near > head.start:
            numbered = text.marks[head.start : near] > WORDS
            limit = near - int(numbered[::-1].argmax())
            near = max(head.start, limit - _TAIL_ROWS)
        rows = [split_line(line, head.separator) for line in text.texts(near, limit)]
        if (length := head.layout.end(rows)) or near == head.start:
            return near + max(length, 1)
        limit = near
    return limit
