"""The continuous kind, against exact rationals and known figures."""

import numpy as np
import pytest

from algorithms import fit
from algorithms.solvers.tube import narrowest
from sample_signals.recordings import ecg_counts
from tests.checks import allowance, validate
from tests.exact_tube import exact_link_count, exact_tube_error
from tests.oracles import STYLES, exact_line_error, random_signal

XS = {
    "even": lambda rng, n: np.arange(n),
    "uneven": lambda rng, n: rng.uniform(0.1, 2, n).cumsum(),
    "gaps of twelve orders": lambda rng, n: (10 ** rng.uniform(-6, 6, n)).cumsum(),
    "epoch seconds": lambda rng, n: 1.7e9 + np.arange(n) / 1024,
    "epoch nanoseconds as floats": lambda rng, n: 1.7e18 + np.arange(n) * 1024.0,
    "neighbouring floats": lambda rng, n: 2.0**52 + np.arange(n),
}
YS = (
    lambda rng, n: rng.integers(-2, 3, n),
    lambda rng, n: rng.standard_normal(n).cumsum(),
    lambda rng, n: np.repeat(rng.integers(-3, 4, n), 3)[:n].cumsum(),
    lambda rng, n: rng.integers(0, 4, n) + 10**6,
)
WEIGHTS = {
    "uniform": lambda rng, n: None,
    "small": lambda rng, n: rng.integers(1, 5, n),
    "twelve orders": lambda rng, n: 10 ** rng.uniform(-6, 6, n),
    "next to none": lambda rng, n: rng.choice([1, 1, 1e-30], n),
}


def continuous(x, y, weights=None, **question):
    f = fit(x, y, weights=weights, kind="continuous", **question)
    validate(f, x, y, weights)
    return f


def rounding(y, weights=None):
    return allowance(0, y, weights)


def generated(shape, n):
    x, noise = np.arange(n), np.random.default_rng(0).standard_normal(n)
    return x, noise.cumsum() if shape == "walk" else np.sin(x / 500) + 0.05 * noise


def test_the_oracle_on_cases_worked_by_hand():
    # One line misses a tent of height 2 by 1, and a step of 2 by 0.5, where two do no better.
    assert [exact_link_count([0, 1, 2], [0, 2, 0], delta) for delta in (0, 0.99, 1)] == [2, 2, 1]
    assert [exact_link_count(range(4), [2, 2, 0, 0], delta) for delta in (0.49, 0.5)] == [3, 1]
    # x² on 0..12 in k links, where k divides 12, misses by (12 / k)² / 8.
    squares = np.arange(13) ** 2
    assert [exact_link_count(range(13), squares, delta) for delta in (2, 4.5, 18)] == [3, 2, 1]


@pytest.mark.parametrize("weighting", WEIGHTS)
@pytest.mark.parametrize("spacing", XS)
def test_the_count_is_that_of_exact_arithmetic(spacing, weighting):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        n = int(rng.integers(3, 18))
        x, y, w = XS[spacing](rng, n), YS[seed % 4](rng, n), WEIGHTS[weighting](rng, n)
        delta = rng.choice([0, 1e-9, 0.25, 0.5, 1, 1.5])
        fewest, slack = exact_link_count(x, y, delta, w), rounding(y, w)
        for refine in (False, True):
            f = continuous(x, y, w, delta=delta, refine=refine)
            # No float may hold a knot's x, and then the bound comes before the count.
            assert f.optimal or spacing not in ("even", "uneven") or weighting == "twelve orders"
            assert f.n_segments <= (fewest if f.optimal else 2 * fewest)
            if f.n_segments < fewest and spacing != "neighbouring floats":
                assert f.n_segments >= exact_link_count(x, y, delta + slack, w)
            assert exact_tube_error(f, x, y, w) <= f.error + allowance(f.error, y, w)


@pytest.mark.parametrize("style", STYLES)
def test_the_least_error_is_bracketed_by_exact_arithmetic(style):
    for seed in range(8):
        x, y, w = random_signal(seed, 14, style)
        for k in (2, 3, 5, 8):
            f = continuous(x, y, w, segments=k)
            assert f.optimal and f.n_segments <= k
            assert f.error == pytest.approx(exact_tube_error(f, x, y, w), abs=rounding(y, w))
            assert f.error == pytest.approx(f.lower_bound, rel=1e-10, abs=rounding(y, w))
            if f.lower_bound > 0 and f.n_segments > 1:
                assert exact_link_count(x, y, f.lower_bound, w) > k


@pytest.mark.parametrize("style", STYLES)
def test_one_link_is_the_best_line(style):
    x, y, w = random_signal(0, 12, style)
    least = float(exact_line_error(x, y, w))
    for question in ({}, {"delta": 1e6}, {"delta": 1e6, "refine": False}, {"delta": 1e300}):
        f = continuous(x, y, w, **question)
        assert (f.n_segments, f.error) == (1, pytest.approx(least))


@pytest.mark.parametrize(
    ("shape", "delta", "count"), [("walk", 1, 16_780), ("walk", 10, 375), ("sine", 0.25, 125)]
)
def test_known_counts_on_generated_signals(shape, delta, count):
    x, y = generated(shape, 100_000)
    quick, refined = (continuous(x, y, delta=delta, refine=refine) for refine in (False, True))
    assert quick.n_segments == refined.n_segments == count
    assert refined.error < delta and refined.error == pytest.approx(refined.lower_bound, rel=1e-9)
    assert continuous(x, y, delta=refined.lower_bound, refine=False).n_segments > count


