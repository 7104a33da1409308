"""A fit without jumps as a SPICE voltage source, in seconds from the first sample and in volts."""

import unicodedata
from fractions import Fraction

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.measuring import GUARD
from algorithms.result.columns import SECONDS_PER_TICK
from explorer.exports.c_syntax import DEFAULT_PREFIX, check_prefix
from explorer.exports.description import commented, description, error_line, knots, sample_range
from sample_signals import Signal

_NEGLIGIBLE = 1e-12
_THOUSANDTHS = {"m": 1, "milli": 1, "u": 2, "μ": 2, "micro": 2, "n": 3, "nano": 3, "p": 4, "k": -1}


def _prefixed(*names: str) -> dict[str, Fraction]:
    return {
        prefix + name: Fraction(1, 1000) ** power
        for prefix, power in {"": 0, **_THOUSANDTHS}.items()
        for name in names
    }


_VOLTS = _prefixed("V", "volt", "volts")
_SECONDS = {
    **_prefixed("s", "sec", "second", "seconds"),
    **dict.fromkeys(("min", "minute", "minutes"), Fraction(60)),
    **dict.fromkeys(("h", "hour", "hours"), Fraction(3600)),
}


def spice_source(fit: Fit, signal: Signal, name: str = DEFAULT_PREFIX) -> str:
    times, volts = _points(fit, signal)
    comment = [*description(fit, signal), error_line(spice_values(fit, signal), signal), ""]
    comment += [
        f"Time counts from the first sample; one unit of x is {float(_tick(fit, signal)):g} s.",
        f"One unit of y is {float(_size(signal.y_unit, _VOLTS)):g} V.",
    ]
    rows = "".join(f"+ {t!r} {v!r}\n" for t, v in zip(times.tolist(), volts.tolist(), strict=True))
    return f"{commented('*', comment)}\nV{check_prefix(name)} out 0 PWL(\n{rows}+ )\n"


def spice_values(fit: Fit, signal: Signal) -> Floats:
    """The source at each sample's time, in the unit of y.

    A weight can magnify a simulator's rounding. There it is the worse of that in floats and the
    exact value.
    """
    at, (times, volts) = _seconds(fit.axis.offsets(signal.x), fit, signal), _points(fit, signal)
    per_volt = 1 / _size(signal.y_unit, _VOLTS)
    values = _scaled(np.interp(at, times, volts), per_volt)
    if signal.weights is None:
        return values
    y, before = np.asarray(signal.y, float), np.searchsorted(times[1:-1], at, side="right")
    lost = GUARD * np.abs(values - _scaled(volts, per_volt)[before])
    for row in np.flatnonzero(lost > _NEGLIGIBLE * np.maximum(np.abs(y), np.abs(y - values))):
        (t0, t1), (v0, v1) = (map(Fraction, each[before[row] :][:2]) for each in (times, volts))
        exact = float(per_volt * (v0 + (v1 - v0) * (Fraction(at[row]) - t0) / (t1 - t0)))
        values[row] = max(values[row], exact, key=lambda value: abs(y[row] - value))
    return values


def _points(fit: Fit, signal: Signal) -> tuple[Floats, Floats]:
    x, y = knots(fit)
    first, _ = sample_range(fit, signal)
    # Time starts at 0, even where a given knot lies before it.
    x, y = np.append(first, x[x > first]), np.append(np.interp(first, x, y), y[x > first])
    times = _seconds(x, fit, signal)
    if (np.diff(times) <= 0).any():
        raise ValueError(
            "Counted from the first sample, two knots fall on one time: fit less of x."
        )
    return times, _scaled(y, _size(signal.y_unit, _VOLTS))


def _seconds(offsets: Floats, fit: Fit, signal: Signal) -> Floats:
    return _scaled(offsets - sample_range(fit, signal)[0], _tick(fit, signal))


def _tick(fit: Fit, signal: Signal) -> Fraction:
    unit = fit.axis.time_unit
    return SECONDS_PER_TICK[unit] if unit else _size(signal.x_unit, _SECONDS)


def _size(unit: str, known: dict[str, Fraction]) -> Fraction:
    """Any other unit is written as it stands. Only a word may be in any case: MV is not mV."""
    unit = unicodedata.normalize("NFKC", unit)
    return known.get(unit.lower() if len(unit) > 2 else unit, Fraction(1))


def _scaled(values: Floats, factor: Fraction) -> Floats:
    return values * float(factor.numerator) / float(factor.denominator)
