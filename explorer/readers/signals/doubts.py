"""The net under every layout that the reader does not know: signs that the wrong numbers were read.

Each warning names the rows, and the option that settles it.
"""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.phrases import quoted, row_span
from explorer.readers.signals.choosing import is_named_as_x
from explorer.readers.signals.look import GLANCE_ROWS, Look
from explorer.readers.signals.ordering import Rows
from explorer.readers.table import MOST_ODD_TEXTS, Column, Table, row_numbers
from explorer.readers.tables.folds import flow
from explorer.readers.tables.grid.cells import value_of

WARNING = "Warning: "
_HOPELESS = 10
"""Times as many numbers outside a table with no header as in it."""
_JUDGED_ROWS = 200
_WIDE = 20
_EVIDENT = 20
"""Values from which a pattern is no chance."""
# A fraction, or a whole number that is no part of a word, a date or a clock time.
_NUMBER = re.compile(r"(?<![\d.:])\d+\.\d++(?!\.\d)|(?<![\w.:/-])-?\d++(?![\w:/-]|\.\d)")


def of_file(table: Table, *, named: bool) -> Iterator[str]:
    """Counts the numbers that the table does not explain. `named`: the user's columns chose it."""
    held, strays = table.values, table.strays
    here = f"the table in {row_span(table.first_row, table.last_row)} has {held:,}"
    amid = table.first_row < strays.last and strays.first < table.last_row
    if strays.count > held / (2 if amid else 1):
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
            f"{lost.sum():,} of {where} have a y but no x in {x.mention}, and only "
            f"{kept:,} have both. Choose another --x, or --x none to count the samples."
        )
    elif 2 * unread > kept + 2:
        yield (
            f"many numbers of {y.mention} in {where} are in cells that could not be read, such as "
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
    """Columns that may be one signal, wrapped over the rows or lying along each."""
    columns = [each for each in table.columns if each.kind == "number" and each is not x]
    if len(columns) < 2 or table.folded or not table.in_rows:
        return
    matrix = np.column_stack([each.values[window][:_JUDGED_ROWS] for each in columns]).astype(float)
    these = f"the {len(columns)} columns of {row_span(table.first_row, table.last_row)}"
    stems = Counter(re.sub(r"[-+.:\d]+", "", each.heading.name) for each in columns)
    stem, sharing = stems.most_common(1)[0]
    numbered = sharing == len(columns) or (not stem and 2 * sharing > len(columns))
    steps = Look(x, window).steps[:_JUDGED_ROWS] if x else np.zeros(1)
    even = not steps.any() or flow.is_even(steps.cumsum())
    room = _has_room(x, steps, columns) if x else not stem
    alike = numbered and len(columns) >= 4 and room and not flow.lie_apart(matrix)
    # Three named columns may be a datasheet's largest, usual and least values.
    runs_on = (numbered or len(columns) > 3) and flow.runs_on(matrix)
    wide = numbered and len(columns) >= max(_WIDE, 2 * len(table))
    if wide and (x is None or len(matrix) < 3 or flow.is_one_way(matrix[0])):
        yield (
            f"{these} far outnumber the rows, and only one was read. --layout rows reads each row "
            "as a signal, --layout across reads all as one, and --layout columns keeps to one."
        )
    elif (alike and len(matrix) > 2) or (even and runs_on):
        yield (
            f"{these} look like one signal with several samples on a row, and only one column "
            "was read. --layout across reads them all; --layout columns keeps to one."
        )


def _has_room(x: Column, steps: np.ndarray, columns: list[Column]) -> bool:
    """The columns would fill each step of x: as parts of a day or a year, or as their names say."""
    count = len(columns)
    if x.values.dtype.kind == "M":
        days = steps.view(x.values.dtype.str.replace("M", "m")).astype("m8[h]").astype(int) / 24
        return count % 24 == 0 and bool((abs(days) == 1).all())
    if count in (4, 12) and 1700 < x.values[0] < 2200 and (abs(steps) == 1).all():
        return True
    apart = abs(value_of(columns[1].heading.name) - value_of(columns[0].heading.name))
    fitting = [count, apart * count, apart * (count - 1)]
    return x.kind == "number" and bool(np.isin(abs(steps), fitting).all())


def of_y(table: Table, window: slice, x: Column | None, y: Column, *, named: bool) -> Iterator[str]:
    """`named`: the user gave y by its header, and so knows what it is."""
    look, cure = Look(y, window), "Name the measurements with --y."
    if x is y:
        mark = "is the x column too"
    elif len(table) == 1 and not y.heading.name:
        mark, cure = "has a single value", "Check --separator."
    elif named or look.count < 3:
        return
    elif x is not None and _repeats(y, x, table, window):
        mark = "repeats the x column, if perhaps in another unit"
    elif look.counts_rows and (np.abs(look.steps) == 1).mean() >= 0.8:
        mark = "only counts the rows"
    elif look.constant or y.aside:
        mark = "holds a setting, not measurements" if y.aside else "never changes, like a setting"
    elif x is None and (table.folded or y.name.lower() != "y") and (part := _part_like_x(look)):
        mark = f"looks like an x {part}"
        cure = "Name the measurements with --y, or save x and y as two columns."
    else:
        return
    where = row_span(*row_numbers(table.rows, np.array([window.start, window.stop - 1])))
    yield f"y, {y.mention}, {mark} ({where}). {cure}"


def _repeats(y: Column, x: Column, table: Table, window: slice) -> bool:
    """The same numbers, or, where there are other columns to measure, the same in another unit."""
    if not x.holds_numbers:
        return False
    xs, ys = (each.values[window] for each in (x, y))
    if np.array_equal(xs[:9], ys[:9]) and np.array_equal(xs, ys):
        return True
    if len(xs) < _EVIDENT or sum(each.kind == "number" for each in table.columns) < 3:
        return False
    xs, ys = (each[:: len(xs) // _JUDGED_ROWS + 1].astype(float) for each in (xs, ys))
    line = ys[0] + (xs - xs[0]) * (ys[-1] - ys[0]) / (xs[-1] - xs[0])
    return bool(np.abs(ys - line).max() < 1e-9 * np.ptp(ys))


def _part_like_x(y: Look) -> str:
    """Where no x was found, it may be among the values that were taken for y."""
    if is_named_as_x(y) and y.one_way:
        return "by its name"
    values = y.values[: min(y.count, 2 * _JUDGED_ROWS)]
    if len(values) < _EVIDENT:
        return ""
    if flow.is_even(y.values[: y.count // 2 : y.count // GLANCE_ROWS + 1]):
        return "in its even steps"
    turns = np.diff(np.sign(np.diff(values))) != 0
    for period in range(2, min(2 * len(values) // _EVIDENT, 6) + 1) if turns.mean() > 0.4 else ():
        if any(flow.is_one_way(values[at::period]) for at in range(period)):
            return f"in one of every {period} values"
    return ""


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
