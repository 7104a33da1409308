"""The `minimax-explorer` command. Its modules import Numba and Panel only once they run."""

import io
import sys
from importlib import import_module
from typing import Any

import click

from explorer.cli.terminal import BadInput

__all__ = ["main"]

_COMMANDS = ("serve", "fit", "thin", "course")
_OWN_OPTIONS = ("-h", "--help", "--version")


class _ServeByDefault(click.Group):
    """Each command lives in the module of its name."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")  # not every terminal has a δ
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return getattr(import_module(f"explorer.cli.{cmd_name}"), cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in _COMMANDS + _OWN_OPTIONS:
            args = ["serve", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:  # one message, as for any other bad input
            raise BadInput(error.format_message()) from None


@click.group(cls=_ServeByDefault, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="minimax-explorer", message="minimax-explorer %(version)s")
def main() -> None:
    """Find the piecewise-linear function with the smallest worst-case error.

    With no command it serves the dashboard, so `minimax-explorer FILE` opens a file.
    """
