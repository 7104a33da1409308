"""Gets the bytes of a path, a stream or an archive, within the size limit."""

import gzip
import io
import zipfile
from pathlib import Path
from typing import IO

from explorer.readers import limits
from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.phrases import counted, listed, quoted, shortened

Source = bytes | bytearray | memoryview | Path | IO[bytes]
_ZIP_START = b"PK\x03\x04"


def bytes_of(source: Source, name: str, most: int | None) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        limits.check_size(len(source), name, most)
        return bytes(source)
    if isinstance(source, str | io.TextIOBase):
        raise TypeError("source is text: pass a pathlib.Path, bytes or a binary stream.")
    try:
        if not isinstance(source, Path):
            return _drained(source, name, most)
        limits.check_size(source.stat().st_size, name, most)
        if source.is_file():
            return source.read_bytes()
        with source.open("rb") as stream:  # a pipe has no size to check beforehand
            return _drained(stream, name, most)
    except OSError as error:
        shown = shortened(str(source), 300) if isinstance(source, Path) else name
        raise ReadError(f"Cannot read {shown}: {error.strerror or error}.") from error


def unpacked(data: bytes, most: int | None) -> bytes:
    """The file inside a .gz or a .zip. A workbook, though a zip, stays as it is."""
    if data.startswith(b"\x1f\x8b"):
        with refusing_damage("gzip file"), gzip.open(io.BytesIO(data)) as stream:
            return _drained(stream, limits.UNPACKED, most)
    if not data.startswith(_ZIP_START):
        return data
    with refusing_damage("workbook or zip file"), opened_zip(data, most) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return data
        if {"xl/workbook.bin", "content.xml"} & set(archive.namelist()):
            raise ReadError("The file is an ods or xlsb workbook: save it as xlsx or CSV.")
        names = [
            name
            for name in archive.namelist()
            if not name.endswith(("/", ".DS_Store")) and not name.startswith("__MACOSX")
        ]
        if len(names) != 1:
            raise ReadError(
                f"The archive holds {counted(len(names), 'file')} ({listed(map(quoted, names))}): "
                "unpack it and give one of them."
            )
        with archive.open(names[0]) as member:
            return _drained(member, limits.UNPACKED, most)


def opened_zip(data: bytes, most: int | None) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.check_size(sum(member.file_size for member in archive.infolist()), limits.UNPACKED, most)
    return archive


def _drained(stream: IO[bytes] | gzip.GzipFile, name: str, most: int | None) -> bytes:
    gathered = io.BytesIO()
    while piece := stream.read(1 << 22):
        limits.check_size(gathered.tell() + len(piece), name, most)
        gathered.write(piece)
    return gathered.getvalue()
