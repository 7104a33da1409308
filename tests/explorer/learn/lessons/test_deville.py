"""The chapter on Deville's methods: its pictures show what its words say."""

from itertools import product

import numpy as np
import pytest

import sample_signals
from algorithms.stages.deville.couple_search import _search_middle
from algorithms.validation import check_samples
from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import frame
from explorer.learn.model.lesson import Run
from explorer.learn.player.controls import _signals
from explorer.learn.player.setups import Setup

SIGNALS = ("uneven_bars", "close_second", "wide_jumps")


def drawn(shown, view, role, shape="points"):
    marks = [m for m in shown["marks"][view] if (m["role"], m["shape"]) == (role, shape)]
    return [point for mark in marks for point in zip(mark["x"], mark["y"], strict=True)]


def values(lesson, key):
    return [scene.values for scene in LESSONS[lesson].figures()[key].beats]


@pytest.mark.parametrize("signal", SIGNALS)
@pytest.mark.parametrize(
    ("name", "options"),
    [("triplet_search", {}), ("couple_search", {}), ("couple_search", {"alpha": 0.2})],
)
def test_a_tested_line_has_every_missed_bar_marked_and_is_best_only_without_one(
    name, options, signal
):
    run = Run(LESSONS[name], sample_signals.load(signal), options)
    for index, step in enumerate(run.trace):
        if step.culprit is None and step.verdict != "solved":
            continue
        shown, line = frame(run, index), step.triplet.value + step.triplet.slope * run.x
        is_missed = run.w * np.abs(run.y - line) > step.triplet.error + 1e-9
        missed = {*run.x[is_missed], *([] if step.culprit is None else [run.x[step.culprit]])}
        assert {x for x, _ in drawn(shown, 0, "violation")} == missed
        assert any(mark["legend"] == "best line" for mark in shown["marks"][0]) == (not missed)
        if name == "triplet_search":
            below = drawn(shown, 1, "violation")
            assert {x for x, _ in below} == missed
            assert all(abs(y) < run.axes[1].y.high for _, y in below)


def test_a_wide_margin_ends_with_two_bars_missed():
    run = LESSONS["couple_search"].run(alpha=0.2)
    assert [x for x, _ in drawn(frame(run, len(run.trace) - 1), 0, "violation")] == [1, 4]


@pytest.mark.parametrize(
    ("name", "title"), [("triplet_search", "Not solved"), ("continuous", "A tuner curve")]
)
def test_a_signal_to_try_is_called_as_in_the_menu(name, title):
    lesson = LESSONS[name]
    assert f"“{title}”" in lesson.words.parts[lesson.words.stepper].notes["try"]
    assert title in dict(_signals(Setup.on(lesson), None)).values()


@pytest.mark.parametrize("search", ["complete", "partial", "dichotomy"])
def test_grey_covers_no_place_that_is_still_to_be_searched(search):
    run = LESSONS["decomposition"].run(search=search)
    for index, step in enumerate(run.trace):
        shown = frame(run, index)
        assert not drawn(shown, 0, "muted", "areas")
        corners = [x for x, _ in drawn(shown, 1, "muted", "areas")]
        grey = [*zip(corners[0::6], corners[1::6], strict=True)]
        for place in step.allowed if grey else ():
            assert any(low < place < high for low, high in grey) == (place not in step.remaining)


@pytest.mark.parametrize(("key", "middle_weight"), [("formula", 1), ("any", 4)])
def test_the_equation_in_the_words_gives_the_levelled_error(key, middle_weight):
    shown = LESSONS["triplet_search"].figures()[key].values
    assert (shown["moves"] + 1 / middle_weight) * shown["E"] == pytest.approx(shown["gap"])


def test_a_sample_on_the_wrong_side_fails_as_the_search_says():
    figure = LESSONS["couple_search"].figures()["wrong_side"]
    for weight, reason in ((2, "never catches up"), (0.5, "E = 1.5, is that of P3")):
        samples = check_samples(*figure.samples, [1, 1, 0.5, weight, 1])
        slide = next(_search_middle(samples, 0, 4, alpha=1e-9, work=0))
        assert slide.triplet is None and reason in slide.caption
    assert figure.beats[-1].values["E"] == "1.5"


def test_the_line_enters_and_exits_where_the_words_say():
    assert [each["E"] for each in values("couple_search", "race")[1:3]] == ["0.5", "1.5"]
    stays = [(each["entry"], each["exit"]) for each in values("couple_search", "stays")]
    assert stays[1:] == [("1", "1.5"), ("1", "0.6")]
    missed = LESSONS["couple_search"].figures()["slide"].task.measure
    assert [missed({"E": error}) for error in (0.95, 1, 1.5, 1.55)] == [1, 0, 0, 1]


def test_the_bisections_go_the_way_that_the_words_say():
    def is_right_worse(beats):
        return [float(each["right"]) > float(each["left"]) for each in beats]

    tries = values("decomposition", "bisect")
    assert is_right_worse(tries[:3]) == [True, False, True]
    assert min(tries, key=lambda each: float(each["worst"])) is tries[3]
    assert is_right_worse(values("decomposition", "nested")[1:3]) == [True, False]


def test_each_remedy_for_the_jumps_beats_the_one_before():
    once, each, best = values("continuous", "better")
    assert float(once["worst"]) > float(each["worst"]) > float(best["worst"])
    assert float(once["apart"]) < float(each["apart"])


def test_no_levels_beat_the_par_of_the_rounding():
    task = LESSONS["quantized"].figures()["by_hand"].task
    tables = (dict(zip(task.handles, each, strict=True)) for each in product(range(8), repeat=4))
    assert min(map(task.measure, tables)) == pytest.approx(task.data["par"])
    assert (task.start["knot2"], task.answer["knot2"]) == (5, 6)
    assert LESSONS["quantized"].figures()["forward"].values["ways"] == "0.9, 0.4 and 1.2"
