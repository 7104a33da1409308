"""`minimax-explorer course`."""

from pathlib import Path

import click

from explorer.cli.output import deliver
from explorer.cli.terminal import BadInput, progress, say

_OWN_FILE = "course.js"


@click.command()
@click.option(
    "-o",
    "--output",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="It is made if it is missing. An earlier course in it is replaced.",
)
def course(folder: Path) -> None:
    """Write the course as pages that need no server.

    Open FOLDER/index.html, or copy the folder to any web host.
    """
    from explorer.learn.course import LESSONS
    from explorer.learn.player.saving import course_files

    try:
        folder.mkdir(parents=True, exist_ok=True)
        pages = [folder / f"{name}.html" for name in ("index", *LESSONS)]
        taken = [] if (folder / _OWN_FILE).exists() else pages
        if other := next(filter(Path.exists, taken), None):
            raise BadInput(f"{other} is not from an earlier course: give -o another folder.")
    except OSError as error:
        raise BadInput(f"Cannot write to {folder}: {error.strerror}.") from None
    files = {}
    with progress("Drawing the lessons") as report:
        for name, text in course_files():
            files[name] = text
            report(len(files) / (len(pages) + 1))
    for name, text in files.items():
        deliver(text, folder / name)
    say(f"Wrote {len(LESSONS)} lessons. Open {folder / 'index.html'}")