@pytest.mark.parametrize(("delta", "count"), [(10, 8_793), (20, 4_414)])
def test_ties_fit_on_the_raw_ecg(delta, count):
    y = ecg_counts()
    f = continuous(np.arange(len(y)), y, delta=delta)
    assert f.n_segments == count and f.optimal


@pytest.mark.parametrize("k", [1, 2, 5, 40])
def test_a_parabola_meets_its_closed_form(k):
    x = np.linspace(0, 1, 20_001)
    assert continuous(x, x**2, segments=k).error == pytest.approx(1 / (8 * k**2), rel=1e-9)


@pytest.mark.parametrize("style", STYLES)
def test_sweeping_only_the_disputed_runs_changes_nothing(style, monkeypatch):
    x, y, w = random_signal(1, 20_000, style)
    questions = ({"segments": 7}, {"segments": 900}, {"delta": 1.3})
    quick = [continuous(x, y, w, **question).lower_bound for question in questions]
    monkeypatch.setattr(narrowest, "_WORTH_NARROWING", np.inf)
    plain = [continuous(x, y, w, **question).lower_bound for question in questions]
    assert quick == pytest.approx(plain, abs=rounding(y, w))


def test_a_wrong_guess_from_the_disputed_runs_is_caught(monkeypatch):
    def the_first_samples(runs, short, enough, disputed):
        disputed[0] = 0, 50
        return 1

    x, y = generated("walk", 5000)
    least = continuous(x, y, segments=30).error
    monkeypatch.setattr(narrowest, "_disputed", the_first_samples)
    assert continuous(x, y, segments=30).error == pytest.approx(least, rel=1e-12)


@pytest.mark.parametrize("question", [{"delta": 0}, {"segments": 4}, {"segments": 10**30}])
def test_with_no_error_the_knots_are_the_corners(question):
    y = [0, 1, 2, 3, 3, 3, 1, -1, 5]
    f = continuous(np.arange(9), y, **question)
    assert f.knots.tolist() == [[0, 0], [3, 3], [5, 3], [7, -1], [8, 5]] and f.error == 0


@pytest.mark.parametrize("question", [{}, {"delta": 0}, {"delta": 1}, {"segments": 3}])
def test_one_and_two_samples(question):
    assert continuous([5], [2], **question).knots.tolist() == [[5, 2], [5, 2]]
    assert continuous([1, 3], [2, 8], **question).knots.tolist() == [[1, 2], [3, 8]]


@pytest.mark.parametrize(
    "stamps",
    [
        lambda ticks: 1_700_000_000_000_000_000 + 1000 * ticks,
        lambda ticks: np.datetime64("2024-01-01", "ns") + ticks.astype("m8[ms]"),
        lambda ticks: np.datetime64("2024-01-01") + ticks,
    ],
    ids=["int64", "nanoseconds", "days"],
)
def test_timestamps_lose_nothing(stamps):
    ticks, y = generated("walk", 3000)
    plain, f = continuous(ticks, y, delta=1), fit(stamps(ticks), y, delta=1, kind="continuous")
    assert (f.n_segments, f.error) == (plain.n_segments, pytest.approx(plain.error, rel=1e-10))
    assert np.abs(f(stamps(ticks)) - y).max() <= f.error


@pytest.mark.parametrize("refine", [False, True])
def test_the_knots_alone_keep_the_bound_on_float_timestamps(refine):
    ticks, y = generated("walk", 3000)
    x = 1.7e9 + ticks
    f = continuous(x, y, delta=1, refine=refine)
    assert f.n_segments == continuous(ticks, y, delta=1).n_segments
    assert np.abs(np.interp(x, *f.knots.T) - y).max() <= 1 + rounding(y)


@pytest.mark.parametrize(
    "question", [{"delta": 1}, {"delta": 1, "refine": False}, {"segments": 50}]
)
def test_weights_over_twelve_orders_on_a_long_signal(question):
    x, y = generated("walk", 50_000)
    assert continuous(
        x, y, 10 ** np.random.default_rng(1).uniform(-6, 6, len(x)), **question
    ).optimal


def test_a_margin_for_the_heaviest_samples_spares_the_careful_search(monkeypatch):
    monkeypatch.setattr("algorithms.solvers.tube.continuous.careful_polyline", pytest.fail)
    x, y = np.arange(200_000), np.random.default_rng(0).standard_normal(200_000).cumsum()
    w = 10 ** np.random.default_rng(1).uniform(-6, 6, len(x))
    f = fit(x, y, weights=w, delta=1, kind="continuous", refine=False)
    assert (f.n_segments, f.optimal) == (77_530, True)
    assert np.max(w * np.abs(y - np.interp(x, *f.knots.T))) <= 1 + allowance(1, y, w)


def test_samples_of_next_to_no_weight_do_not_send_knots_far_out():
    y, w = [0, 0, 9, 1, 1, 7, 5, 5, 2, 0, 0], [1, 1, 1e-30, 1, 1, 1e-30, 1, 1, 1e-30, 1, 1]
    for question in ({"delta": 0.01, "refine": False}, {"delta": 0.01}, {"segments": 5}):
        f = continuous(np.arange(11), y, w, **question)
        assert f.optimal and np.abs(f.knots[:, 1]).max() < 1e4


def test_shapes_that_fill_the_hulls_and_the_links():
    x = np.arange(150_000)
    assert continuous(x, x % 2, delta=0.1, refine=False).n_segments == len(x) - 1
    assert continuous(x, x % 2, segments=100).error == 0.5
    assert continuous(x, np.ones(len(x)), delta=0).n_segments == 1
    assert continuous(x, (x / x[-1]) ** 2, delta=1 / 31).n_segments == 2
