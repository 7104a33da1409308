"""Puts together a time that is spread over columns: date and clock, or year, month and day."""

import re
from collections.abc import Sequence
from itertools import pairwise, permutations

import pyarrow.compute as pc

from explorer.readers.table import Heading
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells

_PARTS = {
    r"year|yr|yy|yyyy|jahr|ann[eé]e|a[ñn]o": "",
    r"month|mon?|mm|monat|mois|mes": "-",
    r"day|dy|dd|tag|jour|d[ií]a": "-",
    r"hour|hr|hh|stunde|heure|hora": " ",
    r"minute|min|mn|mm": ":",
    r"second|sec|ss": ":",
}
_CALENDAR = (("", 1700, 2199), ("-", 1, 12), ("-", 1, 31), (" ", 0, 23), (":", 0, 59))
_DATE = re.compile(r"\d+([-/])\d+\1\d|\d+\.\d+\.\d{4}")
_LONGEST_SPAN = 6  # Mon Jan 1 12:00:00 UTC 2024
_FIRST_PLACES = 12
Recipe = list[int | str]
"""Columns, by their place, and the texts that go between them."""


def join_split_time(
    headings: Sequence[Heading], texts: list[arrow.Chunked]
) -> tuple[list[arrow.Chunked], int | None, list[int]]:
    """The columns, the place of the one that now holds the whole time, and those of its parts."""
    rows = list(zip(*(arrow.texts(column[:20]) for column in texts[:_FIRST_PLACES]), strict=True))
    for recipe in (
        *_named_parts(headings[:_FIRST_PLACES]),
        *_calendar(headings, rows),
        *_neighbours(rows),
    ):
        if _gives_dates(recipe, rows):
            whole, *parts = (each for each in recipe if isinstance(each, int))
            return [*texts[:whole], _joined(recipe, texts), *texts[whole + 1 :]], whole, parts
    return texts, None, []


def _named_parts(headings: Sequence[Heading]) -> list[Recipe]:
    recipe: Recipe = []
    for names, between in _PARTS.items():
        places = (
            place for place, each in enumerate(headings) if re.fullmatch(names, each.name, re.I)
        )
        place = next((place for place in places if place not in recipe), None)
        if place is None:
            break
        recipe += [between, place]
    if len(recipe) == 4 and headings[int(recipe[3])].name == "mm":  # of rain
        return []
    return [recipe + [":00"] * (len(recipe) == 8)] if len(recipe) >= 4 else []


def _calendar(headings: Sequence[Heading], rows: list[tuple[str, ...]]) -> list[Recipe]:
    """With no header, first columns that run through the months, days or hours of a year."""
    if any(each.name for each in headings):
        return []
    recipe: Recipe = []
    for place, (between, least, most) in enumerate(_CALENDAR[: len(rows[0]) - 1]):
        column = [row[place] for row in rows]
        if not all(
            re.fullmatch("[0-9]{1,4}", cell) and least <= int(cell) <= most for cell in column
        ):
            break
        recipe += [between, place]
        dates = [[int(cell) for cell in row[: place + 1]] for row in rows]
        if all(earlier < later for earlier, later in pairwise(dates)):
            return [recipe + [":00"] * (place == 3)] if place else []
    return []


def _neighbours(rows: list[tuple[str, ...]]) -> list[Recipe]:
    """Runs of columns, longest first, and then any two columns of times."""
    columns = list(zip(*rows, strict=True))
    kinds = [set(map(cells.kind_of, column)) for column in columns]
    recipes: list[Recipe] = []
    for span in range(min(_LONGEST_SPAN, len(columns)), 1, -1):
        for last in range(span - 1, len(columns)):
            # A number after a date or a clock time is a reading, though 12.30 and -05 would fit.
            year = span > 2 and all(re.fullmatch(r"\d{4}", cell) for cell in columns[last])
            # Nor is a station's number before a whole date a part of it.
            labelled = cells.NUMBER in kinds[last - span + 1] and _DATE.match(columns[last][0])
            if (year or cells.NUMBER not in kinds[last]) and not labelled:
                places = range(last - span + 1, last + 1)
                recipes.append([each for place in places for each in (" ", place)][1:])
    times = [place for place, found in enumerate(kinds) if cells.TIME in found]
    return recipes + [[date, " ", clock] for date, clock in permutations(times, 2)]


def _gives_dates(recipe: Recipe, rows: list[tuple[str, ...]]) -> bool:
    places = [each for each in recipe if isinstance(each, int)]
    full = [row for row in rows if all(row[place] for place in places)]
    joined = (
        "".join(row[each] if isinstance(each, int) else each for each in recipe) for row in full
    )
    return 2 * sum(cells.kind_of(cell) == cells.TIME for cell in joined) > len(rows)


def _joined(recipe: Recipe, texts: list[arrow.Chunked]) -> arrow.Chunked:
    pieces = [
        pc.utf8_trim_whitespace(texts[each]) if isinstance(each, int) else arrow.string(each)
        for each in recipe
    ]
    return pc.binary_join_element_wise(*pieces, arrow.string(""))
