"""The disjoint and overlapping kinds against exact rationals and an LP."""

import numpy as np
import pytest

from algorithms import check_witnesses, fit
from algorithms.solvers.lines import partition
from tests.checks import validate
from tests.oracles import STYLES, exact_least_errors, highs_line_error, random_signal

each_style = pytest.mark.parametrize("style", STYLES)
each_kind = pytest.mark.parametrize("kind", ["disjoint", "overlapping"])


def proved(x, y, w=None, **question):
    f = fit(x, y, weights=w, **question)
    validate(f, x, y, w)
    assert f.optimal and check_witnesses(f, x, y, w)
    if question.get("refine", True):
        assert f.lower_bound == pytest.approx(
            f.error, abs=1e-13 * np.abs(y).max() * np.max(1 if w is None else w)
        )
    return f


@each_style
@pytest.mark.parametrize("n", [3, 10, 33, 200, 3000])
def test_best_line_matches_highs(style, n):
    for seed in range(4):
        x, y, w = random_signal(seed, n, style)
        assert proved(x, y, w).error == pytest.approx(highs_line_error(x, y, w), abs=1e-7)


@each_style
@each_kind
def test_every_question_matches_exact_search(style, kind):
    for seed in range(42):
        x, y, w = random_signal(seed, 1 + seed % 14, style)
        least = exact_least_errors(x, y, w, kind)
        for count, error in enumerate(least, 1):
            f = proved(x, y, w, segments=count, kind=kind)
            assert f.error == pytest.approx(float(error), abs=1e-13)
            assert f.n_segments == least.index(error) + 1
        for error in set(least):
            tie = proved(x, y, w, delta=float(error), kind=kind, refine=False)
            assert tie.n_segments == least.index(error) + 1
            if error:
                delta = float(error) * (1 - 1e-9)
                below = next(each for each in least if each <= delta)
                f = proved(x, y, w, delta=delta, kind=kind)
                assert f.n_segments == least.index(below) + 1
                assert f.error == pytest.approx(float(below), abs=1e-13)


@each_kind
def test_weights_over_twelve_orders_of_magnitude(kind):
    for seed in range(40):
        x, y, _ = random_signal(seed, 12, "random")
        w = 10 ** np.random.default_rng(seed).uniform(-6, 6, 12)
        for count, error in enumerate(exact_least_errors(x, y, w, kind)[:5], 1):
            f = proved(x, y, w, segments=count, kind=kind)
            assert f.lower_bound == pytest.approx(float(error), rel=1e-6, abs=1e-12)


@each_style
@each_kind
@pytest.mark.parametrize("question", [{"delta": 1}, {"delta": 1, "refine": False}, {"segments": 9}])
def test_two_cores_give_the_function_that_one_gives(style, kind, question, monkeypatch):
    for seed in range(10):
        x, y, w = random_signal(seed, 20 + 40 * seed, style)
        alone = fit(x, y, weights=w, kind=kind, **question)
        with monkeypatch.context() as patch:
            patch.setattr(partition, "TWO_CORES_FROM", 2)
            shared = proved(x, y, w, kind=kind, **question)
        assert np.array_equal(shared.starts, alone.starts)
        assert np.array_equal(shared(x), alone(x))


def test_a_hull_that_holds_every_sample():
    x = np.arange(30_001)
    f = proved(x, x**2, delta=10_000**2 / 8)
    assert (f.n_segments, f.error) == (3, 10_000**2 / 8)


@each_kind
def test_a_line_with_decimal_rounding_is_one_segment(kind):
    x = np.arange(5000)
    assert proved(x, 0.1 * x + 3, delta=0, kind=kind).n_segments == 1
    assert proved(x, 0.1 * x + 3, segments=4, kind=kind).error < 1e-12


def test_exact_pieces_are_found_and_spare_segments_left_unused():
    x = np.arange(300)
    f = proved(x, np.where(x < 100, 2 * x, 7 - x), segments=50)
    assert (f.starts.tolist(), f.error, len(f.witnesses)) == ([0, 100], 0, 0)


@pytest.mark.parametrize("scale", [1e-90, 1e90])
def test_scale_does_not_matter(scale):
    x, y, w = random_signal(0, 200, "weighted")
    expected = fit(x, y, weights=w, segments=7)
    f = proved(x * scale, y * scale, w / scale, segments=7)
    assert f.error == pytest.approx(expected.error, rel=1e-12)


@pytest.mark.parametrize("refine", [True, False])
def test_a_huge_delta_gives_the_best_line(refine):
    x, y, w = random_signal(0, 50, "weighted")
    assert proved(x, y, w, delta=1e308, refine=refine).error == fit(x, y, weights=w).error


@each_kind
@pytest.mark.parametrize("delta", [0, 1e-15])
def test_refining_keeps_the_count_when_delta_is_below_rounding(kind, delta):
    x = np.arange(300.0)
    for seed in range(10):
        y = 0.1 * x + 1e-14 * np.random.default_rng(seed).standard_normal(300)
        one_pass = fit(x, y, delta=delta, kind=kind, refine=False)
        assert proved(x, y, delta=delta, kind=kind).n_segments == one_pass.n_segments
