"""Dalai and Leonardi's four stages, against brute force and against the solvers."""

from fractions import Fraction
from itertools import combinations, pairwise, product

import numpy as np
import pytest

import sample_signals
from algorithms import STAGES, TraceTooLong, check_witnesses, fit, trace
from algorithms.validation import check_samples
from sample_signals.recordings import ecg_counts
from tests.checks import validate
from tests.oracles import STYLES, exact_least_errors, exact_line_error, random_signal

SIZES = (1, 2, 3, 5, 8, 12)


def traced(name, x, y, weights=None, **options):
    """The trace, once what every stage promises of its steps has been checked."""
    t = trace(name, x, y, weights=weights, **options)
    assert 0 < len(t) <= STAGES[name].step_bound(check_samples(x, y, weights), **options)
    assert all(step.caption and 0 <= step.line < len(STAGES[name].pseudocode) for step in t)
    assert all(one.work <= other.work for one, other in pairwise(t))
    return t


def cases(style):
    """Signals, each with δ = 0, a δ that some run of samples ties with if it can, and two more."""
    for seed, n in product(range(5), SIZES):
        x, y, w = random_signal(seed, n, style)
        for delta in (0, 0.25, 0.5, 1.0):
            yield x, y, w, delta


def part(values, first, stop):
    return None if values is None else values[first:stop]


def error_of(x, y, w, first, stop):
    return exact_line_error(x[first:stop], y[first:stop], part(w, first, stop))


def brute_hull(x, y):
    """A sample is a vertex of a hull if it is strictly outside every chord that spans it."""
    x, y = ([Fraction(value) for value in values.tolist()] for values in (x, y))

    def chain(sign):
        return [
            j
            for j in range(len(x))
            if all(
                sign * (y[j] - y[i] - (y[k] - y[i]) * (x[j] - x[i]) / (x[k] - x[i])) > 0
                for i, k in product(range(j), range(j + 1, len(x)))
            )
        ]

    return chain(-1) + chain(1)[-2:0:-1]


@pytest.mark.parametrize("style", ["random", "ties"])
def test_hull_is_the_brute_force_hull(style):
    for seed, n in product(range(20), SIZES):
        x, y, _ = random_signal(seed, n, style)
        assert traced("hull_growth", x, y).result.tolist() == brute_hull(x, y)


def test_hull_shows_each_test_pop_and_push():
    t = traced("hull_growth", [0, 1, 2], [0, 1, 0])
    assert [(step.chain, step.action) for step in t[4:-1]] == [
        ("lower", "test"),
        ("lower", "pop"),
        ("lower", "push"),
        ("upper", "test"),
        ("upper", "push"),
    ]
    assert (t[4].corner, t[4].turn, t[4].lower, t[5].lower) == ((0, 1, 2), -2, (0, 1), (0,))


def test_best_line_on_every_small_signal():
    """Parallel sides, collinear runs and vertices that share an x with a side's end all occur."""
    for n in range(1, 6):
        for y in product(range(3), repeat=n):
            x, y = np.arange(n), np.array(y)
            f = traced("opposite_vertex", x, y).result
            assert f.error == pytest.approx(float(exact_line_error(x, y)), abs=1e-14)
            assert check_witnesses(f, x, y)


@pytest.mark.parametrize("style", ["random", "ties"])
def test_best_line_agrees_with_the_solver(style):
    for seed, n in product(range(15), (7, 30, 200)):
        x, y, _ = random_signal(seed, n, style)
        f = traced("opposite_vertex", x, y).result
        validate(f, x, y)
        assert f.optimal and f.lower_bound == f.error == pytest.approx(fit(x, y).error)


@pytest.mark.parametrize(
    ("y", "error"), [((1, 1, 0, 0), 0.25), ((0, 0, 1, 1), 0.25), ((1, 2, 0, 1), 0.75)]
)
def test_parallel_sides(y, error):
    assert trace("opposite_vertex", range(4), y).result.error == pytest.approx(error)


def test_the_lessons_signal_has_a_parallel_side():
    signal = sample_signals.load("parallel_sides")
    t = trace("opposite_vertex", signal.x, signal.y)
    assert [step.compared for step in t if "edge is parallel" in step.caption] == [(8, 2)]
    assert t.result.witnesses.tolist() == [[1, 2, 5]]


def test_scan_is_linear_when_every_sample_is_a_vertex():
    x = np.arange(1000)
    lens = x * (999 - x) * (-1) ** x
    assert traced("opposite_vertex", x, lens)[-1].work <= 2 * len(x)


def test_integers_stay_exact_beyond_the_reach_of_floats():
    x, y = np.arange(3), np.array([2**60, 2**60 + 1, 2**60])
    hull = trace("hull_growth", x, y)
    assert hull.result.tolist() == [0, 2, 1]
    assert {type(step.turn) for step in hull if step.corner} == {int}
    assert trace("opposite_vertex", x, y)[-1].error == 0.5


