"""The header of an integer fit: no floating point, no overflow, and its own measured error."""

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from explorer.exports import c_syntax
from explorer.exports.c_syntax import SIGNED, UNSIGNED, IntegerType, integer_literal, narrowest
from explorer.exports.description import description, even_run
from explorer.exports.integer_table import IntegerTable, guarantee, lookup_values, steps
from sample_signals import Signal

_SEARCHING = """\
static inline {y_type} {name}_lookup({argument} x)
{{
    size_t low = 0, high = {upper}_SEGMENTS;
    {sum_type} from, to;
    {work} run, along;
{clamps}
{search}
    from = {name}_y_at(low);
    to = {name}_y_at(high);
    run = ({work})(({work}){name}_x_at(high) - ({work}){name}_x_at(low));
    along = ({work})(({work})x - ({work}){name}_x_at(low));
{interpolation}
}}"""

_INDEXING = """\
static inline {y_type} {name}_lookup({argument} x)
{{
    {offset_type} offset, along;
    size_t low;
    {sum_type} from, to;
{clamps}
    offset = ({offset_type})(({offset_type})x - ({offset_type}){origin});
    low = (size_t)(offset {whole});
    along = ({offset_type})(offset {rest});
    from = {name}_y_at(low);
    to = {name}_y_at(low + 1);
{interpolation}
}}"""

_CLAMPS = """\
    if (x <= {upper}_X_MIN) {{
        return {first};
    }}
    if (x >= {upper}_X_MAX) {{
        return {last};
    }}"""

_INTERPOLATION = """\
    /* Only sizes are scaled, since C would round a negative number the other way. */
    if (to >= from) {{
        const {work} rise = ({work})(to - from);
        return ({y_type})(from + ({sum_type}){rise});
    }} else {{
        const {work} fall = ({work})(from - to);
        return ({y_type})(from - ({sum_type}){fall});
    }}"""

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


def integer_header(fit: Fit, signal: Signal, name: str) -> str:
    table, even = IntegerTable.of(fit, signal), even_run(fit) is not None
    upper = name.upper()
    sizes = {"SEGMENTS": fit.n_segments, "X_MIN": table.first_sample, "X_MAX": table.last_sample}
    macros = (f"#define {upper}_{key} ({integer_literal(n)})" for key, n in sizes.items())
    columns = {"y": table.y} if even else {"x": table.x, "y": table.y}
    arrays = [
        c_syntax.Array(
            str(_type_for(values)),
            f"{name}_{axis}",
            f"{upper}_SEGMENTS + 1",
            [integer_literal(value) for value in values],
        )
        for axis, values in columns.items()
    ]
    comment = [
        *description(fit, signal),
        f"The table takes {integer_table_bytes(fit):,} bytes.",
        *guarantee(fit, signal, f"{name}_lookup(x) returns"),
    ]
    return c_syntax.header(name, comment, "\n".join(macros), arrays, *_functions(table, name, even))


def integer_table_bytes(fit: Fit) -> int:
    """An axis that no integer type holds counts as 8 bytes a knot."""
    offsets, y = np.append(fit.x_starts, fit.x_end), steps(fit)
    types = [narrowest(min(y), max(y))]
    if (offsets % 1).any():
        types.append(None)
    elif even_run(fit) is None:
        first, last = (fit.axis.origin + int(end) for end in offsets[[0, -1]])
        types.append(narrowest(first, last))
    return len(offsets) * sum(each.bits // 8 if each else 8 for each in types)


def lookup_errors(fit: Fit, signal: Signal) -> Floats:
    """How far the C function's result, times `y_step`, is from each sample."""
    return np.abs(np.asarray(signal.y, float) - lookup_values(fit, signal))


def outgrown_type(fit: Fit, signal: Signal) -> IntegerType | None:
    """The type that would hold the samples' y, if the table's overshoot makes it need more bits."""
    y = steps(fit)
    low, high = (round(float(end(signal.y)) / (fit.y_step or 1.0)) for end in (np.min, np.max))
    enough, used = narrowest(low, high), narrowest(min(y), max(y))
    return enough if enough and used and enough.bits < used.bits else None


def _type_for(values: list[int], *among: IntegerType) -> IntegerType:
    low, high = min(values), max(values)
    found = narrowest(low, high, among) if among else narrowest(low, high)
    if found is None:
        raise ValueError("This table's values do not fit in 64 bits: choose a larger y step.")
    return found


def _functions(table: IntegerTable, name: str, even: bool) -> list[str]:
    work = narrowest(0, table.largest_intermediate, UNSIGNED[1:])
    ends = [table.first_sample, table.last_sample]
    first, last = map(integer_literal, table.lookup(np.array(ends, object)).tolist())
    names = {
        "name": name,
        "upper": name.upper(),
        # Wider than the table needs: a narrow argument would wrap before it could be clamped.
        "argument": _type_for(ends if even else table.x, *SIGNED[2:], UNSIGNED[-1]),
        "y_type": _type_for(table.y),
        "sum_type": _type_for(table.y + [abs(rise) for rise in table.rises], *SIGNED[1:]),
        "work": work or UNSIGNED[-1],
    }
    if even:
        size = table.runs[0]
        template, run, halves = _INDEXING, f"{size}u", (f"{size // 2}u", f"{(size - 1) // 2}u")
        shifts = table.shift is not None
        whole, rest = (
            (f">> {table.shift}", f"& {size - 1}u") if shifts else (f"/ {run}", f"% {run}")
        )
        offset_type = _type_for([0, table.last_sample - table.x[0], size], *UNSIGNED[1:])
        origin = integer_literal(table.x[0])
        names |= {"offset_type": offset_type, "origin": origin, "whole": whole, "rest": rest}
    else:
        template, run, halves = _SEARCHING, "run", ("run / 2u", "(run - 1u) / 2u")
        whole = "/ run"
        names["search"] = c_syntax.SEARCH.format(name=name, x="x")
    rise, fall = (
        f"(({size} * along + {half}) {whole})"
        if work
        else f"{name}_share({size}, along, {run}, {half})"
        for size, half in zip(("rise", "fall"), halves, strict=True)
    )
    lookup = template.format(
        clamps=_CLAMPS.format(first=first, last=last, **names),
        interpolation=_INTERPOLATION.format(rise=rise, fall=fall, **names),
        **names,
    )
    return [lookup] if work else [_LONG_DIVISION.format(name=name), lookup]
