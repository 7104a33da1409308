"""Choices and shared options, spelled out so that --help need not import Numba to list them."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

KINDS = ("disjoint", "overlapping", "continuous", "integer")
FORMATS = ("json", "csv", "c", "python")
SEPARATORS = ("comma", "semicolon", "tab", "space", "bar")
DECIMALS = ("point", "comma")
DATE_ORDERS = ("day-first", "month-first", "year-first")

_FILE_OPTIONS = (
    click.option("--x", metavar="COLUMN", help="A header, a position from 1, or 'none' to count."),
    click.option("--y", metavar="COLUMN", help="A header or a position from 1."),
    click.option("--rows", metavar="A:B", help="Only these rows of the file, ends included."),
    click.option("--missing", metavar="VALUE", multiple=True, help="Drop this value. Repeatable."),
    click.option("--encoding", metavar="NAME", help="Such as utf-16 or cp1252."),
    click.option("--separator", type=click.Choice(SEPARATORS), help="Between columns."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark."),
    click.option("--dates", type=click.Choice(DATE_ORDERS), help="How to read 01/02/03."),
    click.option("--sheet", metavar="SHEET", help="Of a workbook: a name or a position from 1."),
)


def file_options(command: Command) -> Command:
    """The options that say how to read a file. Each is detected when left out."""
    for option in reversed(_FILE_OPTIONS):
        command = option(command)
    return command
