import math
import re
from bisect import bisect_right
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import sample_signals
from algorithms import fit
from algorithms.result import KINDS
from algorithms.solvers.assembly import fit_from_knots
from algorithms.validation import check_samples
from explorer.exports import export, table_bytes
from sample_signals import Signal
from tests.explorer.exports.cases import AWKWARD_NAMES, AXES, fitted, named, run_lookups

# Knots' x and y, and the types that the two arrays should get.
TABLES = {
    "bytes": ([0, 100, 255], [0, 255, 3], "uint8_t uint8_t"),
    "ties": ([-8, -4, 0, 4, 8], [-1, -3, -1, 1, -1], "int8_t int8_t"),
    "signed_bytes": ([-128, 127], [127, -128], "int8_t int8_t"),
    "past_bytes": ([0, 256], [-129, 0], "int16_t int16_t"),
    "past_16_bit_product": ([0, 257], [0, 256], "int16_t int16_t"),
    "words": ([0, 65535], [65535, 0], "uint16_t uint16_t"),
    "past_32_bit_product": ([-32768, 32768], [-32768, 32768], "int32_t int32_t"),
    "int32": ([-(2**31), 2**31 - 1], [2**31 - 1, -(2**31)], "int32_t int32_t"),
    "uint32": ([0, 7, 2**32 - 1], [2**32 - 1, 0, 2**32 - 1], "uint32_t uint32_t"),
    "past_64_bit_product": ([0, 2**40, 2**41 + 1], [-(2**50), 2**50 + 1, -7], "int64_t int64_t"),
    "int64": ([-(2**63), -5, 2**63 - 1], [5, -(2**52), 9], "int64_t int64_t"),
    "uint64": ([2**63 + 1, 2**64 - 1], [0, 1000], "uint64_t int16_t"),
    "flat": ([0, 70000], [-4, -4], "int32_t int8_t"),
    "one_sample": ([5], [-3], "int8_t int8_t"),
}


def table_fit(x, y):
    signal = Signal(x=np.array(x, np.uint64 if x[-1] >= 2**63 else np.int64), y=np.array(y, float))
    samples = check_samples(signal.x, signal.y)
    knots = slice(None) if len(x) > 1 else [0, 0]
    return fit_from_knots(
        samples, "integer", samples.x[knots], samples.y[knots], y_step=1.0
    ), signal


def exact_lookup(knot_x, knot_y, x):
    if not knot_x[0] < x < knot_x[-1]:
        return knot_y[0 if x <= knot_x[0] else -1]
    high = bisect_right(knot_x, x)
    share = Fraction(x - knot_x[high - 1], knot_x[high] - knot_x[high - 1])
    return math.floor((1 - share) * knot_y[high - 1] + share * knot_y[high] + Fraction(1, 2))


