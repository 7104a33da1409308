"""Takes off what is wrapped around the cells, so that plain splitting finds them.

Each step judges by the first lines, and keeps every line's number.
"""

import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.raw.decoding import Block
from explorer.readers.tables.grid import cells
from explorer.readers.tables.text.lines import Lines
from explorer.readers.tables.text.separators import NONE, find_separator

Rewrite = Callable[[bytes], bytes]
_JUDGED_LINES = 300
_LONGEST_QUOTE = 1000
_DIGIT = re.compile(r"\d")
# A serial monitor's time stamp, as in "12:00:01.250 -> 512".
_STAMP = re.compile(r"\d\d:\d\d:\d\d[.\d]* -> ")
_WHOLE_LINE_QUOTED = re.compile(r'"([^"]*[,;\t ][^"]*)"')
_SINGLY_QUOTED = re.compile(rb"(?<![^\n,;\t| ])'([^'\"\n]*)'(?![^\n,;\t| ])")
_SPACED_COMMAS = re.compile(r" *[-+]?\d[\d.,eE+-]*\d?(?:, [-+]?\d[\d.,eE+-]*)+ *")
_REMARK = re.compile(rb"(?m)^([-+\d.,;eE \t]*\d[,; \t]*?)[ \t](?://|[#!] |\$\$).*")
# Not 1.5-2.5, which is a range.
_TOUCHING = re.compile(rb"(-\d*\.\d++|\.\d+[eEdD][-+]\d\d)(?=-\d*\.\d)")
_OPENING = re.compile(r"\s*(?:[{\[]|\([-+.\d]+, )|(?:.*=|\w+:)\s*(?:[\w.]+\()?[{\[(]|[\w.]+\(\[")
_CODE_COMMENT = re.compile(rb"/\*.{0,500}?\*/|(?://|#).*")
_DECLARATION = re.compile(rb"^(?:[^=]*=|\w+:)?\s*(?:[\w.]+\()?(?=[{\[(])")
_NUMBERS = re.compile(rb"[\s,]*(?:[-+]?(?:0[xX][\da-fA-F]+|[\d.]+(?:[eE][-+]?\d+)?)[\s,;]*)++")
_CELL = rb'(?:"(?:[^"]|""){1,%d}+"|[^"\n,;\t|]*+)' % _LONGEST_QUOTE
_QUOTED_ROW = re.compile(rb'(?m)^(?=[^\n"]*+")%s(?:[,;\t|]%s)*+$' % (_CELL, _CELL))


def cleaned(lines: Lines, separator: str | None) -> tuple[Lines, tuple[str, ...]]:
    """The lines and notices. A `separator` that the user gave is not second-guessed."""
    notices: tuple[str, ...] = ()
    if any("(X++(" in line for line in lines.head(0, 10 * _JUDGED_LINES) if line[:2] == "##"):
        lines = Lines([_unpacked_jcamp(bytes(block)) for block in lines.blocks])
    head = _judged(lines)
    steps = (_source_code, _remarks, _whole_quotes, _single_quotes, _stamps, _touching)
    for step in (*steps, _spaced_commas):
        if not (separator and step is _spaced_commas) and (rewrite := step(head)):
            lines = Lines([rewrite(bytes(block)) for block in lines.blocks])
            head = _judged(lines)
            if step is _spaced_commas:
                notices = (
                    "Only a comma with a space after it was taken to part cells; "
                    "if every comma does, use --separator comma.",
                )
    if any((np.frombuffer(block, np.uint8) == ord('"')).any() for block in lines.blocks):
        lines = Lines(list(_unfolded(lines.blocks)))
    return lines, notices


def _judged(lines: Lines) -> list[str]:
    return [line for line in lines.head(0, _JUDGED_LINES) if not cells.is_comment(line.lstrip())]


def _mostly(head: list[str], test: Callable[[str], object]) -> bool:
    numbered = [line for line in head if _DIGIT.search(line)]
    return 2 * sum(bool(test(line)) for line in numbered) > len(numbered)


def _unpacked_jcamp(block: bytes) -> bytes:
    """JCAMP-DX lets a sign alone part two numbers, or letters stand for digits and differences."""
    if len(re.findall(rb"(?m)^ *-?[\d.]+ *(?:[@%A-Za-s]+[\d.]*){3,} *$", block)) > 1:
        raise ReadError("This JCAMP-DX file is compressed: export it as plain numbers (AFFN).")
    return re.sub(rb"(?m)^[-+\d.eE ]+$", lambda x: re.sub(rb"(?<=\d)(?=[-+])", b" ", x[0]), block)


