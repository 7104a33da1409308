""" "Within δ" and "optimal" where floats are strained, judged in exact rationals."""

from dataclasses import replace

import numpy as np
import pytest

from algorithms import check_witnesses, fit, trace
from algorithms.result import KINDS
from algorithms.solvers.lattice import search
from algorithms.solvers.lattice.integer import UnreachableDelta
from algorithms.solvers.tube import careful
from tests.checks import allowance
from tests.exact_tube import exact_link_count
from tests.oracles import exact_least_errors
from tests.subset_oracle import fewest_rows
from tests.wild import SHAPES, every_error, wild_signal

EPOCH = 1.7e9


def judged(x, y, weights=None, **question):
    f = fit(x, y, weights=weights, **question)
    worst = max(every_error(f, x, y, weights))
    assert worst <= f.error + allowance(f.error, y, weights)
    assert f.delta is None or max(worst, f.error) <= f.delta + allowance(f.delta, y, weights)
    assert f.n_segments <= question.get("segments", len(y))
    if f.optimal and question.get("refine", True):
        assert f.error <= 1.001 * f.lower_bound + allowance(f.error, y, weights)
    if f.optimal and f.knots is None:
        assert check_witnesses(f, x, y, weights)
    return f


def fewest_segments(x, y, w, kind):
    """δ -> the least count in exact arithmetic."""
    if kind == "continuous":
        return lambda delta: exact_link_count(x, y, delta, w)
    if kind == "subset":
        return lambda delta: fewest_rows(x, y, w, delta) - 1
    least = exact_least_errors(x, y, w, kind)
    return lambda delta: 1 + sum(error > delta for error in least)


def questions(seed, delta):
    return {"delta": delta}, {"delta": delta, "refine": False}, {"segments": 1 + seed % 5}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kind", ["disjoint", "overlapping", "continuous", "subset"])
def test_every_claim_holds(kind, shape):
    for seed in range(16):
        x, y, w, delta = wild_signal(seed, shape)
        fewest = fewest_segments(x, y, w, kind)
        for question in questions(seed, delta):
            f = judged(x, y, w, kind=kind, **question)
            assert not f.optimal or f.delta is None or f.n_segments <= fewest(delta)
            floor = f.lower_bound - allowance(f.lower_bound, y, w)
            assert floor <= 0 or fewest(floor) > question.get("segments", f.n_segments)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kind", KINDS[3:])
def test_knots_on_samples_keep_their_bound(kind, shape, monkeypatch):
    monkeypatch.setattr(search, "WORK_BUDGET", 3_000_000)
    monkeypatch.setattr(search, "MOST_NODES", 20_000)
    for seed in range(12):
        x, y, w, delta = wild_signal(seed, shape)
        options = {"kind": kind, "y_step": np.abs(y).min() / 100 ** (seed % 3) or 0.01}
        for question in questions(seed, delta):
            try:
                judged(x, y, w, **options, **question)
            except UnreachableDelta as refusal:
                assert refusal.delta > delta
                judged(x, y, w, **options, delta=refusal.delta, refine=False)


@pytest.mark.parametrize("kind", KINDS)
def test_a_sine_under_relative_weights(kind):
    x = np.linspace(0, 2 * np.pi, 361)[1:]
    y, options = np.sin(x), {"delta": 0.01, "kind": kind, "y_step": 1e-6}
    if kind == "integer":
        with pytest.raises(ValueError, match="No integer table"):
            fit(x, y, weights=1 / abs(y), **options)
    else:
        f = judged(x, y, 1 / abs(y), **options)
        assert f.error <= 0.01 and f.n_segments < 30


@pytest.mark.parametrize("kind", ["disjoint", "overlapping", "continuous"])
def test_a_cosine_in_eight_segments(kind):
    x = np.linspace(0, np.pi, 181)
    f = judged(x, np.cos(x), 1 / abs(np.cos(x)), segments=8, kind=kind)
    assert f.n_segments == 8 and 0.01 < f.lower_bound <= f.error < 0.012


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("n", [57, 800])
def test_whole_numbers_over_fourteen_decades(n, direction):
    y = np.round(np.logspace(0, 14, n))[::direction]
    assert judged(np.arange(n), y, 1 / y, delta=0.001, kind="integer").error <= 0.001 * (1 + 1e-6)


