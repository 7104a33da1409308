"""An integer table on power-of-two knots as a combinational Verilog-2005 module."""

from algorithms import Fit
from explorer.exports.c_syntax import DEFAULT_PREFIX, check_prefix
from explorer.exports.description import commented, description
from explorer.exports.integer_table import IntegerTable, guarantee
from sample_signals import Signal

NEEDS = "Verilog needs an integer table on power-of-two knots: use --kind integer --knots pow2."

_MODULE = """\
{comment}

module {name}_lookup (
    input  wire signed [{x_top}:0] x,
    output wire signed [{y_top}:0] y
);
    function signed [{y_top}:0] knot(input [{index_top}:0] place);
        case (place)
{cases}
        endcase
    endfunction

    wire signed [{x_top}:0] clamped = {clamped};
    wire [{offset_top}:0] offset = clamped {from_origin};
    wire [{index_top}:0] index = offset[{offset_top}:{shift}];
    wire signed [{shift}:0] along = {along};
    wire signed [{y_top}:0] base = knot(index);
    wire signed [{rise_top}:0] rise = knot(index + 1'b1) - base;
    // The shift floors, so adding half a run first rounds halves upward.
    wire signed [{share_top}:0] share = rise * along + {half};
    assign y = base + (share >>> {shift});
endmodule
"""


def verilog_module(fit: Fit, signal: Signal, name: str = DEFAULT_PREFIX) -> str:
    table = IntegerTable.of(fit, signal)
    if (shift := table.shift) is None:
        raise ValueError(NEEDS)
    x_bits = _signed_bits(table.first_sample, table.last_sample)
    y_bits, rise_bits = _signed_bits(*table.y), _signed_bits(*table.rises)
    index_bits = fit.n_segments.bit_length()
    labels = [f"{index_bits}'d{index}" for index in range(fit.n_segments)] + ["default"]
    rows = zip(labels, table.y, strict=True)
    origin = table.x[0]
    comment = description(fit, signal) + guarantee(fit, signal, "The output is")
    return _MODULE.format(
        comment=commented("//", comment),
        name=check_prefix(name),
        x_top=x_bits - 1,
        y_top=y_bits - 1,
        index_top=index_bits - 1,
        offset_top=index_bits + shift - 1,
        rise_top=rise_bits - 1,
        share_top=rise_bits + shift,
        shift=shift,
        cases="\n".join(f"{' ' * 12}{label}: knot = {_literal(y, y_bits)};" for label, y in rows),
        clamped=_clamped(table, x_bits),
        from_origin=f"{'-+'[origin < 0]} {_literal(abs(origin), x_bits)}",
        along=f"{{1'b0, offset[{shift - 1}:0]}}" if shift else "1'b0",
        half=_literal(2**shift // 2, shift + 1),
    )


def _clamped(table: IntegerTable, bits: int) -> str:
    """A side that the port cannot pass needs no comparator."""
    sides = (
        ("<", table.first_sample, -(2 ** (bits - 1))),
        (">", table.last_sample, 2 ** (bits - 1) - 1),
    )
    tests = (
        f"x {test} {_literal(end, bits)} ? {_literal(end, bits)} : "
        for test, end, extreme in sides
        if end != extreme
    )
    return "".join(tests) + "x"


def _signed_bits(*values: int) -> int:
    return max((~value if value < 0 else value).bit_length() for value in values) + 1


def _literal(value: int, bits: int) -> str:
    """A minus sign is an operator, so the size alone must fit too."""
    return f"{'-' * (value < 0)}{max(bits, _signed_bits(abs(value)))}'sd{abs(value)}"
