"""`minimax-explorer serve`."""

import os
import sys
import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from explorer.cli.options import file_options
from explorer.cli.terminal import BadInput, progress, say
from explorer.server.hosting import DEFAULT_PORT, Hosting, clean_origin, clean_prefix, listen

if TYPE_CHECKING:
    from explorer.shell.saved_work import Work

PASSWORD_VARIABLE = "MINIMAX_EXPLORER_PASSWORD"


@click.command()
@click.argument(
    "file",
    required=False,
    type=click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path),
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=DEFAULT_PORT,
    show_default=True,
    metavar="N",
    help="0 takes any free port.",
)
@click.option(
    "--address",
    default=Hosting.address,
    show_default=True,
    metavar="A",
    help="0.0.0.0 lets other machines in.",
)
@click.option("--no-browser", is_flag=True, help="Do not open the page.")
@click.option("--password", help=f"Ask every visitor for it. Or set {PASSWORD_VARIABLE}.")
@click.option(
    "--processes",
    type=click.IntRange(1, 64),
    default=1,
    metavar="N",
    help="Share the visitors between N processes.",
)
@click.option("--prefix", default="", metavar="PATH", help="Serve under a path such as /minimax.")
@click.option(
    "--allow-origin",
    multiple=True,
    metavar="HOST",
    help="The public name of a reverse proxy. Repeatable.",
)
@click.option(
    "--max-upload", type=click.IntRange(1), metavar="MB", help="Lower the size limit of uploads."
)
@click.option(
    "--max-visitors",
    type=click.IntRange(1),
    default=Hosting.visitor_limit,
    show_default=True,
    metavar="N",
    help="Turn newcomers away while N pages are open.",
)
@click.option(
    "--max-memory",
    type=click.IntRange(1),
    show_default="half of the machine's",
    metavar="MB",
    help="Turn newcomers away while the server uses more.",
)
@click.option(
    "--max-attempts",
    type=click.IntRange(1),
    default=Hosting.attempt_limit,
    show_default=True,
    metavar="N",
    help="Wrong passwords a minute from one browser.",
)
@click.option("--weights", metavar="COLUMN", help="A header, a position from 1, or 'relative'.")
@file_options
def serve(
    file: Path | None,
    port: int,
    address: str,
    no_browser: bool,
    password: str | None,
    processes: int,
    prefix: str,
    allow_origin: tuple[str, ...],
    max_upload: int | None,
    max_visitors: int,
    max_memory: int | None,
    max_attempts: int,
    **reading: Any,
) -> None:
    """Serve the dashboard, opened on FILE (data or saved work) or else on an ECG."""
    from explorer.server import memory
    from explorer.server.processes import run

    try:
        hosting = Hosting(
            address=address,
            prefix=clean_prefix(prefix),
            origins=tuple(map(clean_origin, allow_origin)),
            upload_limit=max_upload and max_upload * 10**6,
            visitor_limit=max_visitors,
            memory_limit=max_memory * 10**6 if max_memory else memory.installed() // 2,
            attempt_limit=max_attempts,
            processes=processes,
            password=_checked_password(password),
        )
        start = _open(file, reading)
        listener = listen(address, port)
    except ValueError as error:
        raise BadInput(str(error)) from None

    def announce() -> None:
        url = hosting.url(listener.getsockname()[1])
        click.echo(f"Minimax Explorer is at {url} (Ctrl-C stops it)")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()

    run(listener, hosting, start, announce, say)


def _checked_password(given: str | None) -> str | None:
    # Not click's `envvar`, which takes an empty variable for none and would let everyone in.
    password = os.environ.get(PASSWORD_VARIABLE) if given is None else given
    if password is not None and not password.strip():
        raise ValueError(f"The password is empty: give one, or leave {PASSWORD_VARIABLE} unset.")
    return password


def _open(file: Path | None, reading: dict[str, Any]) -> "Work | None":
    options = {name: value for name, value in reading.items() if value not in (None, ())}
    if file is None:
        if options:
            raise ValueError(f"--{next(iter(options))} applies only to a FILE: leave it out.")
        return None
    from explorer.shell.saved_work import open_work

    piped = str(file) == "-"
    name = "standard input" if piped else file.name
    with progress(f"Reading {name}") as report:
        source = sys.stdin.buffer.read() if piped else file
        work = open_work(source, name=name, progress=report, **options)
    for notice in work.signal.notices:
        say(notice)
    return work