def arguments(header, knot_x):
    """Every input of a small table, many of a large one, and the extremes of the argument."""
    limits = np.iinfo(re.search(r"_lookup\((\w+)_t x", header)[1])
    span = knot_x[-1] - knot_x[0]
    inside = range(knot_x[0], knot_x[-1], 1 if span <= 2**16 else span // 1009)
    midpoints = [(a + b) // 2 for a, b in pairwise(knot_x)]
    near = [x + shift for x in knot_x + midpoints for shift in (-70_000, -2, -1, 0, 1, 2, 70_000)]
    return [limits.min, limits.max, *inside, *(x for x in near if limits.min <= x <= limits.max)]


def stated(header, what):
    return float(re.search(rf"{what} of this code, rounding included: (\S+)", header)[1])


def test_integer_code_is_exact_at_the_edges_of_every_type(tmp_path):
    tables = {name: (x, y) for name, (x, y, _) in TABLES.items()}
    rng = np.random.default_rng(0)
    for index in range(24):
        x_limit, y_limit = 2 ** int(rng.integers(3, 12) ** 1.65), 2 ** int(rng.integers(1, 52))
        x = sorted({-x_limit, *rng.integers(-x_limit, x_limit, 5).tolist()})
        tables[f"random{index}"] = x, rng.integers(-y_limit, y_limit, len(x)).tolist()
    headers = {name: export(*table_fit(*tables[name]), "c", name=name) for name in tables}
    inputs = {name: arguments(headers[name], tables[name][0]) for name in tables}
    for name, results in run_lookups(tmp_path, headers, inputs).items():
        assert results == [exact_lookup(*tables[name], x) for x in inputs[name]], name
        assert stated(headers[name], "Worst error") == 0


@pytest.mark.parametrize("name", TABLES)
def test_integer_arrays_are_narrowest_and_nothing_is_floating(name):
    x, y, types = TABLES[name]
    f, signal = table_fit(x, y)
    header = export(f, signal, "c")
    assert re.findall(r"static const (\w+)", header) == types.split()
    sizes = [np.dtype(each.removesuffix("_t")).itemsize for each in types.split()]
    assert table_bytes(f) == sum(sizes) * max(len(x), 2)
    assert not re.search(r"float|double|\d\.", re.sub(r"/\*.*?\*/", "", header, flags=re.S))


def test_the_comment_states_the_error_of_the_compiled_code(tmp_path):
    signals = {name: sample_signals.load(name) for name in ("thermistor", "tuner", "thermocouple")}
    signals["huge"] = Signal(
        x=np.arange(9) * 2**49, y=np.arange(9.0) ** 2 * 1e6, delta=2e6, y_step=9
    )
    headers, steps = {}, {}
    for name, each in signals.items():
        options = {"weights": each.weights, "delta": each.delta, "y_step": each.y_step}
        f = fit(each.x, each.y, kind="integer", refine=False, **options)
        headers[name], steps[name] = export(f, each, "c", name=name), f(each.x) / each.y_step
    inputs = {name: each.x.tolist() for name, each in signals.items()}
    for name, results in run_lookups(tmp_path, headers, inputs).items():
        signal = signals[name]
        assert np.abs(results - steps[name]).max() <= 0.5 + 1e-6
        errors = np.abs(np.array(results) * signal.y_step - signal.y)
        assert stated(headers[name], "Worst error") == errors.max()
        if signal.weights is not None:
            assert stated(headers[name], "Worst weighted error") == max(errors * signal.weights)


def test_every_kind_on_every_axis_computes_the_fit_and_clamps(tmp_path):
    headers, inputs, expected = {}, {}, {}
    for index, (axis, kind) in enumerate((axis, kind) for axis in AXES for kind in KINDS):
        if (axis, kind) == ("floats", "integer"):
            continue
        name, (f, signal) = f"case{index}", fitted(axis, kind)
        headers[name] = export(f, signal, "c", name=name)
        x = signal.x.astype(f"M8[{f.axis.time_unit}]").view(int) if f.axis.time_unit else signal.x
        if "lookup(double" in headers[name]:
            outside = [-math.inf, math.inf]
        else:
            limits = np.iinfo(re.search(r"_lookup\((\w+)_t x", headers[name])[1])
            x, outside = x.astype(limits.dtype), [limits.min, limits.max]
        inputs[name] = [*outside, *x.tolist()]
        expected[name] = f, f(signal.x[[0, -1, *range(len(x))]])
    for name, results in run_lookups(tmp_path, headers, inputs).items():
        f, values = expected[name]
        if f.kind == "integer":
            assert results == pytest.approx(values / f.y_step, abs=0.5 + 1e-9)
        else:
            assert results == pytest.approx(values, abs=1e-13)
            arrays = re.findall(r"= \{(.*?)\};", headers[name], flags=re.S)
            assert table_bytes(f) == 8 * len(",".join(arrays).split(","))


def test_one_and_two_samples_compile_in_doubles(tmp_path):
    signals = {n: Signal(x=np.array([1.0, 3.0][:n]), y=np.array([2.0, 6.0][:n])) for n in (1, 2)}
    headers = {
        f"{kind}{n}": export(fit(each.x, each.y, kind=kind), each, "c", name=f"{kind}{n}")
        for n, each in signals.items()
        for kind in KINDS[:3]
    }
    results = run_lookups(tmp_path, headers, dict.fromkeys(headers, (0.0, 1.0, 2.0, 9.0)))
    for name, values in results.items():
        assert values == pytest.approx([2, 2, 2, 2] if name.endswith("1") else [2, 2, 4, 6])


def test_names_stay_inside_the_comment(tmp_path):
    headers = {}
    for kind in ("disjoint", "integer"):
        f = fit(named("").x, named("").y, delta=2, kind=kind)
        for index, text in enumerate(AWKWARD_NAMES):
            name = f"{kind}{index}"
            headers[name] = export(f, named(text), "c", name=name)
            plain = export(f, named("plain"), "c", name=name)
            assert headers[name].split("*/", 1)[1] == plain.split("*/", 1)[1]
    assert "温度 °C" in headers[name]
    run_lookups(tmp_path, headers, {name: [20] for name in headers})


def test_an_integer_table_needs_integer_x_and_says_so():
    f, signal = fitted("floats", "integer")
    with pytest.raises(ValueError, match=r"needs integer x.*holds -10\.4"):
        export(f, signal, "c")
    assert table_bytes(f) == 9 * (f.n_segments + 1)


@pytest.mark.parametrize("name", ["", "2fast", "a-b", "a b", "_x", "é", "a\n", "a(){}"])
def test_the_prefix_must_be_an_identifier(name):
    with pytest.raises(ValueError, match="C identifier"):
        export(*fitted("integers", "disjoint"), "c", name=name)
