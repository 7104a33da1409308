"""`thin` and `Fit.columns`, on arrays, pandas and polars; and the notice of a gap."""

from datetime import timedelta
from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import polars as pl
import pytest

from algorithms import fit, thin
from algorithms.axis import Axis
from algorithms.gaps import gap_notice
from algorithms.result import KINDS
from algorithms.solvers.subset import paths
from algorithms.thinning import thin_along
from tests.subset_oracle import chord_error, plain_search

PEAK, RAMP = np.array([0, 1, 2, 3, 2, 1, 0, 0, 0.0]), np.array([0, 0, 1, 2, 3, 4, 5, 6, 7.0])
INDEXES = {
    "numbers": pd.Index(np.arange(9) * 10),
    "times": pd.date_range("2024-01-01", periods=9, freq="10s"),
    "zoned": pd.date_range("2024-10-27 01:00", periods=9, freq="30min", tz="Europe/Berlin"),
    "durations": pd.to_timedelta(np.arange(9) + 5, "min"),
}


def test_no_fewer_rows_will_do():
    for seed in range(60):
        rng, n = np.random.default_rng(seed), 2 + seed % 9
        x, y = rng.integers(1, 4, n).cumsum(), rng.integers(-2, 3, (n, 1 + seed % 3)).cumsum(0)
        deltas = rng.choice([0, 1, 1.5, 3], y.shape[1])
        errors = {
            pair: np.array([chord_error(x, column, None, *pair) for column in y.T])
            for pair in combinations(range(n), 2)
        }
        fewest = next(
            size + 2
            for size in range(n)
            for inner in combinations(range(1, n - 1), size)
            if all((errors[pair] <= deltas).all() for pair in pairwise((0, *inner, n - 1)))
        )
        kept = thin(x, y, delta=deltas)
        worst = np.max([errors[pair] for pair in pairwise(kept.rows.tolist())], axis=0)
        assert kept.optimal and len(kept.rows) == fewest and (worst <= deltas).all()
        assert kept.errors == pytest.approx(worst.astype(float), abs=1e-12)


@pytest.mark.parametrize("threshold", [4, 10**6], ids=["from both ends", "from one"])
def test_long_logs_with_holes_gaps_and_repeats(threshold, monkeypatch):
    monkeypatch.setattr(paths, "TWO_CORES_FROM", threshold)
    for seed in range(12):
        rng, n = np.random.default_rng(seed), 600
        steps = rng.choice([1, 2, 50, 0], n, p=[0.6, 0.39, 0.005, 0.005])
        x, y = steps.cumsum().astype(float), rng.integers(-1, 2, (n, 3)).cumsum(0).astype(float)
        pins = {0, n - 1}
        for column, start in enumerate(rng.choice([0, 100, 299, 300, 560], 2)):
            stop = min(start + rng.choice([1, 2, 90]), n)
            y[start:stop, column] = np.nan
            pins |= {start - 1, start, stop - 1, stop} - {-1, n}
        for row in np.flatnonzero(np.isin(steps[1:], [0, 50])):
            pins |= {row, row + 1}
        deltas = [4.0, 6.0, 5.0 + seed]
        kept = thin_along(Axis(), x, list("abc"), list(y.T), deltas, 10)
        with np.errstate(all="ignore"):
            assert kept.optimal and len(kept.rows) == plain_search(x, y, deltas, pins)
        assert pins <= set(kept.rows)
        others = np.setdiff1d(range(n), kept.rows)
        for column, error, delta in zip(y.T, kept.errors, deltas, strict=True):
            drawn = np.interp(x[others], x[kept.rows], column[kept.rows])
            assert np.array_equal(np.isnan(drawn), np.isnan(column[others]))
            assert np.nanmax(np.abs(drawn - column[others])) == pytest.approx(error)
            assert error <= delta + 1e-12


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_pandas_goes_in_and_out(index):
    frame = pd.DataFrame({"peak": PEAK, "ramp": RAMP.astype(int)}, index)
    assert frame.iloc[thin(frame.index, frame, delta=0).rows].equals(frame.iloc[[0, 1, 3, 6, 8]])
    assert thin(index, frame["peak"], delta=0).rows.tolist() == [0, 3, 6, 8]
    for delta in ([9, 0], {"ramp": 0, "peak": 9}, pd.Series({"ramp": 0, "peak": 9})):
        assert thin(index, frame, delta=delta).rows.tolist() == [0, 1, 8]
    knots = pd.DataFrame(fit(index, frame["peak"], delta=0, kind="subset").columns())
    plain = index.tz_convert(None) if getattr(index, "tz", None) else index
    assert knots["x"].tolist() == plain[[0, 3, 6, 8]].tolist() and knots["y"].tolist() == [
        0,
        3,
        0,
        0,
    ]


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_polars_goes_in_and_out(index):
    frame = pl.from_pandas(pd.DataFrame({"t": index, "peak": PEAK, "ramp": RAMP}))
    rows = thin(frame["t"], frame.drop("t"), delta={"peak": 0, "ramp": 0}).rows
    assert frame[rows].equals(frame[[0, 1, 3, 6, 8]])
    assert thin(frame["t"], frame["ramp"], delta=0).rows.tolist() == [0, 1, 8]
    for kind in KINDS:
        f = fit(
            frame["t"], frame["peak"] + 0.3 * frame["ramp"] ** 2, delta=0.4, kind=kind, y_step=0.1
        )
        table = pl.DataFrame(f.columns())
        x, y = table.select(["x", "y"] if f.knots is not None else ["x_start", "y_start"])
        assert f(x) == pytest.approx(y.to_numpy(), abs=1e-6)