@pytest.mark.parametrize("style", STYLES)
def test_partitions_keep_the_exact_best_line_at_every_sample(style):
    for seed in range(6):
        x, y, w = random_signal(seed, 11, style)
        for step in trace("partitions", x, y, weights=w, delta=1.5):
            if trial := step.trial:
                stop = trial.last + 1
                assert trial.error == error_of(x, y, w, trial.first, stop)
                assert (trial.error > 1.5) == (step.action == "break")
                gaps = np.abs(y - trial.line(x)) * (1 if w is None else w)
                assert gaps[trial.first : stop].max() == pytest.approx(float(trial.error))


@pytest.mark.parametrize("style", STYLES)
def test_both_stages_match_brute_force(style):
    errors = {}
    for x, y, w, delta in cases(style):
        least = errors[key] = errors.get(key := x.tobytes() + y.tobytes()) or exact_least_errors(
            x, y, w
        )
        count = next(k for k, error in enumerate(least, 1) if error <= delta)
        for name in ("partitions", "dp_table"):
            f = traced(name, x, y, w, delta=delta).result
            validate(f, x, y, w)
            assert f.optimal and f.n_segments == count and check_witnesses(f, x, y, w)
        assert f.lower_bound == pytest.approx(float(least[count - 1]), abs=1e-12)
        assert f.error == pytest.approx(f.lower_bound, abs=1e-12)


@pytest.mark.parametrize("style", STYLES)
def test_windows_are_the_extremes_of_every_partition_within_delta(style):
    for seed in range(4):
        x, y, w = random_signal(seed, 9, style)
        windows = trace("partitions", x, y, weights=w, delta=0.5)[-1].windows
        fits = {
            pair: error_of(x, y, w, *pair) <= 0.5 for pair in combinations(range(len(x) + 1), 2)
        }
        allowed = [
            breaks
            for breaks in combinations(range(1, len(x)), len(windows))
            if all(fits[pair] for pair in pairwise((0, *breaks, len(x))))
        ]
        assert windows == tuple((min(each), max(each)) for each in zip(*allowed, strict=True))
        table = trace("dp_table", x, y, weights=w, delta=0.5)[0]
        assert tuple((each[0], each[-1]) for each in table.windows[1:-1]) == windows


@pytest.mark.parametrize("style", STYLES)
def test_both_stages_agree_with_the_solver_on_longer_signals(style):
    for seed in range(3):
        x, y, w = random_signal(seed, 120, style)
        f = traced("partitions", x, y, w, delta=1.25).result
        assert f.n_segments == fit(x, y, weights=w, delta=1.25).n_segments
        f = traced("dp_table", x, y, w, delta=1.25).result
        assert f.error == pytest.approx(fit(x, y, weights=w, delta=1.25).error)


def test_ties_on_the_real_ecg():
    y = ecg_counts()[:900]
    x = np.arange(len(y))
    for delta in (2, 5, 20):
        f, expected = trace("dp_table", x, y, delta=delta).result, fit(x, y, delta=delta)
        assert (f.n_segments, f.error) == (expected.n_segments, pytest.approx(expected.error))


def test_each_cell_is_equation_3():
    x, y, w = random_signal(2, 14, "weighted")
    last = trace("dp_table", x, y, weights=w, delta=0.6)[-1]
    assert len(last.table) > len(last.winners) > 3
    best = {0: 0}
    for cell in last.table:
        assert cell.value == max(best[cell.previous], error_of(x, y, w, cell.previous, cell.place))
        best[cell.place] = min(best.get(cell.place, cell.value), cell.value)
    assert [cell.value for cell in last.winners] == list(best.values())[1:]


def test_weights_bring_in_the_interval_test_and_say_so():
    t = trace("partitions", [0, 1, 2], [0, 1, 0], weights=[1, 2, 1], delta=1)
    assert "a bar y ± δ/w of its own" in t[0].caption
    assert [line.slope for line in t[1].extremes] == [2.5, -0.5]


def test_timestamps():
    x = np.datetime64("2024-01-01", "ns") + np.arange(6) * np.timedelta64(1, "s")
    y = [0, 1, 0, 5, 6, 5]
    assert trace("dp_table", x, y, delta=0.5).result(x).tolist() == [0.5] * 3 + [5.5] * 3


@pytest.mark.parametrize("name", ["hull_growth", "opposite_vertex", "partitions", "dp_table"])
def test_a_long_signal_is_refused_with_a_size_that_works(name):
    y = ecg_counts()
    x, options = np.arange(len(y)), dict.fromkeys(STAGES[name].options, 10)
    with pytest.raises(TraceTooLong) as refusal:
        trace(name, x, y, **options)
    size = refusal.value.size
    assert size >= 1000 and len(trace(name, x[:size], y[:size], **options))
