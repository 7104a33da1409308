"""Finds a start and an increment, or a sample rate, among a file's settings."""

import math
import re
from collections.abc import Iterable

from explorer.readers.table import Timebase

_SAMPLE = r"sampl(?:e|ing)[ _]?"
_STEP = (
    rf"(?:[xt]|time|horizontal)?[ _]?inc(?:r|rement)?|delta[ _]?[xt]|d[xt]|[xt][ _]?(?:step|delta)|"
    rf"(?:{_SAMPLE}|time[ _]?|log(?:ging)? )(?:interval|period|step)|interval"
)
_RATE = rf"{_SAMPLE}(?:rate|freq(?:uency)?)|fs|samples per second"
_START = r"(?:[xt][ _]?)?start(?:[ _]?time)?|[xt]0|[xt][ _]?(?:origin|zero|offset)|first[ _]?x"
_SECONDS = {"s": 1, "sec": 1, "second": 1, "ms": 1e3, "msec": 1e3, "millisecond": 1e3}
_SECONDS |= {"us": 1e6, "µs": 1e6, "μs": 1e6, "microsecond": 1e6, "ns": 1e9, "ps": 1e12}
_LONG_UNITS = {"min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600, "day": 86400}
_HERTZ = re.compile(r"([kKMG]?)(?i:hz|sa?/s|sps|samples/s(?:ec(?:ond)?)?)?")
_PREFIXES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}


def find_timebase(lines: Iterable[str]) -> Timebase | None:
    """`lines` hold settings, with tabs between their cells."""
    text = "\n".join(line[:500] for line in lines)
    if step := _setting(_STEP, text):
        key, size, unit = step
        size, per = _in_seconds(size, unit) or (size, 1.0)
        timed = _in_seconds(1, unit) or (not unit and re.search(r"(?i)sampl|time|^t|[d_ ]t$", key))
        timed = timed or (not unit and re.search(r"(?i)(?:dimension|axis)\W+time", text))
        unit = "s" if timed else unit
    elif (rate := _setting(_RATE, text)) and (hertz := _HERTZ.fullmatch(rate[2])):
        size, per, unit = 1.0, rate[1] * _PREFIXES[hertz[1]], "s"
    else:
        return None
    start = 0.0
    if given := _setting(_START, text):
        start, divisor = _in_seconds(*given[1:]) or (given[1], 1.0)
        start /= divisor
    usable = per > 0 and 0 < abs(size / per) < math.inf and math.isfinite(start)
    return Timebase(start, size, per, unit) if usable else None


def _setting(keys: str, text: str) -> tuple[str, float, str] | None:
    """The key, number and unit of a setting that begins a cell."""
    found = re.search(
        rf"(?im)(?:^|[\t,;|])[#%/* ]{{0,8}}({keys}) ?(?:[(\[]([^\s()\[\]]{{1,12}})[)\]])?"
        r"[ \t:=,;\"]+([-+]?(?:\d+(?:[.,]\d+)*+|\.\d+)(?:e[-+]?\d+)?)(?![-/:\d])"
        r"(?:( ?|\t)([^\W\d][\w/]*))?",
        text,
    )
    if not found:
        return None
    key, bracketed, number, space, after = found.groups("")
    if space == "\t" and not (_in_seconds(1, after) or _HERTZ.fullmatch(after)):
        after = ""  # the next cell is another setting's
    grouped = keys == _RATE and re.fullmatch(r"[1-9]\d{0,2}(?:,\d\d0)+", number)
    try:
        return key, float(number.replace(",", "" if grouped else ".")), after or bracketed
    except ValueError:
        return None


def _in_seconds(value: float, unit: str) -> tuple[float, float] | None:
    """As a numerator and a denominator, each exact."""
    unit = unit.lower() if len(unit) < 3 else unit.lower().removesuffix("s")
    if unit in _LONG_UNITS:
        return value * _LONG_UNITS[unit], 1.0
    return (value, _SECONDS[unit]) if unit in _SECONDS else None
