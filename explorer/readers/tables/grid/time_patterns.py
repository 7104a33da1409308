"""The spellings of dates and clock times. The patterns suit both Python and Arrow's RE2.

A date's three fields are `a`, `b` and `c` in the order written, whatever that order means.
"""

import re

# By how their names begin, in English, German, French, Spanish, Italian, Portuguese and Dutch.
MONTHS = (
    "jan|jän|ene|gen",
    "feb|f[eé]v",
    "m[aä]r|mrz|mrt|maa",
    "a[pvb]r",
    "ma[iyg]|mei",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|ao[uû]|ago",
    "se[pt]",
    "o[ckut]t",
    "nov",
    "d[eéi][cz]",
)
_MONTH = rf"(?:{'|'.join(MONTHS)})[a-zûé]{{0,7}}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? +)?"
_FRACTION = r"(?:[.,:](?P<fraction>\d{1,9})\d*)?"
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\.?)?"
_ZONE = (
    r"(?: ?(?:z|utc|gmt)?(?:(?P<sign>[-+])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?"
    r"(?: ?(?P<zone>[a-z]{1,3}t))?)"
)
_CLOCK = (
    rf"(?P<hour>\d\d?)[:.h](?P<minute>\d\d?)(?:[:.](?P<second>\d\d?){_FRACTION})?{_HALF}{_ZONE}"
)
_THEN_CLOCK = rf"(?:(?:t|_|-|,? +|,| at | - ){_CLOCK})?"
_DAY = r"(?:st|nd|rd|th)?"
_REST = rf"(?P<c>\d{{4}}|\d\d){_THEN_CLOCK}"

YEAR_FIRST = rf"(?P<a>\d{{4}})[-/.年] ?(?P<b>\d\d?|{_MONTH})[-/.月] ?(?P<c>\d\d?)日?{_THEN_CLOCK}"
NUMERIC = rf"{_WEEKDAY}(?P<a>\d\d?)[-/.] ?(?P<b>\d\d?)[-/.] ?{_REST}"
DAY_THEN_NAME = rf"{_WEEKDAY}(?P<a>\d\d?){_DAY}[-/. ]{{0,2}}(?P<b>{_MONTH})[-/., ]{{0,2}}{_REST}"
NAME_THEN_DAY = rf"{_WEEKDAY}(?P<a>{_MONTH})[-/. ]{{1,2}}(?P<b>\d\d?){_DAY}[-/, ]{{1,2}}{_REST}"
YEAR_LAST = rf"{_WEEKDAY}(?P<a>{_MONTH}) +(?P<b>\d\d?) {_CLOCK} (?P<c>\d{{4}})"
COMPACT = (
    r"(?P<a>\d{4})-?(?P<b>\d\d)-?(?P<c>\d\d)[t_ -](?P<hour>\d\d)[-:]?(?P<minute>\d\d)"
    rf"(?:[-:]?(?P<second>\d\d){_FRACTION})?{_ZONE}"
)
YEAR_MONTH = rf"(?P<a>\d{{4}})[-/m](?P<b>\d\d?|{_MONTH})"
MONTH_YEAR = rf"(?P<b>\d\d?[-/]|{_MONTH}[-/. ]{{1,2}})(?P<a>\d{{4}})"
MONTH_SHORT_YEAR = rf"(?P<b>{_MONTH})-(?P<a>\d\d)"
MINUTES = r"(?P<minute>\d{1,4}):(?P<second>\d\d)[.,](?P<fraction>\d{1,9})\d*"
CLOCK = (
    r"(?P<minus>-)?(?:(?P<days>\d{1,5})(?: days?,? |d ))?(?P<hour>\d{1,5}):(?P<minute>\d\d?)"
    rf"(?::(?P<second>\d\d?){_FRACTION})?{_HALF}"
)

ORDERS = {
    YEAR_FIRST: "year-first",
    NUMERIC: None,
    DAY_THEN_NAME: "day-first",
    NAME_THEN_DAY: "month-first",
    YEAR_LAST: "month-first",
    COMPACT: "year-first",
    YEAR_MONTH: "year-first",
    MONTH_YEAR: "year-first",
    MONTH_SHORT_YEAR: "year-first",
}
"""The patterns that hold a date, each with the order of its fields where that is certain."""


def anchored(pattern: str) -> str:
    return rf"(?i)^[\[']?(?:{pattern})[\]']?$"


_COMPILED = {each: re.compile(anchored(each), re.ASCII) for each in (*ORDERS, MINUTES, CLOCK)}


def pattern_of(cell: str) -> str | None:
    return next((pattern for pattern, regex in _COMPILED.items() if regex.match(cell)), None)
