"""The fit as a C99 header: in integers for the integer kind, in doubles for the others."""

import math
from dataclasses import replace

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.axis import Axis
from algorithms.result import KINDS_WITH_KNOTS
from explorer.exports import c_syntax
from explorer.exports.c_integers import integer_header, integer_table_bytes
from explorer.exports.description import description, error_line, even_run, sample_range, ticks
from explorer.exports.integer_table import lookup_values
from sample_signals import Signal

_DOUBLE_BYTES = 8

_CLAMPS = """\
{offset}\
    if ({x} <= {x_first!r}) {{
        return {y_first!r};
    }}
    if ({x} >= {x_last!r}) {{
        return {y_last!r};
    }}"""

_SEARCHING = """\
static inline double {name}_lookup({argument} x)
{{
    size_t low = 0, high = {size};
{clamps}
{search}
    return {name}_y_at(low)
        + {slope}
        * ({x} - {name}_x_at(low));
}}"""

_INDEXING = """\
static inline double {name}_lookup({argument} x)
{{
    const double first = {origin!r}, run = {run!r}, per_run = {per_run!r};
    size_t low;
{clamps}
    if ({x} != {x}) {{
        return {x}; /* NaN is no index */
    }}
    low = (size_t)(({x} - first) * per_run);
    if ({x} < first + (double)low * run) {{
        low--; /* the subtraction rounded up to a knot */
    }}
    return {name}_y_at(low)
        + ({name}_y_at(low + 1) - {name}_y_at(low)) * per_run
        * ({x} - (first + (double)low * run));
}}"""

_OFFSET = """\
    /* The table counts from the first sample. Subtracting in integers keeps every digit. */
    const {argument} origin = {origin};
    const double offset = x <= origin ? 0.0 : (double)((uint64_t)x - (uint64_t)origin);
"""
_SLOPE_OF_KNOTS = "({name}_y_at(high) - {name}_y_at(low)) / ({name}_x_at(high) - {name}_x_at(low))"


def c_header(fit: Fit, signal: Signal, name: str = c_syntax.DEFAULT_PREFIX) -> str:
    c_syntax.check_prefix(name)
    if fit.kind == "integer":
        return integer_header(fit, signal, name)
    size = f"{name.upper()}_SEGMENTS"
    arrays = [
        c_syntax.Array(
            "double",
            f"{name}_{column}",
            size if column == "slope" else f"{size} + 1",
            [repr(value) for value in values.tolist()],
        )
        for column, values in _columns(fit).items()
    ]
    comment = [
        *description(fit, signal),
        error_line(c_values(fit, signal), signal),
        "",
        f"{name}_lookup(x) returns y. Outside the samples' range it returns the nearer end's y.",
        f"The table takes {table_bytes(fit):,} bytes, and needs doubles of 64 bits.",
    ]
    if fit.axis.time_unit:
        comment.append(f"x counts {ticks(fit.axis)}.")
    definition = f"#define {size} {fit.n_segments}"
    return c_syntax.header(name, comment, definition, arrays, _lookup(fit, signal, name, size))


def c_values(fit: Fit, signal: Signal) -> Floats:
    """What the header gives at each sample, in the unit of y."""
    return lookup_values(fit, signal) if fit.kind == "integer" else _as_coded(fit)(signal.x)


def table_bytes(fit: Fit) -> int:
    """The size of the header's arrays."""
    if fit.kind == "integer":
        return integer_table_bytes(fit)
    return _DOUBLE_BYTES * sum(map(len, _columns(fit).values()))


def _columns(fit: Fit) -> dict[str, Floats]:
    x, y = np.append(fit.x_starts, fit.x_end), np.append(fit.y_starts, fit.y_end)
    if fit.kind not in KINDS_WITH_KNOTS:
        return {"x": x, "y": y, "slope": fit.slopes}
    return {"y": y} if _binary_run(fit) else {"x": x, "y": y}


def _binary_run(fit: Fit) -> float | None:
    """Only a power of two scales without rounding, so only then can the x array go."""
    run = even_run(fit)
    return run if run and math.frexp(run)[0] == 0.5 and math.isfinite(1 / run) else None


def _as_coded(fit: Fit) -> Fit:
    """The header joins the knots. A fit from a file may hold slopes that do not quite do that."""
    if fit.kind not in KINDS_WITH_KNOTS or fit.x_end == fit.x_starts[0]:
        return fit
    runs = np.diff(fit.x_starts, append=fit.x_end)
    return replace(fit, slopes=np.diff(fit.y_starts, append=fit.y_end) / runs)


def _lookup(fit: Fit, signal: Signal, name: str, size: str) -> str:
    argument, x, offset = "double", "x", ""
    x_first, x_last = sample_range(fit, signal)
    if fit.axis != Axis():
        beyond_int64 = fit.axis.origin + int(x_last) >= 2**63 and fit.axis.origin >= 0
        argument, x = "uint64_t" if beyond_int64 else "int64_t", "offset"
        offset = _OFFSET.format(argument=argument, origin=c_syntax.integer_literal(fit.axis.origin))
    y_first, y_last = _as_coded(fit)._at_offsets(np.array([x_first, x_last])).tolist()
    clamps = _CLAMPS.format(
        offset=offset, x=x, x_first=x_first, x_last=x_last, y_first=y_first, y_last=y_last
    )
    names = {"name": name, "argument": argument, "size": size, "clamps": clamps, "x": x}
    if run := _binary_run(fit):
        return _INDEXING.format(origin=float(fit.x_starts[0]), run=run, per_run=1 / run, **names)
    slope = _SLOPE_OF_KNOTS if fit.kind in KINDS_WITH_KNOTS else "{name}_slope_at(low)"
    search = c_syntax.SEARCH.format(name=name, x=x)
    return _SEARCHING.format(search=search, slope=slope.format(name=name), **names)
