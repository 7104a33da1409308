"""Every export keeps δ and states its own error where floats are strained, in exact rationals."""

import csv
import re
from bisect import bisect_right
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from algorithms import Fit, fit
from algorithms.axis import Axis
from algorithms.result import KINDS, KINDS_WITH_KNOTS
from algorithms.result.columns import SECONDS_PER_TICK
from algorithms.solvers.lattice import search
from explorer.exports import export
from explorer.exports.formats import export_error
from sample_signals import Signal
from tests.checks import allowance
from tests.exact_tube import fractions
from tests.explorer.exports.cases import approximation, run_lookups, run_verilog, stated_error
from tests.explorer.exports.test_esphome import datapoints, on_the_device
from tests.wild import SHAPES, exact_error, exact_lines, wild_signal

IN_DOUBLES = [kind for kind in KINDS if kind != "integer"]
EDGE = 1.7e9 + np.array([0, 0.001, 0.002]), np.array([0.03, 0.01, 1000.03]), None, 0.01


def read_csv(text, x):
    """What the rows give at x, in floats and in exact arithmetic."""
    header, *rows = csv.reader(text.splitlines())
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    place = next((name for name in header if name.startswith("offset")), header[0])
    starts = np.array(columns[place], float)
    if "slope" in columns:
        values, slopes = (np.array(columns[key], float) for key in ("y_start", "slope"))
        at = np.searchsorted(starts, x, side="right") - 1
        in_floats = values[at] + slopes[at] * (x - starts[at])
        return in_floats.tolist(), exact_lines(starts, values, slopes, x)
    values = np.array(columns[header[1]], float)
    return np.interp(x, starts, values).tolist(), exact_polyline(starts, values, x)


def exact_polyline(knot_x, knot_y, x):
    knot_x, knot_y = fractions(knot_x), fractions(knot_y)
    places = [(at, min(bisect_right(knot_x, at), len(knot_x) - 1)) for at in fractions(x)]
    return [
        knot_y[k] + (knot_y[k - 1] - knot_y[k]) * (at - knot_x[k]) / (knot_x[k - 1] - knot_x[k])
        for at, k in places
    ]


def judge(cases, folder):
    """Each case is a fit and its signal."""
    headers, inputs = {}, {}
    for index, (f, signal) in enumerate(cases):
        headers[f"case{index}"] = export(f, signal, "c", name=f"case{index}")
        offsets = f.axis.offsets(signal.x).tolist()
        whole = f.axis.time_unit or f.kind == "integer"
        inputs[f"case{index}"] = [f.axis.origin + int(at) for at in offsets] if whole else offsets
    compiled = run_lookups(folder, headers, inputs)

    for (f, signal), name in zip(cases, headers, strict=True):
        y, w, bound = signal.y, signal.weights, f.error if f.delta is None else f.delta
        slack = allowance(bound, y, w)
        module = export(f, signal, "python")
        in_python = exact_error([*map(approximation(module), signal.x)], y, w)
        assert in_python <= bound + slack and in_python == pytest.approx(
            stated_error(module), 1e-14, 0
        )

        in_c = exact_error([each * (f.y_step or 1) for each in compiled[name]], y, w)
        assert in_c == pytest.approx(stated_error(headers[name]), 1e-14, 0)
        assert in_c <= bound + slack or (f.kind == "integer" and not f.constraints.round_output)

        in_floats, exactly = read_csv(export(f, signal, "csv"), f.axis.offsets(signal.x))
        in_csv = exact_error(in_floats, y, w)
        assert in_csv == pytest.approx(export_error(f, signal, "csv"), abs=slack)
        assert (
            max(in_csv, exact_error(exactly, y, w)) <= bound + slack or f.constraints.round_output
        )
        assert Fit.from_json(export(f, signal, "json")) == f
        if f.kind in KINDS_WITH_KNOTS:
            judge_spice(f, signal, bound, slack)
            judge_esphome(f, signal)

    modules = {
        name: export(f, signal, "verilog", name=name)
        for (f, signal), name in zip(cases, headers, strict=True)
        if f.kind == "integer" and f.constraints.knots == "pow2"
    }
    if modules:
        assert run_verilog(folder, modules, inputs) == {name: compiled[name] for name in modules}


def judge_spice(f, signal, bound, slack):
    """Seconds from the first sample are rounded, so the file's own figure is the claim."""
    text = export(f, signal, "spice")
    times, volts = np.array(re.findall(r"^\+ (\S+) (\S+)$", text, re.M), float).T
    offsets = f.axis.offsets(signal.x)
    tick = SECONDS_PER_TICK.get(f.axis.time_unit, Fraction(1))
    at = (offsets - offsets[0]) * float(tick.numerator) / float(tick.denominator)
    y, w, stated = signal.y, signal.weights, stated_error(text)
    in_floats = exact_error(np.interp(at, times, volts).tolist(), y, w)
    exactly = exact_error(exact_polyline(times, volts, at), y, w)
    assert in_floats * (1 - 1e-14) <= stated <= max(in_floats * (1 + 1e-14), exactly + slack)
    assert exactly <= max(stated, bound) + slack