@pytest.mark.parametrize("unit", ["D", "h", "m", "s", "ms", "us", "ns"])
@pytest.mark.parametrize("dtype", ["M8", "m8"])
def test_columns_of_any_unit_of_time_make_a_frame(dtype, unit):
    x = (np.arange(9) + 20).astype(f"{dtype}[{unit}]")
    columns = fit(x, PEAK, delta=0, kind="subset").columns()
    assert np.array_equal(columns["x"], x[[0, 3, 6, 8]])
    assert columns["x"].dtype == x.dtype and pd.DataFrame(columns).shape == (4, 3)


@pytest.mark.parametrize(
    "form",
    [
        list,
        lambda values: np.ma.masked_invalid(np.array(values, float)),
        lambda values: pd.Series(values, dtype="Int64"),
        lambda values: pd.DataFrame({"a": pd.array(values, "boolean"), "b": 1.0}),
        lambda values: pl.DataFrame({"a": values, "b": 1.0}),
    ],
)
def test_a_hole_in_any_spelling(form):
    values = [1, 1, 1, None, None, None, 1, 1, 1]
    assert thin(range(9), form(values), delta=1).rows.tolist() == [0, 2, 3, 5, 6, 8]


@pytest.mark.parametrize(
    "max_gap", ["10min", timedelta(minutes=1), pd.Timedelta("1h"), np.timedelta64(2, "m")]
)
def test_max_gap(max_gap):
    x = np.datetime64("2024-01-01T00:00:00") + np.array([0, 1, 2, 362, 363, 364], "m8[m]")
    assert thin(x, np.zeros(6), delta=1, max_gap=max_gap).rows.tolist() == [0, 2, 3, 5]
    assert thin(np.arange(99) / 10, np.zeros(99), delta=1, max_gap=0.1).rows.tolist() == [0, 98]


def test_one_row_and_a_channel_that_is_all_hole():
    assert thin([3], [4], delta=0).rows.tolist() == [0]
    kept = thin(range(9), np.column_stack([PEAK, PEAK * np.nan]), delta=0)
    assert kept.rows.tolist() == [0, 3, 6, 8] and kept.errors.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x": [0, 2, 1]}, r"x\[2\] = 1 is below"),
        ({"x": [0, 1]}, "different lengths"),
        ({"y": pd.DataFrame({"a": [1, 2, 3], "b": list("xyz")})}, "column 'b'"),
        ({"y": [0, np.inf, 1]}, r"y\[1\] is infinite"),
        ({"y": np.zeros((3, 1, 1))}, "shape"),
        ({"delta": [1, 2]}, "length of delta is 2"),
        ({"delta": {"c": 1}}, "names 'c'"),
        ({"delta": -1}, "delta is -1"),
        ({"max_gap": "1h"}, "x holds no times"),
        ({"x": INDEXES["times"][:3], "max_gap": 5}, "give a duration"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(ValueError, match=message):
        thin(**{"x": [0, 1, 2], "y": [0, 1, 0], "delta": 1} | change)


def test_a_tables_values_are_the_decimals_that_were_meant():
    f = fit([0, 1], [114.8, 0.3], delta=0.01, kind="integer", y_step=0.1)
    assert f.columns()["y"].tolist() == [114.8, 0.3]


def test_a_gap_is_noticed_but_a_sweep_is_none():
    x = np.datetime64("2024-01-01T00:00") + np.r_[0:10, 369:380]
    notice = gap_notice(fit(x, np.zeros(21)), x)
    assert "a gap of 6 h after 2024-01-01T00:09:00 (the usual step is 60 s)" in notice
    for x in (np.arange(50), np.logspace(0, 9, 50), [0, 99], [5]):
        assert gap_notice(fit(x, np.zeros(len(x))), x) is None
