"""Gets the bytes of a path, a stream or an archive, within the size limit."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import IO, Any

from explorer.readers import limits
from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.phrases import counted, listed, quoted, shortened

Source = bytes | bytearray | memoryview | Path | IO[bytes]
_ZIP_START = b"PK\x03\x04"
_COMPRESSIONS: dict[bytes, tuple[str, Callable[..., Any]]] = {
    rb"\x1f\x8b": ("gzip", gzip.open),
    rb"BZh[1-9]1AY&SY": ("bzip2", bz2.open),
    rb"\xfd7zXZ": ("xz", lzma.open),
}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_NO_FILE = re.compile(r"/$|\.DS_Store$|^__MACOSX|(?:^|/)\._")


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
    """The file inside an archive. A workbook, though a zip, stays as it is."""
    for start, (kind, opened) in _COMPRESSIONS.items():
        if re.match(start, data[:10]):
            with refusing_damage(f"{kind} file"), opened(io.BytesIO(data)) as stream:
                data = _drained(stream, limits.UNPACKED, most)
            break
    if data[257:263] in (b"ustar\0", b"ustar "):
        with refusing_damage("tar file"), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
            member = tar.extractfile(_only_file(each.name for each in tar if each.isfile()))
            assert member is not None
            return _drained(member, limits.UNPACKED, most)
    if not data.startswith(_ZIP_START):
        return data
    with refusing_damage("workbook or zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_size(sum(each.file_size for each in archive.infolist()), limits.UNPACKED, most)
        if _WORKBOOK_PARTS & set(archive.namelist()):
            return data
        with archive.open(_only_file(archive.namelist())) as member:
            return _drained(member, limits.UNPACKED, most)


def _only_file(members: Iterable[str]) -> str:
    names = [name for name in members if not _NO_FILE.search(name)]
    if len(names) != 1:
        raise ReadError(
            f"The archive holds {counted(len(names), 'file')} ({listed(map(quoted, names))}): "
            "unpack it and give one of them."
        )
    return names[0]


def _drained(stream: IO[bytes], name: str, most: int | None) -> bytes:
    gathered = io.BytesIO()
    while piece := stream.read(1 << 22):
        limits.check_size(gathered.tell() + len(piece), name, most)
        gathered.write(piece)
    return gathered.getvalue()
