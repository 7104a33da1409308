"""Tables in which x is the row's label plus the column's: decades, or years and months."""

import re
from dataclasses import dataclass

import numpy as np

from explorer.readers.table import Floats, Heading
from explorer.readers.tables.folds import flow
from explorer.readers.tables.folds.samples import Numbered, Samples, matrix_of, rounded
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.layout import Row, cell_at
from explorer.readers.tables.grid.time_patterns import MONTHS
from explorer.readers.tables.text.head import Head
from explorer.readers.tables.text.separators import SPACE, split_line
from explorer.readers.tables.units import UNIT, heading

_ROWS_ABOVE = 8
_FEWEST_COLUMNS = 4


@dataclass(frozen=True)
class _Line:
    number: int
    label: float
    offsets: Floats
    cells: Row


def offsets_row(head: Head, forced: bool) -> int | None:
    """The index in the file of a row of offsets or months, if the table has one to match."""
    width, start = len(head.layout.places), head.layout.start
    for index in reversed(range(max(start - _ROWS_ABOVE, 0), start + 1)):
        row = split_line(head.lines[index].lstrip("#%!"), head.separator)
        if width > 12 and _has_months(row):
            return head.first + index
        offsets = _offsets(row)
        if offsets is None or not 0 < width - len(offsets) <= 2:
            continue
        matrix = matrix_of(head.examples, head.layout.places[: len(offsets) + 1])
        steps = np.abs(np.diff(matrix[:, 0])) / abs(offsets[1] - offsets[0])
        fitting = np.isclose(steps, len(offsets)) | np.isclose(steps, len(offsets) - 1)
        if 2 * fitting.sum() > len(steps) and (forced or flow.fills_in(matrix[:, 1:])):
            return head.first + index
    return None


def decade_samples(head: Head, rows: Numbered) -> Samples | None:
    """`rows` begin with the row of offsets, which each page may repeat or change."""
    place = head.layout.places[0]
    header = rows[0][1]
    if _has_months(header):
        return _monthly(rows[1:], place)
    offsets = _offsets(header)
    assert offsets is not None
    labelled_twice = cells.kind_of(header[-1]) == cells.TEXT
    lines = []
    for number, row in rows[1:]:
        if (new := _offsets(row)) is not None and len(new) == len(offsets):
            offsets = new if np.ptp(new) == np.ptp(offsets) else offsets
        elif np.isfinite(label := cells.value_of(cell_at(row, place))):
            values = row[place + 1 : -1 if labelled_twice and row[-1] == row[place] else None]
            lines.append(_Line(number, label, offsets, values[: len(offsets)]))
    if not lines:
        return None
    # Below zero, the columns may count downward though their header does not say so.
    zeros = [line.number for line in lines if line.label == 0]
    below = {line.number for line in lines if line.label < 0}
    choices = [set(), below, below | {*zeros[:1]}, below | {*zeros[-1:]}] if below else [set()]
    aligned = head.separator == SPACE
    found = min((_placed(lines, downward, aligned) for downward in choices), key=_roughness)
    numbers, x, y = zip(*found, strict=True) if found else ((), (), ())
    name = " ".join(header[: next(at for at, cell in enumerate(header) if cells.is_number(cell))])
    x_heading = Heading(name="x", unit=name) if UNIT.fullmatch(name) else heading(name or "x")
    how = "x is the row's label plus the column's"
    return Samples(rows=numbers, x=np.array(x), y=y, how=how, x_heading=x_heading)


def _offsets(row: Row) -> Floats | None:
    """The numbers of a row such as "°C 0 1 2 … 10"."""
    numbers = np.array([cells.value_of(cell) for cell in row[:110] if cells.is_number(cell)])
    if len(numbers) < _FEWEST_COLUMNS or not flow.is_even(numbers):
        return None
    return numbers if 0 in numbers[[0, -1]] or 2 * numbers[0] == numbers[1] else None


def _placed(lines: list[_Line], downward: set[int], aligned: bool) -> list[tuple[int, float, str]]:
    """Each value once, with its row and its x."""
    labels = [line.label for line in lines]
    lowest, highest = min(labels), max(labels)
    found = []
    for line in lines:
        offsets = -np.abs(line.offsets) if line.number in downward else line.offsets
        if aligned and len(line.cells) < len(offsets):  # a short row adjoins the rest of the table
            nearness = {lowest: -offsets, highest: offsets}.get(line.label, np.abs(offsets))
            offsets = offsets[np.sort(np.argsort(nearness)[: len(line.cells)])]
        placed = sorted(zip(line.label + offsets, line.cells, strict=False))
        found += [(line.number, *each) for each in placed[:: 1 if labels[0] < labels[-1] else -1]]
    once: dict[tuple[float, object], tuple[int, float, str]] = {}
    for x, (number, _, cell) in zip(rounded([each[1] for each in found]), found, strict=True):
        if cell:
            once.setdefault((x, cells.value_of(cell)), (number, x, cell))
    return list(once.values())


def _roughness(found: list[tuple[int, float, str]]) -> float:
    in_order = sorted(found, key=lambda each: each[1])
    return float(f"{flow.variation(np.array([cells.value_of(each[2]) for each in in_order])):.9g}")


def _has_months(row: Row) -> bool:
    names = [cell for cell in row[:14] if cell]
    return any(
        len(names) >= at + 12 and all(map(re.match, MONTHS, map(str.lower, names[at:])))
        for at in (0, 1)
    )


def _monthly(rows: Numbered, place: int) -> Samples | None:
    found = [
        (number, f"{year}-{month:02}", cell)
        for number, row in rows
        if re.fullmatch("[12][0-9]{3}", year := cell_at(row, place))
        for month, cell in enumerate(row[place + 1 : place + 13], 1)
        if cell
    ]
    if not found:
        return None
    numbers, months, y = zip(*found, strict=True)
    x = np.array(months, "M8[M]").astype("M8[s]")
    how = "x is the row's year and the column's month"
    return Samples(rows=numbers, x=x, y=y, how=how, x_heading=Heading(name="Month"))
