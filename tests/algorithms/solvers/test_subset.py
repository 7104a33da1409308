"""The subset kind, against a search of every chord in exact rationals."""

import math
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest

import sample_signals
from algorithms import Fit, fit
from algorithms.solvers.subset import paths
from tests.checks import validate
from tests.oracles import STYLES, random_signal
from tests.subset_oracle import chord_error, fewest_rows, plain_search


def subset(x, y, w=None, **question):
    f = fit(x, y, weights=w, kind="subset", **question)
    rows = np.append(f.starts, len(x) - 1)
    assert np.array_equal(f.knots, np.column_stack([x, y])[rows])
    assert f.error == np.max((1 if w is None else w) * np.abs(y - f(x)))
    assert 0 <= f.lower_bound <= f.error
    return f


def allowance(y, w, delta):
    return 1e-6 * delta + 16 * math.ulp(np.max(np.abs(y if w is None else w * y)))


def shapes(n, seed):
    """Signals with long chords, which the strips and the skipping have to get right."""
    rng = np.random.default_rng(seed)
    x, z = rng.choice([1, 1, 1, 2, 5], n).cumsum(), rng.standard_normal(n)
    yield x, z.cumsum(), 6
    yield x, np.rint(z.cumsum()), 5
    yield x, np.sin(x / 90) + 0.05 * z, 0.25
    yield x, np.sin(x / 300), 0.02
    yield x, z, 2.6
    yield x, (x // 150) % 3 + (z > 2), 1
    yield x, np.abs(x % 400 - 200), 0


@pytest.mark.parametrize("style", STYLES)
def test_both_questions_agree_with_every_subset(style):
    for seed in range(12):
        n = 3 + seed % 8
        x, y, w = random_signal(seed, n, style)
        errors = {pair: chord_error(x, y, w, *pair) for pair in combinations(range(n), 2)}
        least = [
            min(
                max(errors[pair] for pair in pairwise((0, *inner, n - 1)))
                for size in range(count)
                for inner in combinations(range(1, n - 1), size)
            )
            for count in range(1, n)
        ]
        for count, error in enumerate(least, 1):
            by_count = subset(x, y, w, segments=count)
            by_delta = subset(x, y, w, delta=float(error))  # a tie
            for f in (by_count, by_delta):
                validate(f, x, y, w)
                assert f.optimal and f.n_segments == least.index(error) + 1
                assert f.error == pytest.approx(float(error), abs=1e-12)
                assert f.lower_bound == pytest.approx(float(error), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("from_both_ends", [False, True])
def test_long_chords_agree_with_the_plain_search(from_both_ends, monkeypatch):
    if from_both_ends:
        monkeypatch.setattr(paths, "TWO_CORES_FROM", 4)
    for seed in range(4):
        for x, y, delta in shapes(500 + 101 * seed, seed):
            w = np.random.default_rng(seed).choice([0.5, 1, 2], len(x)) if seed % 2 else None
            f = subset(x, y, w, delta=delta, refine=False)
            assert f.optimal and f.error <= delta + allowance(y, w, delta)
            assert f.n_segments + 1 == plain_search(x, y, delta / (1 if w is None else w))
            best = subset(x, y, w, segments=f.n_segments)
            assert best.optimal and best.error <= f.error * 1.001 + 1e-12
            if best.lower_bound > 1e-9:
                widths = best.lower_bound * (1 - 1e-9) / (1 if w is None else w)
                assert plain_search(x, y, widths) > f.n_segments + 1


@pytest.mark.parametrize("style", ["weights", "relative", "offset", "thin"])
def test_the_rounding_rule_in_exact_arithmetic(style):
    for seed in range(25):
        rng, n = np.random.default_rng(seed), 30
        x, y = rng.choice([1, 2, 3], n).cumsum() + 1e9 * (seed % 2), rng.standard_normal(n).cumsum()
        w, delta = 10 ** rng.uniform(-15, 15, n), 10 ** rng.uniform(-3, 6)
        if style == "relative":
            y = y * 10 ** np.sort(rng.uniform(-15, 15, n))[:: 1 - 2 * (seed % 2)]
            w, delta = 1 / np.abs(y), 10 ** rng.uniform(-2, 3)
        elif style == "offset":
            y, w, delta = np.rint(3 * y) + 10.0 ** (seed % 16), None, float(seed % 4)
        elif style == "thin":
            y = 0.1 * (x - x[n // 2]) + 1e-17
            w, delta = 1 / np.abs(y), 0.01
        for refine in (False, True):
            f = subset(x, y, w, delta=delta, refine=refine)
            assert f.error <= delta + allowance(y, w, delta)
            if f.optimal:
                assert f.n_segments + 1 <= fewest_rows(x, y, w, delta)
            else:
                assert style == "thin" and f.n_segments == 2
            if style != "thin":  # no sample is allowed more than its own last digits
                own = 1e-9 * delta + 4 * np.spacing(np.abs(y)) * (1 if w is None else w)
                assert np.all((1 if w is None else w) * np.abs(y - f(x)) <= delta + own)
                assert (
                    f.lower_bound == 0
                    or f.n_segments == 1
                    or (fewest_rows(x, y, w, Fraction(f.lower_bound)) > f.n_segments + 1)
                )


def test_a_zero_under_relative_weights_is_met_exactly():
    x = np.linspace(0, 2 * np.pi, 1001)[1:-1]
    y = np.sin(x)
    for question in ({"delta": 0.01}, {"segments": 9}):
        f = subset(x, y, 1 / np.abs(y), **question)
        assert f.error < 0.1 and f(x[499]) == y[499]


def test_decimals_that_tie_or_lie_on_a_line_fit():
    assert subset(np.arange(3), np.array([20.1, 20.4, 20.1]), delta=0.3).n_segments == 1
    x = np.arange(5000)
    assert subset(x, 0.1 * x + 7, delta=0).n_segments == 1


def test_past_its_budget_the_answer_holds_and_claims_nothing(monkeypatch):
    x, y, delta = next(shapes(3000, 0))
    least = subset(x, y, delta=delta, refine=False).n_segments
    monkeypatch.setattr(paths, "FREE_WORK", 100)
    monkeypatch.setattr(paths, "WORK_A_SAMPLE", 2)
    for threshold in (4, 10**6):
        monkeypatch.setattr(paths, "TWO_CORES_FROM", threshold)
        f = subset(x, y, delta=delta, refine=False)
        assert not f.optimal and f.error <= delta and least <= f.n_segments < 3 * least
        f = subset(x, y, segments=least)
        assert not f.optimal and f.n_segments <= least and f.lower_bound < delta


def test_reference_counts():
    ecg = sample_signals.load("ecg")
    counts, x = np.rint(np.asarray(ecg.y) * 200), np.arange(100_000)
    z = np.random.default_rng(0).standard_normal(len(x))
    for y, expected in (
        (counts, {5: 24_028, 10: 12_181, 20: 6_212}),
        (z.cumsum(), {1: 24_480, 10: 388}),
        (np.sin(x / 500) + 0.05 * z, {0.25: 129}),
    ):
        for delta, rows in expected.items():
            f = subset(np.arange(len(y)), y, delta=delta, refine=False)
            assert f.optimal and f.n_segments + 1 == rows


def test_only_what_an_older_release_cannot_read_is_in_a_newer_format():
    x, y = np.arange(5), [0, 2, 1, 4, 0]
    for version, f in (
        (1, fit(x, y, delta=1, kind="continuous")),
        (2, fit(x, y, delta=1, kind="subset")),
        (2, fit(x.astype("m8[s]"), y, delta=1)),
    ):
        assert f'"format_version": {version},' in f.to_json()
        assert Fit.from_json(f.to_json()) == f
