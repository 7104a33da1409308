"""Measures what an xlsx file would take in memory, before it is loaded."""

import re
import zipfile
from collections.abc import Iterator

from explorer.readers.limits import UNPACKED, check_shape, check_size
from explorer.readers.raw.sources import opened_zip

_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,10})"[^<>/]{0,200}>')
_SHARED_TEXT = re.compile(rb't="s"[^<>]{0,200}><(?:\w+:)?v>(\d{1,10})<')
_TEXT_START = re.compile(rb"<(?:\w+:)?si[ />]")
_BLOCK = 1 << 20


def check_sheet_sizes(data: bytes, most: int | None) -> None:
    """A sheet is loaded as a full rectangle, and a shared text once for each cell that has it."""
    with opened_zip(data, most) as archive:
        text_sizes = _text_sizes(archive)
        for name in archive.namelist():
            rows = columns = size = 0
            for block in _blocks(archive, name):  # reading a member also proves its stated size
                if "worksheets/" in name and (found := _FILLED_CELL.findall(block)):
                    letters, numbers = zip(*found, strict=True)
                    rows = max(rows, *map(int, set(numbers)))
                    columns = max(columns, *map(_column_number, set(letters)))
                    size += sum(text_sizes.get(int(n), 0) for n in _SHARED_TEXT.findall(block))
            check_shape(rows, columns, sheet=True)
            check_size(size, UNPACKED, most)


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Each ends after a cell or a shared text, so that none is cut in two."""
    rest = b""
    with archive.open(name) as stream:
        while block := stream.read(_BLOCK):
            end = max(block.rfind(b"c>"), block.rfind(b"i>")) + 2
            end = end if end > 1 else len(block)
            yield rest + block[:end]
            rest = block[end:]
    yield rest


def _text_sizes(archive: zipfile.ZipFile) -> dict[int, int]:
    """Of the long shared texts, by their number."""
    sizes: dict[int, int] = {}
    number = -1
    for name in archive.namelist():
        for block in _blocks(archive, name) if name.endswith("sharedStrings.xml") else ():
            rest, *texts = _TEXT_START.split(block)
            sizes[number] = sizes.get(number, 0) + len(rest)
            sizes |= {n: len(text) for n, text in enumerate(texts, number + 1) if len(text) > 100}
            number += len(texts)
    return sizes


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1]))
