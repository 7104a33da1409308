"""Deville §3-4: every search, over every lower level."""

import math
import pickle
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy.optimize import linprog

import sample_signals
from algorithms import STAGES, Fit, LowerLevel, TraceTooLong, check_witnesses, fit, trace
from algorithms.curves import minimax_polynomial
from algorithms.stages.shared.lower_levels import LOWER_LEVELS, fit_segment
from algorithms.validation import check_samples
from tests.checks import validate
from tests.oracles import STYLES, exact_least_errors, random_signal
from tests.paper import search_breaks

VARIANTS = [
    {"search": "complete", "early_exit": False},
    *({"search": s, "early_exit": e} for s, e in product(("partial", "dichotomy"), (False, True))),
]
DEGREES = {"constant": 0, "line": 1, "parabola": 2}


def highs_polynomial_error(x, y, w, degree):
    powers, ones = w[:, None] * np.vander(x - x[0], degree + 1), np.ones((len(x), 1))
    rows = np.block([[powers, -ones], [-powers, -ones]])
    cost = [0] * (degree + 1) + [1]
    return linprog(cost, rows, np.concatenate([w * y, -w * y]), bounds=(None, None)).fun


@pytest.mark.parametrize("overlapping", [False, True])
@pytest.mark.parametrize("style", STYLES)
def test_every_search_agrees_with_brute_force_and_the_solver(style, overlapping):
    kind = "overlapping" if overlapping else "disjoint"
    for seed in range(12):
        x, y, w = random_signal(seed, 2 + seed, style)
        least = exact_least_errors(x, y, w, kind)
        for m, variant in product(range(1, min(len(x) // 2, 5) + 1), VARIANTS):
            options = {"segments": m, "overlapping": overlapping, "lower_level": "line", **variant}
            t = trace("decomposition", x, y, weights=w, **options)
            f = t.result
            assert f.error == pytest.approx(float(least[m - 1]), abs=1e-12)
            assert f.error == pytest.approx(fit(x, y, weights=w, segments=m, kind=kind).error)
            assert (f.kind, f.n_segments, f.optimal) == (kind, m, True)
            assert check_witnesses(f, x, y, w)
            validate(f, x, y, w)
            assert len(t) <= STAGES["decomposition"].step_bound(check_samples(x, y, w), **options)


@pytest.mark.parametrize("name", LOWER_LEVELS)
@pytest.mark.parametrize("variant", VARIANTS)
def test_calls_are_counted_as_the_paper_makes_them(variant, name):
    level = LOWER_LEVELS[name]
    for style, overlapping, m in product(STYLES[1:3], (False, True), (1, 2, 4, 5)):
        x, y, w = random_signal(m, 17, style)
        samples = check_samples(x, y, w)
        error_of = cache(lambda *run, samples=samples: fit_segment(level, samples, *run).error)
        shape = {"overlapping": overlapping, **variant}
        error, calls, _ = search_breaks(error_of, 17, m, level.width, **shape)
        t = trace("decomposition", x, y, weights=w, segments=m, lower_level=name, **shape)
        assert t.result.error == pytest.approx(error, abs=1e-12)
        assert t[-1].work == t[max(len(t) - 2, 0)].work == calls
        least, *_ = search_breaks(error_of, 17, m, level.width, "complete", False, overlapping)
        assert error == pytest.approx(least, abs=1e-12)


def test_the_complete_loop_runs_over_equations_17_and_22():
    x, y, _ = random_signal(0, 7, "random")

    def partitions(overlapping):
        t = trace("decomposition", x, y, segments=3, search="complete", overlapping=overlapping)
        inner = [step for step in t if step.action == "compare" and step.u == 2]
        return [(step.middle.start, step.position) for step in inner]

    assert partitions(False) == [(2, 4), (2, 5), (3, 5)]
    assert partitions(True) == list(combinations(range(1, 6), 2))


def test_milestones_are_the_improvements():
    x, y, w = random_signal(2, 16, "weighted")
    t = trace("decomposition", x, y, weights=w, segments=4, search="complete")
    for before, step in pairwise(t[:-1]):
        assert step.milestone == (step.best_error < before.best_error)
    assert t[-2].best_error == t[-1].best_error == pytest.approx(t.result.error)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_tuner_curve_is_traceable_with_eight_segments(variant):
    s = sample_signals.load("tuner")
    t = trace("decomposition", s.x, s.y, weights=s.weights, segments=8, overlapping=True, **variant)
    assert t.result.error == pytest.approx(0.536314, abs=1e-6)
    if variant["search"] == "complete":
        # Loop u runs once for each choice of the first u breaks; the last segment once a partition.
        assert t[-1].work == sum(math.comb(43 + u, u) for u in range(1, 8)) + math.comb(50, 7)


@pytest.mark.parametrize("degree", DEGREES.values())
@pytest.mark.parametrize("style", STYLES)
def test_minimax_polynomials_agree_with_highs(style, degree):
    for seed in range(15):
        samples = check_samples(*random_signal(seed, 1 + 2 * seed, style))
        x, y, w = samples.x, samples.y, samples.w
        error = np.max(w * np.abs(y - minimax_polynomial(x, y, w, degree)(x)))
        assert error == pytest.approx(highs_polynomial_error(x, y, w, degree), abs=1e-7)


@pytest.mark.parametrize("name", ["constant", "parabola"])
def test_a_curved_result_is_a_callable_picklable_fit(name):
    x, y, w = random_signal(5, 14, "weighted")
    f = trace("decomposition", x, y, weights=w, segments=2, lower_level=name).result
    halves = ((slice(at), slice(at, None)) for at in range(1, 14))
    errors = (
        max(highs_polynomial_error(x[run], y[run], w[run], DEGREES[name]) for run in runs)
        for runs in halves
    )
    assert isinstance(f, Fit) and f.optimal and name in repr(f)
    assert f.error == np.max(w * np.abs(y - f(x))) == pytest.approx(min(errors))
    assert isinstance(f(1.5), float) and f(np.ones((2, 3))).shape == (2, 3)
    copy = pickle.loads(pickle.dumps(f))
    assert copy == f and np.array_equal(copy(x), f(x))
    with pytest.raises(ValueError, match="pickle it"):
        f.to_json()


def test_a_parabola_never_loses_to_a_line_where_samples_crowd():
    rng = np.random.default_rng(0)
    for _ in range(300):
        samples = check_samples((10 ** rng.uniform(-6, 3, 8)).cumsum(), 1e9 + rng.normal(size=8))
        line, parabola = (
            fit_segment(LOWER_LEVELS[name], samples, 0, 8) for name in ("line", "parabola")
        )
        assert parabola.error <= line.error + samples.rounding


def test_parabolas_on_timestamps_meet_two_arcs_exactly():
    seconds = np.arange(12)
    times = np.datetime64("2024-01-01T00:00:00", "ns") + seconds * 10**9
    y = np.where(seconds < 5, seconds**2, 80 - (seconds - 8) ** 2)
    f = trace("decomposition", times, y, segments=2, lower_level="parabola").result
    assert f.starts.tolist() == [0, 5] and f.error < 1e-12
    assert f(np.datetime64("2024-01-01T00:00:02.5")) == pytest.approx(6.25)


def chord(x, y, w):
    return np.polynomial.Polynomial([y[0], (y[-1] - y[0]) / x[-1]])


def test_a_users_lower_level_is_measured_and_claims_nothing():
    x, y = np.arange(7), [0, 1, 2, 3, 2, 1.5, 0]
    level = LowerLevel("chord", 2, chord)
    f = trace("decomposition", x, y, segments=2, overlapping=True, lower_level=level).result
    assert (f.starts.tolist(), f.error, f.optimal, f.lower_bound) == ([0, 3], 0.5, False, 0)
    assert pickle.loads(pickle.dumps(f))(4.5) == 1.5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"segments": 5}, "at least 10 samples, or ask for at most 4 segments"),
        ({"segments": 9, "overlapping": True}, "at least 10 samples, or ask for at most 8"),
        ({"segments": 4, "lower_level": "parabola"}, "at least 12 samples"),
        ({"segments": 10**9}, "at most 100"),
        ({"search": "binary"}, "complete, partial, dichotomy"),
        ({"lower_level": "cubic"}, "line, constant, parabola"),
        ({"lower_level": LowerLevel("bad", 1, lambda x, y, w: 3.0)}, "'bad' failed on samples"),
        ({"lower_level": LowerLevel("bad", 1, lambda x, y, w: lambda x: x * np.nan)}, "finite"),
    ],
)
def test_bad_options_name_the_remedy(options, message):
    with pytest.raises(ValueError, match=message):
        trace("decomposition", np.arange(9), np.arange(9) % 2, **{"segments": 2} | options)


@pytest.mark.parametrize("variant", VARIANTS[::2])
def test_too_many_samples_are_refused_with_a_size_that_works(variant):
    x, y, _ = random_signal(0, 30_000, "random")
    with pytest.raises(TraceTooLong) as refusal:
        trace("decomposition", x, y, segments=6, **variant)
    x, y = x[: refusal.value.size], y[: refusal.value.size]
    f = trace("decomposition", x, y, segments=6, **variant).result
    assert len(x) > 52 and f.error == pytest.approx(fit(x, y, segments=6).error)