def _source_code(head: list[str]) -> Rewrite | None:
    """An array in C, Python or the like loses its brackets, comments and suffixes."""

    def bare(line: bytes) -> bytes | None:
        text = _DECLARATION.sub(b"", _CODE_COMMENT.sub(b"", line))
        text = re.sub(rb"[{}\[\]()]|;\s*$", b"", text)
        text = re.sub(rb"\b(0[xX][\da-fA-F]+|[\d.]+(?:[eE][-+]?\d+)?)[uUlLfF]*\b", rb"\1", text)
        return text.strip(b" \t,") if _NUMBERS.fullmatch(text) else None

    opened = (index for index, line in enumerate(head) if _OPENING.match(line[:200]))
    if (at := next(opened, None)) is None or not _mostly(head[at:], lambda x: bare(x.encode())):
        return None
    if not any(
        line.rstrip(" ,;").endswith(("}", "]", ")", "{", "[")) or "}" in line for line in head
    ):
        return None
    return lambda block: b"\n".join(bare(line) or line for line in block.split(b"\n"))


def _remarks(head: list[str]) -> Rewrite | None:
    """A comment after a row's numbers."""
    marked = (line for line in head if re.search(r"[/#!$]", line))
    if not any(_REMARK.match(line[:500].encode()) for line in marked):
        return None
    return lambda block: _REMARK.sub(rb"\1", block)


def _whole_quotes(head: list[str]) -> Rewrite | None:
    """A spreadsheet that opened the file in one column saves each line in quotes."""

    def is_whole(line: str) -> bool:
        found = _WHOLE_LINE_QUOTED.fullmatch(line)
        return bool(found and cells.kind_of(found[1]) == cells.TEXT)

    return (lambda block: block.replace(b'"', b"")) if _mostly(head, is_whole) else None


def _single_quotes(head: list[str]) -> Rewrite | None:
    quoted = [line for line in head if "'" in line and _SINGLY_QUOTED.search(line.encode())]
    if not (2 * len(quoted) > len(head) or any(line.startswith("'") for line in quoted)):
        return None
    return lambda block: _SINGLY_QUOTED.sub(rb'"\1"', block)


def _stamps(head: list[str]) -> Rewrite | None:
    if not _mostly(head, _STAMP.match):
        return None
    separator = find_separator([_STAMP.sub("", line, 1) for line in head]).replace(NONE, "\t")
    return lambda block: block.replace(b" -> ", separator.encode())


def _touching(head: list[str]) -> Rewrite | None:
    """In columns of a fixed width, a minus can take the place of the space."""
    bare = "\n".join(line for line in head if re.fullmatch(r"[-+\d.eEdD ]+", line))
    return (
        (lambda block: _TOUCHING.sub(rb"\1 ", block)) if _TOUCHING.search(bare.encode()) else None
    )


def _spaced_commas(head: list[str]) -> Rewrite | None:
    """In "400,25, 1200,125" the commas with no space after them are in the numbers."""
    rows = [line for line in head if ", " in line and _SPACED_COMMAS.fullmatch(line[:500])]
    inner = [line for line in rows if re.search(r"\d,\d", line)]
    if not _mostly(head, set(inner).__contains__) or len({x.count(", ") for x in rows}) > 1:
        return None
    names = head[max(head.index(rows[0]) - 1, 0)]
    if names != rows[0] and names.count(",") > rows[0].count(", "):
        return None
    split = (cell for line in inner for cell in line.strip().split(", "))
    return (lambda block: block.replace(b", ", b";")) if all(map(cells.is_number, split)) else None


def _unfolded(blocks: Sequence[Block]) -> Iterator[Block]:
    """Puts a quoted cell that holds line breaks on one line, and the breaks after its row."""

    def on_one_line(row: re.Match[bytes]) -> bytes:
        return row[0].replace(b"\n", b" ") + b"\n" * row[0].count(b"\n")

    carried = b""
    for block in blocks:
        if carried or len(_open_lines(block)):
            block = _QUOTED_ROW.sub(on_one_line, carried + block)
            starts = _open_lines(block)
            near = starts[starts > len(block) - 8 * _LONGEST_QUOTE]
            end = near[0] if len(near) else len(block)  # its cell may close in the next block
            block, carried = block[:end], block[end:]
        yield block
    yield carried


def _open_lines(block: Block) -> np.ndarray:
    """Where the lines with an odd number of quotes begin."""
    codes = np.frombuffer(block, np.uint8)
    if not len(places := np.flatnonzero(codes == ord('"'))):
        return places
    starts = np.append(0, np.flatnonzero(codes == ord("\n")) + 1)
    quotes = np.diff(np.searchsorted(places, starts))
    return starts[:-1][quotes % 2 == 1]
