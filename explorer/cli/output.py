"""Delivers a result whole, or leaves the destination as it was."""

import os
import secrets
import shutil
import sys
from pathlib import Path

from explorer.cli.terminal import BadInput

STANDARD_STREAM = Path("-")


def check_destination(path: Path, source: Path | None) -> None:
    """Refuse before the work is done, not after."""
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        raise BadInput(f"Cannot write {path}: it is a folder. Give -o a file name.")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise BadInput(f"Cannot write {path}: there is no folder {path.parent}.")
    if not os.access(path, os.F_OK):
        return
    if path.is_file() and source is not None and _is_read(path, source):
        raise BadInput(f"{path} is the file being read: give -o another name.")
    if not os.access(path, os.W_OK):
        raise BadInput(f"Cannot write {path}: it is read-only.")


def _is_read(path: Path, source: Path) -> bool:
    try:
        if source == STANDARD_STREAM:
            return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
        return path.samefile(source)
    except (OSError, ValueError, AttributeError):  # no such file, or no standard input
        return False


def deliver(text: str | bytes, path: Path | None) -> None:
    """As UTF-8 whatever the terminal's encoding, so that `>` and `-o` give the same file."""
    data = text.encode() if isinstance(text, str) else text
    try:
        if path is None:
            _to_standard_output(data)
        elif path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except BrokenPipeError:
        pass  # as in `| head`: the reader has all that it wants
    except OSError as error:
        raise BadInput(f"Cannot write {path or 'the result'}: {error.strerror}.") from None


def _to_standard_output(data: bytes) -> None:
    if sys.stdout is None:
        raise BadInput("Standard output is closed: name a file with -o.")
    # Unbuffered, or Python would try a failed write again as it exits.
    stream = getattr(sys.stdout.buffer, "raw", sys.stdout.buffer)
    rest = memoryview(data)
    while rest:
        rest = rest[stream.write(rest) :]


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".minimax-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
