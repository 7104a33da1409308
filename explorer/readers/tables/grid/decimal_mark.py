"""Decides whether a column has decimal points or decimal commas, and says when it is a guess."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from explorer.readers.options import DECIMAL_MARKS
from explorer.readers.phrases import quoted
from explorer.readers.table import Column, Mask
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells

EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
"""1.234 and 1,234: a fraction in one country, and a thousand more in another."""
_NAMES = {mark: name for name, mark in DECIMAL_MARKS.items()}
_CONTINENTAL = (";", None)
"""The separators beside which a point may well part thousands; None is a sheet's text."""
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class Context:
    """What the rest of the file says about the decimal mark."""

    mark: str | None = None
    separator: str | None = None


def proven_marks(sample: Sequence[str]) -> Counter[str]:
    """How many cells can be read only with a decimal point, and only with a decimal comma."""
    marks: Counter[str] = Counter()
    for cell in sample:
        point, comma = (bool(each.fullmatch(cell)) for each in (cells.WITH_POINT, cells.WITH_COMMA))
        if point != comma:
            marks["." if point else ","] += 1
    return marks


def decimal_mark(
    column: Column,
    sample: list[str],
    chunks: Iterable[arrow.Array],
    given: str | None,
    context: Context,
) -> tuple[str, bool, tuple[str, ...]]:
    """The mark, whether some cells use the other one, and a notice if it is in doubt."""
    marks, example = proven_marks(sample), ""
    for chunk in () if given or marks else chunks:  # one cell far down may settle it
        numbers = {mark: _matching(chunk, cells.number_pattern(mark)) for mark in _OTHER}
        marks = +Counter({m: int((numbers[m] & ~numbers[_OTHER[m]]).sum()) for m in _OTHER})
        if marks:
            break
        if not example and (doubtful := _matching(chunk, EITHER_WAY.pattern)).any():
            example = chunk[int(doubtful.argmax())].as_py()
    if given:
        return DECIMAL_MARKS[given], False, ()
    if marks:
        mixed = len(marks) > 1
        notice = f"{column.mention} has both decimal points and decimal commas; both were read."
        return marks.most_common(1)[0][0], mixed, (notice,) * mixed
    if not example:
        return ".", False, ()
    written = "," if "," in example else "."
    mark = context.mark or ("." if context.separator == "," else written)
    plain_point = mark == "." and context.separator not in (*_CONTINENTAL, "\t")
    if mark == written and (context.mark or plain_point):
        return mark, False, ()
    role = "the decimal mark" if mark == written else "a thousands separator"
    notice = (
        f"{quoted(example)} in {column.mention} is ambiguous: its {_NAMES[written]} was read as "
        f"{role}. If that is wrong, use --decimal {_NAMES[_OTHER[mark]]}."
    )
    return mark, False, (notice,)


def context_of(samples: Sequence[list[str]], separator: str | None) -> Context:
    marks = {mark for sample in samples for mark in proven_marks(sample[:40])}
    if not marks:  # 950 beside 1.250, in one column, tells about the others too
        marks = {
            _OTHER[written]
            for sample in samples
            for written in _OTHER
            if (written == "," or separator in _CONTINENTAL)
            and any(re.fullmatch(r"[-+]?\d{3}", cell) for cell in sample)
            and any(written in cell and EITHER_WAY.fullmatch(cell) for cell in sample)
        }
    return Context(marks.pop() if len(marks) == 1 else None, separator)


def _matching(chunk: arrow.Array, pattern: str) -> Mask:
    return arrow.flags(pc.match_substring_regex(chunk, f"^{pattern}$"))
