"""An integer fit as whole numbers, and what the C and the Verilog compute from them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.axis import Axis, as_array
from explorer.exports.description import error_name, quoted, ticks, unweighted, worst
from sample_signals import Signal


@dataclass(frozen=True)
class IntegerTable:
    """Knots as Python integers, with y in steps. Fixed knots may reach past the samples."""

    x: list[int]
    y: list[int]
    first_sample: int
    last_sample: int

    @classmethod
    def of(cls, fit: Fit, signal: Signal) -> "IntegerTable":
        x = whole_x(signal)
        # Beyond 2**53 an offset is rounded, so a knot on a sample takes that sample's own x.
        beside = np.append(fit.starts, len(x) - 1)
        knots = np.append(fit.x_starts, fit.x_end)
        if (knots % 1).any():
            raise ValueError("Integer code needs knots at whole x: give --knots whole numbers.")
        on_sample = fit.axis.offsets(x[beside]) == knots
        rows = zip(on_sample, x[beside].tolist(), knots.tolist(), strict=True)
        knot_x = [own if on else fit.axis.origin + int(knot) for on, own, knot in rows]
        return cls(knot_x, steps(fit), int(x[0]), int(x[-1]))

    @property
    def runs(self) -> list[int]:
        return [after - before for before, after in pairwise(self.x)]

    @property
    def rises(self) -> list[int]:
        return [after - before for before, after in pairwise(self.y)]

    @property
    def shift(self) -> int | None:
        """s, if the knots are all 2**s apart."""
        run, *others = set(self.runs)
        return run.bit_length() - 1 if run.bit_count() == 1 and not others else None

    @property
    def largest_intermediate(self) -> int:
        pairs = zip(self.rises, self.runs, strict=True)
        return max(max(abs(rise), run, abs(rise) * (run - 1) + run // 2) for rise, run in pairs)

    def lookup(self, x: NDArray[Any]) -> NDArray[Any]:
        """What the code returns for integers inside the table's range."""
        small = self.largest_intermediate < 2**61 and max(map(abs, self.x + self.y)) < 2**62
        exact = np.int64 if small else object
        knot_x, knot_y, x = np.array(self.x, exact), np.array(self.y, exact), x.astype(exact)
        low = np.searchsorted(knot_x[1:-1], x, side="right")
        runs = np.maximum(np.diff(knot_x), 1)[low]
        return knot_y[low] + (np.diff(knot_y)[low] * (x - knot_x[low]) + runs // 2) // runs


def steps(fit: Fit) -> list[int]:
    return [round(y / (fit.y_step or 1.0)) for y in [*fit.y_starts.tolist(), fit.y_end]]


def lookup_values(fit: Fit, signal: Signal) -> Floats:
    """The code's result at each sample, times `y_step`."""
    codes = IntegerTable.of(fit, signal).lookup(whole_x(signal))
    return codes.astype(float) * (fit.y_step or 1.0)


def whole_x(signal: Signal) -> NDArray[Any]:
    """The samples' x as integers, or a `ValueError` that says why integer code cannot take them."""
    x = as_array(signal.x)
    if x.dtype.kind == "O":
        x = np.array(x.tolist(), float)
    if x.dtype.kind in "mM":
        return x.astype(Axis.of(x).tick).astype(np.int64)
    if x.dtype.kind in "iu":
        return x
    bad = (x % 1 != 0) | (np.abs(x) >= 2.0**63)
    if bad.any():
        raise ValueError(
            f"The code of an integer table needs integer x (of at most 64 bits), but "
            f"{quoted(signal.x_label)} holds {float(x[bad.argmax()])!r}. Give x in whole units, "
            "such as converter counts: --x-formula converts it, and --resample 1 samples every "
            "count. Or choose another kind, to get a C header in doubles."
        )
    return x.astype(np.int64)


def guarantee(fit: Fit, signal: Signal, subject: str) -> list[str]:
    """The comment that says what integer code returns, and how far off that is."""
    values = lookup_values(fit, signal)
    unit = f" {quoted(signal.y_unit)}" if signal.y_unit else ""
    lines = [
        "",
        f"{subject} y in steps of {fit.y_step!r}{unit}, rounded to nearest",
        "(halves upward). Outside the samples' range it gives the nearer end's y.",
        *([f"x counts {ticks(fit.axis)}."] if fit.axis.time_unit else []),
        "",
        "On the samples, in the unit of y:",
        f"Worst error of this code, rounding included: {worst(values, unweighted(signal))!r}",
    ]
    if signal.weights is not None:
        error = worst(values, signal)
        lines.append(f"Worst weighted error of this code, rounding included: {error!r}")
    if not fit.constraints.round_output:
        lines.append(f"{error_name(signal).capitalize()} before that rounding: {fit.error!r}")
    return lines
