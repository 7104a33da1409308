import subprocess
import sys

import numpy as np
import pytest

from explorer.readers import ReadError, formula_signal, read_file
from explorer.readers.preparation import Preparation, prepare, skipped_codes_notice
from sample_signals import Signal

TABLE = b"# vendor\nT (C),R (Ohm),Trust\n0,30000,1\n25,10000,2\n50,4000,3\n75,2000,4\n"


def prepared(**fields):
    reading = read_file(TABLE, x="T", y="R", weights="Trust")
    return prepare(reading.signal, Preparation(**fields), reading=reading)


def test_both_formulas_read_the_old_columns_and_the_rows_are_sorted():
    signal = prepared(x_formula="Reading (counts) = 4096*y/(y+10000)", y_formula="10*x + trust")
    assert signal.x.tolist() == [4096 * r / (r + 10000) for r in (2000, 4000, 10000, 30000)]
    assert signal.y.tolist() == [754, 503, 252, 1] and signal.weights.tolist() == [4, 3, 2, 1]
    assert (signal.x_label, signal.y_label) == ("Reading (counts)", "10*x + trust")
    assert signal.preparation[0] == "x = 4096*y/(y+10000), where x was T (C) and y was R (Ohm)."


def test_swapped_axes_keep_their_names():
    signal = prepared(x_formula="y", y_formula="x")
    assert (signal.x_label, signal.y_label) == ("R (Ohm)", "T (C)")


def test_a_comparison_is_not_taken_for_a_name():
    assert prepared(y_formula="x == 25").y.tolist() == [0, 1, 0, 0]
    assert prepared(y_formula="y = x >= 50").y.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"y_formula": "log(30-x)"}, r"--y-formula has no real value in row 5 \(x = 50, y = 4000"),
        ({"x_formula": "1/(x-25)"}, "--x-formula is infinite or too large in row 4"),
        ({"x_formula": "(x-30)^2"}, "folds x back on itself in row 5"),
        ({"x_formula": "min(x, 50)"}, "repeats an x in row 6"),
        ({"x_formula": "7"}, "repeats an x in row 4"),
        ({"x_formula": "ohms"}, "--x-formula: .*unknown name"),
        ({"resample": 0}, "above 0"),
        ({"resample": float("nan")}, "above 0"),
        ({"resample": 100}, "smaller step"),
        ({"resample": 1e-300}, "larger step"),
        ({"log_samples": True}, "only to a formula"),
        ({"log_samples": True, "resample": 1}, "choose one"),
    ],
)
def test_a_refusal_names_the_cause_and_the_field(fields, cause):
    with pytest.raises(ReadError, match=cause) as refusal:
        prepared(**fields)
    assert refusal.value.option == next(iter(fields))


@pytest.mark.parametrize("scale", [1e-90, 1, 1e90])
def test_resampling_keeps_the_rows_and_their_shape(scale):
    x, y = np.array([-3, 0, 4, 5, 20]), np.array([0.1, 0.1, 1, 9, 9.7]) * scale
    signal = prepare(Signal(x=x, y=y, weights=np.arange(1.0, 6)), Preparation(resample=1))
    assert signal.x.tolist() == list(range(-3, 21))
    assert signal.y[x + 3].tolist() == y.tolist() and (np.diff(signal.y) >= 0).all()
    assert signal.weights[x + 3].tolist() == [1, 2, 3, 4, 5]


def test_resampling_is_closer_to_a_smooth_curve_than_straight_lines():
    x = np.linspace(0.5, 3.5, 13)
    signal = prepare(Signal(x=x, y=np.exp(x)), Preparation(resample=0.01))
    straight = np.abs(np.interp(signal.x, x, np.exp(x)) - np.exp(signal.x)).max()
    assert np.abs(signal.y - np.exp(signal.x)).max() < straight / 4


@pytest.mark.parametrize(
    ("x", "step", "expected"),
    [
        (np.array([0.1 + 0.2, 0.65]), 0.1, [0.3, 0.4, 0.5, 0.6]),
        (np.array([-7, 7], np.int8), 5, [-5, 0, 5]),
        (2**62 + np.array([1, 7]), 2, 2**62 + np.array([2, 4, 6])),
        (np.array(["1969-12", "1970-02"], "M8[M]"), 2e6, np.array([-2e6, 0, 2e6]).astype("M8[s]")),
        (np.array([5, 6], "M8[s]"), 0.5, np.array([5000, 5500, 6000], "M8[ms]")),
    ],
)
def test_the_new_x_are_the_multiples_of_the_step(x, step, expected):
    signal = prepare(Signal(x=x, y=np.array([0.0, 1])), Preparation(resample=step))
    assert np.array_equal(signal.x, expected)
    assert np.diff(signal.y) == pytest.approx(signal.y[1] - signal.y[0]) and signal.y[1] > 0


def test_a_formula_is_evaluated_anew_not_interpolated():
    coarse = formula_signal("sin(x)", 1, 1000, 4)
    even = prepare(coarse, Preparation(resample=1, y_formula="2y"), formula="sin(x)")
    assert np.array_equal(even.y, 2 * np.sin(np.arange(1, 1001)))
    spread = prepare(coarse, Preparation(log_samples=True), formula="sin(x)")
    assert spread.x == pytest.approx([1, 10, 100, 1000])
    assert np.array_equal(spread.y, np.sin(spread.x))
    with pytest.raises(ReadError, match="one side of 0"):
        prepare(formula_signal("x", 0, 1), Preparation(log_samples=True), formula="x")


def test_skipped_codes_get_a_notice():
    assert "4 of the 76 whole x from 0 to 75" in skipped_codes_notice(prepared())
    assert skipped_codes_notice(prepared(resample=1)) is None


def test_scipy_is_imported_only_to_resample():
    code = "import sys, explorer.readers.preparation; sys.exit('scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
