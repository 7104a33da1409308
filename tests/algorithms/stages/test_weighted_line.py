"""Deville's three algorithms for one weighted line, and the exchange method."""

import math
from itertools import combinations, pairwise

import numpy as np
import pytest

import sample_signals
from algorithms import STAGES, TraceTooLong, check_witnesses, fit, trace
from algorithms.stages.deville.couple_search import CoupleStep
from algorithms.validation import check_samples
from tests.checks import validate
from tests.oracles import STYLES, exact_line_error, exact_triplet_error, random_signal

NAMES = ("triplet_search", "triplet_max", "couple_search", "exchange")
SEARCHES = ("triplet_search", "couple_search")


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", NAMES)
def test_agrees_with_brute_force_and_the_solver(name, style):
    stage = STAGES[name]
    for seed in range(60):
        x, y, w = random_signal(seed, 1 + seed % 10, style)
        t = trace(name, x, y, weights=w)
        assert t.result.error == pytest.approx(float(exact_line_error(x, y, w)), abs=1e-12)
        assert t.result.error == pytest.approx(fit(x, y, weights=w).error, abs=1e-12)
        assert t.result.optimal and check_witnesses(t.result, x, y, w)
        validate(t.result, x, y, w)
        assert t[-1].verdict == "solved" and t[-1].milestone
        assert len(t) <= stage.step_bound(check_samples(x, y, w), **stage.options)
        assert all(before.work <= after.work for before, after in pairwise(t))


@pytest.mark.parametrize("name", NAMES)
def test_one_and_two_samples_cite_their_theorem(name):
    one, two = trace(name, [3], [7]), trace(name, [0, 2], [1, 5], weights=[1, 9])
    assert one.result(10) == 7 and "every line" in one[0].caption
    assert two.result(1) == 3 and "only the line" in two[0].caption


@pytest.mark.parametrize("name", NAMES)
def test_timestamps_and_extreme_weights(name):
    for seed in range(15):
        x, y, _ = random_signal(seed, 8, "ties")
        w = 10 ** np.random.default_rng(seed).uniform(-6, 6, 8)
        times = np.datetime64("2024-01-01", "ns") + x
        f = trace(name, times, y, weights=w).result
        assert f.optimal and check_witnesses(f, times, y, w)


@pytest.mark.parametrize("name", SEARCHES)
def test_rounding_ends_not_solved_and_the_fallback_rescues(name):
    signal = sample_signals.load("not_solved")
    data, w = (signal.x, signal.y), signal.weights
    alone = trace(name, *data, weights=w, fallback=False)
    assert alone.result is None and alone[-1].verdict == "not_solved"
    assert any("rounding puts" in step.caption for step in alone)
    rescued = trace(name, *data, weights=w)
    assert rescued[-1].rescue and check_witnesses(rescued.result, *data, w)
    assert rescued.result.error == pytest.approx(float(exact_line_error(*data, w)))


def test_a_long_rescue_shows_only_its_records():
    signal = sample_signals.load("not_solved")
    y, w = np.pad(signal.y, (0, 10), "edge"), np.pad(signal.weights, (0, 10), constant_values=1e-3)
    t = trace("triplet_search", np.arange(15), y, weights=w)
    assert t[-1].rescue and all(step.milestone for step in t if step.rescue)
    assert t.result.error == pytest.approx(2)


def test_algorithm_1_names_the_first_sample_that_rejects_each_triplet():
    x, y, w = random_signal(3, 8, "weighted")
    t = trace("triplet_search", x, y, weights=w)
    assert [step.triplet.indices for step in t] == list(combinations(range(8), 3))[: len(t)]
    for step in t[:-1]:
        line = step.triplet
        errors = w * np.abs(y - line.value - line.slope * (x - x[0]))
        assert step.culprit == np.argmax(errors > line.error + 1e-9)


def test_theorem_5_keeps_the_running_maximum():
    x, y, w = random_signal(4, 7, "weighted")
    t = trace("triplet_max", x, y, weights=w)
    errors = [float(exact_triplet_error(x, y, w, each)) for each in combinations(range(7), 3)]
    assert [step.best.error for step in t[:-1]] == pytest.approx(np.maximum.accumulate(errors))
    assert t[-1].work == math.comb(7, 3)


def test_theorem_6_limits_are_the_errors_that_the_inner_samples_allow():
    tried = 0
    for seed in range(12):
        x, y, w = random_signal(seed, 8, "weighted")
        for step in trace("couple_search", x, y, weights=w):
            assert isinstance(step, CoupleStep)
            limits, ends = step.limits, list(step.limits.couple)
            inner = slice(ends[0] + 1, ends[1])
            for level in np.geomspace(0.01, 100, 15):
                line = np.interp(x[inner], x[ends], y[ends] - limits.sign * level / w[ends])
                passes = np.all(w[inner] * np.abs(y[inner] - line) <= level)
                assert passes == (limits.g_max <= level <= limits.g_min)
                tried += passes
    assert tried > 100


def test_f_is_one_for_equal_weights():
    x, y, _ = random_signal(0, 12, "random")
    steps = trace("couple_search", x, y, weights=np.full(12, 0.3))
    assert {factor for step in steps for factor in step.limits.factors} == {1}


def test_a_wide_margin_gives_a_worse_line_and_says_so():
    x, y = [0, 1, 2, 3], [0, 0.9, 1, 0]
    rough = trace("couple_search", x, y, alpha=0.2)
    assert not rough.result.optimal and "roughly" in rough[-1].caption
    assert (rough.result.lower_bound, rough.result.error) == pytest.approx((0.45, 0.55))
    assert trace("couple_search", x, y).result.error == pytest.approx(0.5)


def test_exchange_proves_its_line_when_rounding_breaks_ties():
    for seed in range(1500):
        y = np.random.default_rng(seed).integers(0, 3, 9) * 0.1
        assert check_witnesses(trace("exchange", range(9), y).result, range(9), y)


def test_exchange_raises_its_floor_and_keeps_signs_alternating():
    x, y, w = random_signal(1, 2000, "weighted")
    t = trace("exchange", x, y, weights=w)
    assert len(t[-1].levels) > 2 and np.all(np.diff(t[-1].levels) > 0)
    assert t[-1].worst_errors[-1] == pytest.approx(t[-1].levels[-1])
    assert np.array_equal(t.result.witnesses, fit(x, y, weights=w).witnesses)


@pytest.mark.parametrize("name", NAMES[:3])
def test_too_many_samples_are_refused_with_a_size_that_works(name):
    x, y, w = random_signal(0, 500, "weighted")
    with pytest.raises(TraceTooLong, match="use at most") as refusal:
        trace(name, x, y, weights=w)
    size = refusal.value.size
    assert size >= 50 and trace(name, x[:size], y[:size], weights=w[:size]).result.optimal
