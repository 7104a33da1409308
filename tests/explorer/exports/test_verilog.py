from dataclasses import replace

import numpy as np
import pytest

from explorer.exports import export
from tests.explorer.exports.cases import AWKWARD_NAMES, fitted, port_range, run_verilog
from tests.explorer.exports.test_c_header import exact_lookup, table_fit

# The first knot's x, the spacing, and each knot's y.
TABLES = {
    "whole_port": (-8, 1, [-8, 7] * 8),
    "ties": (-8, 4, [-1, -3, -1, 1, -1]),
    "one_segment": (3, 2, [0, -1]),
    "flat": (0, 8, [0, 0, 0, 0]),
    "widest_rise": (-128, 64, [-128, 127, -128, 127]),
    "negative_x": (-300, 16, [5, 900, 2]),
    "long": (-(2**40), 2**39, [-(2**50), 2**50 + 1, -7, 0]),
}


def test_it_is_exact_on_every_input_of_the_port(tmp_path):
    tables, rng = dict(TABLES), np.random.default_rng(0)
    for index in range(24):
        y = rng.integers(-(limit := 2 ** int(rng.integers(1, 40))), limit, rng.integers(2, 10))
        tables[f"random{index}"] = int(rng.integers(-300, 99)), 2 ** (index % 6), y.tolist()
    knots = {
        name: ([x + j * run for j in range(len(y))], y) for name, (x, run, y) in tables.items()
    }
    modules = {name: export(*table_fit(*knots[name]), "verilog", name=name) for name in knots}
    inputs = {name: port_range(text) for name, text in modules.items()}
    inputs["long"] = [*inputs["long"][:: 2**31 + 1], inputs["long"][-1]]
    for name, results in run_verilog(tmp_path, modules, inputs).items():
        assert results == [exact_lookup(*knots[name], x) for x in inputs[name]], name


def test_names_stay_inside_comments(tmp_path):
    f, signal = table_fit([0, 4], [0, 8])
    modules = {}
    for index, text in enumerate([*AWKWARD_NAMES, '`include "absent"']):
        awkward = replace(signal, title=text, x_name=text, y_unit=text, preparation=(text,))
        modules[f"m{index}"] = export(f, awkward, "verilog", name=f"m{index}")
    results = run_verilog(tmp_path, modules, dict.fromkeys(modules, (3,)))
    assert list(results.values()) == [[6]] * len(modules)


@pytest.mark.parametrize("kind", ["continuous", "integer"])
def test_any_other_fit_is_refused(kind):
    with pytest.raises(ValueError, match="--kind integer --knots pow2"):
        export(*fitted("integers", kind), "verilog")
