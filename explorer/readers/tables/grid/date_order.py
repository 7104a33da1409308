"""Decides whether 01/02/2024 is in January or in February, or says that it cannot."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.phrases import quoted
from explorer.readers.table import Column, Mask

Fields = dict[str, NDArray[Any]]
Dates = tuple[NDArray[np.int64], Mask]
"""Days since 1970, and which of them are real dates."""

_YEAR_MONTH_DAY = {"day-first": "cba", "month-first": "cab", "year-first": "abc"}
_HEADER_HINTS = {
    "year-first": r"yy\W?mm?\W?dd?",
    "day-first": r"\b(?:dd?|tt|jj)\W?mm?\W?[yja]{2}",
    "month-first": r"\bmm?\W?dd?\W?yy",
}


def settle_order(
    column: Column, fields: Fields, order: str | None, example: str
) -> tuple[Column, NDArray[np.int64], Mask]:
    """The column with a notice or a problem where that is due, and its dates."""
    readings = _possible_readings(fields)
    if order is not None:
        days, real = dates_of(fields, order)
        best = next(iter(readings))
        if real.sum() < readings[best][1].sum():
            message = f"The dates in {column.mention} are not {order}: try --dates {best}."
            return replace(column, problem=ReadError(message, "dates")), *readings[best]
        return column, days, real
    header = " ".join(column.heading.spellings).lower()
    stated = [each for each in readings if re.search(_HEADER_HINTS[each], header)]
    first, *others = readings
    if stated or all(np.array_equal(readings[first][0], readings[each][0]) for each in others):
        return column, *readings[stated[0] if stated else first]
    ambiguous = (
        f"Dates such as {quoted(example)} in {column.mention} could be {' or '.join(readings)}"
    )
    order = _evident(readings, fields, example)
    if order is None:
        remedy = " or ".join(f"--dates {each}" for each in readings)
        problem = ReadError(f"{ambiguous}: say which with {remedy}.", "dates")
        return replace(column, problem=problem), *readings[first]
    notice = f"{ambiguous}; they were read {order}. --dates changes that."
    return replace(column, notices=(notice,)), *readings[order]


def dates_of(fields: Fields, order: str) -> Dates:
    year, month, day = (fields[name].astype(np.int64) for name in _YEAR_MONTH_DAY[order])
    year = np.where(year < 100, (year + 31) % 100 + 1969, year)
    months = (year - 1970) * 12 + month - 1
    first, following = (_first_days(months + step) for step in (0, 1))
    days = first + day - 1
    return days, fields["valid"] & (month >= 1) & (month <= 12) & (day >= 1) & (days < following)


def _first_days(months: NDArray[np.int64]) -> NDArray[np.int64]:
    return months.view("M8[M]").astype("M8[D]").view(np.int64)


def _possible_readings(fields: Fields) -> dict[str, Dates]:
    """The orders that make the most rows real dates."""
    readings = {order: dates_of(fields, order) for order in _YEAR_MONTH_DAY}
    most = max(real.sum() for _, real in readings.values())
    readings = {order: dates for order, dates in readings.items() if dates[1].sum() == most}
    # A two-digit year comes first so seldom that it must bring the dates much closer together.
    spans = {order: _span(dates) for order, dates in readings.items()}
    usual = [span for order, span in spans.items() if order != "year-first"]
    if usual and 10 * spans.get("year-first", np.inf) >= min(usual):
        readings.pop("year-first", None)
    return readings


def _span(dates: Dates) -> int:
    days, real = dates
    return int(np.ptp(days[real])) if real.any() else 0


def _evident(readings: dict[str, Dates], fields: Fields, example: str) -> str | None:
    if re.match(r"\d+\.", example) and list(readings) == ["day-first", "month-first"]:
        return "day-first"  # no country writes the month first with dots
    if not any(map(_span, readings.values())):  # a single day: the fit is the same either way
        twelve_hours = re.search(r"(?i)\d ?[ap]\.?m", example) and "month-first" in readings
        return "month-first" if twelve_hours else next(iter(readings))
    # A log that runs through midnight goes on with the next day, not with the next month.
    unbroken = [
        order
        for order, (days, real) in readings.items()
        if np.abs(np.diff(days[real] * 86_400 + fields["clock"][real])).max(initial=0) < 86_400
    ]
    return unbroken[0] if len(unbroken) == 1 else None
