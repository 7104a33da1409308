"""Disjoint and overlapping fits against figures from independent solvers and from print."""

import numpy as np
import pytest
from scipy.special import erf

import sample_signals
from algorithms import check_witnesses, fit
from sample_signals.recordings import ecg_counts


def generated(name, n):
    x, z = np.arange(n), np.random.default_rng(0).standard_normal(n)
    return x, z.cumsum() if name == "walk" else np.sin(x / 500) + 0.05 * z


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize(
    ("name", "n", "delta", "count"),
    [
        ("walk", 10**5, 1, 11_292),
        ("walk", 10**5, 10, 253),
        ("sine", 10**5, 0.25, 99),
        ("walk", 10**6, 1, 112_935),
        ("walk", 10**6, 10, 2_530),
        ("sine", 10**6, 0.25, 961),
    ],
)
def test_fewest_segments_on_generated_signals(name, n, delta, count, refine):
    x, y = generated(name, n)
    f = fit(x, y, delta=delta, refine=refine)
    assert f.n_segments == count and f.error <= delta and check_witnesses(f, x, y)


@pytest.mark.parametrize(
    ("n", "error"), [(10**3, 14.2657701188), (10**4, 72.9200715358), (10**5, 165.7057788113)]
)
def test_best_line_on_the_walk(n, error):
    assert fit(*generated("walk", n)).error == pytest.approx(error, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "count", "error"),
    [("walk", 5, 6.252439), ("walk", 10, 4.548754), ("sine", 5, 0.141289), ("sine", 10, 0.125298)],
)
def test_least_error_on_generated_signals(name, count, error):
    assert fit(*generated(name, 1000), segments=count).error == pytest.approx(error, abs=1e-6)


@pytest.mark.parametrize(
    ("delta", "count"), [(2, 25_686), (5, 12_726), (5.25, 12_247), (10, 6_755), (20, 3_624)]
)
def test_ties_fit_on_the_ecg_counts(delta, count):
    y = ecg_counts()
    x = np.arange(len(y))
    f = fit(x, y, delta=delta)
    assert f.n_segments == count and check_witnesses(f, x, y)
    # In seconds and mV, rounding has broken the ties one way or the other.
    ecg = sample_signals.load("ecg")
    no_ties = fit(x, y, delta=delta - 1e-6, refine=False).n_segments
    assert count <= fit(ecg.x, ecg.y, delta=delta / 200).n_segments <= no_ties


@pytest.mark.parametrize(
    ("count", "error"), [(2, 8.156061), (3, 3.691945), (4, 2.084508), (6, 0.945957), (8, 0.536314)]
)
def test_overlapping_on_the_tuner_curve(count, error):
    x = np.arange(0, 256, 5)
    y, w = 20 + 220 * (x / 255) ** 2.2, 1 / (0.5 + x / 255)
    f = fit(x, y, weights=w, segments=count, kind="overlapping")
    assert f.error == pytest.approx(error, abs=1e-6)


@pytest.mark.parametrize(
    ("power", "shift", "end", "relative", "count"),
    [(2, 0, 10, False, 5), (3, 0, 10, False, 19), (2, 1, 10, True, 22), (3, 20, 2, True, 5)],
)
def test_counts_published_with_lina(power, shift, end, relative, count):
    x = np.linspace(-end, end, 20_001)
    y = x**power + shift
    f = fit(x, y, weights=1 / y, delta=0.01) if relative else fit(x, y, delta=2)
    assert f.n_segments == count


def test_the_first_guess_of_newton_raphson_division():
    x = np.linspace(0.5, 1, 20_001)
    f = fit(x, 1 / x, weights=x)
    assert (f(0), f.slopes[0], f.error) == pytest.approx((48 / 17, -32 / 17, 1 / 17))


CODES = np.arange(200, 3900)
TENTHS = 10 * (1 / (1 / 298.15 + np.log(CODES / (4096 - CODES)) / 3950) - 273.15)
INT16 = np.arange(-32768, 32768)
ACTIVATIONS = {
    "sigmoid": 32768 / (1 + np.exp(-INT16 / 4096)),
    "gelu": INT16 / 2 * (1 + erf(INT16 / 4096 / np.sqrt(2))),
    "exp": 32767 * np.exp((INT16 - 32768) * 10 / 65536),
}


@pytest.mark.parametrize(
    ("x", "y", "counts"),
    [
        (CODES, TENTHS, (111, 32, 24, 15)),
        (np.arange(1024), 4095 * (np.arange(1024) / 1023) ** 2.2, (101, 43, 32, 19)),
    ],
    ids=["thermistor", "gamma"],
)
def test_rounded_output(x, y, counts):
    for delta, count in zip((0.5, 0.75, 1, 2), counts, strict=True):
        f = fit(x, y, kind="integer", delta=delta, round_output=True)
        assert f.n_segments == count and f.optimal
        assert not (f(x) % 1).any() and np.abs(f(x) - y).max() == f.error <= delta


@pytest.mark.parametrize(
    ("name", "errors"),
    [("sigmoid", (49.5619, 1.0997)), ("gelu", (48.0004, 1.0390)), ("exp", (171.8493, 1.5092))],
)
def test_activations_on_power_of_two_knots(name, errors):
    options = {"kind": "integer", "knots": "pow2", "limits": (-32768, 32767), "round_output": True}
    for count, error in zip((32, 512), errors, strict=True):
        f = fit(INT16, ACTIVATIONS[name], segments=count, **options)
        assert f.n_segments == count and f.optimal and f.x_end == 32768
        assert np.abs(f(INT16) - ACTIVATIONS[name]).max() == pytest.approx(error, abs=1e-4)


@pytest.mark.parametrize("y", [*list(ACTIVATIONS.values())[:2], 32767 * np.tanh(INT16 / 4096)])
def test_activations_in_sixteen_free_segments_are_proved(y):
    f = fit(INT16, y, kind="integer", segments=16)
    floor = fit(INT16, y, kind="continuous", segments=16).error
    assert f.optimal and floor <= np.abs(f(INT16) - y).max() == f.error < floor + 0.5


def test_the_sine_table_that_mathworks_makes_in_sixteen_points():
    x = np.arange(2**14 + 1)
    y = np.sin(2 * np.pi * x / 2**16)
    f = fit(x, y, kind="integer", y_step=2.0**-14, delta=2.0**-10, round_output=True, refine=False)
    assert len(f.knots) == 11 and f.optimal and np.abs(f(x) - y).max() <= 2.0**-10
