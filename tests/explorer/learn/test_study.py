"""The Learn page's state, driven by the messages that the browser sends."""

import base64
import json
import zlib
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest

import sample_signals
from algorithms import fit
from explorer.learn.model import edits
from explorer.learn.page import LearnPage
from explorer.learn.player import links
from explorer.learn.player.stretches import Stretch
from explorer.shell import query
from explorer.shell.visit import Visit
from sample_signals import Signal


class Learner:
    def __init__(self, link="", signal=None):
        self.visit = Visit(dict(parse_qsl(link)))
        self.page = LearnPage(self.visit, signal)
        self.study = self.page.study

    def do(self, kind, **details):
        self.page.board.on_message({"type": kind, **details})

    @property
    def run(self):
        return self.study.shown.run

    @property
    def picture(self):
        data = json.loads(self.page.board.run)
        return {key: data[key] for key in ("lesson", "count", "axes", "samples", "frames")}

    @property
    def address(self):
        """As the browser writes it at the stepper."""
        data = self.study.shown.data
        return f"{data['link']}&step={data['frames'][0][0] + 1}"

    @property
    def link(self):
        return dict(parse_qsl(self.address))

    @property
    def notices(self):
        return " ".join(notice["text"] for notice in self.visit.notices)


@pytest.mark.parametrize(
    ("link", "part", "step"),
    [
        ("", None, 1),
        ("step=2", 6, 2),
        ("lesson=dp_table", 0, 1),
        ("lesson=dp_table&part=3", 2, 1),
        ("lesson=dp_table&part=99", 0, 1),
        ("lesson=dp_table&step=12", 7, 12),
        ("lesson=dp_table&delta=1.5", 7, 41),
        ("lesson=dp_table&signal=rough_wave", 7, 41),
        ("lesson=dp_table&delta=1.5&part=2", 1, 1),
    ],
)
def test_a_link_opens_the_contents_a_part_or_the_stepper(link, part, step):
    learner = Learner(link)
    assert (learner.study.part, learner.link["step"]) == (part, str(step))


def test_a_lesson_on_given_samples_opens_its_stepper():
    assert Learner("lesson=dp_table", sample_signals.load("uneven_bars")).study.part == 7


def test_the_address_reopens_the_same_picture():
    learner = Learner("lesson=dp_table&step=5")
    learner.study.set_option("delta", 1.7)
    learner.study.set_bands([1, 1, 2, 1, 1, 0.5, 1, 1])
    learner.do("move", index=3, x=None, y=12.2)
    learner.do("release")
    learner.do("add", x=7.1, y=14)
    learner.do("delete", index=0)
    learner.study.edit(lambda signal: edits.reweighted(signal, 5, 3.0))
    again = Learner(learner.address)
    assert again.picture == learner.picture and again.link["step"] == "5"
    assert again.run.x[5:9].tolist() == [6, 7, 7.5, 8] and again.run.y[2] == 12
    assert again.run.w[5] == 6 and not again.notices
    again.do("reset")
    assert again.picture == Learner("lesson=dp_table&step=5").picture


@pytest.mark.parametrize(
    "bad",
    ["delta=-1", "delta=nan", "signal=none", "bands=1,2", "samples=abc", "start=-4", "count=0"],
)
def test_a_bad_value_falls_back_alone(bad):
    learner = Learner(f"lesson=partitions&step=7&{bad}")
    assert learner.link == {
        "lesson": "partitions",
        "step": "7",
        "signal": "rough_wave",
        "delta": "1.5",
    }
    assert bad.split("=")[0] in learner.notices


def test_an_option_that_the_stage_refuses_falls_back_alone():
    learner = Learner("lesson=decomposition&segments=500&search=partial")
    assert (learner.link["segments"], learner.link["search"]) == ("3", "partial")
    assert "Ignored segments" in learner.notices


def test_a_step_past_the_end_opens_the_last():
    learner = Learner("lesson=why_minimax&step=99")
    assert learner.link["step"] == "4" and "step 99" in learner.notices


def test_the_player_keeps_its_place_through_a_shorter_trace():
    learner = Learner("lesson=dp_table&step=30")
    learner.study.set_option("delta", 20.0)
    assert int(learner.link["step"]) == len(learner.run.trace) < 30
    learner.study.set_option("delta", 1.5)
    assert learner.link["step"] == "30"


def test_a_drag_holds_the_axes_and_is_undone_as_one():
    learner = Learner("lesson=hull_growth")
    before = learner.picture
    for y in (16.6, 17.2, 18.0):
        learner.do("move", index=8, x=None, y=y)
    assert learner.run.y[8] == 18 and learner.picture["axes"] == before["axes"]
    learner.do("release")
    assert learner.picture["axes"] != before["axes"]
    learner.do("undo")
    assert learner.picture == before and not learner.study.history


