"""The header of an integer fit: no floating point, no overflow, and its own measured error."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms import Fit
from algorithms.axis import Axis, as_array
from explorer.exports import c_syntax
from explorer.exports.c_syntax import SIGNED, UNSIGNED, IntegerType, integer_literal, narrowest
from explorer.exports.description import description, error_name, quoted, ticks
from sample_signals import Signal

_LOOKUP = """\
static inline {y_type} {name}_lookup({argument} x)
{{
    size_t low = 0, high = {upper}_SEGMENTS;
    {sum_type} from, to;
    {work} run, along;
    if (x <= {name}_x[low]) {{
        return {name}_y[low];
    }}
    if (x >= {name}_x[high]) {{
        return {name}_y[high];
    }}
{search}
    from = {name}_y[low];
    to = {name}_y[high];
    run = ({work})(({work}){name}_x[high] - ({work}){name}_x[low]);
    along = ({work})(({work})x - ({work}){name}_x[low]);
    /* Only sizes are divided, since C rounds a negative quotient the other way. */
    if (to >= from) {{
        const {work} rise = ({work})(to - from);
        return ({y_type})(from + ({sum_type}){rise});
    }} else {{
        const {work} fall = ({work})(from - to);
        return ({y_type})(from - ({sum_type}){fall});
    }}
}}"""

_QUOTIENT = "(({size} * along + {half}) / run)"
_LONG_QUOTIENT = "{name}_share({size}, along, run, {half})"
_LONG_DIVISION = """\
/* (size * along + half) / run, a bit at a time: the product would not fit in 64 bits. */
static inline uint64_t {name}_share(uint64_t size, uint64_t along, uint64_t run, uint64_t half)
{{
    uint64_t quotient = 0, rest = 0, bit;
    for (bit = (uint64_t)1 << 63; bit != 0; bit >>= 1) {{
        const uint64_t added = (size & bit) ? along : 0;
        quotient = 2 * quotient + (rest >= run - rest);
        rest = rest >= run - rest ? rest - (run - rest) : 2 * rest;
        quotient += rest >= run - added;
        rest = rest >= run - added ? rest - (run - added) : rest + added;
    }}
    return quotient + (rest >= run - half);
}}"""


@dataclass(frozen=True)
class IntegerTable:
    """Knots as Python integers, with y in steps."""

    x: list[int]
    y: list[int]

    @property
    def runs(self) -> list[int]:
        return [after - before for before, after in pairwise(self.x)]

    @property
    def rises(self) -> list[int]:
        return [after - before for before, after in pairwise(self.y)]

    @property
    def largest_intermediate(self) -> int:
        pairs = zip(self.rises, self.runs, strict=True)
        return max(max(abs(rise), run, abs(rise) * (run - 1) + run // 2) for rise, run in pairs)

    def lookup(self, x: NDArray[Any]) -> NDArray[Any]:
        """What the C function returns for integers inside the table's range."""
        small = self.largest_intermediate < 2**62 and max(map(abs, self.x + self.y)) < 2**62
        exact = np.int64 if small else object
        knot_x, knot_y, x = np.array(self.x, exact), np.array(self.y, exact), x.astype(exact)
        low = np.searchsorted(knot_x[1:-1], x, side="right")
        runs = np.maximum(np.diff(knot_x), 1)[low]
        return knot_y[low] + (np.diff(knot_y)[low] * (x - knot_x[low]) + runs // 2) // runs


def integer_header(fit: Fit, signal: Signal, name: str) -> str:
    x = whole_x(signal)
    table = _table(fit, x)
    upper = name.upper()
    definitions = {"SEGMENTS": fit.n_segments, "X_MIN": table.x[0], "X_MAX": table.x[-1]}
    macros = (f"#define {upper}_{key} ({integer_literal(n)})" for key, n in definitions.items())
    arrays = (
        c_syntax.array(
            _type_for(values),
            f"{name}_{axis}",
            f"{upper}_SEGMENTS + 1",
            map(integer_literal, values),
        )
        for axis, values in (("x", table.x), ("y", table.y))
    )
    comment = description(fit, signal) + _guarantee(fit, signal, name)
    return c_syntax.header(name, comment, "\n".join(macros), *arrays, *_functions(table, name))


def integer_table_bytes(fit: Fit) -> int:
    """An axis that no integer type holds counts as 8 bytes a knot."""
    offsets = np.append(fit.x_starts, fit.x_end)
    ends = (fit.axis.origin + int(offsets[0]), fit.axis.origin + int(offsets[-1]))
    x_type = None if (offsets % 1).any() else narrowest(*ends)
    steps = _steps(fit)
    y_type = narrowest(min(steps), max(steps))
    return len(offsets) * sum(each.bits // 8 if each else 8 for each in (x_type, y_type))


def lookup_errors(fit: Fit, signal: Signal) -> NDArray[np.float64]:
    """How far the C function's result, times `y_step`, is from each sample."""
    x = whole_x(signal)
    return np.abs(
        np.asarray(signal.y, float) - _table(fit, x).lookup(x).astype(float) * (fit.y_step or 1.0)
    )


def whole_x(signal: Signal) -> NDArray[Any]:
    """The samples' x as integers, or a `ValueError` that says why C cannot take them."""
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
            f"The C header of an integer fit needs integer x (of at most 64 bits), but "
            f"{quoted(signal.x_label)} holds {float(x[bad.argmax()])!r}. Give x in whole units, "
            "such as converter counts, or choose another kind to get a header in doubles."
        )
    return x.astype(np.int64)


def _table(fit: Fit, x: NDArray[Any]) -> IntegerTable:
    return IntegerTable([*x[fit.starts].tolist(), int(x[-1])], _steps(fit))


def _steps(fit: Fit) -> list[int]:
    return [round(y / (fit.y_step or 1.0)) for y in [*fit.y_starts.tolist(), fit.y_end]]


def _type_for(values: list[int], *among: IntegerType) -> IntegerType:
    low, high = min(values), max(values)
    found = narrowest(low, high, among) if among else narrowest(low, high)
    if found is None:
        raise ValueError("This table's values do not fit in 64 bits: choose a larger y step.")
    return found


def _functions(table: IntegerTable, name: str) -> list[str]:
    work = narrowest(0, table.largest_intermediate, UNSIGNED[1:])
    quotient = _QUOTIENT if work else _LONG_QUOTIENT
    lookup = _LOOKUP.format(
        name=name,
        upper=name.upper(),
        # Wider than the table needs: a narrow argument would wrap before it could be clamped.
        argument=_type_for(table.x, *SIGNED[2:], UNSIGNED[-1]),
        y_type=_type_for(table.y),
        sum_type=_type_for(table.y + [abs(rise) for rise in table.rises], *SIGNED[1:]),
        work=work or UNSIGNED[-1],
        search=c_syntax.SEARCH.format(name=name, x="x"),
        rise=quotient.format(name=name, size="rise", half="run / 2u"),
        fall=quotient.format(name=name, size="fall", half="(run - 1u) / 2u"),
    )
    return [lookup] if work else [_LONG_DIVISION.format(name=name), lookup]


def _guarantee(fit: Fit, signal: Signal, name: str) -> list[str]:
    errors = lookup_errors(fit, signal)
    unit = f" {quoted(signal.y_unit)}" if signal.y_unit else ""
    lines = [
        "",
        f"{name}_lookup(x) returns y in steps of {fit.y_step!r}{unit}, rounded to nearest",
        "(halves upward). Outside the samples' range it returns the nearer end's y.",
        *([f"x counts {ticks(fit.axis)}."] if fit.axis.time_unit else []),
        f"The table takes {integer_table_bytes(fit):,} bytes.",
        "",
        "On the samples, in the unit of y:",
        f"Worst error of this code, rounding included: {float(errors.max())!r}",
    ]
    if signal.weights is not None:
        weighted = float((errors * signal.weights).max())
        lines.append(f"Worst weighted error of this code, rounding included: {weighted!r}")
    return [*lines, f"{error_name(signal).capitalize()} before that rounding: {fit.error!r}"]
