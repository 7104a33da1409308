"""`minimax-explorer serve`."""

import threading
import webbrowser
from functools import partial
from pathlib import Path
from typing import Any

import click

from explorer.cli.terminal import BadInput
from explorer.hosting import DEFAULT_PORT, Hosting, clean_origin, clean_prefix, listen

_say = partial(click.echo, err=True)


@click.command()
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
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
    "origins",
    multiple=True,
    metavar="HOST",
    help="The public name of a reverse proxy. May be repeated.",
)
@click.option(
    "--password",
    envvar="MINIMAX_EXPLORER_PASSWORD",
    show_envvar=True,
    help="Ask every visitor for this password.",
)
def serve(
    file: Path | None,
    port: int,
    address: str,
    no_browser: bool,
    processes: int,
    prefix: str,
    origins: tuple[str, ...],
    password: str | None,
) -> None:
    """Serve the dashboard, opened on FILE or else on an ECG."""
    from explorer.processes import run

    try:
        hosting = Hosting(
            address=address,
            prefix=clean_prefix(prefix),
            origins=tuple(map(clean_origin, origins)),
            password=password,
        )
        listener = listen(address, port)
        start = None if file is None else _open(file)
    except ValueError as error:
        raise BadInput(str(error)) from None

    url = hosting.url(listener.getsockname()[1])
    click.echo(f"Minimax Explorer is at {url} (Ctrl-C stops it)")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    with listener:
        run(listener, hosting, start, processes, _say)
    _say("Stopped.")


def _open(file: Path) -> Any:
    from explorer.tune.work import open_work

    return open_work(file)
