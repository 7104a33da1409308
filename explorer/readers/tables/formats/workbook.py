"""xlsx, xlsb, xls and ods. `sheet_worker` spells a sheet as text, which is read like any other."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import UNPACKED, check_size
from explorer.readers.options import DECIMAL_MARKS, Options
from explorer.readers.phrases import counted, listed, quoted
from explorer.readers.raw.decoding import decode
from explorer.readers.table import Column, Table
from explorer.readers.tables.formats.text import read_blocks

_UNSAVED = "#UNSAVED!"  # as `sheet_worker` marks a formula with no saved value
_CURE = "open the workbook in a spreadsheet program and save it again"
_TOO_FAR = (
    "This workbook is damaged, or its cells lie too far apart to be read: "
    "delete any stray cell far from the data, or save it as CSV."
)
_ENOUGH_ROWS = 20
Sheets = Callable[[str], bytes]


def read(data: bytes, options: Options) -> Table:
    with _opened(data, options) as (visible, text_of):
        names = tuple(visible)
        if options.sheet is not None:
            table = _read_sheet(text_of, _named(names, options.sheet), options)
            return replace(table, sheets=names)
        table = _first_with_data(text_of, [name for name in names if visible[name]], options)
    notice = (
        f"Read the sheet {quoted(table.sheet or '')} of {listed(map(quoted, names))}; "
        "--sheet chooses another."
    )
    return replace(
        table.noting(notice) if len(names) > 1 else table, sheets=names, sheet_is_guess=True
    )


@contextmanager
def _opened(data: bytes, options: Options) -> Iterator[tuple[dict[str, bool], Sheets]]:
    """Whether each sheet is visible, and a function that gives a sheet's text."""
    program = Path(__file__).with_name("sheet_worker.py")
    worker = subprocess.Popen(
        [sys.executable, "-P", program, DECIMAL_MARKS[options.decimal or "point"]],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    questions, answers = worker.stdin, worker.stdout
    assert questions and answers

    def ask(question: bytes) -> bytes:
        with refusing_damage("workbook"):
            questions.write(question)
            questions.flush()
            if not (line := answers.readline()):
                raise ReadError(_TOO_FAR)
            check_size(abs(size := int(line)), UNPACKED, options.max_bytes)
            answer = answers.read(abs(size))
            if size < 0:
                raise ValueError(answer.decode())
            return answer

    try:
        visible = json.loads(ask(b"%d\n%s" % (len(data), data)))
        yield visible, lambda name: ask(json.dumps(name).encode() + b"\n")
    finally:
        worker.kill()
        with suppress(OSError):
            worker.communicate()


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


def _first_with_data(text_of: Sheets, names: list[str], options: Options) -> Table:
    """The first sheet with a fair number of rows, or else the longest: notes hold numbers too."""
    tables, refusals = [], []
    for name in names:
        try:
            tables.append(_read_sheet(text_of, name, options))
        except ReadError as refusal:
            refusals.append(refusal)
        if tables and len(tables[-1]) >= _ENOUGH_ROWS:
            break
    if not tables:
        raise refusals[0] if refusals else ReadError("The workbook has no visible sheet.", "sheet")
    return max(tables, key=len)


def _read_sheet(text_of: Sheets, name: str, options: Options) -> Table:
    text = text_of(name)
    options.report(0.1)
    unsaved = text.count(_UNSAVED.encode())
    notice = f"The sheet has {counted(unsaved, 'formula')} with no saved value: {_CURE}."
    try:
        blocks, _ = decode(text, "utf-8")
        table = read_blocks(blocks, replace(options, separator="tab"), sheet=True)
    except ReadError:
        if unsaved:
            raise ReadError(notice) from None
        raise
    if unsaved:
        table = table.noting(notice).each(
            lambda one: replace(one, columns=tuple(_refusing(c, len(one)) for c in one.columns))
        )
    return replace(table, sheet=name)


def _refusing(column: Column, length: int) -> Column:
    """A column of unsaved formulas stands as the numbers that it was meant to be."""
    if column.first_texts.count(_UNSAVED) <= len(column.first_texts) / 2:
        return column
    problem = ReadError(f"{column.mention} holds formulas with no saved values: {_CURE}.")
    return replace(column, kind="number", values=np.full(length, np.nan), problem=problem)