def judge_esphome(f, signal):
    try:
        text = export(f, signal, "esphome")
    except ValueError as refusal:
        assert f.axis != Axis() or "overflow" in str(refusal)
        return
    points = datapoints(text)
    shown = exact_error([on_the_device(points, at) for at in signal.x], signal.y, signal.weights)
    assert shown == pytest.approx(stated_error(text), 1e-14, 0)


def fits(x, y, weights, delta, count, **options):
    for goal in ({"delta": delta}, {"delta": delta, "refine": False}, {"segments": count}):
        try:
            f = fit(x, y, weights=weights, **goal, **options)
        except ValueError as refusal:
            assert options["kind"] == "integer" or "knots" in options, refusal
        else:
            yield f, Signal(x=x, y=y, weights=weights)


SEEDS = range(4)


@pytest.mark.parametrize("shape", SHAPES)
def test_lines_in_doubles(shape, tmp_path):
    options = [{"kind": kind} for kind in IN_DOUBLES]
    options += [{"kind": "continuous", "knots": knots} for knots in ("even", "pow2")]
    cases = [
        case
        for seed in SEEDS
        for each in options
        for case in fits(*wild_signal(seed, shape), 1 + seed % 5, **each)
    ]
    judge(cases, tmp_path)


@pytest.mark.parametrize("shape", SHAPES)
def test_integer_tables(shape, tmp_path, monkeypatch):
    monkeypatch.setattr(search, "WORK_BUDGET", 300_000)
    monkeypatch.setattr(search, "MOST_NODES", 20_000)
    cases = []
    for seed in SEEDS:
        _, y, w, delta = wild_signal(seed, shape)
        x = [0, -7, 1_700_000_000, 2**62][seed % 4] + np.arange(len(y)) * (1 + seed % 3)
        step = max(np.abs(y).min() / 100 ** (seed % 3), np.abs(y).max() / 2**40)
        for more in ({}, {"round_output": True}, {"round_output": True, "knots": "pow2"}):
            cases += fits(x, y, w, delta, 1 + seed % 5, kind="integer", y_step=step, **more)
    assert len(cases) >= 3 * len(SEEDS)
    judge(cases, tmp_path)


def test_steep_edges_on_timestamps(tmp_path):
    ticks, noise = np.arange(300), np.random.default_rng(0).standard_normal(300) / 300
    square = 1.7e9 + ticks / 1000, 1000 * (ticks // 9 % 2) + noise, None, 0.01
    cases = [
        case
        for signal in (EDGE, square)
        for kind in IN_DOUBLES
        for case in fits(*signal, 2, kind=kind)
    ]
    judge(cases, tmp_path)


def berlin(count):
    return pd.date_range("2024-03-30 22:00", periods=count, freq="37min", tz="Europe/Berlin")


def autumn(count):
    start, zone = datetime(2024, 11, 3, 4, tzinfo=UTC), ZoneInfo("America/New_York")
    return [(start + timedelta(minutes=25 * step)).astimezone(zone) for step in range(count)]


TIMES = {
    "pandas across the spring change": berlin,
    "a pandas column": lambda n: pd.Series(berlin(n)),
    "Python's through the repeated hour": autumn,
    "Python's without a zone": lambda n: [datetime(2024, 1, 1 + day, 6) for day in range(n)],
    "Python's dates": lambda n: [datetime(1969, 12, 15 + day).date() for day in range(n)],
    "months": lambda n: np.datetime64("1969-08") + np.arange(n),
    "years": lambda n: np.datetime64("1965") + np.arange(n),
    "nanoseconds": lambda n: np.datetime64("2024-01-01", "ns") + 1001 * np.arange(n),
    "NumPy's durations": lambda n: np.timedelta64(-3, "ms") + 7 * np.arange(n),
    "Python's durations": lambda n: [timedelta(seconds=1.5 * step) for step in range(n)],
    "pandas' durations": lambda n: pd.to_timedelta(10**15 + np.arange(n) * 3, "ns"),
}


@pytest.mark.parametrize("times", TIMES)
def test_every_sort_of_time(times, tmp_path):
    _, y, _, delta = wild_signal(5, "square wave")
    x = TIMES[times](len(y))
    cases = [
        (fit(x, y, delta=max(delta, 0.01), kind=kind, y_step=0.01), Signal(x=x, y=y))
        for kind in KINDS
    ]
    judge(cases, tmp_path)
    for f, signal in cases:
        if f.kind in KINDS_WITH_KNOTS:
            assert stated_error(export(f, signal, "spice")) <= f.delta * (1 + 1e-6)
