import subprocess
import sys

import numpy as np
import pytest

import sample_signals
from algorithms.validation import check_samples
from sample_signals import load
from sample_signals.recordings import ecg_counts

MEASURED = ["ecg", "co2", "sunspots", "nile", "thermocouple"]
GENERATED = ["thermistor", "tuner", "gamma", "battery", "activation", "walk"]


@pytest.mark.parametrize("name", sample_signals.names())
def test_every_signal_is_valid_described_and_shared_safely(name):
    signal = load(name)
    samples = check_samples(signal.x, signal.y, signal.weights)
    assert signal is load(name)
    assert signal.title == sample_signals.titles()[name]
    assert signal.source and signal.licence
    assert signal.generated == (name not in MEASURED)
    for values in (signal.x, signal.y, signal.weights):
        assert values is None or not values.flags.writeable
    if signal.view:
        assert signal.x[0] <= signal.view[0] < signal.view[1] <= signal.x[-1]
    # A knot on every sample is a table, so this shows that one meets δ.
    to_grid = np.abs(signal.y - np.round(signal.y / signal.y_step) * signal.y_step)
    assert np.max(samples.w * to_grid) <= signal.delta


def test_the_main_signals_are_listed_first():
    assert list(sample_signals.titles(lessons=False)) == MEASURED + GENERATED
    assert sample_signals.names()[:11] == MEASURED + GENERATED


@pytest.mark.parametrize("name", ["ekg", "", "../ecg", None, ["ecg"]])
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(ValueError, match=r"no sample signal .*ecg, co2"):
        load(name)


def test_listing_loads_no_data_and_no_solver():
    code = """
import sys, sample_signals
sample_signals.titles()
print(sample_signals.registry._built.cache_info().currsize, "numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "0 False\n"


def test_the_ecg_is_whole_and_its_counts_can_be_recovered():
    ecg = load("ecg")
    assert len(ecg) == 108_000 and ecg.x[360] == 1
    # As SciPy's documentation prints them.
    assert ecg.y[[0, 1, 2, -1]].tolist() == [-0.245, -0.215, -0.185, -0.385]
    assert (ecg.y.mean(), ecg.y.std()) == pytest.approx((-0.16510875, 0.5992473991177294))
    assert np.array_equal(np.round(ecg.y * 200 + 1024), ecg_counts())


@pytest.mark.parametrize(
    ("name", "count", "first", "last"),
    [
        ("co2", 2225, (1958 + 87 / 365, 316.1), (2001 + 362 / 365, 371.5)),
        ("sunspots", 309, (1700, 5), (2008, 2.9)),
        ("nile", 100, (1871, 1120), (1970, 740)),
    ],
)
def test_the_records_are_whole(name, count, first, last):
    signal = load(name)
    assert len(signal) == count
    assert (signal.x[0], signal.y[0]) == first and (signal.x[-1], signal.y[-1]) == last


def test_the_thermocouple_matches_the_published_table():
    table = {-270: -6.458, -200: -5.891, -100: -3.554, 0: 0, 25: 1.0, 100: 4.096, 200: 8.138}
    table |= {300: 12.209, 500: 20.644, 800: 33.275, 1000: 41.276, 1372: 54.886}
    signal = load("thermocouple")
    millivolts = dict(zip(signal.x.tolist(), signal.y.round(3).tolist(), strict=True))
    assert {celsius: millivolts[celsius] for celsius in table} == table


def test_the_curves_pass_through_their_fixed_points():
    thermistor, tuner, gamma = map(load, GENERATED[:3])
    assert len(thermistor) == 3700 and thermistor.y[thermistor.x == 2048] == pytest.approx([25])
    assert tuner.y[[0, -1]].tolist() == [20, 240]
    assert tuner.weights[[0, -1]] == pytest.approx([2, 2 / 3])
    assert gamma.y[[0, -1]].tolist() == [0, 255]
    battery, activation = load("battery"), load("activation")
    assert battery.y[[0, -1]].tolist() == [0, 100] and (np.diff(battery.y) > 0).all()
    assert len(activation) == 2**16 and activation.y[activation.x == 0] == 0
