"""Bytes in any encoding, with any line ends, become blocks of whole UTF-8 lines."""

import codecs
import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.limits import check_size
from explorer.readers.phrases import quoted
from explorer.readers.raw.code_pages import guess_code_page

Block = bytes | memoryview
BLOCK_BYTES = 1 << 20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL_CODES = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])
_LONGEST_LINE = 1 << 24


def decode(data: bytes, encoding: str | None) -> tuple[list[Block], str | None]:
    """Blocks whose every line ends in a line feed, and the encoding if it is a guess."""
    if encoding is not None:
        try:
            b" ".decode(encoding, "replace")  # refuses codecs that are not for text, such as zip
            return _blocks(_recoded(data, encoding, "strict")), None
        except ReadError:
            raise
        except (LookupError, ValueError) as error:
            cause = "is not known" if isinstance(error, LookupError) else "does not fit this file"
            raise ReadError(
                f"The encoding {quoted(encoding)} {cause}: try utf-8, utf-16 or cp1252.", "encoding"
            ) from error
    if marked := marked_encoding(data):
        return _blocks(_recoded(data, marked, "replace")), None
    _refuse_binary(data[:4096])
    if views := _views(data):
        return views, None
    try:
        return _blocks(_recoded(data, "utf-8", "strict")), None
    except UnicodeDecodeError:
        guess = guess_code_page(data)
    return _blocks(_recoded(data, guess, "replace")), guess


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero beside each digit.
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.02 * len(low):
            return encoding
    return None


def _refuse_binary(start: bytes) -> None:
    start = start.rstrip(b"\0")
    odd = len(start) - len(start.translate(None, _CONTROL_CODES))
    if odd > 2 + 0.02 * len(start) or len(re.findall(rb"\0+", start)) > 2 + 0.02 * len(start):
        raise ReadError(
            "The file is binary, in a format that is not known. "
            "Save the data as CSV, xlsx, JSON, npy, Parquet or WAV."
        )


def _views(data: bytes) -> list[Block]:
    """Blocks without a copy, if the text needs no change at all."""
    if not data.endswith(b"\n") or any(code in data for code in b"\r\0\x1a") or not data.isascii():
        return []
    ends = [0]
    while ends[-1] < len(data):
        ends.append(data.rfind(b"\n", ends[-1], ends[-1] + BLOCK_BYTES) + 1)
        if not ends[-1]:  # a line longer than a block
            return []
    return [memoryview(data)[start:end] for start, end in pairwise(ends)]


def _recoded(data: bytes, encoding: str, errors: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    size = 0
    for at in range(0, len(data), BLOCK_BYTES):
        piece = data[at : at + BLOCK_BYTES]
        if not (encoding == "utf-8" and piece.isascii() and not decoder.getstate()[0]):
            text = decoder.decode(piece, at + BLOCK_BYTES >= len(data))
            piece = text.replace("\ufeff", "").encode(errors="replace")
        check_size(size := size + len(piece), "As UTF-8, the file")
        yield piece


def _blocks(pieces: Iterator[bytes]) -> list[Block]:
    blocks: list[Block] = []
    rest = b""
    for piece in pieces:
        # A return at the very end may yet be followed by its line feed.
        end = piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -2) + 1
        if end:
            blocks.append(_plain(b"".join([rest, memoryview(piece)[:end]])))
            rest = b""
        rest += piece[end:]
        if len(rest) > _LONGEST_LINE:
            raise ReadError(
                f"A line is longer than the limit of {_LONGEST_LINE >> 20} MB: "
                "save one sample a line."
            )
    if rest := _plain(rest):
        blocks.append(rest.removesuffix(b"\n") + b"\n")
    return blocks


def _plain(block: bytes) -> bytes:
    if b"\r" in block:
        codes = np.frombuffer(block + b" ", np.uint8)
        if ((codes[:-1] == ord("\r")) & (codes[1:] != ord("\n"))).any():
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        else:  # one byte is found several times as fast as two
            block = block.replace(b"\r", b"")
    if b"\0" in block or b"\x1a" in block:  # padding on a memory card, and DOS's end of file
        block = re.sub(rb"(?m)^[\0\x1a]+|(?<![\0\x1a])[\0\x1a]++$", b"", block)
    return block
