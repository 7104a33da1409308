"""Chooses x and y as a person would."""

import re
from bisect import bisect

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.signals.look import GLANCE_ROWS, Look
from explorer.readers.signals.lookup import Choice, all_columns, find_column, means_no_column
from explorer.readers.table import Column, Table, Timebase

_TIME_NAME = re.compile(
    r"(?i)(?:^|[\W_])(?:t|ts|x|sec(?:ond)?s?|ms|millis|micros|days?|hours?|minutes?|years?|temps)(?:$|[\W_])"
    r"|time|date|epoch|elapsed|zeit|datum|tijd|tiempo|fecha|время|时间|時間"
)
_X_NAME = re.compile(r"(?i)x|t|time|timestamp|x[-_ ]?(?:axis|values?)")
_NO_MEASURE = re.compile(r"(?i)(?:.*[ _])?id|year|month|day|run|trial|table|status|flag|weights?|w")
_TIME_UNITS = {"s", "ms", "us", "µs", "ns", "min", "h", "sec", "second", "seconds"}


def choose(
    table: Table, window: slice, x: Choice, y: Choice, weights: Column | None
) -> tuple[Column | None, Column]:
    """The columns for x, if there is one, and for y."""
    x_column = None if x is None or means_no_column(table, x) else find_column(table, x, "x")
    y_column = None if y is None else find_column(table, y, "y")
    with_values = [column for column in table.columns if column.kind in ("number", "time")]
    looks = [Look(column, window) for column in with_values]
    free = [
        look
        for look in looks
        if (look.count or look.column.problem) and look.column not in (x_column, y_column, weights)
    ]
    if given := y_column or x_column:
        free = _beside(given, free, table)
    if x is None:
        x_column = _choose_x(free, table.timebase, Look(y_column, window) if y_column else None)
    if y_column is None:
        left = [
            look
            for look in free
            if look.column.holds_numbers
            and look.column is not x_column
            and not (look.is_index and x_column)
        ]
        if not left or (x_column is None and len(left) == 1 and _is_x_of_text(left[0], table)):
            raise ReadError(
                f"No column of measurements is left for y. The columns are {all_columns(table)}.",
                "y",
            )
        y_column = _choose_y(left, x_column).column
    return x_column, y_column


def _beside(given: Column, free: list[Look], table: Table) -> list[Look]:
    """Where empty columns part tables that stand side by side, those of the given column's."""
    gaps = [
        each.position for each in table.columns if each.kind == "empty" and not each.heading.name
    ]
    side = bisect(gaps, given.position)
    near = [look for look in free if bisect(gaps, look.column.position) == side]
    has_x = any(look.one_way for look in near) or Look(given, slice(None)).one_way
    return near if near and has_x else free


def _choose_x(free: list[Look], timebase: Timebase | None, y: Look | None) -> Column | None:
    """A time, else a column named like x, else one that rises or falls, else the row count."""
    free = [look for look in free if not look.column.aside]
    fullest = max((look.count for look in free), default=0)
    measured = [look for look in free if look.column.holds_numbers and not look.is_index]
    usable = [
        look
        for look in free
        if not look.constant
        and 2 * look.count >= fullest
        and look.column.name.lower() != "y"
        and (y or not look.column.holds_numbers or any(other is not look for other in measured))
    ]
    times = [look for look in usable if look.column.kind == "time"]
    if (
        y is None
        and all(look.counts_rows or look in times for look in measured)
        and not any(look.one_way for look in times)
    ):
        times = [look for look in times if not look.column.holds_numbers]  # durations are the y
    if times:
        return max(times, key=lambda look: (look.one_way, look.moving > 0.5)).column
    axes = {"y", "z"} <= {look.column.name.lower() for look in [*free, *filter(None, [y])]}
    if named := [look for look in usable if is_named_as_x(look) and (look.one_way or not axes)]:
        return max(named, key=lambda look: (not look.is_index, look.moving > 0.9)).column
    rising = (look for look in usable if _could_be_x(look, timebase))
    indexes = (look for look in usable if look.is_index)
    if found := next(rising, None) or next(indexes, None):
        return found.column
    pair = [*usable, y] if y else usable
    shuffled = timebase is None and len(pair) == 2 and not axes and _is_shuffled_x(*pair)
    return pair[0].column if shuffled else None


def is_named_as_x(look: Look) -> bool:
    name = look.column.heading.name
    if name == "T":  # a temperature
        return look.column.unit in _TIME_UNITS
    timely = _TIME_NAME.search(name) or look.column.unit in _TIME_UNITS
    return bool(_X_NAME.fullmatch(name) or (timely and look.one_way))


def _could_be_x(look: Look, timebase: Timebase | None) -> bool:
    if look.is_index or not ((look.one_way and look.moving > 0.3) or look.restarts):
        return False
    if timebase is None:
        return True
    # Beside a time base, a rising column is a ramp that was measured, unless it keeps that pace.
    pace = np.median(look.steps) * timebase.per / timebase.step if len(look.steps) else 1.0
    return look.column.unit != "counts" and any(
        0.8 < pace / scale < 1.25 for scale in (1, 1e3, 1e6)
    )


def _is_shuffled_x(x: Look, y: Look) -> bool:
    """It jumps all over its range, and sorting by it gives an even grid or a far smoother y."""
    both = np.flatnonzero((x.column.present & y.column.present)[x.window])[:GLANCE_ROWS]
    xs, ys = (look.column.values[x.window][both].astype(float) for look in (x, y))
    order = np.argsort(xs, kind="stable")
    gaps = np.diff(xs[order])
    if len(gaps) < 2:
        return False
    if gaps.min() > 0 and gaps.max() < 1.01 * gaps.min():
        return True
    jumps = np.abs(np.diff(xs)).mean() > np.ptp(xs) / 4 and (gaps > 0).mean() > 0.8
    return bool(jumps and np.abs(np.diff(ys[order])).sum() < np.abs(np.diff(ys)).sum() / 2)


def _choose_y(numbers: list[Look], x: Column | None) -> Look:
    fullest = max(look.count for look in numbers)

    def merit(look: Look) -> tuple[bool, ...]:
        column = look.column
        return (
            column.name.lower() == "y",
            not column.aside,
            not look.counts_rows,
            column.kind == "number",
            not (is_named_as_x(look) and look.one_way),
            not _is_decimal_year(look, x),
            not look.constant,
            10 * look.count >= fullest,
            not (_NO_MEASURE.fullmatch(column.name) and not column.unit),
            x is None or column.position > x.position,
        )

    return max(numbers, key=merit)


def _is_decimal_year(look: Look, x: Column | None) -> bool:
    if x is None or x.values.dtype.kind != "M" or not look.one_way:
        return False
    dates = Look(x, look.window).values
    if not len(dates):
        return False
    years = dates[[0, -1]].view(x.values.dtype).astype("M8[Y]").view(np.int64) + 1970
    return bool((np.floor(look.values[[0, -1]]) == years).all())


def _is_x_of_text(look: Look, table: Table) -> bool:
    """The only numbers are an x, so the y beside them must be something that was not read."""
    after = table.columns[look.column.position : look.column.position + 1]
    if not look.one_way or look.count < 2 or not after or after[0].kind != "text":
        return False
    return is_named_as_x(look) or all(re.search(r"\d", label) for label in after[0].labels)
