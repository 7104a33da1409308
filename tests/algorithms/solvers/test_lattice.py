import pickle
import re
from dataclasses import replace

import numpy as np
import pytest

from algorithms import fit
from algorithms.solvers.heuristics import quantize
from algorithms.solvers.lattice import search as lattice_search
from algorithms.solvers.lattice.integer import UnreachableDelta, percent_above_best, suggest_y_step
from algorithms.solvers.lattice.nodes import Grid
from algorithms.validation import check_samples
from sample_signals.recordings import ecg_counts
from tests.checks import validate
from tests.oracles import STYLES, random_signal
from tests.table_oracle import least_table_errors

COUNTS = np.arange(200, 3900)
CELSIUS = 1 / (1 / 298.15 + np.log(COUNTS / (4096 - COUNTS)) / 3950) - 273.15


def table(x, y, weights=None, **options):
    f = fit(x, y, weights=weights, kind="integer", **options)
    validate(f, x, y, weights)
    assert (f.delta, f.y_step) == (options.get("delta"), options.get("y_step", 1.0))
    assert f.n_segments <= options.get("segments", len(x))
    return f


def small_case(seed, style):
    x, y, w = random_signal(seed, 3 + seed % 8, style)
    w = w if w is None else np.clip(w, 0.4, 3)
    return x, y, w, (1.0, 0.5, 0.7, 2.0)[seed % 4]


def fewest(errors, delta):
    return 1 + int(np.argmax(errors <= delta + 1e-12))


@pytest.fixture
def budget(monkeypatch):
    def limit(work, nodes=lattice_search.MOST_NODES):
        monkeypatch.setattr(lattice_search, "WORK_BUDGET", work)
        monkeypatch.setattr(lattice_search, "MOST_NODES", nodes)

    return limit


@pytest.mark.parametrize("style", STYLES)
def test_agrees_with_exhaustive_search(style):
    for seed in range(24):
        x, y, w, y_step = small_case(seed, style)
        errors = least_table_errors(x, y, w, y_step)
        for count, error in enumerate(errors, 1):
            f = table(x, y, w, segments=count, y_step=y_step)
            assert f.optimal and f.lower_bound == f.error == pytest.approx(error, abs=1e-12)
            assert f.n_segments == fewest(errors, error)
        # On each optimum δ ties, and a hair below it needs more segments.
        for delta in {*errors, *(errors[errors > errors[-1] + 1e-6] - 1e-9)}:
            f = table(x, y, w, delta=delta, y_step=y_step)
            assert f.optimal and f.n_segments == fewest(errors, delta)
            assert f.error == pytest.approx(errors[f.n_segments - 1], abs=1e-12)
            rough = table(x, y, w, delta=delta, y_step=y_step, refine=False)
            assert rough.optimal and rough.n_segments == f.n_segments
        if errors[-1] > 1e-6:
            with pytest.raises(UnreachableDelta):
                table(x, y, w, delta=errors[-1] - 1e-9, y_step=y_step)


