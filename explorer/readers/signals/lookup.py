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
        f"There is no column {quoted(str(wanted))} for {option}. "
        f"The columns are {all_columns(table)}.",
        option,
    )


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
