"""A program of its own: a workbook comes in, and its sheets go out as tab-separated text.

Calamine holds a sheet as a full rectangle, and may panic or abort at a damaged file. In a
process with capped memory, neither reaches the caller. It imports nothing of the project, so
that it starts quickly.

The first line of input is the length of the workbook, whose bytes follow; it is answered by the
sheets, in JSON. Each further line names a sheet, in JSON, and is answered by its text. An answer
is a line with a length, and that many bytes; an error's length is negative.
"""

import contextlib
import datetime
import io
import json
import re
import sys
import zipfile
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

UNSAVED = "#UNSAVED!"
_SPARE_MEMORY, _MEMORY_A_BYTE = 400_000_000, 40
_NEAR_COLUMNS = 64
_SHEET_PART = re.compile(r"xl/worksheets/[^/]+\.xml")
_PLACE = re.compile(rb"(<(?:\w+:)?(?:c|row)\b[^<>]*? r=\")([A-Z]{0,3})(\d{1,7})\"")
_FILLED = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"[^<>/]{0,200}>')
_FORMULA = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*)>\s*<\1f\b[^<>]*?(?:/>|>[^<>]*</\1f>)\s*"
    rb"(?:<\1v\s*/>|<\1v>([^<>]*)</\1v>)?\s*</\1c>"
)
_EITHER_WAY = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_DAY_ZERO = {1899: (1899, 12, 31), 1900: (1899, 12, 31), 1904: (1904, 1, 1)}
_FAR = 2_000_000
"""Cells in a rectangle, past which its empty rows and columns are worth taking out."""


def main(mark: str) -> None:
    given, out = sys.stdin.buffer, sys.stdout.buffer

    def answer(make: Callable[[], str]) -> None:
        try:
            data, sign = make().encode(errors="replace"), 1
        except MemoryError:  # ends the process, as it does inside calamine
            raise
        except BaseException as error:  # a panic is no `Exception`
            data, sign = (str(error) or type(error).__name__).encode(errors="replace"), -1
        out.write(b"%d\n" % (sign * len(data)))
        out.write(data)
        out.flush()

    book = _Book(given.read(int(given.readline())), mark)
    answer(book.opened)
    for line in given:
        answer(lambda: book.text(json.loads(line)))  # noqa: B023 (called at once)


class _Book:
    def __init__(self, data: bytes, mark: str) -> None:
        self.data, self.mark = data, mark
        self.rows: Sequence[int] = range(1, sys.maxsize)
        self.columns: Sequence[int] = range(1, sys.maxsize)

    def opened(self) -> str:
        size = len(self.data)
        if self.data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(self.data)) as archive:
                size = sum(member.file_size for member in archive.infolist())
                _cap_memory(size)
                self._mend(archive)
        else:
            _cap_memory(size)
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(self.data))
        sheets = (each for each in self.book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet)
        return json.dumps({each.name: each.visible == SheetVisibleEnum.Visible for each in sheets})

    def _mend(self, archive: zipfile.ZipFile) -> None:
        """Marks an xlsx file's unsaved formulas, and closes the gaps before its far cells."""
        parts = {name: archive.read(name) for name in archive.namelist()}
        uncalculated = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
        sheets = {
            name: _marking_unsaved(xml, uncalculated)
            for name, xml in parts.items()
            if _SHEET_PART.fullmatch(name)
        }
        used = [_used(xml) for xml in sheets.values()]
        if any(max(rows) * max(columns) > max(_FAR, 4 * count) for rows, columns, count in used):
            self.rows = sorted(set().union(*(each[0] for each in used)))
            self.columns = sorted(set().union(*(each[1] for each in used)))
            sheets = {
                name: _closed_up(xml, self.rows, self.columns) for name, xml in sheets.items()
            }
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as mended:
            for name, part in (parts | sheets).items():
                mended.writestr(name, part)
        self.data = stream.getvalue()

    def text(self, name: str) -> str:
        sheet = self.book.get_sheet_by_name(name)
        if not sheet.start:
            return ""
        top, left = sheet.start
        grid = sheet.to_python()
        numbers = [self.rows[top + at] for at, row in enumerate(grid) if row.count("") < len(row)]
        columns = list(zip(*(row for row in grid if row.count("") < len(row)), strict=True))
        del grid
        spelled = {
            self.columns[left + at]: _spelled_column(values, self.mark)
            for at, values in enumerate(columns)
            # A lone cell far to the right must not widen every row.
            if len(values) - values.count("")
            > (len(numbers) > 3 and self.columns[left + at] > _NEAR_COLUMNS)
        }
        blank = [""] * len(numbers)
        wide = (spelled.get(column, blank) for column in range(1, max(spelled, default=1) + 1))
        gaps = (later - earlier - 1 for earlier, later in zip([0, *numbers], numbers, strict=False))
        lines = map("\t".join, zip(*wide, strict=True))
        return "".join("\n" * gap + line + "\n" for gap, line in zip(gaps, lines, strict=True))


