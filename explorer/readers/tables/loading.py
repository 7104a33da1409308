"""The first step: a file's bytes become a `Table`, whatever their format."""

import importlib
import re
from dataclasses import replace
from pathlib import Path

from explorer.readers.errors import ReadError
from explorer.readers.options import Options, Progress
from explorer.readers.phrases import shortened
from explorer.readers.raw.sources import Source, bytes_of, unpacked
from explorer.readers.table import Table

# Modules of `formats` by how their files begin. They are imported on use, as some are heavy.
_FORMATS = {
    "workbook": rb"PK\x03\x04",
    "npy": rb"\x93NUMPY",
    "parquet": rb"PAR1[\x00-\x08\x15]",
    "wav": rb"(?s:RIFF....WAVE)",
}
_NOT_READ = {
    "a Python pickle, which could run code": rb"\x80[\x02-\x05]",
    "an xls workbook, or one with a password": rb"\xd0\xcf\x11\xe0",
    "a PDF": rb"%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a MATLAB or HDF5 file": rb"MATLAB \d\.\d MAT|\x89HDF",
    "compressed sound": rb"fLaC|OggS|ID3[\x02-\x04]",
    "JSON": rb'(?:\xef\xbb\xbf)?\s*(?:\{\s*"|\[\s*[{\[])',
    "XML or a web page": rb"(?i:(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table))",
}
_READ = "CSV or other text in columns, xlsx, npy, Parquet or WAV"


def read_table(
    source: Source,
    *,
    name: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    sheet: str | int | None = None,
    max_bytes: int | None = None,
    progress: Progress | None = None,
) -> Table:
    """Find the table in a file. An option left at `None` is detected.

    `source` is never a `str`, so that a visitor's text cannot be taken for a path.
    `max_bytes` lowers the limit on the file and on what it unpacks to.
    `progress` is called with fractions up to 1; it may raise to cancel the work.
    """
    options = Options(
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        dates=dates,
        sheet=sheet,
        max_bytes=max_bytes,
        progress=progress and _rising(progress),
    )
    name = shortened(name or (source.name if isinstance(source, Path) else ""), 120)
    options.report(0.0)
    data = unpacked(bytes_of(source, name or "The file", max_bytes), max_bytes)
    table = importlib.import_module(f"explorer.readers.tables.formats.{_format_of(data)}").read(
        data, options
    )
    if not len(table):
        raise ReadError("The table is empty: it has no rows of data.")
    options.report(1.0)
    return replace(table, name=name)


def _rising(progress: Progress) -> Progress:
    """A second try, at another sheet or spelling, must not set the bar back."""
    highest = 0.0

    def report(fraction: float) -> None:
        nonlocal highest
        highest = max(highest, fraction)
        progress(highest)

    return report


def _format_of(data: bytes) -> str:
    if not data:
        raise ReadError("The file is empty.")
    start = data[:256]
    for description, pattern in _NOT_READ.items():
        if re.match(pattern, start):
            raise ReadError(f"The file is {description}. Save the data as {_READ}.")
    return next((name for name, pattern in _FORMATS.items() if re.match(pattern, start)), "text")
