"""The fit as a C99 header: in integers for the integer kind, in doubles for the others."""

from dataclasses import replace

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.axis import Axis
from algorithms.result import KINDS_WITH_KNOTS
from explorer.exports import c_syntax
from explorer.exports.c_integers import integer_header, integer_table_bytes
from explorer.exports.description import description, error_line, ticks
from sample_signals import Signal

_DOUBLE_BYTES = 8

_LOOKUP = """\
static inline double {name}_lookup({argument} x)
{{
    size_t low = 0, high = {last};
{offset}\
    if ({x} <= {name}_x[low]) {{
        return {name}_y[low];
    }}
    if ({x} >= {name}_x[high]) {{
        return {name}_y[high];
    }}
{search}
    return {name}_y[low]
        + {slope} * ({x} - {name}_x[low]);
}}"""

_OFFSET = """\
    /* The table counts from the first sample. Subtracting in integers keeps every digit. */
    const {argument} origin = {origin};
    const double offset = x <= origin ? 0.0 : (double)((uint64_t)x - (uint64_t)origin);
"""
_SLOPE_OF_KNOTS = "({name}_y[high] - {name}_y[low]) / ({name}_x[high] - {name}_x[low])"


def c_header(fit: Fit, signal: Signal, name: str = c_syntax.DEFAULT_PREFIX) -> str:
    c_syntax.check_prefix(name)
    if fit.kind == "integer":
        return integer_header(fit, signal, name)
    size = f"{name.upper()}_SEGMENTS"
    arrays = [
        c_syntax.array("double", f"{name}_x", f"{size} + 1", _literals(fit.x_starts, fit.x_end)),
        c_syntax.array("double", f"{name}_y", f"{size} + 1", _literals(fit.y_starts, fit.y_end)),
    ]
    if fit.kind not in KINDS_WITH_KNOTS:
        arrays.append(c_syntax.array("double", f"{name}_slope", size, _literals(fit.slopes)))
    comment = [
        *description(fit, signal),
        error_line(_as_coded(fit), signal),
        "",
        f"{name}_lookup(x) returns y. Outside the samples' range it returns the nearer end's y.",
        f"The table takes {table_bytes(fit):,} bytes, and needs doubles of 64 bits.",
    ]
    if fit.axis.time_unit:
        comment.append(f"x counts {ticks(fit.axis)}.")
    definition = f"#define {size} {fit.n_segments}"
    return c_syntax.header(name, comment, definition, *arrays, _lookup(fit, name, size))


def table_bytes(fit: Fit) -> int:
    """The size of the header's arrays."""
    if fit.kind == "integer":
        return integer_table_bytes(fit)
    slopes = 0 if fit.kind in KINDS_WITH_KNOTS else fit.n_segments
    return _DOUBLE_BYTES * (2 * (fit.n_segments + 1) + slopes)


def _as_coded(fit: Fit) -> Fit:
    """The header joins the knots. A fit from a file may hold slopes that do not quite do that."""
    if fit.kind not in KINDS_WITH_KNOTS or fit.x_end == fit.x_starts[0]:
        return fit
    runs = np.diff(fit.x_starts, append=fit.x_end)
    return replace(fit, slopes=np.diff(fit.y_starts, append=fit.y_end) / runs)


def _lookup(fit: Fit, name: str, last: str) -> str:
    argument, x, offset = "double", "x", ""
    if fit.axis != Axis():
        beyond_int64 = fit.axis.origin + int(fit.x_end) >= 2**63 and fit.axis.origin >= 0
        argument, x = "uint64_t" if beyond_int64 else "int64_t", "offset"
        offset = _OFFSET.format(argument=argument, origin=c_syntax.integer_literal(fit.axis.origin))
    slope = _SLOPE_OF_KNOTS if fit.kind in KINDS_WITH_KNOTS else "{name}_slope[low]"
    return _LOOKUP.format(
        name=name,
        argument=argument,
        last=last,
        offset=offset,
        x=x,
        search=c_syntax.SEARCH.format(name=name, x=x),
        slope=slope.format(name=name),
    )


def _literals(values: Floats, *more: float) -> list[str]:
    return [repr(value) for value in [*values.tolist(), *more]]