def _cap_memory(size: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the cap
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (_SPARE_MEMORY + _MEMORY_A_BYTE * size,) * 2)


def _marking_unsaved(xml: bytes, uncalculated: bool) -> bytes:
    """A program that cannot calculate saves no value, or 0 for every formula."""
    if not re.search(rb"[<:]f[ >/]", xml):
        return xml
    zeros = uncalculated and all(found[3] in (None, b"", b"0") for found in _FORMULA.finditer(xml))

    def marked(found: re.Match[bytes]) -> bytes:
        if not zeros and (found[3] or b't="str"' in found[2]):
            return found[0]
        place = b"".join(re.findall(rb' r="\w+"', found[2]))
        space = found[1]
        return b'<%sc%s t="str"><%sv>%s</%sv></%sc>' % (
            *(space, place, space, UNSAVED.encode(), space, space),
        )

    return _FORMULA.sub(marked, xml)


def _used(xml: bytes) -> tuple[set[int], set[int], int]:
    """The rows and the columns of the filled cells that say where they are, and their number."""
    rows, columns = {b"1"}, Counter([b"A"])
    for found in _FILLED.finditer(xml):
        columns[found[1]] += 1
        rows.add(found[2])
    return set(map(int, rows)), set(map(_column_number, columns)), columns.total()


def _closed_up(xml: bytes, rows: Sequence[int], columns: Sequence[int]) -> bytes:
    new_rows = {b"%d" % row: b"%d" % place for place, row in enumerate(rows, 1)}
    new_columns = {_letters(column): _letters(place) for place, column in enumerate(columns, 1)}
    new_columns[b""] = b""

    def moved(found: re.Match[bytes]) -> bytes:  # what is not among them is empty, and stays so
        return found[1] + new_columns.get(found[2], b"A") + new_rows.get(found[3], b"1") + b'"'

    return _PLACE.sub(moved, re.sub(rb"<(?:\w+:)?c\b[^<>]*/>", b"", xml))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1]))


def _letters(number: int) -> bytes:
    return _letters((number - 1) // 26) + bytes([ord("A") + (number - 1) % 26]) if number else b""


def _spelled_column(values: Sequence[Any], mark: str) -> list[str]:
    """A clock time past 24 hours comes as a date just after the workbook's day zero."""
    dates = [value for value in values if isinstance(value, datetime.date)]
    if dates and (last := max(map(_moment, dates))).year in _DAY_ZERO:
        zero = datetime.datetime(*_DAY_ZERO[last.year])
        clocks = any(isinstance(value, datetime.time) for value in values)
        if min(map(_moment, dates)) >= zero and (clocks or last < datetime.datetime(1900, 2, 1)):
            values = [_moment(v) - zero if isinstance(v, datetime.date) else v for v in values]
    return [_spelled(value, mark) for value in values]


def _moment(date: datetime.date) -> datetime.datetime:
    if isinstance(date, datetime.datetime):
        return date
    return datetime.datetime.combine(date, datetime.time())


def _spelled(value: Any, mark: str) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # One more zero, and 1.234 cannot be taken for a thousand and more.
        return (text + "0" * bool(_EITHER_WAY.fullmatch(text))).replace(".", mark)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        return "-" * (value.days < 0) + f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    text = re.sub(r"[\t\r\n]+", " ", str(value).strip())
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text


if __name__ == "__main__":
    main(sys.argv[1])
