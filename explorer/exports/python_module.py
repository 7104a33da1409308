"""The fit as a Python function that needs only the standard library."""

import numpy as np

from algorithms import Fit
from algorithms.axis import Axis
from algorithms.result.columns import SECONDS_PER_TICK
from explorer.exports.description import commented, description, error_line, ticks
from explorer.exports.integer_table import steps
from sample_signals import Signal

# The docstring fills the first two lines, where Python would obey a "coding:" in a user's name.
_MODULE = '''\
"""A piecewise-linear approximation: call approximate(x)."""

{comment}

from bisect import bisect_right
{imports}
# Where each segment starts, {columns}.
_SEGMENTS = (
{segments}
)
{constants}
_BREAKS = [segment[0] for segment in _SEGMENTS[1:]]
{helpers}

def approximate(x):
    """The value at one x. The first and last segments extend outward."""
    x = {conversion}(x)
{body}
'''

_LINES = """\
    if x == _X_END:
        return _Y_END
    start, value, slope = _SEGMENTS[bisect_right(_BREAKS, x)]
    return value + slope * (x - start)"""

_ROUNDED = """\
    start, run, level, rise = _SEGMENTS[bisect_right(_BREAKS, x)]
    steps = level + (2 * rise * (x - start) + run) // (2 * run)  # to nearest, halves upward
    return min(max(steps * _Y_STEP, _LOW), _HIGH)"""

_OFFSET_IMPORTS = "from fractions import Fraction\nfrom numbers import Integral\n"
_OFFSET = '''_ORIGIN = {origin}


def _offset(x):
    """The table counts from _ORIGIN. Subtracting before any rounding keeps every digit."""
{conversion}\
    if not isinstance(x, Fraction):
        x = int(x) if isinstance(x, Integral) else Fraction(float(x))
    return float(x - _ORIGIN)
'''

_TIME_IMPORTS = """\
from datetime import datetime, timedelta, timezone
from fractions import Fraction
from numbers import Integral, Real
from re import search
"""
_TIME_CONVERSION = "    x = x if isinstance(x, Real) else _ticks(str(x))\n"
_TICKS = '''

def _ticks(text):
    """An ISO 8601 time as {ticks}. With no zone it is taken as it stands."""
    if len(text) < 8:  # a year or a month alone
        text += "-01-01"[len(text) - 4 :]
    decimals = search(r"[.][0-9]+|$", text).group()  # datetime would drop nanoseconds
    time = datetime.fromisoformat(text.replace(decimals, "").replace("Z", "+00:00"))
    epoch = datetime(1970, 1, 1, tzinfo=timezone.utc if time.tzinfo else None)
    seconds = (time - epoch) // timedelta(seconds=1) + Fraction(decimals or 0)
    return seconds / {tick!r}
'''

_DURATION_IMPORTS = "from datetime import timedelta\n" + _OFFSET_IMPORTS
_DURATION_CONVERSION = "    x = _ticks(x)\n"
_DURATION_TICKS = '''

def _ticks(span):
    """A duration of Python, NumPy or pandas as {ticks}."""
    span = span.to_timedelta64() if hasattr(span, "to_timedelta64") else span
    if isinstance(span, timedelta):
        return Fraction(span // timedelta(microseconds=1), 10**6) / {tick!r}
    if type(span).__name__ == "timedelta64":
        one = type(span)(1, "{unit}")
        return int(span // one) + Fraction(float(span % one / one))
    return span
'''
_DATES = "a datetime, a date, ISO 8601 text,", _TIME_IMPORTS, _TIME_CONVERSION, _TICKS
_DURATIONS = "a timedelta", _DURATION_IMPORTS, _DURATION_CONVERSION, _DURATION_TICKS


def python_module(fit: Fit, signal: Signal) -> str:
    comment = [*description(fit, signal), error_line(fit(signal.x), signal)]
    origin, unit = fit.axis.origin, fit.axis.time_unit
    imports = helpers = ""
    if unit is not None:
        takes, imports, conversion, reader = _DURATIONS if fit.axis.durations else _DATES
        comment.append(f"Pass {takes} or {ticks(fit.axis)}.")
        helpers = _OFFSET.format(origin=origin, conversion=conversion)
        helpers += reader.format(ticks=ticks(fit.axis), tick=SECONDS_PER_TICK[unit], unit=unit)
    elif origin:
        imports, helpers = _OFFSET_IMPORTS, _OFFSET.format(origin=origin, conversion="")
    return _MODULE.format(
        comment=commented("#", comment),
        imports=imports,
        helpers=helpers,
        conversion="float" if fit.axis == Axis() else "_offset",
        **(_rounded(fit) if fit.constraints.round_output else _lines(fit)),
    )


def _lines(fit: Fit) -> dict[str, str]:
    return {
        "columns": "its value there, and its slope",
        "segments": _rows(fit.x_starts, fit.y_starts, fit.slopes),
        "constants": f"_X_END, _Y_END = {fit.x_end!r}, {fit.y_end!r}",
        "body": _LINES,
    }


def _rounded(fit: Fit) -> dict[str, str]:
    levels, runs = np.array(steps(fit)), np.maximum(np.diff(fit.x_starts, append=fit.x_end), 1)
    low, high = (
        repr(end) if np.isfinite(end) else f'float("{end}")' for end in fit.constraints.bounds
    )
    return {
        "columns": "its width, and in steps of y its value there and its rise",
        "segments": _rows(fit.x_starts, runs, levels[:-1], np.diff(levels)),
        "constants": f"_Y_STEP, _LOW, _HIGH = {fit.y_step!r}, {low}, {high}",
        "body": _ROUNDED,
    }


def _rows(*columns: np.ndarray) -> str:
    return "\n".join(
        f"    {row!r}," for row in zip(*(each.tolist() for each in columns), strict=True)
    )
