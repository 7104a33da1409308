"""What the optimum is compared with."""

import numpy as np
import pytest

from algorithms import fit, trace
from algorithms.baselines import deville, evenly_spaced, least_squares
from algorithms.result import KINDS
from tests.checks import validate
from tests.oracles import STYLES, random_signal

BASELINES = (deville, evenly_spaced, least_squares)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("kind", KINDS)
def test_no_baseline_beats_the_optimum(kind, style):
    for n in (1, 2, 3, 25):
        x, y, w = random_signal(0, n, style)
        for k in (1, 4, 20):
            f = fit(x, y, weights=w, segments=k, kind=kind, y_step=0.5)
            for baseline in BASELINES:
                g = baseline(f, x, y, w)
                validate(g, x, y, w)
                assert not g.optimal and g.n_segments <= f.n_segments
                # Those left out are off the grid, or off the samples.
                if kind != "subset" and (kind, baseline) != ("integer", least_squares):
                    assert g.error >= f.error - 1e-9


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("kind", ["disjoint", "overlapping"])
def test_least_squares_on_separate_segments_is_polyfit(kind, style):
    x, y, w = random_signal(1, 40, style)
    f = fit(x, y, weights=w, segments=4, kind=kind)
    g = least_squares(f, x, y, w)
    stops = np.append(f.starts[1:] + (kind == "overlapping"), len(x))
    for segment, run in enumerate(map(slice, f.starts, stops)):
        line = np.polyfit(x[run] - x[run][0], y[run], 1, w=None if w is None else w[run])
        assert (g.slopes[segment], g.y_starts[segment]) == pytest.approx(line)


@pytest.mark.parametrize("kind", ["continuous", "integer"])
def test_least_squares_on_knots_is_lstsq_on_hat_functions(kind):
    x, y, w = random_signal(2, 80, "weighted")
    f = fit(x, y, weights=w, segments=4, kind=kind, y_step=0.1)
    hats = np.column_stack([np.interp(x, f.knots[:, 0], row) for row in np.eye(5)])
    expected = np.linalg.lstsq(hats * w[:, None], y * w)[0]
    assert least_squares(f, x, y, w).knots == pytest.approx(np.c_[f.knots[:, 0], expected])


def test_least_squares_stays_near_the_samples_when_links_hold_few():
    y = np.random.default_rng(0).standard_normal(5000).cumsum()
    x = np.arange(len(y))
    f = fit(x, y, delta=0.2, kind="continuous")
    assert np.diff(f.starts).min() < 2
    assert f.error < least_squares(f, x, y).error < 10 * f.error


def test_evenly_spaced_knots_lie_on_the_signal():
    x = np.arange(11)
    y = x**2 / 4
    g = evenly_spaced(fit(x, y, segments=4), x, y)
    assert g.knots.tolist() == [[0, 0], [2.5, 1.625], [5, 6.25], [7.5, 14.125], [10, 25]]
    table = evenly_spaced(fit(x, y, segments=3, kind="integer"), x, y)
    assert table.knots.tolist() == [[0, 0], [3, 2], [7, 12], [10, 25]]


def test_deville_is_what_the_stages_of_his_paper_give():
    x = np.arange(14)
    y = 100 * np.exp(-x / 4)
    joined = deville(fit(x, y, segments=2, kind="continuous"), x, y)
    assert joined.knots == pytest.approx(trace("continuous", x, y, segments=2).result.knots)
    table = deville(fit(x, y, segments=2, kind="integer"), x, y)
    assert table.error == pytest.approx(trace("quantized", x, y, segments=2, radius=1).result.error)


@pytest.mark.parametrize("baseline", BASELINES)
def test_dates_work_and_other_samples_are_refused(baseline):
    ticks = np.arange(50)
    days, y = np.datetime64("2024-01-01") + ticks, np.sin(ticks / 5)
    f = fit(days, y, segments=4, kind="continuous")
    plain = baseline(fit(ticks, y, segments=4, kind="continuous"), ticks, y)
    assert baseline(f, days, y)(days) == pytest.approx(plain(ticks))
    with pytest.raises(ValueError, match="same samples"):
        baseline(f, days[:20], y[:20])
