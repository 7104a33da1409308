"""x as dates, zoned times and durations, from Python, NumPy, pandas and polars."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pytest

from algorithms import fit

FORMS = {
    "index": lambda times: times,
    "series": pd.Series,
    "timestamps": list,
    "datetimes": lambda times: times.to_pydatetime(),
    "polars": lambda times: pl.Series(list(times.to_pydatetime())),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize("step", ["2h", "20min"])
@pytest.mark.parametrize(
    ("start", "zone"),
    [
        ("2024-03-30 18:00", "Europe/Berlin"),
        ("2024-10-26 18:00", "Europe/Berlin"),
        ("2024-11-02 20:00", "America/New_York"),
        ("2024-04-06 20:00", "Australia/Lord_Howe"),
    ],
)
def test_a_change_of_the_clocks_bends_no_line(start, zone, step, form):
    times, y = pd.date_range(start, periods=40, freq=step, tz=zone), np.arange(40.0)
    f = fit(form(times), y)
    assert f.error < 1e-13 and f == fit(times.tz_convert("UTC"), y)
    assert f(form(times)) == pytest.approx(y, abs=1e-13)
    assert [f(time) for time in times] == pytest.approx(y, abs=1e-13)
    assert f(times.tz_convert("Asia/Tokyo")) == pytest.approx(y, abs=1e-13)


def test_the_hour_that_comes_twice():
    zone = ZoneInfo("Europe/Berlin")
    times = [datetime(2024, 10, 27, 2, 30, fold=fold, tzinfo=zone) for fold in (0, 1)]
    assert fit(times, [0, 1]).x_end == 3600e6


@pytest.mark.parametrize("form", [lambda times: times, list])
def test_zoned_times_keep_their_nanoseconds(form):
    times = pd.date_range("2024-01-01", periods=5, freq="3ns", tz="Europe/Berlin")
    assert fit(form(times), range(5)).x_end == 12


def test_a_missing_time_is_named():
    times = pd.DatetimeIndex(["2024-01-01", None, "2024-01-03"], tz="UTC")
    for x in (times, list(times), times - times[0]):
        with pytest.raises(ValueError, match=r"x\[1\] is NaN"):
            fit(x, [1, 2, 3])


@pytest.mark.parametrize("form", [lambda spans: spans, list, lambda spans: spans.to_pytimedelta()])
def test_durations(form):
    f = fit(form(pd.to_timedelta([10, 20, 40], unit="s")), [1, 2, 4])
    assert f(timedelta(seconds=30)) == pytest.approx(3) == f(np.timedelta64(30_000, "ms"))
    assert f.axis.positions(f.x_starts)[0] == np.timedelta64(10, "s")
    with pytest.raises(ValueError, match="made on durations"):
        f(datetime(2024, 1, 1))