@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_exhaustive_search_on_long_links(seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(0.5, 2, 90).cumsum()
    y = 6 * np.sin(x / 25) + 0.3 * rng.standard_normal(90)
    found = [table(x, y, segments=count).error for count in (2, 3, 4, 7)]
    errors = least_table_errors(x, y, ceiling=found[0])
    assert found == pytest.approx(errors[[1, 2, 3, 6]], abs=1e-12)


@pytest.mark.parametrize("y_step", [0.1, 0.005, 0.3, 1e-7])
@pytest.mark.parametrize("offset", [0, -7, 1000])
def test_ties_fit_on_a_decimal_step(y_step, offset):
    x, y, w = random_signal(offset + 7, 60, "weighted ties")
    for delta in (0, 1, 1.5, 2):
        whole = table(x, y, w, delta=delta)
        scaled = table(x, (y + offset) * y_step, w, delta=delta * y_step, y_step=y_step)
        assert scaled.optimal and scaled.n_segments == whole.n_segments
        assert scaled.error / y_step == pytest.approx(whole.error, abs=1e-9)


@pytest.mark.parametrize(
    ("count", "error"), [(2, 8.227768), (3, 3.99175), (4, 2.334321), (6, 1.233444), (8, 0.846079)]
)
def test_tuner_curve(count, error):
    x = np.arange(0, 256, 5)
    f = table(x, 20 + 220 * (x / 255) ** 2.2, 1 / (0.5 + x / 255), segments=count)
    assert f.optimal and f.error == pytest.approx(error, abs=1e-6)


@pytest.mark.parametrize(
    ("scale", "delta", "count"), [(10, 1, 18), (10, 2, 13), (100, 10, 18), (100, 50, 8)]
)
def test_thermistor(scale, delta, count):
    f = table(COUNTS, scale * CELSIUS, delta=delta)
    assert f.optimal and f.n_segments == count
    in_degrees = table(COUNTS, CELSIUS, delta=delta / scale, y_step=1 / scale)
    assert in_degrees.optimal and in_degrees.error == pytest.approx(f.error / scale)


def test_one_and_two_samples():
    for goal in ({}, {"delta": 0.5}, {"segments": 5}):
        one, two = table([3], [1.25], **goal), table([3, 4], [1.25, -6.9], **goal)
        assert one.knots.tolist() == [[3, 1], [3, 1]] and two.knots.tolist() == [[3, 1], [4, -7]]
        assert one.optimal and two.optimal and one.error == two.error == 0.25
    for n in (1, 2):
        with pytest.raises(UnreachableDelta):
            table([3, 4][:n], [1.25, 7][:n], delta=0.2)


def test_a_link_may_pass_a_sample_that_has_no_node():
    f = table([0, 1, 2, 3], [0, 0.5, 1, 5], delta=0)
    assert f.knots.tolist() == [[0, 0], [2, 1], [3, 5]]


def test_timestamps():
    x, y, w = random_signal(1, 40, "weighted ties")
    times = np.datetime64("2024-05-01T00:00:00.000000001") + x.astype("m8[ns]")
    f, plain = fit(times, y, weights=w, kind="integer", delta=2), table(x, y, w, delta=2)
    assert f.optimal and np.array_equal(f(times), plain(x))


@pytest.mark.parametrize("style", STYLES)
def test_the_delta_in_the_error_works_when_typed_back(style):
    for seed, y_step in enumerate([0.37, 1.1, 1e-3 / 7.01, 1e12]):
        x, y, w = random_signal(seed, 30, style)
        with pytest.raises(UnreachableDelta, match="No integer table") as caught:
            table(x, y + 0.05, w, delta=0, y_step=y_step)
        printed = float(re.search(r"use δ = (\S+)", str(caught.value))[1])
        assert printed == caught.value.delta == pickle.loads(pickle.dumps(caught.value)).delta
        table(x, y + 0.05, w, delta=printed, y_step=y_step)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("limits", [(0,), (3_000_000,), (10**9, 12), (10**9, 60)])
def test_past_the_budget_every_claim_is_still_true(style, limits, budget):
    budget(*limits)
    for seed in range(4, 8):
        x, y, w, _ = small_case(seed, style)
        errors = least_table_errors(x, y, w, 0.125)
        for count in (1, 2, 3):
            error = errors[count - 1]
            for goal in ({"segments": count}, {"delta": error}):
                f = table(x, y, w, y_step=0.125, **goal)
                assert f.lower_bound <= errors[goal.get("segments", f.n_segments) - 1] + 1e-12
                assert not f.optimal or (f.n_segments <= count and f.error <= error + 1e-12)


def test_a_coarser_grid_refutes_only_what_is_impossible(budget):
    budget(10**9, 300)
    refuted = 0
    for seed in range(12):
        x, y, _ = random_signal(seed, 9, "random")
        error = least_table_errors(x, y, None, 0.02, table(x, y, segments=3, y_step=0.02).error)[2]
        search = lattice_search.Search(Grid(check_samples(x, y), 0.02))
        assert not search.refutes(error, 3, 1e9, np.inf)
        if fit(x, y, segments=3, kind="overlapping").error < 0.9 * error:
            refuted += search.refutes(0.9 * error, 3, 1e9, np.inf)
    assert refuted


@pytest.mark.parametrize("seed", range(12))
def test_two_cases_cover_every_table(seed):
    rng = np.random.default_rng(seed)
    x = np.arange(16.0)
    y = 9 * np.tanh((x - rng.uniform(5, 10)) / rng.uniform(1, 4)) + rng.normal(0, 0.2, len(x))
    errors, samples, verdicts = least_table_errors(x, y), check_samples(x, y, None), set()
    for count in range(4, 9):
        for delta in errors[count - 1] + np.array([-1e-6, 1e-6]):
            search = lattice_search.Search(Grid(samples, 1.0))
            if search._corridor(delta).cases(count):
                verdicts.add(refuted := search.refutes_by_cases(delta, count, 1e9))
                assert refuted == (delta < errors[count - 1])
    assert verdicts


def test_past_the_budget_the_table_is_good(budget):
    y = ecg_counts()[:6000]
    x = np.arange(len(y))
    exact_for_delta, exact_for_count = table(x, y, delta=10), table(x, y, segments=400)
    budget(10**9, 100)
    for_delta, for_count = table(x, y, delta=10), table(x, y, segments=400)
    assert exact_for_delta.optimal and not for_delta.optimal
    assert exact_for_count.optimal and not for_count.optimal
    assert for_delta.n_segments <= 1.05 * exact_for_delta.n_segments
    assert 0.9 * for_count.error <= for_count.lower_bound <= exact_for_count.error
    assert for_count == table(x, y, segments=400)


def test_never_worse_than_deville_even_with_no_budget(budget):
    budget(0, 0)
    for seed, style in enumerate(STYLES):
        x, y, w = random_signal(seed, 200, style)
        overlapping = fit(x, y, weights=w, segments=12, kind="overlapping")
        deville = quantize(check_samples(x, y, w), overlapping, 3, 0.25)
        assert table(x, y, w, segments=12, y_step=0.25).error <= deville.error + 1e-12


@pytest.mark.parametrize("y_step", [1e-300, 1e-30, 1e-12, 1.0, 1e12, 1e300])
@pytest.mark.parametrize("shape", ["walk", "zero", "constant", "line", "zigzag", "wild weights"])
def test_extremes(shape, y_step, budget):
    budget(20_000_000, 100_000)
    rng, x = np.random.default_rng(0), np.arange(150)
    shapes = {"zero": 0 * x, "constant": 0 * x + 0.3, "line": x / 7, "zigzag": x % 2}
    y = shapes.get(shape, rng.standard_normal(150).cumsum())
    w = 10 ** rng.uniform(-12, 12, 150) if shape == "wild weights" else None
    errors = [table(x, y, w, segments=k, y_step=y_step).error for k in (1, 9, 10**30)]
    assert errors[2] - 1e-12 <= errors[1] <= errors[0] + 1e-12
    assert table(x, y, w, delta=1e308, y_step=y_step).n_segments == 1
    assert table(x, y, w, delta=errors[1], y_step=y_step).n_segments <= 10


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scale", [1e-80, 1e80])
def test_weights_and_values_near_the_limits(scale, budget):
    budget(20_000_000, 50_000)
    for seed in range(6):
        x, y, w = random_signal(seed, 20, "weighted")
        f = table(x, y * scale, w**80, segments=6, y_step=scale)
        table(x, y * scale, w**80, delta=2 * f.error, y_step=scale)


def test_percent_above_best_rounds_up():
    f = table([0, 1, 2], [0, 1, 0])
    bounds = [(1.0, 1.0), (1.03111, 1.0), (3.0, 1.0), (1 + 1e-9, 1.0), (1.0, 0.0)]
    percents = [percent_above_best(replace(f, error=e, lower_bound=b)) for e, b in bounds]
    assert percents == [0, 3.2, 200, 0.01, None]


@pytest.mark.parametrize(
    ("y", "delta", "step"),
    [
        ([100, 2000, 45000], None, 1),
        ((ecg_counts() - 1024) / 200, 0.1, 0.005),
        ([20.1, 20.4, 23.7], None, 0.1),
        (CELSIUS, None, 0.1),
        (CELSIUS, 0.01, 0.001),
        (CELSIUS * 1e-20, None, 1e-21),
        (CELSIUS * 1e20, None, 1e19),
        ([0, 0], None, 1),
    ],
)
def test_suggested_step(y, delta, step):
    assert suggest_y_step(y, delta) == step
