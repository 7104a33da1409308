"""Tells a unit from a name."""

import re

from explorer.readers.phrases import shortened
from explorer.readers.table import Heading

_SYMBOL = (
    r"(?:[fpnuµμmcdhkKMG]?(?:s|m|g|V|A|W|Wh|Ah|VA|var|Hz|Pa|bar|N|Nm|J|eV|F|H|S|Sa|K|L|l|Ω|Ω|"
    r"[Oo]hms?|mol|rad|B|Vpp|Vrms|V?[AD]C)|[munµμ]T|[°º]\s?[CFK]?|℃|℉|C|%|‰|h|d|[$€£¥])"
)
_WORD = (
    r"(?i:(?:milli|micro|nano|kilo|[mun])?(?:sec(?:ond)?|volt|amp(?:ere)?|watt|met(?:er|re)|gram)s?|"
    r"min(?:ute)?s?|h(?:ou)?rs?|days?|deg(?:ree)?s?[ _]?[cfk]?|celsius|fahrenheit|kelvin|hertz|"
    r"db[a-zµ]{0,2}|pp[mb]|rpm|bpm|psi[ag]?|torr|atm|mmhg|lux|lx|lbf?s?|ft|in|mph|kph|counts?|"
    r"lsb|percent|%\s?rh|a\.?u\.?|units?|eur|usd|gbp)"
)
_FACTOR = rf"(?:{_SYMBOL}|{_WORD})(?:\^?-?[1-4]|[²³]|⁻[¹²³])?"
UNIT = re.compile(rf"(?:1/)?{_FACTOR}(?:[/·*]{_FACTOR}){{0,3}}")
_BRACKETED = re.compile(r"(.*?)\s*[(\[（]([^()\[\]（）]*)[)\]）]")
_AFTER_MARK = re.compile(r"(.+?)(?:\s?/\s?|, | in )(.+)")
_DATE_PATTERN = re.compile(r"[ymdhs]{2,4}(?:[-/.: ][ymdhsf]{1,4})+", re.IGNORECASE)
_PLACEHOLDER = re.compile(rf"-+|sequence|ts|rn|utc|{_DATE_PATTERN.pattern}", re.IGNORECASE)


def is_unit_cell(cell: str) -> bool:
    """Whether a cell belongs in a row of units, where a dash or a date pattern can stand too."""
    bracketed = _BRACKETED.fullmatch(cell)
    return bool(
        (bracketed and not bracketed[1]) or UNIT.fullmatch(cell) or _PLACEHOLDER.fullmatch(cell)
    )


def heading(name: str, unit: str = "") -> Heading:
    """From a header cell such as "Time (s)", and the cell of a units row below it."""
    name, unit = shortened(name, 120), shortened(unit)
    spellings = tuple(filter(None, (name, unit)))
    unit = unit.strip("()[]（）")
    if unit:
        return Heading(
            name=name or ("Time" if _DATE_PATTERN.fullmatch(unit) else unit),
            unit="" if _PLACEHOLDER.fullmatch(unit) else unit,
            spellings=spellings,
        )
    bracketed, marked = _BRACKETED.fullmatch(name), _AFTER_MARK.fullmatch(name)
    # V(out) is a name; so is m/s.
    if (
        bracketed
        and bracketed[1]
        and (UNIT.fullmatch(bracketed[2]) or re.search(r" \(\S+\)$|\]$", name))
    ):
        name, unit = bracketed.groups()
    elif marked and UNIT.fullmatch(marked[2]) and not UNIT.fullmatch(name):
        name, unit = marked.groups()
    return Heading(name=name, unit=unit, spellings=spellings)
