"""A file's bytes become a `Table`, whatever their format."""

import importlib
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from explorer.readers.errors import ReadError
from explorer.readers.options import Options, Progress, row_range
from explorer.readers.phrases import shortened
from explorer.readers.raw.sources import Source, bytes_of, unpacked
from explorer.readers.table import Table

# Modules of `formats` by how their files begin. They are imported on use, as some are heavy.
_FORMATS = {
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "npy": rb"\x93NUMPY",
    "parquet": rb"PAR1[\x00-\x08\x15]",
    "wav": rb"(?s:(?:RIFF|RF64|BW64)....WAVE)",
    "json": rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?(?:(?://|#|```).*\n(?=\s*(?:\[\s*)?\{))?"
    rb'[\s\0]*(?:\{[\s\0]*"|\[[\s\0]*[-{\["\d])',
}
_NOT_READ = {
    "a Python pickle, which could run code": rb"\x80[\x02-\x05]",
    "a PDF": rb"%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a MATLAB or HDF5 file": rb"MATLAB \d\.\d MAT|\x89HDF",
    "compressed sound": rb"fLaC|OggS|ID3[\x02-\x04]",
    "XML or a web page": rb"(?i:(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table))",
}
_IN_ROWS = ("text", "workbook")
_TYPED = ("npy", "parquet", "wav")
_READ = "CSV or other text in columns, a workbook, JSON, npy, Parquet or WAV"


def read_table(
    source: Source,
    *,
    name: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    sheet: str | int | None = None,
    rows: str | None = None,
    keep_texts: bool = False,
    max_bytes: int | None = None,
    progress: Progress | None = None,
) -> Table:
    """Find the tables in a file, and give the one with the most measurements.

    An option left at `None` is detected.
    `source` is never a `str`, so that a visitor's text cannot be taken for a path.
    `rows` are those that `read_signal` will be given: npy, Parquet and WAV, and a file that is
    refused as a whole, are then read only there.
    `keep_texts` fills `Column.texts`, for writing rows out again.
    `max_bytes` lowers the limit on the file and on what it unpacks to.
    `progress` is called with fractions up to 1; it may raise to cancel the work.
    """
    options = Options(
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        dates=dates,
        sheet=sheet,
        keep_texts=keep_texts,
        max_bytes=max_bytes,
        progress=progress and _rising(progress),
    )
    name = shortened(name or (source.name if isinstance(source, Path) else ""), 120)
    options.report(0.0)
    data = unpacked(bytes_of(source, name or "The file", max_bytes), max_bytes)
    form, span = _format_of(data), None
    with suppress(ReadError):  # `read_signal` refuses them, and can then say where the data is
        span = row_range(rows)
    try:
        table = _read(data, name, options, rows=span if form in _TYPED else None)
    except ReadError:
        if span is None or form not in _IN_ROWS:
            raise
        table = _read(data, name, options, rows=span)
    options.report(1.0)
    return table


def _read(data: bytes, name: str, options: Options, **changes: Any) -> Table:
    form, options = _format_of(data), replace(options, **changes)
    table = importlib.import_module(f"explorer.readers.tables.formats.{form}").read(data, options)
    if not len(table):
        raise ReadError("The table is empty: it has no rows of data.")
    again = partial(_read, data, name, replace(options, progress=None))
    return replace(table, name=name, again=again)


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
