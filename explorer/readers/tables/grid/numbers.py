"""Turns a column of text into numbers, whichever way they are spelled."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.options import Options
from explorer.readers.phrases import listed, quoted
from explorer.readers.table import LARGEST_EXACT_INTEGER, MISSING_INTEGER, Column
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.decimal_mark import EITHER_WAY, Context, decimal_mark
from explorer.readers.tables.units import heading


@dataclass(frozen=True)
class Spelling:
    mark: str = "."
    mixed: bool = False
    before: str = ""
    after: str = ""
    hexadecimal: bool = False


def number_column(
    column: Column, texts: arrow.Chunked, sample: list[str], options: Options, context: Context
) -> Column:
    column, spelling, sample = _with_affixes(column, sample)
    tidy = (_tidied(chunk, spelling) for chunk in texts.chunks if _has_marks(chunk))
    mark, mixed, notices = decimal_mark(column, sample, tidy, options.decimal, context)
    column, spelling = replace(column, notices=notices), replace(spelling, mark=mark, mixed=mixed)
    values = np.concatenate(
        arrow.mapped(lambda chunk: _floats(chunk, spelling), texts.chunks, options.progress)
    )
    return replace(column, kind="number", values=_exact_if_huge(values, texts))


def _with_affixes(column: Column, sample: list[str]) -> tuple[Column, Spelling, list[str]]:
    """Takes off a label or a unit that is typed in the cells, and puts it in the heading."""
    if sample and all(re.fullmatch(cells.HEXADECIMAL, cell) for cell in sample):
        return column, Spelling(hexadecimal=True), []
    affixed = [
        cell for cell in sample if cells.kind_of(cell) not in (cells.NUMBER, *cells.NO_VALUE)
    ]
    parts = list(filter(None, map(cells.affixes, affixed)))
    if 4 * len(parts) <= len(sample):
        return column, Spelling(), sample
    before = Counter(part[0].strip() for part in parts).most_common(1)[0][0]
    parts = [part for part in parts if part[0].strip() == before]
    unit = Counter(part[2].strip() for part in parts).most_common(1)[0][0]
    label, _, currency = before.replace("=", ":").rpartition(":")
    given = heading(column.heading.name or label, column.unit or unit or currency)
    column = replace(column, heading=replace(given, spellings=column.heading.spellings))
    return column, Spelling(before=before, after=unit), [part[1] for part in parts]


def _floats(chunk: arrow.Array, spelling: Spelling) -> NDArray[np.float64]:
    if spelling.hexadecimal:
        whole = _only(pc.utf8_trim_whitespace(chunk), cells.HEXADECIMAL).cast(pa.int64())
        return arrow.numbers(whole.cast(pa.float64(), safe=False), np.float64, np.nan)
    if not (
        spelling.before or spelling.after or (spelling.mark == "," and arrow.holds(chunk, "."))
    ):
        try:  # the common case, at the speed of Arrow's own reader
            quick = pc.ascii_trim_whitespace(chunk) if arrow.holds(chunk, " ") else chunk
            return _cast(quick, spelling.mark)
        except pa.ArrowInvalid:
            pass
    other = "," if spelling.mark == "." else "."
    tidy = _tidied(chunk, spelling)
    if spelling.mixed:  # 1,5 among points is plain enough, but 1,500 is left unread
        tidy = pc.replace_substring_regex(tidy, rf"^{EITHER_WAY.pattern.replace('.,', other)}$", "")
        tidy = pc.replace_substring_regex(
            tidy, rf"^([^.,]*)[{other}]([^.,]*)$", rf"\1{spelling.mark}\2"
        )
    valid = _only(tidy, cells.number_pattern(spelling.mark))
    for old, new in ((other, ""), (" ", ""), ("'", ""), ("D", "e"), ("d", "e")):
        if arrow.holds(valid, old):
            valid = pc.replace_substring(valid, old, new)
    return _cast(valid, spelling.mark)


def _cast(chunk: arrow.Array, mark: str) -> NDArray[np.float64]:
    pointed = chunk if mark == "." else pc.replace_substring(chunk, ",", ".")
    return arrow.numbers(pointed.cast(pa.float64()), np.float64, np.nan)


def _tidied(chunk: arrow.Array, spelling: Spelling) -> arrow.Array:
    chunk = plain_texts(chunk)
    if arrow.holds(chunk, "(") or pc.any(pc.ends_with(chunk, "-")).as_py():
        chunk = pc.replace_substring_regex(chunk, cells.DEBT, r"-\1\2")
    if spelling.before or spelling.after:
        chunk = pc.replace_substring_regex(chunk, "^-([$€£¥])", r"\1-")
        before, after = (rf"\Q{affix}\E" for affix in (spelling.before, spelling.after))
        chunk = pc.replace_substring_regex(chunk, rf"^{before}\s*|\s*{after}$", "")
    return chunk


def plain_texts(chunk: arrow.Array) -> arrow.Array:
    """`cells.plain` for a whole array, trimmed."""
    if pc.all(pc.string_is_ascii(chunk)).as_py() is False:
        # Before version 26, Arrow leaves an accent apart from its letter: März becomes Marz.
        chunk = pc.replace_substring_regex(pc.utf8_normalize(chunk, "NFKC"), r"\p{Mn}", "")
        chunk = pc.replace_substring(pc.replace_substring(chunk, "−", "-"), "’", "'")
    return pc.utf8_trim_whitespace(chunk)


def refusing_mixed_units(column: Column, sample: list[str]) -> Column:
    """Dropping each "1.2 kW" among the "900 W" would cut off the peaks."""
    parts = filter(
        None, map(cells.affixes, [*sample, *map(cells.plain, column.odd_texts.values())])
    )
    suffixes = [(before, after.strip()) for before, _, after in parts if after]
    units = list(dict.fromkeys(unit for before, unit in suffixes if before == suffixes[0][0]))
    if len(units) < 2:
        return column
    message = f"{column.mention} mixes the units {listed(map(quoted, units))}: convert it to one."
    return replace(column, problem=ReadError(message))


def _has_marks(chunk: arrow.Array) -> bool:
    return arrow.holds(chunk, ".") or arrow.holds(chunk, ",")


def _only(chunk: arrow.Array, pattern: str) -> arrow.Array:
    """With null in place of each cell that does not match."""
    matches = pc.match_substring_regex(chunk, f"^{pattern}$")
    return pc.if_else(matches, chunk, pa.nulls(1, pa.string())[0])


def _exact_if_huge(values: NDArray[np.float64], texts: arrow.Chunked) -> NDArray[Any]:
    """Whole numbers too large for a float, such as epoch nanoseconds, are kept as integers."""
    if not LARGEST_EXACT_INTEGER <= np.fmax.reduce(values) < 2.0**63:
        return values

    def integers(chunk: arrow.Array) -> NDArray[np.int64]:
        whole = _only(pc.utf8_trim_whitespace(chunk), r"-?\d{1,19}").cast(pa.int64())
        return arrow.numbers(whole, np.int64, MISSING_INTEGER)

    try:
        exact = np.concatenate(arrow.mapped(integers, texts.chunks))
    except pa.ArrowInvalid:
        return values
    return exact if np.array_equal(exact != MISSING_INTEGER, np.isfinite(values)) else values
