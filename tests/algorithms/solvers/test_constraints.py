"""Each constraint, alone and with others, against exhaustive search, an LP and exact rationals."""

import math
from itertools import combinations

import numpy as np
import pytest

from algorithms import Fit, fit
from algorithms.solvers.confining import UnreachableDelta
from tests.checks import allowance
from tests.constrained_oracles import (
    SIGNS,
    bounds_of,
    cut_link_count,
    lp_error,
    pins_of,
    table_errors,
)
from tests.wild import SHAPES, every_error, wild_signal

SEEDS = range(60)
LEVELS = range(-60, 70)


def case(seed, *, is_table):
    """Whole x, a noisy slope, and a random choice of weights, limits, pins and direction."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(3, 9))
    x = rng.choice([1, 1, 1, 2, 3], n).cumsum() - 3
    sign = rng.choice([-1, 1])
    y = sign * (rng.normal(0.7, 1.5, n).cumsum())
    y = np.round(2 * y) / 2 if seed % 2 else y
    w = rng.choice([0.5, 1, 2], n) if seed % 3 else np.ones(n)
    pinned = np.sort(rng.choice(n, rng.integers(1, 4), replace=False))
    values = y[pinned] + rng.normal(0, 0.5, len(pinned))
    pins = list(zip(x[pinned].tolist(), np.rint(values) if is_table else values, strict=True))
    low, high = np.quantile(y, [0.2, 0.8]) + np.array([-0.6, 0.6])
    choices = {
        "limits": [(low, high), (low, None), (None, high)][seed % 3],
        "through": pins if rng.random() < 0.6 else "ends",
        "monotone": "increasing" if sign > 0 else "decreasing",
    }
    return x, y, w, {name: value for name, value in choices.items() if rng.random() < 0.5}


def obeying(x, y, w, **options):
    """The fit, checked against what was asked; or None, if it was refused."""
    try:
        f = fit(x, y, weights=w, **options)
    except UnreachableDelta as refusal:
        assert refusal.delta > options["delta"] and f"δ = {refusal.delta:g}" in str(refusal)
        assert obeying(x, y, w, **options | {"delta": refusal.delta})
        return None
    except ValueError as refusal:
        assert "through" in str(refusal)
        return None
    knot_y, (low, high) = f.knots[:, 1], bounds_of(options.get("limits"))
    assert low <= knot_y.min() and knot_y.max() <= high
    assert np.all(SIGNS[options.get("monotone")] * np.diff(knot_y) >= 0)
    for at, value in pins_of(x, y, options.get("through"), f.kind == "integer").items():
        assert f(at) == (value if at in f.knots[:, 0] else pytest.approx(value, abs=1e-12))
    assert np.max(w * np.abs(y - f(x))) <= f.error + 1e-12
    assert f.error <= options.get("delta", math.inf) * (1 + 1e-6) + 1e-12
    assert f.n_segments <= options.get("segments", math.inf)
    assert f.optimal and f.lower_bound <= f.error
    assert Fit.from_json(f.to_json()) == f
    return f


def error_of(f):
    return math.inf if f is None else f.error


def count_of(f):
    return math.inf if f is None else f.n_segments


def fewest(errors, delta):
    return next((count for count, error in errors.items() if error <= delta + 1e-12), math.inf)


def deltas_at(errors, gap):
    """Each optimum is a tie, and a little below it needs more segments."""
    finite = {error for error in errors.values() if error < math.inf}
    return {1.0, *finite, *(error - gap for error in finite if error > gap)}


@pytest.mark.parametrize("round_output", [False, True])
def test_tables_agree_with_exhaustive_search(round_output):
    for seed in SEEDS:
        x, y, w, options = case(seed, is_table=True)
        options["round_output"] = round_output
        errors = dict(enumerate(table_errors(x, y, w, LEVELS, **options), 1))
        for count, error in errors.items():
            f = obeying(x, y, w, kind="integer", segments=count, **options)
            assert error_of(f) == pytest.approx(error, abs=1e-12), seed
        for delta in deltas_at(errors, 1e-4):
            f = obeying(x, y, w, kind="integer", delta=delta, **options)
            assert count_of(f) == fewest(errors, delta), seed
            assert f is None or f.error == pytest.approx(errors[f.n_segments], abs=1e-12)


def spaced(x, name, is_table):
    """Every layout of up to 40 segments, by its count."""
    span = x[-1] - x[0]
    if name == "pow2":
        widths = [2.0**power for power in range(6, -1 if is_table else -5, -1)]
    else:
        widths = [math.ceil(span / k) if is_table else span / k for k in range(1, 41)]
    counts = (math.ceil(span / width - 1e-9) for width in widths)
    return {k: x[0] + width * np.arange(k + 1) for k, width in zip(counts, widths, strict=True)}


@pytest.mark.parametrize("round_output", [False, True])
@pytest.mark.parametrize("name", ["even", "pow2"])
def test_evenly_spaced_tables_agree_with_exhaustive_search(name, round_output):
    for seed in SEEDS[:30]:
        x, y, w, options = case(seed, is_table=True)
        options["round_output"] = round_output
        layouts = spaced(x, name, is_table=True)
        errors = {
            count: table_errors(x, y, w, LEVELS, knots.astype(int), **options)[-1]
            for count, knots in layouts.items()
        }
        options |= {"kind": "integer", "knots": name}
        for count, error in errors.items():
            f = obeying(x, y, w, segments=count, **options)
            assert error_of(f) == pytest.approx(error, abs=1e-9), seed
            assert f is None or np.array_equal(f.knots[:, 0], layouts[count])
        for delta in deltas_at(errors, 1e-4):
            assert count_of(obeying(x, y, w, delta=delta, **options)) == fewest(errors, delta), seed


def test_given_knots_agree_with_a_linear_program():
    for seed in SEEDS:
        x, y, w, options = case(seed, is_table=False)
        rng = np.random.default_rng(seed)
        inner = rng.choice(np.arange(x[0] + 0.5, x[-1], 0.5), seed % 4, replace=False)
        knots = [x[0] - seed % 5 // 4, *np.sort(inner), x[-1] + seed % 7 // 5]
        least = lp_error(x, y, w, knots, **options)
        options |= {"kind": "continuous", "knots": knots}
        f = obeying(x, y, w, **options)
        assert error_of(f) == pytest.approx(least, rel=1e-7, abs=1e-9), seed
        if f is not None and least > 1e-6:
            assert f.knots[:, 0].tolist() == knots
            assert obeying(x, y, w, delta=least * (1 + 1e-9), **options)
            assert not obeying(x, y, w, delta=least * 0.999, **options)


@pytest.mark.parametrize("name", ["even", "pow2"])
def test_the_fewest_even_knots_agree_with_a_linear_program(name):
    for seed in SEEDS[:12]:
        x, y, w, options = case(seed, is_table=False)
        layouts = list(spaced(x, name, is_table=False).items())[:8]
        errors = {count: lp_error(x, y, w, knots, **options) for count, knots in layouts}
        for delta in {error * (1 + 1e-7) + 1e-9 for error in errors.values()} - {math.inf}:
            f = obeying(x, y, w, kind="continuous", knots=name, delta=delta, **options)
            assert count_of(f) == fewest(errors, delta), seed
            assert f.error == pytest.approx(errors[f.n_segments], rel=1e-7, abs=1e-9)


def test_polylines_take_the_fewest_links_of_the_cut_tube():
    for seed in SEEDS:
        x, y, w, options = case(seed, is_table=False)
        for delta in (0.25, 0.5, 1, 2, 4):
            f = obeying(x, y, w, kind="continuous", delta=delta, **options)
            assert count_of(f) == cut_link_count(x, y, w, delta, **options), seed
        for count in (1, 2, 3):
            f = obeying(x, y, w, kind="continuous", segments=count, **options)
            below = 1e6 if f is None else f.error * (1 - 1e-6) - 1e-9
            assert below < 0 or cut_link_count(x, y, w, below, **options) > count, seed


def test_no_monotone_polyline_on_a_fine_grid_of_knots_is_better():
    for seed in SEEDS[:8]:
        x, y, w, _ = case(seed, is_table=False)
        f = obeying(x, y, w, kind="continuous", segments=3, monotone="increasing")
        for inner in combinations(np.linspace(x[0], x[-1], 10)[1:-1], 2):
            rival = lp_error(x, y, w, [x[0], *inner, x[-1]], monotone="increasing")
            assert f.error <= rival + 1e-9
        assert f.error <= lp_error(x, y, w, f.knots[:, 0], monotone="increasing") + 1e-9


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"kind": "disjoint", "limits": (0, 1)}, 'limits.*"continuous".*"integer"'),
        ({"round_output": True}, 'round_output.*"integer"'),
        ({"limits": (3, 1)}, "limits"),
        ({"limits": (None, 3)}, r"sample 4 \(x = 4, y = 5\) lies outside what limits.*δ = 2 "),
        ({"monotone": "increasing"}, r"sample 1 .* and sample 2 .*monotone.*δ = 0.5 "),
        ({"monotone": "up"}, "increasing"),
        ({"through": [(0.5, 1)]}, "x = 0.5, which is no sample's"),
        ({"through": [(1, 1), (1, 2)]}, "x = 1 two values"),
        ({"through": [(4, 5)], "limits": (0, 4)}, "5 at x = 4, outside limits"),
        ({"through": [(1, 2), (2, 1)], "monotone": "increasing"}, "1 at x = 2 after 2 at x = 1"),
        ({"through": [(1, 1.5)], "kind": "integer"}, "no multiple of y_step = 1"),
        ({"limits": (0.2, 0.8), "kind": "integer"}, "hold no multiple of y_step"),
        ({"knots": [0, 4]}, "These knots cannot meet δ = 0.1: use δ = "),
        ({"knots": [0, 3, 2, 4]}, "knots"),
        ({"knots": [1, 4]}, "knots"),
        ({"delta": None, "segments": 1, "through": [(0, 0), (1, 2), (2, 1)]}, "all 3 values"),
    ],
)
def test_a_refusal_names_the_conflict(options, words):
    with pytest.raises(ValueError, match=words):
        fit(np.arange(5), [0, 2, 1, 3, 5], **{"kind": "continuous", "delta": 0.1} | options)


def test_pins_and_knots_may_be_times():
    x = np.datetime64("2024-01-01T00:00") + np.arange(9) * np.timedelta64(10, "m")
    y = np.abs(np.arange(9) - 4.0)
    f = fit(x, y, kind="continuous", knots=x[::4], through=[(x[4], 1.0)])
    assert (f(x[4]), f.n_segments, f.error) == (1, 2, pytest.approx(1))
    assert Fit.from_json(f.to_json()) == f


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", SHAPES)
def test_constraints_and_bounds_hold_where_floats_are_strained(shape):
    for seed in range(12):
        x, y, w, _ = wild_signal(seed, shape)
        low, high = np.quantile(y, [0.1, 0.9])
        options = [
            {"limits": (low, high)},
            {"through": "ends"},
            {"monotone": "increasing"},
            {"knots": "even", "limits": (low, None)},
        ][seed // 3]
        f = fit(x, y, weights=w, kind="continuous", segments=3, **options)
        assert max(every_error(f, x, y, w)) <= f.error + allowance(f.error, y, w)
        low, high = bounds_of(options.get("limits"))
        assert low <= f.knots[:, 1].min() and f.knots[:, 1].max() <= high
        assert np.all(SIGNS[options.get("monotone")] * np.diff(f.knots[:, 1]) >= 0)
        assert "through" not in options or f.knots[[0, -1], 1].tolist() == y[[0, -1]].tolist()


def test_a_knot_on_a_sample_of_no_weight_stays_near_the_signal():
    y, w = np.array([3.0, 9, 4, 8, 2]), np.array([1, 1, 1e-20, 1, 1])
    f = fit(np.arange(5), y + 0.3, weights=w, kind="integer", knots=range(5))
    assert f.error == pytest.approx(0.3) and np.abs(f.knots[:, 1]).max() < 40
