import math
import random

import numpy as np
import pytest

from explorer.readers import ReadError, formula_signal, formula_weights, read_file, relative_weights
from sample_signals import Signal


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        ("1/(1+exp(-x))", lambda x: 1 / (1 + math.exp(-x))),
        ("x^2", lambda x: x * x),
        ("2*x^2+1", lambda x: 2 * x * x + 1),
        ("-x^2", lambda x: -(x * x)),
        ("2^-x", lambda x: 2**-x),
        ("2^x^2", lambda x: 2 ** (x * x)),
        ("x**3 - x/2/4", lambda x: x**3 - x / 8),
        ("y = 3x² − 2(x+1)", lambda x: 3 * x * x - 2 * (x + 1)),
        ("SIN(2πx) + np.arctan(x)", lambda x: math.sin(2 * math.pi * x) + math.atan(x)),
        ("2e-1x + e", lambda x: 0.2 * x + math.e),
        ("ln(x) + log(x) + log10(x)", lambda x: 2 * math.log(x) + math.log10(x)),
        ("max(x, 1) + erf(x) + x % 1", lambda x: max(x, 1) + math.erf(x) + x % 1),
        ("where(x < 1, 0, sqrt(x - 1))", lambda x: 0 if x < 1 else math.sqrt(x - 1)),
        ("(0.6 < x <= 1.5) - (x > 1)", lambda x: (0.6 < x <= 1.5) - (x > 1)),
        ("7", lambda x: 7),
    ],
)
def test_a_formula_means_what_its_writer_meant(formula, meaning):
    signal = formula_signal(formula, 0.5, 2, 7)
    np.testing.assert_allclose(signal.y, [meaning(x) for x in signal.x.tolist()], atol=1e-13)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("9**9**9", "too large"),
        ("1/9^9^9^9", "too large"),
        ("1e999", "too large"),
        ("__import__('os')", "unknown name"),
        ("x.real", "where an operator"),
        ("[x for x in x]", "where a number"),
        ("lambda: 1", "unknown name"),
        ("sine(x)", "Did you mean sin"),
        ("y + 1", "unknown name"),
        ("sin(x, 2)", "takes 1 argument"),
        ("(x + 1", 'ends where "\\)"'),
        ("1,5*x", "point"),
        ("2 3", "operator"),
        ("1/2x", "ambiguous"),
        (" ", "empty"),
        ("(" * 200 + "x" + ")" * 200, "nested"),
        ("x+" * 400 + "1", "limit"),
        ("1/x", "infinite or too large at x = 0 "),
        ("sqrt(x)", "no real value at x = -1 "),
    ],
)
def test_refusals(formula, message):
    with pytest.raises(ReadError, match=message):
        formula_signal(formula, -1, 1, 21)


def test_the_longest_formula_works():
    assert formula_signal("x+" * 249 + "x", 0, 1, 2).y.tolist() == [0, 250]


@pytest.mark.parametrize(
    ("start", "stop", "samples"),
    [
        (1, 1, 5),
        (2, 1, 5),
        (0, math.inf, 5),
        (math.nan, 1, 5),
        (0, 1, 1),
        (0, 1, 2.5),
        (0, 1, 10**12),
        (1, 1 + 1e-15, 99),
    ],
)
def test_bad_ranges(start, stop, samples):
    with pytest.raises(ReadError, match=r"range|samples"):
        formula_signal("x", start, stop, samples)


def test_whole_numbers_stay_exact():
    assert formula_signal("x", 0, 99_999, 100_000).y.tolist() == list(range(100_000))


def test_weights_of_x_and_y():
    days = np.array(["2024-01-01", "2024-01-02"], "M8[D]")
    signal = Signal(x=days, y=np.array([-4, 0]))
    assert formula_weights("1 + x + y^2", signal).tolist() == [17, 86401]
    with pytest.raises(ReadError, match="weight at x = 2024-01-01 is -4"):
        formula_weights("y", signal)
    with pytest.raises(ReadError, match="y is 0 at x = 2024-01-02"):
        relative_weights(signal)


def test_any_string_of_tokens_gives_a_signal_or_a_refusal():
    names = ["x", "x", "2", "9", ".5", "1e308", "pi", "sin(", "max(", "where(", "erf(", "pow("]
    tokens = [*names, "**", "==", *"())+-*/^%<,²_'٣é"]
    chance = random.Random(0)
    accepted = 0
    for _ in range(5000):
        try:
            signal = formula_signal(
                "".join(chance.choices(tokens, k=chance.randint(1, 7))), -1, 1, 5
            )
        except ReadError:
            continue
        accepted += 1
        assert np.isfinite(signal.y).all()
    assert accepted > 100


@pytest.mark.parametrize("formula", ["x" + "π" * 499, "x" + "+1" * 249, "x" + "<9" * 249])
def test_a_long_chain_is_not_deep(formula):
    expected = {"π": np.pi**499 * 1e-200, "+": 249, "<": 0}[formula[1]]
    assert formula_signal(formula, 0, 1e-200, 2).y[1] == pytest.approx(expected)


def test_weights_may_name_the_columns_of_a_file():
    data = "t,v,Sigma,Std dev (mV),σ\n3,1,2,4,1\n1,5,4,8,2\n2,,1,1,1\n1,7,0.5,16,4\n"
    reading = read_file(data.encode())

    def weights(formula):
        return formula_weights(formula, reading.signal, reading.columns).tolist()

    assert weights("1/sigma") == [2, 0.5]
    assert weights("std_dev + x") == weights('"Std dev (mV)" + t') == [17, 7]
    assert weights("2σ") == [8, 2]
    with pytest.raises(ReadError, match="weight at x = 1"):
        weights("sigma - 2")
    with pytest.raises(ReadError, match="Did you mean sigma"):
        weights("1/sigm")
