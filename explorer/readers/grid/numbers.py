"""Turns a column of text into numbers, whichever way they are spelled."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from explorer.readers import arrow
from explorer.readers.errors import ReadError
from explorer.readers.grid import cells
from explorer.readers.options import DECIMAL_MARKS, Options
from explorer.readers.table import LARGEST_EXACT_INTEGER, MISSING_INTEGER, Column
from explorer.readers.units import heading
from explorer.readers.wording import listed, quoted

EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
"""1.234 and 1,234: a fraction in one country, and a thousand more in another."""
_NAMES = {mark: name for name, mark in DECIMAL_MARKS.items()}


@dataclass(frozen=True)
class Spelling:
    mark: str = "."
    grouped: bool = True
    before: str = ""
    after: str = ""
    hexadecimal: bool = False


@dataclass(frozen=True)
class Context:
    """What the rest of the file says about the decimal mark."""

    mark: str | None = None
    separator: str | None = None


def proven_marks(sample: Sequence[str]) -> Counter[str]:
    """How many cells can be read with only a decimal point, and with only a decimal comma."""
    marks: Counter[str] = Counter()
    for cell in sample:
        point, comma = (bool(each.fullmatch(cell)) for each in (cells.WITH_POINT, cells.WITH_COMMA))
        if point != comma:
            marks["." if point else ","] += 1
    return marks


def number_column(
    column: Column, texts: arrow.Chunked, sample: list[str], options: Options, context: Context
) -> Column:
    column, spelling, sample = _with_affixes(column, sample)
    marks = proven_marks(sample)
    if options.decimal:
        mark = DECIMAL_MARKS[options.decimal]
    else:
        marks = marks or _marks_anywhere(texts, spelling)
        mark = marks.most_common(1)[0][0] if marks else context.mark or _likelier(sample, context)
        if not marks and not context.mark:
            column = replace(column, notices=_doubt(column, texts, mark, context))
    # Where both marks are in use, nothing tells what 1.234 is: it is left unread.
    spelling = replace(spelling, mark=mark, grouped=len(marks) < 2)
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
    units = list(dict.fromkeys(part[2].strip() for part in parts))
    if len(units) > 1:
        message = (
            f"{column.mention} mixes the units {listed(map(quoted, units))}: convert it to one."
        )
        column = replace(column, problem=ReadError(message))
    label, _, currency = before.replace("=", ":").rpartition(":")
    given = heading(column.heading.name or label, column.unit or units[0] or currency)
    column = replace(column, heading=replace(given, spellings=column.heading.spellings))
    return column, Spelling(before=before, after=units[0]), [part[1] for part in parts]


def _marks_anywhere(texts: arrow.Chunked, spelling: Spelling) -> Counter[str]:
    """The sample proved nothing, but one cell far down may."""
    for chunk in texts.chunks:
        if arrow.holds(chunk, ".") or arrow.holds(chunk, ","):
            tidy = _tidied(chunk, spelling)
            point, comma = (_matching(tidy, cells.number_pattern(mark)) for mark in ".,")
            if marks := +Counter(
                {".": int(np.sum(point & ~comma)), ",": int(np.sum(comma & ~point))}
            ):
                return marks
    return Counter()


def _likelier(sample: list[str], context: Context) -> str:
    """The decimal mark of a column in which every 1,234 or 1.234 could be either."""
    if not any("," in cell for cell in sample):
        return "."
    beside_hundreds = any(re.fullmatch(r"[-+]?\d{2,3}", cell) for cell in sample)
    thousands = context.separator == "," or (beside_hundreds and context.separator != ";")
    return "." if thousands else ","


def _doubt(column: Column, texts: arrow.Chunked, mark: str, context: Context) -> tuple[str, ...]:
    # Only where semicolons or tabs part the cells is a point likely to part thousands.
    doubtful = ",." if context.separator in (";", "\t") else ","
    for chunk in texts.chunks:
        if any(arrow.holds(chunk, each) for each in doubtful):
            found = chunk.filter(pc.match_substring_regex(chunk, rf"\d[{doubtful}]\d{{3}}"))
            if len(found):
                example = arrow.texts(found[:1])[0]
                role = "the decimal mark" if mark in example else "a thousands separator"
                other = _NAMES["," if mark == "." else "."]
                return (
                    f"{quoted(example)} in {column.mention} is ambiguous: its "
                    f"{_NAMES[',' if ',' in example else '.']} was read as {role}. "
                    f"If that is wrong, use --decimal {other}.",
                )
    return ()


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
    pattern = cells.number_pattern(spelling.mark, grouped=spelling.grouped)
    valid = _only(_tidied(chunk, spelling), pattern)
    for old, new in (
        ("," if spelling.mark == "." else ".", ""),
        (" ", ""),
        ("'", ""),
        ("D", "e"),
        ("d", "e"),
    ):
        if arrow.holds(valid, old):
            valid = pc.replace_substring(valid, old, new)
    return _cast(valid, spelling.mark)


def _cast(chunk: arrow.Array, mark: str) -> NDArray[np.float64]:
    pointed = chunk if mark == "." else pc.replace_substring(chunk, ",", ".")
    return arrow.numbers(pointed.cast(pa.float64()), np.float64, np.nan)


def _tidied(chunk: arrow.Array, spelling: Spelling) -> arrow.Array:
    chunk = plain_texts(chunk)
    if spelling.before or spelling.after:
        before, after = (rf"\Q{affix}\E" for affix in (spelling.before, spelling.after))
        chunk = pc.replace_substring_regex(chunk, rf"^{before}\s*|\s*{after}$", "")
    return chunk


def plain_texts(chunk: arrow.Array) -> arrow.Array:
    """`cells.plain` for a whole array, trimmed."""
    if pc.all(pc.string_is_ascii(chunk)).as_py() is False:
        chunk = pc.utf8_normalize(chunk, "NFKC")
        chunk = pc.replace_substring(pc.replace_substring(chunk, "−", "-"), "’", "'")
    return pc.utf8_trim_whitespace(chunk)


def _matching(chunk: arrow.Array, pattern: str) -> NDArray[np.bool_]:
    return arrow.flags(pc.match_substring_regex(chunk, f"^{pattern}$"))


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
