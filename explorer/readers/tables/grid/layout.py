"""Finds the table by its shape: a run of rows with the same kinds of value in the same places."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from explorer.readers.errors import ReadError
from explorer.readers.phrases import quoted
from explorer.readers.tables.grid import cells

Row = Sequence[str]
Core = tuple[tuple[int, str], ...]
"""The places, from 0, where a usual row holds values, each with its kind."""

HEAD_ROWS = 2000
_SUMMARY = re.compile(
    r"(?i)(?:grand )?(?:totaa?l[es]?|sum(?:me|a)?|gesamt|mean|average|avg|median|min|max|"
    r"minimum|maximum|std|stdev|count)\s*:?"
)


@dataclass(frozen=True)
class Layout:
    start: int
    """The index of the first row of data."""
    core: Core

    @property
    def places(self) -> list[int]:
        return [place for place, _ in self.core]

    def is_data(self, row: Row) -> bool:
        """A row of the table, if perhaps with gaps or a spoilt cell."""
        return _is_data(row, self.core)

    def end(self, tail: Sequence[Row]) -> int:
        """How many of the file's last rows come before its footer."""
        for index in reversed(range(len(tail))):
            label = next((cell for cell in tail[index] if cell), "")
            above = tail[index - 1] if index else ()
            summary = _SUMMARY.fullmatch(label) and not any(
                label in row for row in (above, tail[0])
            )
            if self.is_data(tail[index]) and not summary:
                return index + 1
        return 0


def cell_at(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""


def find_layout(rows: Sequence[Row]) -> Layout:
    """From the first rows of a file."""
    shapes = [shape_of(row) for row in rows]
    votes: Counter[Core] = Counter()
    for shape, count in Counter(filter(None, shapes)).items():
        # A word and a number is most likely a setting, however many of those there are.
        lone_setting = len(shape) == 1 and (shape[0][0] > 0 or shape[0][1] != cells.NUMBER)
        votes[shape] = count * (16 if len(shape) > 1 else 1 if lone_setting else 4)
    if not votes:
        first = next((" ".join(row) for row in rows if any(row)), None)
        if first is None:
            raise ReadError("The file is empty.")
        raise ReadError(f"Found no rows of numbers. The file begins with {quoted(first)}.")
    core = votes.most_common(1)[0][0]
    start = _top(rows, _first_long_run(rows, shapes, core), core)
    return Layout(start + _is_numbered_header(rows[start : start + 2]), core)


def shape_of(row: Row) -> Core:
    if row and cells.is_comment(row[0]):
        return ()
    kinds = enumerate(map(cells.kind_of, row))
    return tuple([(place, kind) for place, kind in kinds if kind not in cells.NO_VALUE])


def _first_long_run(rows: Sequence[Row], shapes: list[Core], core: Core) -> int:
    whole = {shape: set(core) <= set(shape) for shape in set(shapes)}
    filled = [index for index, row in enumerate(rows) if any(row)]
    fitting = [index for index in filled if whole[shapes[index]]]
    # Above a table whose first column is empty, settings have their numbers in the same places.
    unlabelled = [index for index in fitting if not rows[index][0]]
    usual = set(unlabelled if 2 * len(unlabelled) > len(fitting) else fitting)
    runs = [list(run) for fits, run in groupby(filled, usual.__contains__) if fits]
    longest = max(map(len, runs))
    return next(run[0] for run in runs if len(run) >= min(longest, max(3, longest // 20)))


def _top(rows: Sequence[Row], start: int, core: Core) -> int:
    """Go up from a row of data, past gaps and stray lines, to the first one."""
    headless_top, strays = start, 0
    for index in reversed(range(start)):
        row = rows[index]
        if not any(row):
            continue
        complete = set(core) <= set(shape_of(row))
        if _is_data(row, core) and (complete or not strays):
            start, strays = index, 0
            if len(row) > core[-1][0]:  # with no header above it, a short row is a count or a date
                headless_top = index
        elif (
            _is_heading(row, core) and row not in rows[:index] and not _is_aside(rows, index, core)
        ):
            return start
        elif (strays := strays + 1) > 3:
            break
    return headless_top


def _is_data(row: Row, core: Core) -> bool:
    if not row or (cells.is_comment(row[0]) and cells.kind_of(row[0]) != cells.GAP):
        return False
    kinds = [cells.kind_of(cell_at(row, place)) for place, _ in core]
    fitting = [
        kind == wanted or (kind, wanted) == (cells.NUMBER, cells.MEASURE)
        for kind, (_, wanted) in zip(kinds, core, strict=True)
    ]
    gaps = [kind in (cells.BLANK, cells.GAP) for kind in kinds]
    if all(gaps):
        return cells.GAP in kinds and not is_ruler(row)
    return fitting[0] or all(fit or gap for fit, gap in zip(fitting, gaps, strict=True))


def is_ruler(row: Row) -> bool:
    return bool(re.fullmatch(r"[-=_+*#:|`~ ]{3,}", "".join(row)))


def _is_heading(row: Row, core: Core) -> bool:
    return all(cells.kind_of(cell_at(row, place)) == cells.TEXT for place, _ in core[-2:])


def _is_aside(rows: Sequence[Row], index: int, core: Core) -> bool:
    """A remark amid the data, with rows of data right above it."""
    above = rows[max(index - 2, 0) : index]
    blank_first = core[0][0] > 0 and not any(row[0] for row in rows[index + 1 : index + 2] if row)
    return len(above) == 2 and all(
        shape_of(row) == core and not (blank_first and row[0]) for row in above
    )


def _is_numbered_header(rows: Sequence[Row]) -> bool:
    """pandas names columns 0, 1, 2, ..., after an empty cell for its index."""
    if len(rows) < 2:
        return False
    first, second = (list(row) for row in rows)
    numbering = [str(number) for number in range(len(first))]
    if first == ["", *numbering[:-1]]:
        return cell_at(second, 0) != ""
    return len(first) > 2 and first == numbering and not all(map(str.isdigit, second))
