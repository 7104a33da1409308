"""What the commands say on standard error."""

import sys
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

_SECONDS_BETWEEN_LINES = 2.0
_PLAIN_SPELLINGS = {"δ": "delta", "×": "x", "±": "+-", "−": "-", "…": "...", "°": "deg"}


class BadInput(click.ClickException):
    """Ends the command with one message and no traceback."""

    exit_code = 2

    def format_message(self) -> str:
        return _printable(self.message)


def say(message: str) -> None:
    text = _printable(message)
    loud = text.startswith("Warning: ")
    # Left to find the stream itself, Click would go round a progress bar and write into its line.
    click.echo(click.style(text, fg="red", bold=True) if loud else text, sys.stderr, err=True)


@contextmanager
def progress(task: str) -> Iterator[Callable[[float], None]]:
    """Yields a function to call with the fraction done. A terminal gets a bar, a log gets lines."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield _occasional_lines(task)
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    console = Console(stderr=True, soft_wrap=True)
    with Progress(*columns, console=console, transient=True) as display:
        bar = display.add_task(_printable(task), total=None)
        yield lambda fraction: display.update(bar, total=1, completed=fraction)


def _occasional_lines(task: str) -> Callable[[float], None]:
    last = time.monotonic()

    def report(fraction: float) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            say(f"{task}: {fraction:.0%}")

    return report


def _printable(message: str) -> str:
    """Text from a file must not steer the terminal, and not every terminal has a δ."""
    text = "".join(each if each.isprintable() or each == "\n" else " " for each in message)
    stream = getattr(sys.stderr, "rich_proxied_file", sys.stderr)
    encoding = getattr(stream, "encoding", None) or "ascii"
    spelled = "".join(each if each.encode(encoding, "ignore") else _plainer(each) for each in text)
    return spelled.encode(encoding, "backslashreplace").decode(encoding)


def _plainer(character: str) -> str:
    return _PLAIN_SPELLINGS.get(character) or unicodedata.normalize("NFKC", character)
