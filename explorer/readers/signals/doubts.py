"""The net under every layout that the reader does not know: signs that the wrong numbers were read.

Each warning names the rows, and the option that settles it.
"""

import re
from collections.abc import Iterator

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.phrases import counted, quoted, row_span
from explorer.readers.signals.look import Look
from explorer.readers.signals.ordering import Rows
from explorer.readers.table import MOST_ODD_TEXTS, Column, Table, row_numbers
from explorer.readers.tables.folds import flow
from explorer.readers.tables.grid.cells import value_of

WARNING = "Warning: "
_HOPELESS = 10
"""Times as many numbers outside a table with no header as in it."""
_JUDGED_ROWS = 200
# A fraction, or a whole number that is no part of a word, a date or a clock time.
_NUMBER = re.compile(r"(?<![\d.:])\d+\.\d++(?!\.\d)|(?<![\w.:/-])-?\d++(?![\w:/-]|\.\d)")


def of_file(table: Table, *, named: bool) -> Iterator[str]:
    """Counts the numbers that the table does not explain. `named`: the user's columns chose it."""
    held, strays = table.values, table.strays
    here = f"the table in {row_span(table.first_row, table.last_row)} has {held:,}"
    if strays.count > held:
        message = (
            f"about {strays.count:,} numbers fit no table, while {here}. Look at "
            f"{row_span(strays.first, strays.last)}: --rows {strays.first}:{strays.last} reads "
            f"those afresh, and --rows {table.span} keeps to the table."
        )
        if strays.count > _HOPELESS * held and not any(x.heading.name for x in table.columns):
            raise ReadError(f"No reading of this file is likely: {message}", "rows")
        yield message
        return
    others = [each for each in table.tables if each.rows is not table.rows]
    if not named and (rest := strays.count + sum(each.values for each in others)) > held:
        other = max(others, key=lambda each: each.values)
        yield (
            f"the rest of the file has {rest:,} numbers, while {here}. Choose a table by its "
            f"rows, such as --rows {other.span}."
        )


def of_cells(table: Table, window: slice, x: Column | None, y: Column, kept: int) -> Iterator[str]:
    """Numbers in the table's own rows that did not become samples."""
    where = row_span(*row_numbers(table.rows, np.array([window.start, window.stop - 1])))
    lost = ~x.present[window] & y.present[window] if x else np.zeros(0, bool)
    odd = [
        text
        for index, text in y.odd_texts.items()
        if window.start <= index < window.stop and re.search(r"\d", text)
    ]
    unread = sum(len(_NUMBER.findall(text)) or 1 for text in odd)
    if len(y.odd_texts) >= MOST_ODD_TEXTS:  # those stand for all that are missing
        unread *= int(np.count_nonzero(~y.present[window])) // len(y.odd_texts)
    if x is not None and lost.sum() > kept:
        yield (
            f"{counted(int(lost.sum()))} of {where} have a y but no x in {x.mention}, and only "
            f"{kept:,} have both. Choose another --x, or --x none to count the samples."
        )
    elif unread > kept:
        yield (
            f"most numbers of {y.mention} in {where} are in cells that could not be read, such as "
            f"{quoted(max(odd, key=len))}. Check --separator and --decimal."
        )
    width = sum(len(column.values) > 0 for column in table.columns)
    for column in table.columns:
        texts = column.first_texts if column.kind == "text" else ()
        counts = [len(_NUMBER.findall(text)) for text in texts]
        words = sum(len(re.findall(r"[^\W\d]{2,}", text)) for text in texts)
        if texts and sum(counts) > max(width * len(texts), words):
            yield (
                f"{column.mention} was left as text, but in {where} it holds more numbers than the "
                f"other columns, as in {quoted(max(texts, key=len))}. Check --separator."
            )


def of_layout(table: Table, window: slice, x: Column | None) -> Iterator[str]:
    """Columns that may be one signal, wrapped over the rows."""
    columns = [each for each in table.columns if each.kind == "number" and each is not x]
    if len(columns) < 2 or table.folded or not table.in_rows or table.timebase:
        return
    matrix = np.column_stack([each.values[window][:_JUDGED_ROWS] for each in columns]).astype(float)
    names = {re.sub(r"\d+", "", each.heading.name) for each in columns}
    if len(matrix) < 3 or len(names) > 1:
        return
    steps = Look(x, window).steps[:_JUDGED_ROWS] if x else np.zeros(1)
    # There is room for them in each step of x, at one a unit or as far apart as their names say.
    apart = abs(value_of(columns[1].heading.name) - value_of(columns[0].heading.name))
    fitting = [len(columns), apart * len(columns), apart * (len(columns) - 1)]
    room = x.kind == "number" and np.isin(abs(steps), fitting).all() if x else names == {""}
    alike = len(columns) >= 4 and room and not flow.lie_apart(matrix)
    if alike or (flow.runs_on(matrix) and (not steps.any() or flow.is_even(steps.cumsum()))):
        yield (
            f"the {len(columns)} columns of {row_span(table.first_row, table.last_row)} look like "
            "one signal with several samples on a row, and only one column was read. "
            "--layout across reads them all; --layout columns keeps to one."
        )


def of_y(table: Table, window: slice, x: Column | None, y: Column, *, named: bool) -> Iterator[str]:
    """`named`: the user gave y by its header, and so knows what it is."""
    look = Look(y, window)
    if x is y:
        mark = "is the x column too"
    elif named or look.count < 3:
        return
    elif x is not None and _are_equal(x.values[window], y.values[window]):
        mark = "repeats the x column"
    elif look.counts_rows and (np.abs(look.steps) == 1).mean() >= 0.8:
        mark = "only counts the rows"
    elif look.constant or y.aside:
        mark = "holds a setting, not measurements" if y.aside else "never changes, like a setting"
    else:
        return
    where = row_span(*row_numbers(table.rows, np.array([window.start, window.stop - 1])))
    yield f"y, {y.mention}, {mark} ({where}). Name the measurements with --y."


def _are_equal(one: np.ndarray, other: np.ndarray) -> bool:
    if one.dtype != other.dtype or not np.array_equal(one[:9], other[:9]):
        return False
    return np.array_equal(one, other)


def of_merging(unmerged: Rows, merged: Rows) -> Iterator[str]:
    """Rows with one x whose y differ by most of the range are no repeats of one measurement."""
    starts = np.searchsorted(unmerged.x, merged.x)
    low, high = (each.reduceat(unmerged.y / 2, starts) for each in (np.minimum, np.maximum))
    worst = int((high - low).argmax())
    share = (high[worst] - low[worst]) / (high.max() - low.min())
    if share > 0.5:
        yield (
            f"rows with the same x have y that differ by {share:.0%} of its range (as at row "
            f"{merged.numbers[worst]}), and the fit sees only their middle. "
            "Choose another --x, or one run with --rows."
        )
