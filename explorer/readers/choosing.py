"""Finds the column that a user names, or chooses x and y as a person would."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.table import Column, Table
from explorer.readers.wording import listed, quoted

NO_COLUMN = "none"
Choice = str | int | None

_TIME_NAME = re.compile(
    r"(?i)(?:^|[\W_])(?:t|ts|x|sec(?:ond)?s?|ms|millis|micros|days?|hours?|minutes?|years?|temps)(?:$|[\W_])"
    r"|time|date|epoch|elapsed|zeit|datum|tijd|tiempo|fecha|время|时间|時間"
)
_X_NAME = re.compile(r"(?i)x|t|time|timestamp|x[-_ ]?(?:axis|values?)")
_COUNTER_NAME = re.compile(
    r"(?i)#|i|n|id|idx|n[or]\.?|(?:(?:row|line|record|sample|scan|point|frame|seq(?:uence)?)s?"
    r"[ _]?(?:#|no\.?|number|id|index)?)|index|counter|number|unnamed: 0|__index_level_0__|\.\.\.1"
)
_NO_MEASURE = re.compile(r"(?i)(?:.*[ _])?id|year|month|day|run|trial|table|status|flag|weights?|w")
_TIME_UNITS = {"s", "ms", "us", "µs", "ns", "min", "h", "sec", "second", "seconds"}
_LOOK = 4096


def find_column(table: Table, wanted: str | int, option: str) -> Column:
    """By its header in any letter case or, failing that, by its position from 1."""
    if isinstance(wanted, str):
        for fold in (str.strip, _folded):
            for names in (_own_names, lambda column: column.heading.spellings):
                for column in table.columns:
                    if fold(wanted) in map(fold, names(column)):
                        return _usable(column, option)
    for column in table.columns:
        if str(column.position) == str(wanted).strip():
            return _usable(column, option)
    raise ReadError(
        f"There is no column {quoted(str(wanted))} for {option}. The columns are {_all(table)}.",
        option,
    )


def choose(
    table: Table, window: slice, x: Choice, y: Choice, weights: Column | None
) -> tuple[Column | None, Column]:
    """The columns for x, if there is one, and for y."""
    named = any(NO_COLUMN in map(_folded, _own_names(column)) for column in table.columns)
    no_x = isinstance(x, str) and _folded(x) == NO_COLUMN and not named
    x_column = None if x is None or no_x else find_column(table, x, "x")
    y_column = None if y is None else find_column(table, y, "y")
    free = [
        Look(column, window)
        for column in table.columns
        if column.kind in ("number", "time") and column not in (x_column, y_column, weights)
    ]
    free = [look for look in free if look.count]
    if x is None:
        x_column = _choose_x(free, table, y_column and Look(y_column, window))
    if y_column is None:
        numbers = [
            look for look in free if look.column.kind == "number" and look.column is not x_column
        ]
        if not numbers:
            raise ReadError(
                f"No column of numbers is left for y. The columns are {_all(table)}.", "y"
            )
        y_column = _choose_y(numbers, x_column).column
    return x_column, y_column


@dataclass(frozen=True, eq=False)
class Look:
    """What a glance at a column shows."""

    column: Column
    window: slice

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.column.present[self.window]))

    @cached_property
    def values(self) -> np.ndarray:
        values, present = self.column.values[self.window], self.column.present[self.window]
        values = values if self.count == len(values) else values[present]
        return values.view(np.int64) if values.dtype.kind == "M" else values

    @cached_property
    def steps(self) -> np.ndarray:
        """Differences of neighbours, from all over the column."""
        stride = self.count // _LOOK | 1
        return self.values[1::stride] - self.values[:-1:stride]

    @cached_property
    def constant(self) -> bool:
        return self.count > 1 and not self.steps.any() and not np.ptp(self.values)

    @cached_property
    def one_way(self) -> bool:
        """It rises or it falls, but for a few restarts or misplaced rows."""
        up, down = int((self.steps > 0).sum()), int((self.steps < 0).sum())
        return not self.constant and min(up, down) <= 0.1 * (up + down) + (len(self.steps) > 4)

    @cached_property
    def moving(self) -> float:
        """The share of steps that go its main way."""
        return max((self.steps > 0).mean(), (self.steps < 0).mean()) if len(self.steps) else 1.0

    @cached_property
    def counts_rows(self) -> bool:
        """It holds 0, 1, 2, ... or 1, 2, 3, ..., or rises under a name that says it counts."""
        if self.column.kind != "number" or not len(self.steps):
            return False
        if _COUNTER_NAME.fullmatch(self.column.heading.name):
            return self.one_way and not (self.steps % 1).any()
        first = self.column.values[np.argmax(self.column.present)]
        return bool(first in (0, 1) and (self.steps == 1).mean() >= 0.8)

    @property
    def is_index(self) -> bool:
        """A count with no meaning of its own, unlike an ADC code or a second."""
        name = self.column.heading.name
        return (
            self.counts_rows
            and not self.column.unit
            and bool(not name or name.lower() == "x" or _COUNTER_NAME.fullmatch(name))
        )


def _choose_x(free: list[Look], table: Table, y: Look | None) -> Column | None:
    fullest = max((look.count for look in free), default=0)
    usable = [
        look
        for look in free
        if not (look.column.aside or look.constant) and 2 * look.count >= fullest
    ]
    if times := [look for look in usable if look.column.kind == "time"]:
        return max(times, key=lambda look: (look.one_way, look.moving > 0.5)).column
    numbers = [look for look in free if look.column.kind == "number" and not look.column.aside]

    def leaves_y(x: Look) -> bool:
        return y is not None or any(look is not x and not look.counts_rows for look in numbers)

    named = [look for look in usable if _is_named_as_x(look) and (y or len(numbers) > 1)]
    if named:
        return max(named, key=lambda look: (not look.is_index, look.moving > 0.9)).column
    usable = [look for look in usable if look.column.name.lower() != "y"]
    indexes = [look for look in usable if look.is_index and (y or len(numbers) > 1)]
    if table.timebase is None:
        for look in usable:
            if look.one_way and look.moving > 0.3 and not look.is_index and leaves_y(look):
                return look.column
    if indexes:
        return indexes[0].column
    pair = [*usable, y] if y else usable
    if (
        table.timebase is None
        and len(pair) > 1
        and _is_shuffled_x(pair[0], pair[-1] if y else pair[1])
    ):
        return pair[0].column
    return usable[0].column if len(usable) == 2 and usable[0].counts_rows else None


def _is_named_as_x(look: Look) -> bool:
    name = look.column.heading.name
    if _X_NAME.fullmatch(name) and name != "T":
        return True
    return look.one_way and bool(
        (_TIME_NAME.search(name) and name != "T") or look.column.unit in _TIME_UNITS
    )


def _is_shuffled_x(x: Look, y: Look) -> bool:
    """Sorting by it gives an even grid, or makes y much smoother."""
    both = np.flatnonzero((x.column.present & y.column.present)[x.window])[:_LOOK]
    xs, ys = (look.column.values[x.window][both].astype(float) for look in (x, y))
    order = np.argsort(xs, kind="stable")
    gaps = np.diff(xs[order])
    if len(gaps) < 2:
        return False
    even = gaps.min() > 0 and gaps.max() < 1.01 * gaps.min()
    return bool(even or np.abs(np.diff(ys[order])).sum() < 0.7 * np.abs(np.diff(ys)).sum())


def _choose_y(numbers: list[Look], x: Column | None) -> Look:
    fullest = max(look.count for look in numbers)

    def merit(look: Look) -> tuple[bool, ...]:
        column = look.column
        return (
            column.name.lower() == "y",
            not column.aside,
            not look.counts_rows,
            not (_is_named_as_x(look) and look.one_way),
            not look.constant,
            10 * look.count >= fullest,
            not (_NO_MEASURE.fullmatch(column.name) and not column.unit),
            x is None or column.position > x.position,
        )

    return max(numbers, key=merit)


def _usable(column: Column, option: str) -> Column:
    if column.kind == "number" or (
        column.kind == "time" and (option == "x" or column.values.dtype.kind == "f")
    ):
        return column
    example = next((f", such as {quoted(text)}" for text in column.first_texts if text), "")
    holds = {"empty": "no values", "text": f"text{example}", "time": "dates"}[column.kind]
    raise ReadError(f"{option} needs numbers, but {column.mention} holds {holds}.", option)


def _own_names(column: Column) -> Iterable[str]:
    return (column.name, column.label, *column.heading.spellings[:1])


def _folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())


def _all(table: Table) -> str:
    return listed((f"{each.position} {quoted(each.label)}" for each in table.columns), 20)
