"""The Tune page without a browser: its worker runs each job on the spot."""

from urllib.parse import parse_qsl

from explorer.shell.visit import Visit
from explorer.tune.state.tuner import Tuner


def opened(link="", start=None):
    tuner = Tuner(Visit(dict(parse_qsl(link))), start)
    tuner.open_link()
    return tuner


def notices(tuner):
    return [notice["text"] for notice in tuner.visit.notices]


def assert_same_picture(first, second):
    assert first.settled.answer.fit == second.settled.answer.fit
    assert first.state.view == second.state.view
    assert first.settled.layers.keys() == second.settled.layers.keys()
    for name, layer in first.settled.layers.items():
        for column, values in layer.items():
            assert values.tobytes() == second.settled.layers[name][column].tobytes()
