"""Gives a table's rows their x: from a column, from the header's time base, or by counting."""

import re
from dataclasses import replace

import numpy as np

from explorer.readers.phrases import spelled
from explorer.readers.signals.look import Look
from explorer.readers.table import MISSING_INTEGER, Column, Heading, Table, Timebase

_EPOCH_UNITS = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_EPOCH_NAME = re.compile(r"(?i)time|date|epoch|unix|^ts?(?:$|[_ ])")
_DATE_NAME = re.compile(r"(?i)date(?:\W?time)?|datum|fecha")
_SERIAL_DAYS = (20_000, 55_000)  # the years 1954 to 2050, short of modified Julian dates
_SERIAL_OF_1970 = 25_569
_EPOCH_SECONDS = (1e9, 4.1e9)  # the years 2001 to 2099


def x_values(table: Table, column: Column | None) -> Column:
    """A column that holds x as it is meant, with a notice for whatever that took."""
    if column is None:
        counts = np.arange(table.skipped, table.skipped + len(table), dtype=np.float64)
        column = Column(position=0, kind="number", values=counts)
        return (
            _timed(column, table.timebase)
            if table.timebase
            else replace(column, heading=Heading(name="Sample"))
        )
    if column.kind == "time":
        return column
    if table.timebase and _numbers_samples(Look(column, slice(None))):
        return _timed(column, table.timebase)
    if _DATE_NAME.fullmatch(column.heading.name) and not column.unit and _holds_serials(column):
        return _from_serials(column)
    return _as_dates(column) if _EPOCH_NAME.search(column.heading.name) else column


def _numbers_samples(look: Look) -> bool:
    """All of them, or those that thinning left: an X that rises from 0 in uneven whole steps."""
    if look.is_index:
        return True
    if look.column.label.lower() != "x" or not look.one_way or look.count < 2 or look.values[0]:
        return False
    return not (look.steps % 1).any() and (look.count == 2 or np.ptp(look.steps) > 0)


def _timed(counts: Column, timebase: Timebase) -> Column:
    unit = f" {timebase.unit}" if timebase.unit else ""
    notice = (
        f"x starts at {spelled(timebase.start)}{unit} and goes in steps of "
        f"{timebase.step / timebase.per:.9g}{unit}, as the header says."
    )
    heading = Heading(
        name="Time" if timebase.unit == "s" else counts.heading.name or "x", unit=timebase.unit
    )
    return replace(counts, heading=heading, values=timebase.at(counts.values), notices=(notice,))


def _holds_serials(column: Column) -> bool:
    values = column.values[column.present]
    return bool(len(values) and _SERIAL_DAYS[0] <= values.min() and values.max() <= _SERIAL_DAYS[1])


def _from_serials(column: Column) -> Column:
    millis = np.rint((column.values - _SERIAL_OF_1970) * 86_400_000)
    unit, ticks = ("ms", millis) if (millis[column.present] % 1000).any() else ("s", millis / 1000)
    stamps = np.where(column.present, ticks, MISSING_INTEGER).astype(np.int64).view(f"M8[{unit}]")
    return _dated(column, stamps, "a spreadsheet's serial numbers of days")


def _as_dates(column: Column) -> Column:
    """Whole numbers under a name such as "time" may count from 1970, or spell 20240131."""
    present = column.present
    first = abs(float(column.values[np.argmax(present)]))
    if not first >= 1e7:
        return column
    values = column.values[present]
    low, high = float(values.min()), float(values.max())
    if (values % 1).any() or high >= 2.0**63:
        return column
    ticks = np.where(present, column.values, MISSING_INTEGER).astype(np.int64)
    for power, (unit, name) in enumerate(_EPOCH_UNITS.items()):
        recent = _EPOCH_SECONDS[0] <= low / 1000**power and high / 1000**power <= _EPOCH_SECONDS[1]
        if recent and column.unit in ("", unit):
            return _dated(column, ticks.view(f"M8[{unit}]"), f"{name} since 1970, in UTC")
    for digits, spelling in ((8, "yyyymmdd"), (12, "yyyymmddhhmm"), (14, "yyyymmddhhmmss")):
        if (
            low / 10 ** (digits - 4) >= 1700
            and high / 10 ** (digits - 4) < 2200
            and not column.unit
        ):
            stamps = _spelled_out(ticks * 10 ** (14 - digits))
            if not np.isnat(stamps[present]).any():
                return _dated(
                    column, np.where(present, stamps, np.datetime64("NaT", "s")), spelling
                )
    return column


def _spelled_out(digits: np.ndarray) -> np.ndarray:
    """Timestamps from yyyymmddhhmmss; NaT where that is no real time."""
    second, minute, hour, day, month = (digits // 100**power % 100 for power in range(5))
    months = ((digits // 100**5 - 1970) * 12 + month - 1).view("M8[M]")
    stamps = months + ((((day - 1) * 24 + hour) * 60 + minute) * 60 + second).view("m8[s]")
    real = (month >= 1) & (month <= 12) & (hour < 24) & (minute < 60) & (second < 60)
    return np.where(real & (stamps.astype("M8[M]") == months), stamps, np.datetime64("NaT", "s"))


def _dated(column: Column, stamps: np.ndarray, meaning: str) -> Column:
    notices = (*column.notices, f"{column.mention} was read as {meaning}.")
    heading = replace(column.heading, unit="")
    return replace(column, kind="time", values=stamps, heading=heading, notices=notices)
