"""Tables under constraints, in the real tools, on every input."""

import re

import numpy as np
import pytest
import yaml

import sample_signals
from algorithms import fit
from benchmarks.avr import digest, run_on_avr
from explorer.exports import export, table_bytes
from sample_signals import Signal
from tests.explorer.exports.cases import (
    approximation,
    port_range,
    run_lookups,
    run_spice,
    run_verilog,
    stated_error,
)
from tests.tools import need

TABLES = {
    "activation": {"knots": "pow2", "segments": 32, "limits": (-32768, 32767)},
    "thermistor": {"knots": "pow2", "delta": 0.2},
    "gamma": {"knots": "even", "segments": 10},
    "thermocouple": {"knots": [-300, -100, 7, 500, 1500]},
    "battery": {"delta": 2, "limits": (0, 100), "through": "ends", "monotone": "increasing"},
}


@pytest.fixture(scope="module", params=TABLES)
def table(request):
    signal = sample_signals.load(request.param)
    options = {"kind": "integer", "y_step": signal.y_step, "round_output": True}
    return fit(signal.x, signal.y, **options, **TABLES[request.param]), signal


def codes(f, signal, inputs):
    return np.rint(f(np.clip(inputs, signal.x[0], signal.x[-1])) / f.y_step).tolist()


def around(signal):
    return range(signal.x[0] - 300, signal.x[-1] + 300)


def code_of(header):
    return re.sub(r"/\*.*?\*/|#include.*?\n", "", header, flags=re.S)


def test_the_c_is_f(table, tmp_path):
    f, signal = table
    header, inputs = export(f, signal, "c"), [-(2**31), 2**31 - 1, *around(signal)]
    results = run_lookups(tmp_path, {"minimax": header}, {"minimax": inputs})["minimax"]
    assert results == codes(f, signal, inputs)
    assert stated_error(header) == pytest.approx(f.error, rel=1e-12)
    assert "before that rounding" not in header
    is_even = isinstance(f.constraints.knots, str)
    assert ("minimax_x[" in header) == ("while" in code_of(header)) == (not is_even)
    assert bool(re.search("[/%]", code_of(header))) == (f.constraints.knots != "pow2")
    bits = re.findall(r"static const u?int(\d+)_t", header)
    assert table_bytes(f) == sum(map(int, bits)) // 8 * (f.n_segments + 1)


def test_an_avr_computes_f_from_flash(table):
    need("avr-gcc", "simavr")
    f, signal = table
    chip = run_on_avr(export(f, signal, "c"), around(signal))
    assert (chip.digest, chip.ram_bytes) == (digest(codes(f, signal, around(signal))), 0)


def test_the_verilog_is_f(table, tmp_path):
    f, signal = table
    if f.constraints.knots != "pow2":
        with pytest.raises(ValueError, match="--knots pow2"):
            export(f, signal, "verilog")
        return
    module = export(f, signal, "verilog")
    inputs = port_range(module)
    results = run_verilog(tmp_path, {"minimax": module}, {"minimax": inputs})["minimax"]
    assert results == codes(f, signal, inputs)
    assert stated_error(module) == pytest.approx(f.error, rel=1e-12)


def test_the_python_is_f(table):
    f, signal = table
    x = [*around(signal), signal.x[0] + 0.5]
    assert [*map(approximation(export(f, signal, "python")), x)] == f(x).tolist()


def test_doubles_on_power_of_two_knots_need_no_x_either(tmp_path):
    x = np.linspace(-1, 0.9, 200)
    signal = Signal(x=x, y=np.sin(3 * x))
    f = fit(x, signal.y, kind="continuous", knots="pow2", segments=8)
    header = export(f, signal, "c")
    assert not re.search(r"minimax_x|while|/", code_of(header)) and table_bytes(f) == 8 * 9
    knots = f.knots[:, 0]
    inputs = np.concatenate([x, knots, np.nextafter(knots, -9), [-np.inf, np.inf, np.nan]])
    *results, nan = run_lookups(tmp_path, {"minimax": header}, {"minimax": inputs.tolist()})[
        "minimax"
    ]
    assert results == f(inputs[:-1].clip(-1, 0.9)).tolist() and np.isnan(nan)


def test_spice_starts_at_the_first_sample_though_a_knot_lies_before_it(tmp_path):
    x = np.arange(5.0)
    f = fit(x, 2 * x + 1, kind="continuous", knots=[-3, 2, 6])
    times, volts = run_spice(tmp_path, export(f, Signal(x=x, y=2 * x + 1), "spice"), 4)
    assert volts == pytest.approx(2 * times + 1)


def test_exports_state_the_constraints_and_esphome_keeps_the_limits():
    signal = sample_signals.load("battery")
    options = {"limits": (None, 100), "through": [(3000, 0)], "monotone": "increasing"}
    f = fit(signal.x, signal.y, kind="integer", knots="pow2", segments=20, **options)
    for format in ("c", "python", "verilog", "spice", "esphome"):
        assert re.findall(r"Constraint: (.*)\.", export(f, signal, format)) == [
            "y is at most 100",
            "y is 0 at x = 3000",
            "it is monotone increasing",
            "the knots are a power of two apart",
        ]
    assert yaml.safe_load(export(f, signal, "esphome"))[1] == {"clamp": {"max_value": 100}}
