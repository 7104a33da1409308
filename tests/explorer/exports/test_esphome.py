from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import yaml

from algorithms import fit
from explorer.exports import export
from sample_signals import Signal
from tests.explorer.exports.cases import AWKWARD_NAMES, STEPS, Y, fitted, named, stated_error


def datapoints(text):
    """As ESPHome's manual gives the filter: MEASURED -> TRUTH, in rising order."""
    (name, settings), *_ = yaml.safe_load(text)[0].items()
    assert name == "calibrate_linear" and set(settings) == {"method", "datapoints"}
    assert settings["method"] == "exact"
    return [[float(each) for each in point.split("->")] for point in settings["datapoints"]]


def on_the_device(points, reading):
    reading = np.float32(reading)
    for (x0, y0), (x1, y1) in pairwise(points):
        if reading < np.float32(x1) or x1 == points[-1][0]:
            slope = (y1 - y0) / (x1 - x0)
            return float(reading * np.float32(slope) + np.float32(y0 - slope * x0))
    raise AssertionError


@pytest.mark.parametrize("x", [STEPS / 7 - 11, STEPS * 1e-9, STEPS + 1e6])
def test_the_filter_holds_the_knots_and_states_its_error_in_32_bits(x):
    f = fit(x, Y, delta=2, kind="continuous")
    text = export(f, Signal(x=x, y=Y), "esphome")
    points = datapoints(text)
    assert points == f.knots.tolist() and len(yaml.safe_load(text)) == 1
    assert (
        stated_error(text) == np.abs([on_the_device(points, at) for at in x] - Y).max() != f.error
    )


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_inside_comments(name):
    f = fit(STEPS, Y, delta=2, kind="subset")
    text = export(f, replace(named(name), preparation=(name,)), "esphome")
    assert yaml.safe_load(text) == yaml.safe_load(export(f, named("plain"), "esphome"))


@pytest.mark.parametrize(
    ("axis", "kind", "cause"),
    [("floats", "disjoint", "--kind continuous"), ("days", "continuous", "timestamp")],
)
def test_what_it_cannot_hold_is_refused(axis, kind, cause):
    with pytest.raises(ValueError, match=cause):
        export(*fitted(axis, kind), "esphome")
