"""xlsx. A sheet's cells are spelled as text, and then read like any other grid."""

import datetime
import io
from dataclasses import replace
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import check_shape
from explorer.readers.options import DECIMAL_MARKS, Options
from explorer.readers.phrases import listed, quoted
from explorer.readers.table import Table
from explorer.readers.tables.formats.sheet_sizes import check_sheet_sizes
from explorer.readers.tables.grid.assembly import table_of_rows
from explorer.readers.tables.grid.decimal_mark import EITHER_WAY

_KIND = "workbook"
_ENOUGH_ROWS = 20
_BLOCK_ROWS = 1 << 14


def read(data: bytes, options: Options) -> Table:
    with refusing_damage(_KIND):
        check_sheet_sizes(data, options.max_bytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = tuple(each.name for each in sheets)
    if options.sheet is not None:
        table = _read_sheet(book, _named(names, options.sheet), options)
        return replace(table, sheets=names)
    shown = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    table = _first_with_data(book, shown, options)
    notice = (
        f"Read the sheet {quoted(table.sheet or '')} of {listed(map(quoted, names))}; "
        "--sheet chooses another."
    )
    return replace(table, sheets=names, notices=(notice,) * (len(names) > 1) + table.notices)


def _named(names: tuple[str, ...], wanted: str | int) -> str:
    for name in names:
        if isinstance(wanted, str) and name.strip().casefold() == wanted.strip().casefold():
            return name
    for position, name in enumerate(names, 1):
        if str(position) == str(wanted).strip():
            return name
    raise ReadError(
        f"There is no sheet {quoted(str(wanted))}, only {listed(map(quoted, names), 12)}.",
        "sheet",
    )


def _first_with_data(book: CalamineWorkbook, names: list[str], options: Options) -> Table:
    """The first sheet with a fair number of rows, or else the longest: notes hold numbers too."""
    tables, refusals = [], []
    for name in names:
        try:
            tables.append(_read_sheet(book, name, options))
        except ReadError as refusal:
            refusals.append(refusal)
        if tables and len(tables[-1]) >= _ENOUGH_ROWS:
            break
    if not tables:
        raise refusals[0] if refusals else ReadError("The workbook has no visible sheet.", "sheet")
    return max(tables, key=len)


def _read_sheet(book: CalamineWorkbook, name: str, options: Options) -> Table:
    with refusing_damage(_KIND):
        sheet = book.get_sheet_by_name(name)
        check_shape(sheet.height, sheet.width, sheet=True)
        unread = iter(sheet.iter_rows() if sheet.start else ())
    mark = DECIMAL_MARKS[options.decimal or "point"]
    rows: list[list[str]] = []
    while True:
        with refusing_damage(_KIND):
            block = list(islice(unread, _BLOCK_ROWS))
        if not block:
            break
        rows += ([_spelled(value, mark) for value in row] for row in block)
        options.report(0.5 * min(len(rows) / sheet.height, 1))
    return replace(table_of_rows(rows, options), sheet=name)


def _spelled(value: Any, mark: str) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # One more zero, and 1.234 cannot be taken for a thousand and more.
        return (text + "0" * bool(EITHER_WAY.fullmatch(text))).replace(".", mark)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        return "-" * (value.days < 0) + f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(value).strip()
