"""Reads a section whose rows hold several samples each."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from explorer.readers.limits import MAX_FOLDED_CELLS, check_folded
from explorer.readers.options import Options
from explorer.readers.table import Column, Floats, Heading, Table
from explorer.readers.tables import arrow
from explorer.readers.tables.folds import flow
from explorer.readers.tables.folds.decades import decade_samples, offsets_row
from explorer.readers.tables.folds.samples import Numbered, Samples, matrix_of, rounded
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.columns import read_column
from explorer.readers.tables.grid.decimal_mark import Context
from explorer.readers.tables.grid.layout import cell_at
from explorer.readers.tables.grid.timebase import find_timebase
from explorer.readers.tables.text.head import Head
from explorer.readers.tables.text.lines import Lines
from explorer.readers.tables.text.sections import Section
from explorer.readers.tables.text.separators import split_line
from explorer.readers.tables.units import heading

_JUDGED_ROWS = 60
_JCAMP_SETTING = re.compile(r"##([A-Z ]+)=\s*([^$]*)")


@np.errstate(all="ignore")
def unfolded_series(text: Lines, section: Section, options: Options) -> Table | None:
    """None if it has one sample a row."""
    head, forced = section.head, options.layout == "across"
    places = head.layout.places
    declared = _jcamp_settings(head)
    numeric = all(kind == cells.NUMBER for _, kind in head.layout.core)
    wide = numeric and len(places) >= 4
    size = (section.stop - head.start) * len(places)
    if options.layout in ("columns", "rows") or not (
        forced or declared or (wide and size <= MAX_FOLDED_CELLS)
    ):
        return None
    check_folded(size)

    def rows_from(first: int) -> Numbered:
        lines = enumerate(text.texts(first, section.stop), first + 1)
        return [(number, split_line(line.lstrip("#%!"), head.separator)) for number, line in lines]

    def data() -> Numbered:
        lines = enumerate(text.texts(head.start, section.stop), head.start + 1)
        rows = ((number, split_line(line, head.separator)) for number, line in lines)
        return [(number, row) for number, row in rows if head.layout.is_data(row)]

    matrix = matrix_of(head.examples[:_JUDGED_ROWS], places)
    names = [cell_at([each.name for each in head.header.headings], place) for place in places]
    labelled = flow.has_labels(matrix) if len(places) > 2 else False
    samples = None
    if declared:
        samples = _jcamp(data(), places[0], declared)
    elif (first := offsets_row(head, forced)) is not None:
        samples = decade_samples(head, rows_from(first))
    elif _may_be_pairs(names, matrix) and (samples := _pairs(head, data(), any(names))):
        pass
    elif forced or (_may_run_on(head, names) and flow.runs_on(matrix[:, labelled:])):
        rows, timed = data(), head.layout.core[0][1] == cells.TIME
        labels = _labels(rows, head, options) if labelled or timed else None
        samples = _running_on(rows, places[0], labels)
    return _table(samples, head, options) if samples and samples.y else None


def _may_run_on(head: Head, names: list[str]) -> bool:
    """Its columns have no names of their own, and no value hides in a text before them."""
    before = " ".join(head.examples[0][: head.layout.places[0]])
    return len(set(names[1:]) - {""}) < 2 and not re.search(r"\s-?[\d.]+$", before)


def _running_on(rows: Numbered, place: int, labels: NDArray[Any] | None) -> Samples:
    """`labels` are the x at which the rows begin, if their cell at `place` gives that."""
    values = [[cell for cell in row[place + (labels is not None) :] if cell] for _, row in rows]
    counts = np.array(list(map(len, values)), int)
    numbers = np.repeat([number for number, _ in rows], counts)
    y = [cell for row in values for cell in row]
    if labels is None or len(labels) < 2:
        return Samples(rows=numbers.tolist(), x=None, y=y, how="they run on from row to row")
    dated = labels.dtype.kind == "M"
    knots = (labels - labels[0]) / np.timedelta64(1, "us") if dated else labels
    firsts = np.cumsum(counts) - counts
    step = (knots[-1] - knots[0]) / firsts[-1]
    # One more label, beyond the last row, carries x to its end.
    x = np.interp(range(len(y)), [*firsts, len(y)], [*knots, knots[-1] + step * counts[-1]])
    x = labels[0] + x.round().astype("m8[us]") if dated else rounded(x)
    how = "its first cell is the x of the first of them"
    return Samples(rows=numbers.tolist(), x=x, y=y, how=how)


def _labels(rows: Numbered, head: Head, options: Options) -> NDArray[Any]:
    texts = [cell_at(row, head.layout.places[0]) for _, row in rows]
    column = _column(1, Heading(), texts, head, options)
    if column.problem:
        raise column.problem
    return column.values


def _column(
    position: int, named: Heading, texts: Sequence[str], head: Head, options: Options
) -> Column:
    chunked = pa.chunked_array([arrow.strings(texts)])
    return read_column(position, named, chunked, options, Context(None, head.separator))


def _may_be_pairs(names: list[str], matrix: Floats) -> bool:
    paired = names == names[:2] * (len(names) // 2) and flow.is_one_way(matrix[:, 2:3].ravel())
    return paired and not flow.is_one_way(matrix.ravel())


def _pairs(head: Head, rows: Numbered, named: bool) -> Samples | None:
    """x, y, x, y, …, where x goes on along the row, or at the top of the next pair of columns."""
    places = head.layout.places
    matrix = matrix_of([row for _, row in rows], places)
    x, y = matrix[:, ::2], matrix[:, 1::2]
    smooth = flow.variation(y.ravel()) < 0.75 * sum(map(flow.variation, y.T))
    if flow.is_one_way(x.ravel()) and (smooth or (not named and flow.is_even(x.ravel()))):
        order = np.arange(x.size)
    elif (flow.is_one_way if named else flow.is_even)(x.T.ravel()):
        order = np.arange(x.size).reshape(x.shape).T.ravel()
    else:
        return None
    order = order[np.isfinite(x.ravel()[order])]
    spots = [divmod(int(index), x.shape[1]) for index in order]
    samples = Samples(
        rows=[rows[row][0] for row, _ in spots],
        x=x.ravel()[order],
        y=[cell_at(rows[row][1], places[2 * pair + 1]) for row, pair in spots],
        how="its pairs of x and y were read as one signal",
    )
    if not named:
        return samples
    x_heading, y_heading = (head.header.headings[place] for place in places[:2])
    return replace(samples, x_heading=x_heading, y_heading=y_heading)


def _jcamp_settings(head: Head) -> dict[str, str]:
    """Those of a JCAMP-DX table in the form (X++(Y..Y)); none for any other."""
    found = filter(None, map(_JCAMP_SETTING.match, head.lines[: head.layout.start]))
    settings = {each[1].replace(" ", ""): each[2].strip() for each in found}
    return settings if "++" in settings.get("XYDATA", "") + settings.get("DATATABLE", "") else {}


def _jcamp(rows: Numbered, place: int, settings: dict[str, str]) -> Samples:
    def number(key: str, default: float = np.nan) -> float:
        return cells.value_of(settings[key]) if key in settings else default

    samples = _running_on(rows, place, matrix_of([row for _, row in rows], [place])[:, 0])
    x = None if samples.x is None else samples.x * number("XFACTOR", 1)
    if np.isfinite(number("FIRSTX") + number("LASTX")) and number("NPOINTS") == len(samples.y):
        x = np.linspace(number("FIRSTX"), number("LASTX"), len(samples.y))  # labels are rounded
    x_heading, y_heading = (
        heading(axis, settings.get(f"{axis.upper()}UNITS", "")) for axis in "xy"
    )
    return replace(
        samples,
        x=None if x is None else rounded(x),
        x_heading=x_heading,
        y_heading=y_heading,
        y_factor=number("YFACTOR", 1),
    )


def _table(samples: Samples, head: Head, options: Options) -> Table:
    y = _column(1 + (samples.x is not None), samples.y_heading, samples.y, head, options)
    columns = [y if samples.y_factor == 1 else replace(y, values=y.values * samples.y_factor)]
    if (x := samples.x) is not None:
        column = Column(position=1, kind="number", heading=samples.x_heading, values=x)
        columns.insert(0, replace(column, kind="time") if x.dtype.kind == "M" else column)
    notice = (
        f"Each row holds several samples: {samples.how}. "
        "--layout columns reads one sample a row instead."
    )
    return Table(
        columns=tuple(columns),
        rows=np.array(samples.rows),
        folded=True,
        timebase=find_timebase(head.lines[: head.layout.start]) if x is None else None,
        notices=(notice,),
    )
