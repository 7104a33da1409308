"""Choices and shared options, spelled out so that --help need not import Numba to list them."""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar

import click

from explorer.cli.terminal import say

Command = TypeVar("Command", bound=Callable[..., Any])

KINDS = ("disjoint", "overlapping", "continuous", "integer", "subset")
FORMATS = ("json", "csv", "c", "python", "verilog", "spice", "esphome")
SEPARATORS = ("comma", "semicolon", "tab", "space", "bar")
DECIMALS = ("point", "comma")
DATE_ORDERS = ("day-first", "month-first", "year-first")
LAYOUTS = ("columns", "rows", "across")


class NotingRepeats(click.Command):
    """Of an option that takes one value and is given several, Click keeps the last in silence."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        rest = super().parse_args(ctx, list(args))
        params = list(map(copy, self.params))
        single = [
            each
            for each in params
            if isinstance(each, click.Option) and not (each.multiple or each.is_flag)
        ]
        for option in single:
            option.multiple = True
        given, _, _ = click.Command(None, params=params).make_parser(ctx).parse_args(list(args))
        for option in single:
            *earlier, last = given.get(option.name or "", [None])
            if dropped := [repr(each) for each in dict.fromkeys(earlier) if each != last]:
                flag, lost = option.opts[0], " and ".join(dropped)
                say(f"{flag} takes one value: used the last, {last!r}, and left out {lost}.")
        return rest


_Y_OPTION = click.option("--y", metavar="COLUMN", help="A header or a position from 1.")
_FILE_OPTIONS = (
    click.option("--x", metavar="COLUMN", help="A header, a position from 1, or 'none' to count."),
    _Y_OPTION,
    click.option("--rows", metavar="A:B", help="Only these rows of the file, ends included."),
    click.option("--missing", metavar="VALUE", multiple=True, help="Means no reading. Repeatable."),
    click.option("--encoding", metavar="NAME", help="Such as utf-16 or cp1252."),
    click.option("--separator", type=click.Choice(SEPARATORS), help="Between columns."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark."),
    click.option("--dates", type=click.Choice(DATE_ORDERS), help="How to read 01/02/03."),
    click.option("--layout", type=click.Choice(LAYOUTS), help="Which way the samples run."),
    click.option("--sheet", metavar="SHEET", help="Of a workbook: a name or a position from 1."),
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
