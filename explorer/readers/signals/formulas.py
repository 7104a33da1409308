"""Signals and weights from formulas."""

import math
from collections.abc import Mapping

import numpy as np

from explorer.readers import limits
from explorer.readers.errors import ReadError
from explorer.readers.limits import LARGEST
from explorer.readers.phrases import counted, shortened, spelled
from explorer.readers.signals.expressions import Expression, name_in_formula, parse, vocabulary
from explorer.readers.signals.ordering import is_increasing
from explorer.readers.signals.weights import checked, place_by_x
from explorer.readers.table import Floats
from explorer.readers.tables.units import heading
from sample_signals import Signal

FORMULA_HELP = f"A formula may use {vocabulary(('x',))}. Weights may use y too."
_BLOCK = 1 << 16


@np.errstate(all="ignore")
def formula_signal(formula: str, start: float, stop: float, samples: int = 1001) -> Signal:
    """y = `formula` at evenly spaced x from `start` to `stop`, both included."""
    expression = parse(formula, ("x",))
    x = _grid(start, stop, samples)
    y = _evaluated(expression, {"x": x})
    if len(bad := np.flatnonzero(~(np.abs(y) <= LARGEST))):
        cause = "has no real value" if np.isnan(y[bad[0]]) else "is infinite or too large"
        raise ReadError(
            f"The formula {cause} at x = {spelled(x[bad[0]])} "
            f"({counted(len(bad), 'sample')} of {len(x):,}): change it or its range."
        )
    return Signal(x=x, y=y, title=shortened(formula, 120), generated=True)


@np.errstate(all="ignore")
def formula_weights(
    formula: str, signal: Signal, columns: Mapping[str, Floats] | None = None
) -> Floats:
    """`formula_values`, each of which must be above 0."""
    return checked(formula_values(formula, signal, columns), place_by_x(signal))


def formula_values(
    formula: str, signal: Signal, columns: Mapping[str, Floats] | None = None
) -> Floats:
    """A formula of x and y at each sample. Where x is a time, it counts seconds from the first.

    It may name `columns` too, which are by header and have a value for each sample.
    """
    variables = _x_and_y(signal.x, signal.y)
    for header, values in (columns or {}).items():
        for spelling in (heading(header).name, header):
            variables.setdefault(name_in_formula(spelling), values)
            variables.setdefault(name_in_formula(spelling, in_quotes=True), values)
    expression = parse(formula, tuple(variables))
    return _evaluated(expression, variables)


def _x_and_y(x: np.ndarray, y: np.ndarray) -> dict[str, Floats]:
    if x.dtype.kind == "M":
        times = x.astype(np.promote_types(x.dtype, "M8[D]"))  # months differ in length
        x = (times - times[0]) / np.timedelta64(1, "s")
    return {"x": np.asarray(x, np.float64), "y": np.asarray(y, np.float64)}


def _grid(start: float, stop: float, samples: int) -> Floats:
    if not -LARGEST <= start < stop <= LARGEST:
        raise ReadError(
            f"The range is {start:g} to {stop:g}: give two finite numbers, the lower first."
        )
    most = limits.MAX_FORMULA_SAMPLES
    if not 2 <= samples <= most or samples != math.floor(samples):
        raise ReadError(
            f"The number of samples is {samples}: give a whole number from 2 to {most:,}."
        )
    # Dividing last keeps whole numbers, and the 0 of a symmetric range, exact.
    steps = np.arange(samples, dtype=np.float64)
    x = (start * steps[::-1] + stop * steps) / (samples - 1)
    x[0], x[-1] = start, stop
    if not is_increasing(x):
        raise ReadError(f"The range is too narrow for {samples:,} different x: widen it.")
    return x


def _evaluated(expression: Expression, variables: Mapping[str, Floats]) -> Floats:
    """In blocks, so that a long formula needs no more memory than a short one."""
    result = np.empty(len(variables["x"]))
    for at in range(0, len(result), _BLOCK):
        block = slice(at, at + _BLOCK)
        result[block] = expression({name: values[block] for name, values in variables.items()})
    return result
