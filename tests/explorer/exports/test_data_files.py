import csv
import json
import re
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from algorithms import Fit, fit, trace
from explorer.exports import FORMATS, export, file_name
from sample_signals import Signal
from tests.explorer.exports.cases import AWKWARD_NAMES, CASES, STEPS, Y, fitted, named


@pytest.mark.parametrize(("axis", "kind"), CASES)
def test_json_loads_back_into_an_equal_fit(axis, kind):
    f, signal = fitted(axis, kind)
    loaded = Fit.from_json(export(f, signal, "json"))
    assert loaded == f and np.array_equal(loaded(signal.x), f(signal.x))


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_json_describes_the_signal(name):
    signal = replace(named(name), notices=("2 rows were dropped.", name))
    document = json.loads(export(fit(signal.x, signal.y), signal, "json").encode("ascii"))
    assert document["notices"] == ["2 rows were dropped.", name]
    expected = {"samples": 60, "y_min": signal.y.min(), "y_max": signal.y.max()}
    expected |= dict.fromkeys(["x_name", "x_unit", "y_name", "y_unit"], name)
    assert document["signal"].items() >= expected.items()


@pytest.mark.parametrize(("axis", "kind"), CASES)
def test_csv_keeps_the_bound(axis, kind):
    f, signal = fitted(axis, kind)
    header, *rows = csv.reader(export(f, signal, "csv").splitlines())
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    exact = next((name for name in header if name.startswith("offset")), header[0])
    starts, x = np.array(columns[exact], float), f.axis.offsets(signal.x)
    if f.knots is None:
        segment = np.searchsorted(starts, x, side="right") - 1
        values, slopes = (np.array(columns[key], float)[segment] for key in ("y_start", "slope"))
        rebuilt = values + slopes * (x - starts[segment])
    else:
        rebuilt = np.interp(x, starts, np.array(columns["y"], float))
    assert len(rows) == f.n_segments + (f.knots is not None)
    assert np.abs(rebuilt - signal.y).max() <= f.error + 1e-13

    # The readable x names the same places, to a nanosecond or a millionth.
    if f.axis.time_unit:
        tick = np.timedelta64(1, f.axis.time_unit)
        origin = np.datetime64(f.axis.origin, f.axis.time_unit)
        read = (np.array(columns[header[0]], "M8[ns]") - origin) / tick
        assert read == pytest.approx(starts, rel=1e-15, abs=np.timedelta64(1, "ns") / tick / 1.9)
    else:
        read = [float(Decimal(each) - f.axis.origin) for each in columns[header[0]]]
        assert read == pytest.approx(starts, rel=0, abs=1e-6)


FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "\r=1", " =1", "a;=1", 'a;"=1', "a,=1", "＝1"]


@pytest.mark.parametrize("name", FORMULAS + AWKWARD_NAMES)
def test_no_header_is_a_formula_however_a_spreadsheet_splits_it(name):
    f, signal = fitted("integers", "continuous")
    lines = (
        export(f, replace(signal, x_name=name, y_name=name), "csv").encode().decode().splitlines()
    )
    assert len(lines) == f.n_segments + 2 and len(next(csv.reader(lines))) == 2
    for cell in re.split(r"[,;\t]", lines[0]):
        assert not cell.strip(' "').startswith(tuple("=+-@＝"))


def test_ordinary_headers_are_left_alone():
    f, signal = fitted("integers", "integer")
    signal = replace(signal, x_name="x-axis", y_name="Temp, top", y_unit="°C")
    assert export(f, signal, "csv").startswith('x-axis,"Temp, top (°C)"\n-96,')


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("ECG", "ecg_fit.csv"),
        ("history (1).csv", "history_1_fit.csv"),
        ('../"a"\n', "a_fit.csv"),
        ("1/x", "signal_1_x_fit.csv"),
        ("温度", "signal_fit.csv"),
    ],
)
def test_file_names_are_plain(title, expected):
    assert file_name(named(title), "csv") == expected


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(ValueError, match="json, csv, c, python"):
        export(*fitted("floats", "disjoint"), "xml")


@pytest.mark.parametrize("format", FORMATS)
def test_the_signal_may_be_lists_or_series_but_must_be_the_one_that_was_fitted(format):
    columns = {"x": STEPS, "y": Y, "weights": 1 + STEPS % 3 / 2}
    f, signal = fit(**columns, segments=9, kind="integer", knots="pow2"), Signal(**columns)
    for form in (np.ndarray.tolist, pl.Series, lambda values: pd.Series(values, STEPS + 5)):
        other = Signal(**{name: form(values) for name, values in columns.items()})
        assert export(f, other, format) == export(f, signal, format)
    with pytest.raises(ValueError, match="other samples"):
        export(f, replace(signal, x=signal.x - 1), format)


@pytest.mark.parametrize("format", FORMATS)
def test_curved_segments_are_not_passed_off_as_their_chords(format):
    signal = named("y")
    f = trace("decomposition", signal.x, signal.y, segments=2, lower_level="parabola").result
    with pytest.raises(ValueError, match="straight segments"):
        export(f, signal, format)
