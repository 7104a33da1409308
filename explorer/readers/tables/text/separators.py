"""Splits one line, and finds the separator under which the lines hold the cleanest values."""

import csv
import re
from collections import Counter
from collections.abc import Sequence

from explorer.readers.errors import ReadError
from explorer.readers.phrases import quoted
from explorer.readers.tables.grid import cells

SPACE = " "
NONE = "\x1f"
"""The separator of a file with one column: a control code that no line holds."""
WORD = re.compile(r'"[^"]*"(?!\S)|\S+', re.ASCII)

# Of two that do equally well, the earlier is less likely to be there by chance.
_CANDIDATES = {"\t": 1.0, ";": 0.99, "|": 0.98, ",": 0.97, NONE: 0.92, SPACE: 0.9}
_RUN_TOGETHER = re.compile(r"[-+\d.eE:/]*+(?:[,;|\s]++[-+\d.eE:/]*+)+")
_KEY = re.compile(r"[^\W\d][^=:]*(?:=|:(?!\d\d))")
_SAMPLE_LINES = 100


def split_line(line: str, separator: str) -> list[str]:
    if separator == SPACE:
        return [word.strip('"') for word in WORD.findall(line)]
    if '"' in line and line.count('"') % 2 == 0:
        try:
            row = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            return [cell.strip() for cell in row]
        except csv.Error:
            pass
    return [cell.strip() for cell in line.split(separator)]


def find_separator(lines: Sequence[str]) -> str:
    if declared := re.fullmatch(r'(?i)"?sep=([,;|\t])"?[,;\t]*', lines[0]):
        return declared[1]
    sample = [
        line[:2000] for line in lines if re.search(r"\d", line) and not cells.is_comment(line)
    ]
    # However many settings there are, each with a key of its own, the table has the say.
    keys = [_KEY.match(line) for line in sample]
    uses = Counter(key[0] for key in keys if key)
    unkeyed = [
        line
        for line, key in zip(sample, keys, strict=True)
        if not key or uses[key[0]] > len(sample) / 20 + 1
    ]
    sample = unkeyed if len(unkeyed) > 1 else sample
    sample = sample[:: len(sample) // _SAMPLE_LINES + 1]
    best = max(
        _CANDIDATES, key=lambda each: _CANDIDATES[each] * sum(_merit(line, each) for line in sample)
    )
    return SPACE if best == "\t" and _aligned_by_tabs(sample) else best


def is_one_column_with_commas(lines: Sequence[str]) -> bool | None:
    """Whether lines such as 12,5 are single numbers, not pairs; None if they clearly are pairs."""
    filled = [line.strip() for line in lines[:500] if line.strip()]
    found = [re.fullmatch(r"([-+]?\d{1,18})(?:,(\d+)([eE][-+]?\d+)?)?", line) for line in filled]
    numbers = list(filter(None, found))
    others = [line for line, number in zip(filled, found, strict=True) if not number]
    if len(numbers) < max(2, len(others)) or any(re.search(r",\S", line) for line in others):
        return None
    if any(each[1] == "-0" or each[3] for each in numbers):
        return True
    wholes = [int(each[1]) for each in numbers]
    if len(set(wholes)) == len(wholes) and wholes in (sorted(wholes), sorted(wholes)[::-1]):
        return None
    fractions = [each[2] or "" for each in numbers]
    named = found[0] is None and not any("," in line for line in others)
    # Among many longer fractions, some would begin with a zero.
    short = max(map(len, fractions)) <= 2 and 2 * len(set(wholes)) < len(wholes)
    return named or short or any(re.fullmatch(r"0\d+", fraction) for fraction in fractions)


def refuse_split_numbers(header: Sequence[str], data: Sequence[Sequence[str]]) -> None:
    """Unquoted, 1,020.5 and 2,5 fall apart at their commas, and leave more cells than names."""
    long = [row for row in data if len(row) > len(header) and row[len(header)]]
    if not long or any(cells.kind_of(name) != cells.TEXT for name in header):
        return
    lines = [",".join(row) for row in long]
    thousands = all(
        re.search(r"(?:^|,)[-+]?[1-9]\d{0,2},\d{3}(?:\.\d+)?(?:,|$)", line) for line in lines
    )
    halves = all(re.fullmatch(rf"(?:[-+]?\d+,\d+(?:,|$)){{{len(header)}}}", line) for line in lines)
    if len(header) > 1 and 2 * len(long) > len(data) and (thousands or halves):
        raise ReadError(
            f"The header names {len(header)} columns, but rows such as {quoted(lines[0])} hold "
            "more: their numbers seem to have commas in them. Save the file with quotes or "
            "semicolons, or use --separator comma to read it as it is.",
            "separator",
        )


def _merit(line: str, separator: str) -> float:
    if separator != NONE and separator not in line.replace(
        "\t", separator if separator == SPACE else "\t"
    ):
        return 0.0
    row = split_line(line, separator)
    kinds = list(map(cells.kind_of, row))
    if all(kind in cells.NO_VALUE for kind in kinds):
        return 0.0
    for cell, kind in zip(row, kinds, strict=True):
        # "5 100" is one number between semicolons, but two numbers on a line of its own.
        spaced = (
            kind == cells.NUMBER and " " in cell and separator in (",", NONE) and '"' not in line
        )
        if spaced or (kind == cells.TEXT and _RUN_TOGETHER.fullmatch(cell)):
            return 0.3
    return 1.0


def _aligned_by_tabs(lines: Sequence[str]) -> bool:
    """Tabs as padding: their number varies from line to line, but that of the values does not."""
    rows = [split_line(line.strip(), "\t") for line in lines]
    filled = {sum(map(bool, row)) for row in rows}
    spaced = any(" " in cell for row in rows for cell in row)
    return len(filled) == 1 and len(set(map(len, rows))) > 1 and not spaced
