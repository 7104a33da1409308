"""Deville §5 and §6, as stages and as plain functions."""

from itertools import product

import numpy as np
import pytest

import sample_signals
from algorithms import STAGES, TraceTooLong, fit, trace
from algorithms.solvers.heuristics import join, quantize
from algorithms.stages.shared.lower_levels import LINE, fit_segment
from algorithms.stages.shared.partition_choice import pose
from algorithms.stages.shared.search_cost import most_partitions
from algorithms.validation import check_samples
from tests import paper
from tests.checks import validate
from tests.oracles import STYLES, random_signal

X, Y = np.arange(5), np.array([0, 6.4, 4, 3.2, 0])


def test_continuous_by_hand():
    # Only a break at P1 keeps the peak out of a segment's inside. The left line is then exact, and
    # the right one is 6.6 - 2(x - 1), with gaps -0.2, -0.6, 0.6, -0.6.
    t = trace("continuous", X, Y, segments=2)
    assert [step.action for step in t] == ["start", "pin", "jump", "choose", "done"]
    left, right = t[0].segments
    assert (left.last, left.error, right.first, right.error) == pytest.approx((6.4, 0, 6.6, 0.6))
    assert t[1].ordinates == (0, None, 0) and t[3].side == "right"
    # From (1, 6.6) to the pinned (4, 0) the polyline is 4.4 at P2 and 2.2 at P3.
    assert t.result.knots == pytest.approx(np.array([[0, 0], [1, 6.6], [4, 0]]))
    assert t.result.error == pytest.approx(1.0) and not t.result.optimal


def test_quantized_by_hand():
    # 6.6 rounds to 7, so the line to (4, 0) is 14/3 at P2 and 7/3 at P3, where 3.2 is 13/15 above.
    rounded = trace("quantized", X, Y, segments=2, radius=0).result
    assert rounded.knots.tolist() == [[0, 0], [1, 7], [4, 0]]
    assert rounded.error == pytest.approx(13 / 15)
    # With twice the weight on P3 that costs 26/15. Ending at 1 gives 7, 5, 3, 1 and errors
    # 0.6, 1, 0.4, 1; from 6 it gives 6, 13/3, 8/3, 1, where P3 costs 16/15.
    t = trace("quantized", X, Y, weights=[1, 1, 1, 2, 1], segments=2, radius=1)
    assert t[-1].rounded_error == pytest.approx(26 / 15)
    assert t.result.knots[:, 1].tolist() == [0, 7, 1] and t.result.error == pytest.approx(1)


@pytest.mark.parametrize("search", ["complete", "partial", "dichotomy"])
@pytest.mark.parametrize("style", STYLES)
def test_per_partition_is_the_best_of_the_partitions_that_the_search_meets(style, search):
    for seed in range(4):
        samples, m = check_samples(*random_signal(seed, 8, style)), 1 + seed % 3
        x, y, w = samples.x, samples.y, samples.w

        def error_of(*run, samples=samples):
            return fit_segment(LINE, samples, *run).error

        *_, met = paper.search_breaks(error_of, 8, m, 2, search, overlapping=True)
        polylines = [paper.joined(x, y, w, starts) for starts in met]
        options = {"weights": w, "segments": m, "search": search, "per_partition": True}
        t = trace("continuous", x, y, **options)
        assert t[-1].work == len(met) <= most_partitions(pose(samples, m, search))
        errors = [paper.polyline_error(x, y, w, *each) for each in polylines]
        assert t.result.error == pytest.approx(min(errors))
        for radius in (0, 1):
            f = trace("quantized", x, y, radius=radius, y_step=0.37, **options).result
            errors = [paper.quantized_error(x, y, w, *each, radius, 0.37) for each in polylines]
            assert f.error == pytest.approx(min(errors))


@pytest.mark.parametrize("style", STYLES)
def test_stages_are_valid_claim_nothing_and_improve_with_effort(style):
    for seed in range(10):
        x, y, w = random_signal(seed, 5 + seed, style)
        m = 1 + seed % 4
        floor = fit(x, y, weights=w, segments=m, kind="overlapping").error
        errors = {}
        for radius, per_partition in product((None, 0, 2), (False, True)):
            stage = STAGES["continuous" if radius is None else "quantized"]
            options = stage.options | {"segments": m, "per_partition": per_partition}
            options |= {} if radius is None else {"radius": radius, "y_step": 0.25}
            t = trace(stage.name, x, y, weights=w, **options)
            validate(t.result, x, y, w)
            assert not t.result.optimal and t.result.error == t[-1].error >= floor - 1e-12
            assert len(t) <= stage.step_bound(check_samples(x, y, w), **options)
            errors[radius, per_partition] = t.result.error
        assert errors[2, False] <= errors[0, False] + 1e-12
        assert all(errors[radius, True] <= errors[radius, False] + 1e-12 for radius in (None, 0, 2))


@pytest.mark.parametrize("style", ["random", "weighted"])
def test_the_plain_functions_follow_the_text_on_any_overlapping_fit(style):
    for seed in range(12):
        samples = check_samples(*random_signal(seed, 12, style))
        x, y, w = samples.x, samples.y, samples.w
        overlapping = fit(x, y, weights=w, segments=1 + seed % 3, kind="overlapping")
        knots, ordinates = paper.joined(x, y, w, overlapping.starts)
        assert join(samples, overlapping).knots[:, 1] == pytest.approx(ordinates)
        for radius in range(3):
            table = quantize(samples, overlapping, radius, 0.5)
            validate(table, x, y, w)
            least = paper.quantized_error(x, y, w, knots, ordinates, radius, 0.5)
            assert table.error == pytest.approx(least)


@pytest.mark.parametrize("n", [1, 2, 200_000])
def test_the_plain_functions_take_any_size(n):
    x, y, _ = random_signal(0, n, "random")
    samples, overlapping = check_samples(x, y), fit(x, y, delta=1, kind="overlapping", refine=False)
    results = join(samples, overlapping), *(quantize(samples, overlapping, r) for r in (0, 1))
    for f in results:
        validate(f, x, y)
        assert np.array_equal(f.starts, overlapping.starts)
    assert results[2].error <= results[1].error


def test_every_partition_of_the_tuner_curve_is_judged_in_few_steps():
    s = sample_signals.load("tuner")
    t = trace("quantized", s.x, s.y, weights=s.weights, segments=8, per_partition=True)
    assert len(t) < 250 < t[-1].work and 0.846079 <= t.result.error < 1.1
    assert t[-21].best_error == pytest.approx(t.result.error)


def test_refusals():
    with pytest.raises(TraceTooLong, match="cheaper options"):
        trace("quantized", X, Y, segments=2, radius=10**6)
    with pytest.raises(TraceTooLong, match="use at most"):
        trace("continuous", range(52), range(52), segments=8, per_partition=True, search="complete")
    with pytest.raises(ValueError, match="at least 6 samples"):
        trace("continuous", X, Y, segments=5)
    with pytest.raises(ValueError, match=r"y_step .* too fine"):
        trace("quantized", X, Y, segments=2, y_step=1e-300)
