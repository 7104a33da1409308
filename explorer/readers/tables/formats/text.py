"""CSV, TSV and aligned text. A workbook's sheets come this way too."""

from dataclasses import replace

import numpy as np

from explorer.readers.errors import ReadError
from explorer.readers.limits import check_shape
from explorer.readers.options import Options
from explorer.readers.phrases import counted, row_span
from explorer.readers.raw.decoding import Block, decode
from explorer.readers.table import Heading, Strays, Table, as_index, foremost
from explorer.readers.tables.folds.flow import is_one_way
from explorer.readers.tables.folds.lines import joined_records, transposed
from explorer.readers.tables.folds.series import unfolded_series
from explorer.readers.tables.text.cleaning import cleaned
from explorer.readers.tables.text.lines import BLANK, SETTING, WORDS, Lines
from explorer.readers.tables.text.rows import read_rows
from explorer.readers.tables.text.sections import Section, find_sections

_MOST_SETTINGS = 500


def read(data: bytes, options: Options) -> Table:
    blocks, guess = decode(data, options.encoding)
    table = read_blocks(blocks, options)
    if guess is None:
        return table
    notice = f"The text is not UTF-8 and was read as {guess}; if names look wrong, set --encoding."
    return replace(table.noting(notice), guessed_encoding=guess)


def read_blocks(blocks: list[Block], options: Options, *, sheet: bool = False) -> Table:
    """The foremost table, with the others. The list is emptied, so that its memory can go."""
    text, notices, in_lines = _prepared(blocks, options, sheet)
    sections = find_sections(text, options)
    folded = [unfolded_series(text, each, options) for each in sections]
    bodies = [text.part(each.head.start, each.stop) for each in sections]
    marks = text.marks
    del text
    largest = max(sections, key=lambda each: each.stop - each.head.start)
    tables, above = [], 0
    for section, table, body in zip(sections, folded, bodies, strict=True):
        try:
            table = table or replace(
                read_rows(section, body, options, sheet=sheet), in_lines=in_lines
            )
        except ReadError:
            if section is largest:
                raise
            continue
        if len(sections) > 1 and not sheet:
            table = _unindented(table, section)
        skipped = _skipped(marks, above, min(section.head.top, table.first_row - 1), "above")
        if section is sections[-1]:
            skipped += _skipped(marks, section.stop, len(marks), "below")
        tables.append(table.noting(*notices, *section.head.doubts, *skipped))
        above = section.stop
    strays = _strays(marks, tables, sections)
    if len(tables) == 2 and options.layout != "columns":
        tables = _paired(*tables)
    return foremost([replace(table, strays=strays, in_rows=True) for table in tables])


def _paired(first: Table, second: Table) -> list[Table]:
    """A list that rises or falls, and then another as long, are x and y."""
    x, y = first.columns[0], second.columns[0]
    lists = len(first.columns) == len(second.columns) == 1 and len(first) == len(second)
    if not (lists and x.kind == y.kind == "number" and is_one_way(x.values)):
        return [first, second]
    notice = (
        f"The list in rows {first.span} was read as the x of the list in rows {second.span}; "
        "--layout columns keeps them apart."
    )
    columns = (replace(x, heading=Heading(name="x")), replace(y, position=2))
    return [replace(second, columns=columns, folded=True, in_lines=False).noting(notice)]


def _prepared(
    blocks: list[Block], options: Options, sheet: bool
) -> tuple[Lines, tuple[str, ...], bool]:
    """One record a line, with notices, and whether those lines are the file's own."""
    text, above = Lines(blocks), 0
    blocks.clear()
    if options.rows:
        above = min(max(options.rows[0] - 1, 0), len(text))
        text = Lines(text.part(above, options.rows[1]))
    if not len(text):
        raise ReadError("The file is empty.")
    check_shape(len(text), 1)
    text, notices = (text, ()) if sheet else cleaned(text, options.separator)
    in_lines = not sheet
    for refold in () if options.layout == "columns" else (transposed, joined_records):
        if refolded := refold(text, options):
            text, notices, in_lines = refolded[0], (*notices, refolded[1]), False
    if above:
        text = Lines([b"\n" * above, *text.blocks])
    return text, notices, in_lines


def _unindented(table: Table, section: Section) -> Table:
    """The tabs that set each of several tables off from its title make no columns."""
    line = section.head.lines[section.head.header.top]
    depth = len(line) - len(line.lstrip("\t"))
    if table.folded or not depth or any(each.kind != "empty" for each in table.columns[:depth]):
        return table
    columns = (replace(each, position=each.position - depth) for each in table.columns[depth:])
    return replace(table, columns=tuple(columns))


def _skipped(marks: np.ndarray, first: int, stop: int, side: str) -> list[str]:
    filled = first + 1 + np.flatnonzero(marks[first:stop] != BLANK)
    if not len(filled):
        return []
    count = counted(int(filled[-1] - filled[0]) + 1)
    return [f"Skipped {count} {side} the table ({row_span(filled[0], filled[-1])})."]


def _strays(marks: np.ndarray, tables: list[Table], sections: list[Section]) -> Strays:
    """The numbers that are in no table, no header, no comment and no short list of settings."""
    left = np.append(False, marks > WORDS)  # by row number
    for table in tables:
        left[as_index(table.rows)] = False
    for section in sections:
        left[section.head.top + 1 : section.head.start + 1] = False
    rows = np.flatnonzero(left)
    settings = marks[rows - 1] == SETTING
    for table in tables:
        settings &= (rows < table.first_row) | (rows > table.last_row)
    if np.count_nonzero(settings) <= _MOST_SETTINGS:
        rows = rows[~settings]
    if not len(rows):
        return Strays()
    counts = marks[rows - 1] // 2
    stretch = np.cumsum(np.diff(rows, prepend=rows[0]) > 5)
    fullest = rows[stretch == np.bincount(stretch, counts).argmax()]
    return Strays(int(counts.sum()), int(fullest[0]), int(fullest[-1]))
