"""Reads names and units from the rows above a table."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from explorer.readers.table import Heading
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.layout import Layout, Row, cell_at, is_ruler
from explorer.readers.tables.grid.timebase import find_timebase
from explorer.readers.tables.units import heading, is_unit_cell

NEAREST_ROWS = 4
_Y_UNITS = re.compile(r"(?i)(?:y|vertical)[ _]?units?(?:[ _]label)?")
_FORMAT = re.compile(
    r"(?i)\d{1,3}[sdn]|%[-\d.]*l?[a-z]|[fe]\d+\.\d+|"
    r"u?(?:int|float)\d*|integer|double|real|long|numeric|number|decimal|string|str|text|char|bool(?:ean)?|object|datetime64\S*"
)
_X_NAME = re.compile(r"(?i)(?:t|x)\b|time|date|zeit|datum|temps|tiempo|freq|wave")
_INTRODUCTION = re.compile(r"\w{4,}=\s*(?=[^\W\d])")
"""As in "Columns=Time, Level"."""
_NUMBERED = re.compile(r"\W*([^\W\d]+)[ _]?(\d{1,4})\s*[\t:=]\s*(.+)")


@dataclass(frozen=True)
class Header:
    headings: tuple[Heading, ...]
    top: int
    """The index of its first row; whatever is above that is preamble."""


def read_header(rows: Sequence[Row], layout: Layout, *, wrapped: bool = False) -> Header:
    """`wrapped`: a name may go on in the row below, as in aligned text."""
    above = [
        index for index in range(layout.start) if any(rows[index]) and not is_ruler(rows[index])
    ]
    near = {index: _uncommented(rows[index]) for index in above[-NEAREST_ROWS:]}
    order = list(reversed(near))
    naming = [index for index in order if _names_columns(near[index], layout)]
    if naming[1:]:
        order = [index for index in order if not _holds_formats(near[index], layout)] or order
        naming = [index for index in naming if index in order] or naming
    if not naming:
        return Header((), layout.start)
    top, units = _names_and_units(near, order, naming, layout)
    names = list(near[top])
    if not wrapped and top - 1 in near:
        names = _completed(names, near[top - 1])
    if wrapped and not units and top != order[0]:
        rest = near[order[order.index(top) - 1]]
        names = [f"{name} {cell_at(rest, place)}".strip() for place, name in enumerate(names)]
    if _lacks_row_names(names, rows[layout.start : layout.start + 3]):
        names.insert(0, "")
    units = units or _units_in_preamble(rows[:top], layout)
    headings = []
    for place, name in enumerate(names):
        unit = cell_at(units, place)
        found = heading(name, "" if cells.kind_of(unit) == cells.NUMBER else unit)
        others = (cell_at(row, place) for row in near.values())
        headings.append(replace(found, spellings=(*found.spellings, *filter(None, others))))
    return Header(tuple(headings), top)


def listed_names(preamble: Sequence[str], width: int) -> tuple[Heading, ...]:
    """Names given one a line, such as "Column 1: Time", when they number the columns exactly."""
    lists: dict[str, dict[int, str]] = defaultdict(dict)
    for line in preamble:
        if found := _NUMBERED.fullmatch(line[:200].strip()):
            lists[found[1]][int(found[2])] = found[3]
    for names in lists.values():
        if width > 1 and list(names) == list(range(1, width + 1)):
            return tuple(heading(name) for name in names.values())
    return ()


def _uncommented(row: Row) -> list[str]:
    mark = cells.COMMENT.match(row[0]) or (len(row) > 1 and _INTRODUCTION.match(row[0]))
    return [row[0][mark.end() :] or row[0], *row[1:]] if mark else list(row)


def _names_columns(row: Row, layout: Layout) -> bool:
    names = [cell_at(row, place) for place in layout.places]
    if len(names) > 1 and not names[0]:  # an index column has no name
        names = names[1:]
    if sum(map(bool, names)) < 0.6 * len(names):
        return False
    kinds = set(map(cells.kind_of, names))
    if kinds <= {cells.TEXT, cells.BLANK, cells.GAP}:
        return True
    # Channels may be named by numbers, but "Gain: 5" and "Interval, 0.1" are settings.
    setting = row[0].endswith((":", "=")) or find_timebase(["\t".join(row)]) is not None
    return not setting and cells.TIME not in kinds and (len(names) > 1 or cells.MEASURE in kinds)


def _names_and_units(
    near: dict[int, list[str]], order: list[int], naming: list[int], layout: Layout
) -> tuple[int, Row]:
    """`order` and `naming` go upward from the data."""
    for below, index in enumerate(order[:2]):
        # Only a row that is no header itself, such as ",,Avg", can be between units and data.
        if below and cell_at(near[order[0]], layout.places[0]):
            break
        names = order[below + 1 : below + 2]
        if names and names[0] in naming and _holds_units(near[index], layout):
            return names[0], near[index]
    upper, lower = naming[0] - 1, naming[0]
    second = (
        upper in naming and upper - 1 not in naming and _is_second(near[upper], near[lower], layout)
    )
    return (upper if second else lower), ()


def _holds_formats(row: Row, layout: Layout) -> bool:
    """As in "5s 15s 20d" or "%d %.3f", or the names of types."""
    found = [cell_at(row, place) for place in layout.places]
    others = [
        cell for cell in found if not re.fullmatch(r"(?i)date|datetime|timestamp|[ai]\d+", cell)
    ]
    return bool(others) and all(map(_FORMAT.fullmatch, others))


def _is_second(upper: Row, lower: Row, layout: Layout) -> bool:
    """Whether `lower` only describes the columns that `upper` names."""
    names, others = ([cell_at(row, place) for place in layout.places] for row in (upper, lower))
    if len(upper) != len(lower) or len(set(names)) < len(names) or not all(upper[1:]):
        return False
    if {*map(cells.kind_of, names)} != {cells.TEXT} or names[0].endswith(":"):
        return False
    timely = [bool(_X_NAME.match(row[0])) for row in (names, others)]
    repeats = len(set(others)) < len(others)
    return timely[0] >= timely[1] and (len(names) > 2 or repeats or all(timely))


def _completed(names: list[str], above: Row) -> list[str]:
    """A merged cell leaves blanks below it and to its right: it names those columns too."""
    groups = [cell_at(above, at) for at in range(len(names))]
    for at in range(1, len(groups)):
        groups[at] = groups[at] or groups[at - 1]
    titled = sum(map(bool, above)) > 1 or not above[0]
    return [
        cell_at(above, place) * titled
        if not name
        else f"{groups[place]} {name}".strip()
        if names.count(name) > 1 and len(set(groups)) > 1 and titled
        else name
        for place, name in enumerate(names)
    ]


def _units_in_preamble(rows: Sequence[Row], layout: Layout) -> Row:
    """A setting such as "Y units", with a cell above each channel."""
    for row in rows:
        if len(row) > 1 and _Y_UNITS.fullmatch(row[0]) and _holds_units(["", *row[1:]], layout):
            return ["", *row[1:]]
    return ()


def _holds_units(row: Row, layout: Layout) -> bool:
    filled = [cell for place in layout.places if (cell := cell_at(row, place))]
    return 2 * sum(is_unit_cell(cell[: cells.LONGEST_VALUE]) for cell in filled) > len(filled)


def _lacks_row_names(names: Row, data: Sequence[Row]) -> bool:
    """R writes no header cell above its row names."""
    if not all(len(row) == len(names) + 1 and row[-1] for row in data):
        return False
    firsts = [row[0] for row in data]
    counted = firsts == [str(number + 1) for number in range(len(data))]
    return counted or all(cells.kind_of(cell) == cells.TEXT for cell in firsts)
