"""What one cell looks like. The patterns suit both Python and Arrow's RE2."""

import math
import re
import unicodedata
from functools import lru_cache

from explorer.readers.tables.grid.time_patterns import pattern_of
from explorer.readers.tables.units import UNIT

BLANK, GAP, TEXT, NUMBER, TIME, MEASURE = "blank", "gap", "text", "number", "time", "measure"
NO_VALUE = (BLANK, GAP, TEXT)
PLAIN_VALUE = (NUMBER, TIME, MEASURE)
LONGEST_VALUE = 80

GAP_PATTERN = (
    r"(?i)^(?:[-+]?(?:nan|inf|infinity|∞)|n\.?/?a\.?|n\.?d\.?|nat|null|none|nil|missing|"
    r"unavailable|unknown|undefined|<na>|#[a-z/0]{2,12}[!?]|#n/?[av]|#nv|#+|[-–—?*.]+)$"
)
COMMENT = re.compile(r"(?:#+|%+|//|!|\*+)\s*")
_GAP = re.compile(GAP_PATTERN)
_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_LABELLED = re.compile(r"([^\W\d][\w ()/°%.]*?\s*[:=]\s*)(.*)")
_AFFIXED = re.compile(r"([$€£¥]\s?)?([-+]?[\d.,][\d.,' ]*?(?:[eE][-+]?\d+)?)(\s?[^\d\s.,].*)?")
_SIGN_BEFORE_CURRENCY = re.compile("^-([$€£¥])")
DEBT = r"^(?:\(([$€£¥]?\d[\d.,]*)\)|(\d[\d.,]*)-)$"
"""Accountants write -5 as (5) or 5-."""
_DEBT = re.compile(DEBT)
_SIMPLE_NUMBER = re.compile(r"[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_AS_PYTHON = str.maketrans(",dD", ".ee")
_SHAPES = str.maketrans("23456789", "11111111")


def number_pattern(mark: str) -> str:
    """Numbers with this decimal mark, and the other mark, a space or ' between thousands."""
    other = "," if mark == "." else "."
    groups = rf"|[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+"
    if mark == ".":
        groups += r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # India groups by two above a thousand
    whole = rf"(?:\d+{groups})"
    return rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}"


WITH_POINT, WITH_COMMA = (re.compile(number_pattern(mark), re.ASCII) for mark in ".,")
HEXADECIMAL = r"0[xX][0-9a-fA-F]{1,15}"


def plain(cell: str) -> str:
    """With full-width digits, no-break spaces and typographic signs as their ASCII."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    cell = _DEBT.sub(r"-\1\2", cell)
    return _SIGN_BEFORE_CURRENCY.sub(r"\1-", cell) if cell.startswith("-") else cell


def is_number(cell: str) -> bool:
    return bool(WITH_POINT.fullmatch(cell) or WITH_COMMA.fullmatch(cell))


def value_of(cell: str) -> float:
    """A quick reading for judging layouts, with either decimal mark; NaN for what is no number."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        text = plain(cell)
        if re.fullmatch(HEXADECIMAL, text):
            return int(text, 16)
        if not is_number(text):
            return math.nan
        mark = "." if WITH_POINT.fullmatch(text) else ","
        return float(re.sub(rf"[^-+\d{mark}eEdD]", "", text).translate(_AS_PYTHON))


def affixes(cell: str) -> tuple[str, str, str] | None:
    """What is before the number, the number, and what is after it, as in "temp: 21.5 °C"."""
    labelled = _LABELLED.fullmatch(cell)
    label, rest = labelled.groups() if labelled else ("", cell)
    found = _AFFIXED.fullmatch(rest)
    if not found or not is_number(found[2]) or (found[3] and not UNIT.fullmatch(found[3].strip())):
        return None
    return label + (found[1] or ""), found[2], found[3] or ""


def kind_of(cell: str) -> str:
    """One of the kinds above or, for a labelled number, its label with the colon."""
    if len(cell) > LONGEST_VALUE:
        return TEXT
    if _SIMPLE_NUMBER.fullmatch(cell):
        return NUMBER
    # The cells of a column differ mostly in their digits, so few shapes need to be worked out.
    return _kind_of_shape(cell.translate(_SHAPES))


@lru_cache(maxsize=4096)
def _kind_of_shape(shape: str) -> str:
    cell = plain(shape)
    if not cell:
        return BLANK
    if is_number(cell) or re.fullmatch(HEXADECIMAL, cell):
        return NUMBER
    if _GAP.match(cell):
        return GAP
    if pattern_of(cell):
        return TIME
    if parts := affixes(cell):
        return parts[0].strip() if re.search("[:=]", parts[0]) else MEASURE
    return TEXT


def is_comment(cell: str) -> bool:
    return bool(COMMENT.match(cell)) and (cell[1:] == "" or kind_of(cell) != GAP)