def test_a_refused_change_loses_nothing():
    learner = Learner("lesson=decomposition")
    before = learner.picture, learner.link
    learner.study.set_option("segments", 500)
    assert (learner.picture, learner.link) == before and not learner.study.history
    assert learner.study.setup.options["segments"] == 3 and "Nothing was changed" in learner.notices


def test_edits_keep_x_rising_and_one_sample_at_least():
    signal = Signal(x=np.array([0, 2, 4, 5]), y=np.array([0, 9, 3, 4]))
    assert edits.moved(signal, 1, 3.2, 5.4).x.tolist() == [0, 3, 4, 5]
    assert edits.moved(signal, 1, 4.4, 5.4).x.tolist() == [0, 2, 4, 5]
    assert edits.moved(signal, 1, None, 5.4).y.dtype.kind == "i"
    for x, place in ((4.2, 4.5), (3.9, 3), (5.1, 5.5), (-0.2, -0.5), (1.2, 1)):
        assert edits.added(signal, x, 1).x.tolist() == sorted([0, 2, 4, 5, place])
    with pytest.raises(ValueError, match="only sample"):
        edits.deleted(Stretch(0, 1).of(signal), 0)


def test_a_long_signal_is_cut_with_a_notice_and_goes_along_to_the_next_lesson():
    learner = Learner("lesson=partitions&signal=ecg&delta=0.2")
    assert "108,000 samples" in learner.notices
    learner.study.set_stretch(Stretch(1000, 40, 2))
    learner.do("lesson", name="dp_table")
    assert learner.run.y.tolist() == sample_signals.load("ecg").y[1000:1080:2].tolist()
    assert learner.link["delta"] == "0.2"
    assert Learner(learner.address).picture == learner.picture


def test_own_samples_travel_in_the_link():
    days = np.datetime64("2024-03-01") + np.array([0, 1, 3, 4, 9])
    learner = Learner("lesson=exchange", Signal(x=days, y=np.array([0.1, 1 / 3, 0, 2, 1e-9])))
    again = Learner(learner.address)
    assert again.run.x.tolist() == [0, 1, 3, 4, 9] and again.run.y[1] == 1 / 3
    assert again.run.axes[0].x.label == "x since 2024-03-01 (days)"


def test_links_of_this_format_keep_opening():
    texts = {"title": "T", "x_name": "t", "y_name": "v", "x_unit": "s", "y_unit": "V"}
    content = {**texts, "delta": 0.5, "y_step": None, "x": [0, 1, 2], "y": [1.5, 0, 2]}
    text = base64.urlsafe_b64encode(zlib.compress(json.dumps(content).encode())).decode()
    signal = links.unpack(text.rstrip("="))
    assert (signal.y.tolist(), signal.y_label, signal.delta) == ([1.5, 0, 2], "v (V)", 0.5)
    with pytest.raises(ValueError, match="cut short"):
        links.unpack(text[:40])


def explained(signal, start, stop, **options):
    link = links.explain(signal, start, stop, **options)
    return link, Learner(query.encode(link.values))


def test_explain_opens_the_visible_samples_with_their_weights_and_delta():
    tuner = sample_signals.load("tuner")
    link, learner = explained(tuner, 5, 45, delta=0.7)
    x, y, w = tuner.x[5:45], tuner.y[5:45], tuner.weights[5:45]
    assert not link.notice and np.array_equal(learner.run.w, w)
    expected = fit(x, y, weights=w, delta=0.7, refine=False)
    assert learner.run.trace.result.starts.tolist() == expected.starts.tolist()


@pytest.mark.parametrize(
    ("kind", "lesson"), [("disjoint", "partitions"), ("continuous", "tube"), ("integer", "lattice")]
)
def test_explain_offers_a_stretch_that_fits(kind, lesson):
    ecg = sample_signals.load("ecg")
    link, learner = explained(ecg, 1000, 4000, delta=0.1, kind=kind, y_step=0.05)
    assert "3,000 samples are too many" in link.notice and 1000 < link.start < link.stop < 4000
    assert learner.link["lesson"] == lesson and not learner.notices
    assert np.array_equal(learner.run.y, ecg.y[link.start : link.stop])
    assert learner.run.options.get("y_step", 0.05) == 0.05


def test_the_longest_link_passes_a_proxy():
    x, y, w = np.random.default_rng(0).uniform(0.1, 1, (3, 500))
    signal = replace(Signal(x=x.cumsum(), y=y, weights=w), title="é" * 500)
    assert len(query.encode(links.explain(signal, 0, 500, delta=0.1).values)) < 6500
