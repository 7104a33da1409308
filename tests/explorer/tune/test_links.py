import json
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

from explorer.shell.saved_work import Work
from sample_signals import Signal
from tests.explorer.tune.pages import assert_same_picture, notices, opened


@pytest.mark.parametrize(
    "link",
    [
        "signal=ecg&delta=0.25&kind=overlapping&view=100,103.5",
        "signal=tuner&segments=5&kind=integer&y_step=0.5&weights=uniform&compare=1",
        "signal=nile&delta=0.2&kind=continuous&weights=relative&bands=1,2,0.5,1,1,1,1,10",
        "signal=co2&delta=1&kind=disjoint&regions=1960..1970.5:x4,1980..1990:0.1&log=y",
        "signal=nile&delta=250&kind=continuous&limits=,1200&through=1900,840%3B1950,890.5",
        "signal=battery&delta=3&kind=integer&y_step=1&monotone=increasing&knots=even&round_output=1",
        "formula=sin(x)&range=0.0,6.5&samples=99&delta=0.1&kind=disjoint&weights=formula"
        "&weight_formula=1%2Bx",
    ],
)
def test_a_link_is_written_as_it_was_read(link):
    tuner = opened(link)
    assert not notices(tuner)
    assert tuner.visit.address == link


def test_the_address_reopens_the_same_picture():
    tuner = opened("signal=sunspots")
    tuner.state.param.update(delta=1 / 0.07, compare=True, view=(1800.1, 1900 + 1 / 3))
    tuner.state.add_region(1820, 1840)
    assert_same_picture(tuner, opened(tuner.visit.address))


@pytest.mark.parametrize(
    "bad",
    [
        *("delta=-1", "delta=nan", "segments=0", "segments=2.5", "y_step=0", "boost=0"),
        *("weights=column", "weights=formula", "weights=heavy", "compare=maybe"),
        *("bands=1,2", "bands=0,1,1,1,1,1,1,1", "select=5", "select=0:101", "select=a:b"),
        *("view=3", "view=1900,1890", "view=1,2", "formula=open(x)"),
        *("regions=3", "regions=9..3:1", "regions=1..2:0", "log=z", "pin=delta%3Dx"),
        *("limits=5", "limits=2,1", "through=3", "monotone=up", "knots=1", "round_output=2"),
        *("x_formula=open(x)", "y_formula=log(-y)", "resample=500", "log_samples=1"),
    ],
)
def test_a_bad_value_falls_back_by_itself(bad):
    tuner = opened(f"signal=nile&kind=overlapping&{bad}")
    assert tuner.visit.address == "signal=nile&delta=200&kind=overlapping"
    [notice] = notices(tuner)
    assert unquote(bad) in notice


RELEASED = json.loads((Path(__file__).parent / "fixtures" / "released_links.json").read_text())


@pytest.mark.parametrize("then", RELEASED, ids=lambda then: then["link"][:30])
def test_a_released_link_gives_the_fit_that_it_gave(then):
    tuner = opened(then["link"])
    for each in (tuner, opened(tuner.visit.address)):
        answer, samples = each.settled.answer, len(each.state.work.signal)
        weights = np.ones(samples) if answer.weights is None else answer.weights
        assert weights @ np.arange(1, samples + 1) == pytest.approx(then["weights_moment"], 1e-12)
        assert answer.fit.n_segments == then["segments"]
        assert answer.fit.error == pytest.approx(then["error"], 1e-6, 1e-9)
        assert list(each.state.view) == then["view"]
        assert not notices(each)


def test_of_two_goals_delta_stays():
    tuner = opened("signal=nile&delta=50&segments=3")
    assert tuner.visit.address == "signal=nile&delta=50&kind=disjoint"
    assert "not both" in notices(tuner)[0]


def test_a_path_in_a_link_is_never_read(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("1,2\n2,3\n3,5\n")
    tuner = opened(f"signal={path}")
    assert tuner.state.work.address == {"signal": "ecg"}
    assert len(notices(tuner)) == 1


def test_a_link_to_an_uploaded_signal_says_that_it_lacks_it():
    tuner = opened("signal=nile")
    tuner.open(lambda: Work(Signal(x=np.arange(3), y=np.array([0.0, 900, 0]))))
    again = opened(tuner.visit.address)
    assert again.state.work.address == {"signal": "ecg"}
    assert again.visit.address == tuner.visit.address  # for when the file is opened
    assert "Open the file" in notices(again)[0]


def test_the_served_file_needs_no_name_and_a_link_overrides_its_settings():
    start = Work(Signal(x=np.arange(3), y=np.array([0.0, 9, 0])), {"segments": "2"})
    assert opened(start=start).visit.address == "segments=2&kind=disjoint"
    assert opened("delta=5", start).visit.address == "delta=5&kind=disjoint"
    assert opened("signal=nile", start).state.work is not start
