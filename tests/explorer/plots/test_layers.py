import numpy as np
import pytest

from algorithms import fit
from algorithms.result import KINDS
from explorer.plots.coordinates import Plotted
from explorer.plots.layers import Window
from sample_signals import Signal


def walk(count, seed=0):
    """Unevenly spaced, with weights."""
    random = np.random.default_rng(seed)
    return Signal(
        x=random.uniform(0.1, 2, count).cumsum(),
        y=random.standard_normal(count).cumsum(),
        weights=random.uniform(0.5, 2, count),
    )


def window_on(signal, pixels=1000, view=None):
    plotted = Plotted.of(signal)
    return Window(plotted, view or plotted.whole, pixels)


def fitted(signal, kind, **goal):
    return fit(signal.x, signal.y, weights=signal.weights, kind=kind, y_step=0.25, **goal)


def extremes_by_column(x, y, view, pixels):
    column = np.floor((x - view[0]) / (view[1] - view[0]) * pixels)
    seen = np.unique(column[(column >= 0) & (column < pixels)])
    return [(each, y[column == each].min(), y[column == each].max()) for each in seen]


@pytest.mark.parametrize("view", [(-5.0, 30000.0), (1234.5, 5678.9), (20000.0, 21000.0)])
def test_every_pixel_column_keeps_its_extremes(view):
    signal = walk(20_000)
    drawn = window_on(signal, 100, view).samples
    assert len(drawn["x"]) <= 2 * (100 + 2)
    assert extremes_by_column(drawn["x"], drawn["y"], view, 100) == extremes_by_column(
        signal.x, signal.y, view, 100
    )


def test_few_samples_are_drawn_as_they_are_with_one_beyond_each_edge():
    signal = Signal(x=np.arange(100), y=np.arange(100) ** 2)
    assert window_on(signal, view=(10.5, 13.5)).samples["y"].tolist() == [100, 121, 144, 169, 196]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("view", [None, (50.3, 120.7), (80.01, 80.02)])
def test_the_residual_is_that_of_the_fit(kind, view):
    signal = walk(300)
    found = fitted(signal, kind, delta=1.5)
    drawn = window_on(signal, view=view).residual(found, signal.weights)
    shown = np.searchsorted(signal.x, drawn["x"])
    expected = signal.weights * (signal.y - found(signal.x))
    np.testing.assert_allclose(drawn["y"], expected[shown], atol=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_the_line_has_a_gap_at_each_jump_and_nowhere_else(kind):
    signal = walk(300)
    found = fitted(signal, kind, delta=1.5)
    line = window_on(signal).line(found)
    if found.knots is None:
        assert np.isnan(line["y"]).sum() == found.n_segments
        np.testing.assert_allclose(line["y"][::3], found(signal.x[found.starts]))
    else:
        np.testing.assert_allclose(np.column_stack([line["x"], line["y"]]), found.knots)


def test_a_dense_fit_keeps_its_spikes_and_its_worst_error():
    signal = walk(50_000)
    signal.y[31_234] += 1000
    found = fitted(signal, "disjoint", delta=0.5)
    window = window_on(signal, 200)
    assert len(window.line(found)["x"]) <= 404
    assert window.line(found)["y"].max() == pytest.approx(signal.y.max(), abs=1)
    assert np.abs(window.residual(found, signal.weights)["y"]).max() == pytest.approx(found.error)
    assert not len(window.breaks(found)["x"])


def test_the_tube_is_narrow_where_the_weight_is_high():
    signal = Signal(x=np.arange(3), y=np.array([0.0, 10, 20]))
    tube = window_on(signal).tube(2.0, np.array([1.0, 4, 0.5]))
    assert tube["x"].tolist() == [0, 1, 2, 2, 1, 0]
    assert tube["y"].tolist() == [2, 10.5, 24, 16, 9.5, -2]


def test_a_jagged_tube_is_drawn_coarser_and_keeps_its_extremes():
    noise = Signal(x=np.arange(20_000), y=np.random.default_rng(0).standard_normal(20_000))
    tube = window_on(noise).tube(0.5, None)
    assert len(tube["x"]) < 500
    assert (tube["x"].min(), tube["x"].max()) == (0, 19_999)
    assert (tube["y"].min(), tube["y"].max()) == (noise.y.min() - 0.5, noise.y.max() + 0.5)


@pytest.mark.parametrize("kind", ["disjoint", "overlapping"])
@pytest.mark.parametrize("seed", range(20))
def test_the_deciding_triplet_touches_the_bounds_in_turn(kind, seed):
    signal = walk(60, seed)
    found = fitted(signal, kind, segments=7)
    deciding, others = window_on(signal).witnesses(found, signal.weights)
    touches = deciding["y"] / found.error * np.sign(deciding["y"][0])
    np.testing.assert_allclose(touches, [1, -1, 1])
    assert len(others["x"]) == 3 * (found.n_segments - 1)


def test_the_grid_appears_once_its_lines_stand_apart():
    window = window_on(Signal(x=np.arange(3), y=np.zeros(3)))
    assert not len(window.grid(0.5, (0, 1000))["x"])
    strokes = window.grid(0.5, (-0.6, 0.7))
    assert strokes["y"][:9:3].tolist() == [-0.5, 0, 0.5]
    assert strokes["x"][9::3].tolist() == [0, 1, 2]


@pytest.mark.parametrize("unit", ["D", "s", "ns"])
def test_dates_are_plotted_as_milliseconds_since_1970(unit):
    days = np.array(["2024-02-28", "2024-02-29", "2024-03-05"], f"M8[{unit}]")
    signal = Signal(x=days, y=np.array([0.0, 1, 6]))
    window = window_on(signal)
    milliseconds = days.astype("M8[ms]").astype(float)
    assert window.plotted.dates
    np.testing.assert_allclose(window.samples["x"], milliseconds, rtol=0, atol=1e-3)
    line = window.line(fit(days, signal.y))
    np.testing.assert_allclose(line["x"][:2], milliseconds[[0, 2]], rtol=0, atol=1e-3)


@pytest.mark.parametrize("dtype", ["M8[ns]", "int64"])
def test_nanosecond_stamps_stay_apart(dtype):
    stamps = (1_700_000_000_000_000_000 + np.arange(5)).astype(dtype)
    window = window_on(Signal(x=stamps, y=np.arange(5.0)))
    assert np.all(np.diff(window.samples["x"]) > 0)
    assert str(stamps[0]) in window.plotted.x_label
