"""Finds the column that a user names."""

import re
import unicodedata
from collections.abc import Iterable

from explorer.readers.errors import ReadError
from explorer.readers.phrases import listed, quoted
from explorer.readers.table import Column, Table

NO_COLUMN = "none"
Choice = str | int | None


def find_column(table: Table, wanted: str | int, option: str) -> Column:
    """By its header in any letter case or, failing that, by its position from 1."""
    if column := _lookup(table, wanted):
        return _usable(column, option)
    others = [each.summary for each in table.tables if each.rows is not table.rows]
    raise ReadError(
        f"There is no column {quoted(str(wanted))} for {option}. "
        f"The columns are {all_columns(table)}."
        + f" Other tables are in rows {listed(others, 8)}."
        * bool(others),
        option,
    )


def has_column(table: Table, wanted: str | int) -> bool:
    return _lookup(table, wanted) is not None


def _lookup(table: Table, wanted: str | int) -> Column | None:
    if isinstance(wanted, str):
        for fold in (str.strip, _folded):
            for names in (_own_names, lambda column: column.heading.spellings):
                for column in table.columns:
                    if fold(wanted) in map(fold, names(column)):
                        return column
    return next((each for each in table.columns if str(each.position) == str(wanted).strip()), None)


def means_no_column(table: Table, choice: Choice) -> bool:
    named = any(NO_COLUMN in map(_folded, _own_names(column)) for column in table.columns)
    return isinstance(choice, str) and _folded(choice) == NO_COLUMN and not named


def _usable(column: Column, option: str) -> Column:
    if column.holds_numbers or (column.kind == "time" and option == "x"):
        return column
    example = next((f", such as {quoted(text)}" for text in column.first_texts if text), "")
    holds = {"empty": "no values", "text": f"text{example}", "time": "dates"}[column.kind]
    raise ReadError(f"{option} needs numbers, but {column.mention} holds {holds}.", option)


def _own_names(column: Column) -> Iterable[str]:
    return (column.name, column.label, *column.heading.spellings[:1])


def _folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())


def all_columns(table: Table) -> str:
    return listed((f"{each.position} {quoted(each.label)}" for each in table.columns), 20)
