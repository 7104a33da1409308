"""`minimax-explorer thin`: the options, where each result goes, and many files at once."""

import os
import re
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from explorer.cli.options import NotingRepeats, table_options
from explorer.cli.output import STANDARD_STREAM, check_destination, deliver
from explorer.cli.terminal import BadInput, progress, say
from explorer.cli.thinning.cores import on_all_cores

if TYPE_CHECKING:
    from explorer.cli.thinning.job import Job, Thinned

_ARCHIVE = re.compile(r"(?i)(?<=.)(?:\.tar)?\.(?:gz|tgz|bz2|xz|zip|tar)$")
_BINARY = re.compile(r"(?i)\.(?:xls[xbm]?|ods|json|npy|parquet|wav)$")
_EXAMPLES = """\b
Examples:
  minimax-explorer thin log.csv --delta 0.5 -o fewer.csv
  minimax-explorer thin log.csv --delta Temperature=0.1 --delta Humidity=1 -o fewer.csv
  minimax-explorer thin logs/*.csv --delta 0.5 --max-gap 10min -o thinned
"""


@click.command(
    cls=NotingRepeats, epilog=_EXAMPLES, short_help="Shrink logs to their fewest original rows."
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--delta",
    metavar="[COLUMN=]D",
    multiple=True,
    help="The tolerance of one column, or of every measured column not named. Repeatable.",
)
@click.option("--max-gap", metavar="STEP", help="Keep both sides of a longer step, such as 10min.")
@click.option(
    "-o", "--output", metavar="OUT", help="Write here, not to the screen. A folder for many files."
)
@table_options
def thin(
    files: tuple[str, ...],
    delta: tuple[str, ...],
    max_gap: str | None,
    output: str | None,
    **reading: Any,
) -> None:
    """Keep the fewest rows of each FILE such that straight lines between them stay within D.

    A text file keeps its header and those rows byte for byte; other formats become CSV. Holes
    stay holes, and no input is overwritten. The report goes to standard error.
    """
    from explorer.cli.thinning.job import Job

    # In `--delta A=1 B=2`, the second looks like a file.
    more = [each for each in files if re.search(r"=[\d.e+-]+$", each) and not os.path.lexists(each)]
    paths = list(dict.fromkeys(Path(each) for each in files if each not in more))
    if not paths:
        raise BadInput("No file was given: name a FILE, or - for standard input.")
    try:
        job = Job.of([*delta, *more], max_gap, reading)
    except ValueError as error:
        raise BadInput(str(error)) from None
    is_folder = output and (output.endswith(("/", os.sep)) or os.path.isdir(output))  # noqa: PTH112
    if len(paths) == 1 and not is_folder:
        _thin_one(job, paths[0], None if output in (None, "-") else Path(output))
    elif not output or output == "-" or STANDARD_STREAM in paths:
        raise BadInput("Name the files, and the folder for their results with -o FOLDER.")
    else:
        _thin_many(job, paths, Path(output))


def _thin_one(job: "Job", path: Path, output: Path | None) -> None:
    if output is not None:
        check_destination(output, path)
    with progress(f"Thinning {path.name}") as report:
        result = _attempt(job, path, report)
    if isinstance(result, str):
        raise BadInput(result)
    deliver(result.data, output)
    if output and (misnamed := _ARCHIVE.search(output.name) or _BINARY.search(output.name)):
        say(f"{output} is plain text, though its name ends in {misnamed[0]}.")
    say("\n".join([*result.notices, result.summary]))


def _thin_many(job: "Job", paths: list[Path], folder: Path) -> None:
    places = _places(paths, folder)
    taken = {_identity(path): f"the input {path}: give -o another folder" for path in paths}
    _make_folder(folder)
    failed, before, after = [], 0, 0
    with (
        progress(f"Thinning {len(paths):,} files") as report,
        closing(on_all_cores(partial(_attempt, job), paths)) as results,
    ):
        for done, (path, place, result) in enumerate(zip(paths, places, results, strict=True), 1):
            try:
                if isinstance(result, str):
                    raise BadInput(result)
                output = _named(place, result.converted)
                if (identity := _identity(output)) and identity in taken:
                    raise BadInput(f"Its result would replace {taken[identity]}.")
                _make_folder(output.parent)
                check_destination(output, None)
                deliver(result.data, output)
            except BadInput as error:
                failed.append(str(path))
                say(f"Error: {path}: {error.message}")
            else:
                taken[_identity(output)] = f"that of {path}: thin this file by itself"
                before, after = before + result.before, after + result.after
                say(f"{path}: " + "\n  ".join([result.summary, *result.notices]))
            report(done / len(paths))
    if len(paths) > 1 and (count := len(paths) - len(failed)):
        say(f"Wrote {count:,} of {len(paths):,} files to {folder}: {before:,} rows to {after:,}.")
    if failed:
        raise BadInput(f"Not thinned: {', '.join(failed[:10])}{', …' * (len(failed) > 10)}")


def _places(paths: list[Path], folder: Path) -> list[Path]:
    """By their names, or with their own folders where names repeat, as a logger's often do."""
    if len({path.name for path in paths}) == len(paths):
        return [folder / path.name for path in paths]
    whole = [Path(os.path.abspath(path)) for path in paths]  # noqa: PTH100 (links stay as named)
    shared = os.path.commonpath([path.parent for path in whole])
    return [folder / path.relative_to(shared) for path in whole]


def _named(place: Path, converted: bool) -> Path:
    unpacked = place.with_name(_ARCHIVE.sub("", place.name))
    has_no_suffix = unpacked != place and not unpacked.suffix
    return unpacked.with_suffix(".csv") if converted or has_no_suffix else unpacked


def _identity(path: Path) -> tuple[int, int] | None:
    """The same under every name and link."""
    with suppress(OSError):
        status = path.stat()
        return status.st_dev, status.st_ino
    return None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"Cannot make the folder {folder}: {error.strerror}.") from None


def _attempt(
    job: "Job", path: Path, report: Callable[[float], None] | None = None
) -> "Thinned | str":
    """The result, or why there is none."""
    source = sys.stdin.buffer if path == STANDARD_STREAM else path
    try:
        return job.run(source, report)
    except ValueError as error:
        return str(error)
    except MemoryError:
        return "There is not enough memory: split the file."