def test_floats_that_hit_a_thin_sample_exactly_cost_no_segment():
    x, w = np.arange(11), np.where(np.arange(11) == 5, 1e30, 1)
    for kind in KINDS:
        f = judged(x, x - 5, w, delta=0, kind=kind)
        assert f.n_segments == 1 and f.optimal


def test_a_false_proof_under_relative_weights_is_rejected():
    x = np.linspace(-6, 6, 401)
    y = np.exp(-(x**2))
    for question in ({"delta": 0.01}, {"delta": 0.01, "refine": False}, {"segments": 40}):
        f = judged(x, y, 1 / y, **question)
        zeros = np.zeros(f.n_segments)
        flat = replace(f, y_starts=zeros, slopes=zeros, y_end=0)
        for forged in (flat, replace(flat, error=1), replace(f, lower_bound=1e9)):
            assert f.optimal and not check_witnesses(forged, x, y, 1 / y)


@pytest.mark.parametrize(
    "field", [{"lower_bound": 1e9}, {"lower_bound": np.nan}, {"error": np.nan}, {"x_end": 9}]
)
@pytest.mark.parametrize("question", [{}, {"delta": 1e9}, {"delta": 0, "refine": False}])
def test_no_field_is_trusted(question, field):
    x, y = range(5), [0, 3, 1, 4, 1]
    assert not check_witnesses(replace(judged(x, y, **question), **field), x, y)


def test_a_stage_that_floats_defeat_claims_nothing():
    x = np.linspace(2, 4, 21) - 3 + np.pi
    y = np.sin(x)
    f = trace("partitions", x, y, weights=1 / abs(y), delta=0.2).result
    assert f.optimal == (f.error <= 0.2) == check_witnesses(f, x, y, 1 / abs(y))


@pytest.mark.parametrize("refine", [False, True])
def test_a_steep_edge_on_timestamps(refine):
    x = EPOCH + np.array([0, 0.001, 0.002])
    f = judged(x, [0.03, 0.01, 1000.03], delta=0.01, kind="continuous", refine=refine)
    assert f.n_segments == 2 and f.optimal


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize("shape", ["square", "walk"])
def test_timestamps_cost_a_long_signal_no_segment(shape, refine, monkeypatch):
    monkeypatch.setattr(careful, "_KNOTS_AT_A_TIME", 100)
    ticks, noise = np.arange(3000), np.random.default_rng(0).standard_normal(3000)
    y = 1000 * (ticks // 9 % 2) + noise / 300 if shape == "square" else noise.cumsum() / 100
    options = {"delta": 0.01, "kind": "continuous", "refine": refine}
    count = fit(ticks, y, **options).n_segments
    assert judged(EPOCH + ticks / 1000, y, **options).n_segments == count
    times = np.datetime64("2024-01-01", "ms") + ticks
    f = fit(times, y, **options)
    error = np.abs(np.interp(times.astype(float), *f.knots.T) - y).max()
    assert f.n_segments == count and error <= 0.01 + allowance(0.01, y)


def test_a_link_that_gains_nothing_is_left_unused():
    f = judged(range(6), [0, 1, 0, 1, 3, 3], segments=3, kind="continuous")
    assert (f.n_segments, f.error, f.optimal) == (2, pytest.approx(0.5), True)


def test_no_smaller_count_beats_an_optimal_fit():
    rng = np.random.default_rng(0)
    squares = [100 * rng.integers(0, 2, 10) + rng.integers(0, 2, 10) for _ in range(20)]
    for y in [[101, 1, 0, 101, 101, 1, 100, 101, 100, 0], *squares]:
        x = EPOCH + np.arange(10) * 0.001
        fits = [judged(x, y, segments=count, kind="continuous") for count in range(1, 10)]
        for count, f in enumerate(fits):
            least = min(each.error for each in fits[: count + 1])
            assert not f.optimal or f.error <= least + allowance(0, y)


@pytest.mark.parametrize("kind", KINDS)
def test_samples_next_to_each_other_near_zero(kind):
    with pytest.raises(ValueError, match=r"x\[1\] = 1e-300 is so close to x\[0\]"):
        fit([0, 1e-300, 1], [0, 1e10, 0], delta=0, kind=kind)
    assert judged([0, 1e-300, 1], [0, 1e-10, 0], delta=0, kind=kind, y_step=1e-10).error == 0
