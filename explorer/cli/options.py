"""Choices and shared options, spelled out so that --help need not import Numba to list them."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

KINDS = ("disjoint", "overlapping", "continuous", "integer", "subset")
FORMATS = ("json", "csv", "c", "python", "verilog", "spice", "esphome")
SEPARATORS = ("comma", "semicolon", "tab", "space", "bar")
DECIMALS = ("point", "comma")
DATE_ORDERS = ("day-first", "month-first", "year-first")
LAYOUTS = ("columns", "across")


def _once(flag: str, **details: Any) -> Callable[[Any], Any]:
    """An option with one value. Left to itself, Click would keep the last of several."""

    def only(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> Any:
        if len(set(values)) > 1:
            given = " and ".join(map(repr, dict.fromkeys(values)))
            raise click.UsageError(f"{flag} takes one value, but was given {given}: choose one.")
        return values[0] if values else None

    return click.option(flag, multiple=True, callback=only, **details)


_Y_OPTION = _once("--y", metavar="COLUMN", help="A header or a position from 1.")
_FILE_OPTIONS = (
    _once("--x", metavar="COLUMN", help="A header, a position from 1, or 'none' to count."),
    _Y_OPTION,
    _once("--rows", metavar="A:B", help="Only these rows of the file, ends included."),
    click.option("--missing", metavar="VALUE", multiple=True, help="Means no reading. Repeatable."),
    _once("--encoding", metavar="NAME", help="Such as utf-16 or cp1252."),
    _once("--separator", type=click.Choice(SEPARATORS), help="Between columns."),
    _once("--decimal", type=click.Choice(DECIMALS), help="The decimal mark."),
    _once("--dates", type=click.Choice(DATE_ORDERS), help="How to read 01/02/03."),
    _once("--layout", type=click.Choice(LAYOUTS), help="One sample a row, or several across it."),
    _once("--sheet", metavar="SHEET", help="Of a workbook: a name or a position from 1."),
)


def file_options(command: Command) -> Command:
    """The options that say how to read a file. Each is detected when left out."""
    for option in reversed(_FILE_OPTIONS):
        command = option(command)
    return command


def table_options(command: Command) -> Command:
    """The same, for a command that takes every column."""
    for option in reversed(_FILE_OPTIONS):
        command = command if option is _Y_OPTION else option(command)
    return command
