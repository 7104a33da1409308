"""From a vendor's table or a formula to the samples that a lookup must cover."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.limits import LARGEST, MAX_FORMULA_SAMPLES
from explorer.readers.phrases import counted, shortened, spelled
from explorer.readers.signals.formulas import formula_values
from explorer.readers.signals.ordering import is_increasing
from explorer.readers.signals.reading import Reading
from explorer.readers.signals.weights import Place, place_by_x
from explorer.readers.table import Floats
from sample_signals import Signal

# The "Reading (counts) =" that may name a formula's result.
_NAMING = re.compile(r"\s*([^=<>!()]+?)\s*(?:\(([^=()]*)\)\s*)?=(?!=)(.*)", re.S)
_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_ON_THE_END = Fraction(1, 10**9)
_MOST_CARRIED_VALUES = 5 * MAX_FORMULA_SAMPLES


@dataclass(frozen=True)
class Preparation:
    """False if it changes nothing. A refusal is a `ReadError` whose `option` is the field."""

    x_formula: str = ""
    y_formula: str = ""
    resample: float | None = None
    log_samples: bool = False

    def __post_init__(self) -> None:
        if self.resample is not None and not 0 < self.resample <= LARGEST:
            raise ReadError(f"--resample is {self.resample:g}: give a step above 0.", "resample")
        if self.resample is not None and self.log_samples:
            raise ReadError(
                "--resample spaces the samples evenly and --log-samples does not: choose one.",
                "log_samples",
            )

    def __bool__(self) -> bool:
        return self != Preparation()


@np.errstate(all="ignore")
def prepare(
    signal: Signal,
    preparation: Preparation,
    *,
    formula: str | None = None,
    reading: Reading | None = None,
    columns: Mapping[str, Floats] | None = None,
) -> Signal:
    """The formulas on x and y, then the resampling. Weights follow their samples.

    Pass the `formula` or the `reading` that made the signal. A formula is evaluated anew where
    that beats interpolating it. A reading lets refusals name rows, and formulas name columns;
    without one they may name `columns`.
    """
    step = preparation.resample
    if preparation.log_samples:
        signal = _log_spaced(signal, formula)
    elif formula is not None and step is not None and not preparation.x_formula:
        signal = _sampled(signal, formula, _multiples(signal.x, step), f"every {spelled(step)}")
        step = None
    if preparation.x_formula or preparation.y_formula:
        signal = _transformed(signal, preparation, reading, reading.columns if reading else columns)
    return signal if step is None else _resampled(signal, step)


def carried_columns(
    signal: Signal, preparation: Preparation, columns: Mapping[str, Floats], count: int
) -> Mapping[str, Floats]:
    """The columns of `signal` at its `count` prepared samples: they follow them as weights do."""
    if not columns or not (preparation.x_formula or preparation.resample):
        return columns
    if count * len(columns) > _MOST_CARRIED_VALUES:
        return {}
    rows = np.arange(1.0, len(signal) + 1)
    places = prepare(replace(signal, weights=rows), preparation, columns=columns).weights
    assert places is not None
    return {name: np.interp(places, rows, values) for name, values in columns.items()}


def skipped_codes_notice(signal: Signal) -> str | None:
    """For an integer table, which is looked up at whole x that no sample may stand on."""
    x = np.asarray(signal.x)
    if x.dtype.kind not in "iuf" or (x % 1).any():
        return None
    codes = int(x[-1]) - int(x[0]) + 1
    if codes == len(x):
        return None
    return (
        f"The samples are {len(x):,} of the {codes:,} whole x from {int(x[0])} to {int(x[-1])}, "
        "and the error is bounded only at those. --resample 1 covers every input code."
    )


def _recorded(signal: Signal, line: str, **changes: Any) -> Signal:
    return replace(signal, preparation=(*signal.preparation, line), **changes)


def _log_spaced(signal: Signal, formula: str | None) -> Signal:
    if formula is None:
        raise ReadError("--log-samples applies only to a formula: leave it out.", "log_samples")
    start, stop = signal.x[[0, -1]]
    if start <= 0 <= stop:
        raise ReadError(
            f"--log-samples needs a range on one side of 0, not {start:g} to {stop:g}.",
            "log_samples",
        )
    x = np.geomspace(start, stop, len(signal))
    if not is_increasing(x):
        raise ReadError(f"The range is too narrow for {len(x):,} different x.", "log_samples")
    return _sampled(signal, formula, x, "in geometric steps")


def _sampled(signal: Signal, formula: str, x: Floats, spacing: str) -> Signal:
    blank = replace(signal, x=x, y=np.zeros(len(x)))
    y = _finite(formula_values(formula, blank), "The formula", place_by_x(blank), None)
    return _recorded(blank, f"The formula is sampled {spacing}.", y=y)


def _transformed(
    signal: Signal,
    preparation: Preparation,
    reading: Reading | None,
    columns: Mapping[str, Floats] | None,
) -> Signal:
    def in_row(index: int) -> str:
        old = f"x = {spelled(signal.x[index])}, y = {spelled(signal.y[index])}"
        return f"at {old}" if reading is None else f"in row {reading.row_of(index)} ({old})"

    result = signal
    for axis, text in (("x", preparation.x_formula), ("y", preparation.y_formula)):
        if text:
            result = _replaced(result, axis, text, signal, columns, in_row)
    if not preparation.x_formula or _rises(result.x, in_row):
        return result
    weights = None if result.weights is None else result.weights[::-1].copy()
    return replace(result, x=result.x[::-1].copy(), y=result.y[::-1].copy(), weights=weights)


def _replaced(
    signal: Signal,
    axis: str,
    text: str,
    old: Signal,
    columns: Mapping[str, Floats] | None,
    place: Place,
) -> Signal:
    named = _NAMING.fullmatch(text)
    name, unit, formula = named.groups("") if named else (axis, "", text)
    flag, option = f"--{axis}-formula", f"{axis}_formula"
    try:
        values = formula_values(formula, old, columns)
    except ReadError as refusal:
        raise ReadError(f"{flag}: {refusal}", option) from None
    formula = " ".join(formula.split())
    line = f"{axis} = {formula}, where x was {old.x_label} and y was {old.y_label}."
    if name == axis and not unit:
        swapped = {"x": (old.x_name, old.x_unit), "y": (old.y_name, old.y_unit)}
        name, unit = swapped.get(formula.lower(), (formula, ""))
    changes = {
        axis: _finite(values, flag, place, option),
        f"{axis}_name": shortened(name),
        f"{axis}_unit": shortened(unit),
    }
    # What suited the old numbers says nothing of the new.
    outdated = ("view",) if axis == "x" else ("delta", "y_step")
    return _recorded(signal, line, settings={}, **changes, **dict.fromkeys(outdated))


def _finite(values: Floats, subject: str, place: Place, option: str | None) -> Floats:
    if len(bad := np.flatnonzero(~(np.abs(values) <= LARGEST))):
        cause = "has no real value" if np.isnan(values[bad[0]]) else "is infinite or too large"
        raise ReadError(
            f"{subject} {cause} {place(int(bad[0]))}, one of {counted(len(bad), 'such sample')} "
            f"among {len(values):,}: change it, or leave them out.",
            option,
        )
    return values


def _rises(x: Floats, place: Place) -> bool:
    """True if x always rises, and false if it always falls."""
    directions = np.sign(np.diff(x))
    if len(turns := np.flatnonzero(directions * directions[:1] <= 0)):
        at = int(turns[0]) + 1
        fault = "folds x back on itself" if directions[at - 1] else "repeats an x"
        raise ReadError(
            f"--x-formula {fault} {place(at)}: it gives {spelled(x[at])} after "
            f"{spelled(x[at - 1])}. It must keep rising or keep falling.",
            "x_formula",
        )
    return bool((directions > 0).all())


def _resampled(signal: Signal, step: float) -> Signal:
    from scipy.interpolate import PchipInterpolator  # slow to import, and seldom needed

    if len(signal) < 2:
        raise ReadError("--resample needs two samples or more to draw a curve.", "resample")
    x = _multiples(signal.x, step)
    old, new = _from_first(signal.x, signal.x), _from_first(x, signal.x)
    # Slopes are squared on the way, so both axes are scaled, exactly, to about 1.
    old, new = (np.ldexp(each, -math.frexp(old[-1])[1]) for each in (old, np.clip(new, 0, old[-1])))
    if not is_increasing(old):
        raise ReadError("x spans too many decades for --resample.", "resample")
    y = np.asarray(signal.y, float)
    size = math.frexp(np.abs(y).max())[1]
    curve = np.ldexp(PchipInterpolator(old, np.ldexp(y, -size))(new), size)
    curve[new == old[-1]] = y[-1]  # the one row that SciPy reaches from the row before
    weights = None if signal.weights is None else np.interp(new, old, signal.weights)
    every = spelled(step) + (" s" if x.dtype.kind in "mM" else "")
    line = f"Resampled every {every}, on a PCHIP curve through {counted(len(signal), 'sample')}."
    return _recorded(signal, line, x=x, y=curve, weights=weights)


def _from_first(x: NDArray[Any], old: NDArray[Any]) -> Floats:
    """Subtracted before any rounding, which a timestamp would not survive."""
    if x.dtype.kind in "mM":
        times = x.astype(np.promote_types(x.dtype, f"{x.dtype.kind}8[s]"))
        return (times - old[0]) / np.timedelta64(1, "s")
    if x.dtype.kind in "iu" and old.dtype.kind in "iu":
        return (x.astype(np.uint64) - old[:1].astype(np.uint64)).astype(float)
    return x.astype(float) - float(old[0])


def _multiples(x: NDArray[Any], step: float) -> NDArray[Any]:
    """Every multiple of `step` in the range of x. On a time axis the step is in seconds."""
    exact = Fraction(repr(float(step)))
    if x.dtype.kind in "mM":
        for unit, ticks in _TICKS_PER_SECOND.items():
            tick = np.dtype(f"{x.dtype.kind}8[{unit}]")
            if (exact * ticks).denominator == 1 and np.can_cast(x.dtype, tick):
                ends = x[[0, -1]].astype(tick).astype(np.int64)
                return _whole_multiples(ends, exact * ticks, step).astype(tick)
        raise ReadError(f"--resample {step:g} is no whole number of nanoseconds.", "resample")
    if x.dtype.kind in "iu" and exact.denominator == 1:
        return _whole_multiples(x, exact, step)
    counts = _counts(x, exact, _ON_THE_END, step)
    factors = float(counts.start) + np.arange(len(counts))
    # Dividing last makes three steps of 0.1 the 0.3 that a person would type.
    short = exact.denominator < 2**53
    grid = factors * float(exact.numerator) / float(exact.denominator) if short else factors * step
    if not is_increasing(grid):
        raise ReadError(f"--resample {step:g} is finer than floats can hold x here.", "resample")
    return grid


def _whole_multiples(x: NDArray[Any], exact: Fraction, step: float) -> NDArray[Any]:
    counts, size = _counts(x, exact, Fraction(0), step), int(exact)
    wide = np.uint64 if x.dtype == np.uint64 else np.int64
    return np.fromiter(range(counts.start * size, counts.stop * size, size), wide, len(counts))


def _counts(x: NDArray[Any], exact: Fraction, slack: Fraction, step: float) -> range:
    start, stop = (Fraction(end) / exact for end in x[[0, -1]].tolist())
    first, last = math.ceil(start - slack), math.floor(stop + slack)
    if not 2 <= (count := last - first + 1) <= MAX_FORMULA_SAMPLES:
        many = f"more than {MAX_FORMULA_SAMPLES:,}" if count > 2 else "fewer than 2"
        raise ReadError(
            f"--resample {step:g} would give {many} samples: "
            f"give a {'larger' if count > 2 else 'smaller'} step.",
            "resample",
        )
    return range(first, last + 1)
