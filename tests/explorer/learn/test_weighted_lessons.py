"""The lessons on Deville's paper: their signals show what their words promise."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

import sample_signals
from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import frame, outline, to_json
from explorer.learn.drawing.line_views import measured_work
from explorer.learn.model.lesson import Run
from sample_signals import Signal

LINES = ("triplet_search", "triplet_max", "couple_search", "exchange")


def opened(name, signal=None, **options):
    lesson = LESSONS[name]
    return Run(lesson, signal or sample_signals.load(lesson.signal), options)


def marks(run, index, view, legend):
    return [mark for mark in frame(run, index)["marks"][view] if mark["legend"] == legend]


def ranking(run):
    return [float(name.split(": ")[1]) for name in run.axes[2].y.ticks.values()]


@pytest.mark.parametrize("name", LINES)
def test_the_best_line_passes_every_bar_and_touches_three(name):
    run = opened(name)
    (bars,) = marks(run, len(run.trace) - 1, 0, "bar: y ± E/w")
    (line,) = marks(run, len(run.trace) - 1, 0, "best line")
    heights = np.interp(run.x, line["x"], line["y"])
    room = np.minimum(heights - bars["y"][0::3], bars["y"][1::3] - heights)
    assert room.min() > -1e-3 and np.sum(room < 1e-3) == 3


def test_measured_work_grows_with_the_powers_of_the_paper():
    work = measured_work("hard")
    powers = [np.log(work[name][-1] / work[name][-2]) / np.log(24 / 16) for name in LINES]
    assert np.round(powers).tolist() == [4, 3, 3, 1]
    for case, couples_win in (("hard", True), ("smooth", True), ("random", False)):
        work = measured_work(case)
        assert (work["couple_search"][-1] < work["triplet_search"][-1]) == couples_win


def test_the_weights_decide_the_triplet():
    run = opened("triplet_search")
    unweighted = opened("triplet_search", replace(run.signal, weights=None))
    assert run.trace[-1].triplet.indices != unweighted.trace[-1].triplet.indices
    assert 1 not in run.trace[-1].triplet.indices


def test_a_wide_margin_lets_the_wrong_middle_sample_in():
    exact, rough = opened("couple_search").trace, opened("couple_search", alpha=0.2).trace
    assert rough.result.error > 1.1 * exact.result.error
    assert {step.limits.sign for step in exact} == {1, -1}


def test_the_worst_gap_of_exchange_does_not_always_fall():
    worst = opened("exchange").trace[-1].worst_errors
    assert len(worst) == 5 and any(after > before for before, after in pairwise(worst))


def test_each_search_beats_the_one_before_and_its_bar_is_its_own_count():
    calls = ranking(opened("decomposition"))
    assert all(after < before for before, after in pairwise(calls))
    variants = [("complete", False), *product(("partial", "dichotomy"), (False, True))]
    runs = (opened("decomposition", search=search, early_exit=stop) for search, stop in variants)
    assert [run.trace[-1].work for run in runs] == calls


def test_both_sides_set_a_knot_and_other_breaks_do_better():
    run = opened("continuous")
    assert {step.side for step in run.trace} == {None, "left", "right"}
    with_jumps, once, per_partition = ranking(run)
    assert with_jumps < per_partition < once


def test_each_way_onto_the_grid_beats_the_one_before():
    before, rounded, searched, per_partition = ranking(opened("quantized"))
    assert before < per_partition < searched < rounded


VARIANTS = [
    *((name, {"fallback": False, "chart": "smooth"}) for name in LINES),
    ("couple_search", {"alpha": 0}),
    ("couple_search", {"alpha": 1}),
    ("decomposition", {"segments": 1, "lower_level": "constant"}),
    ("decomposition", {"segments": 4, "lower_level": "constant", "search": "complete"}),
    ("decomposition", {"segments": 2, "lower_level": "parabola", "overlapping": True}),
    ("decomposition", {"segments": 4, "overlapping": True, "early_exit": True}),
    ("continuous", {"segments": 1}),
    ("continuous", {"segments": 3, "per_partition": True}),
    ("quantized", {"segments": 1, "radius": 0}),
    ("quantized", {"segments": 2, "radius": 40, "y_step": 1e-3, "per_partition": True}),
]


@pytest.mark.parametrize(("name", "options"), VARIANTS)
def test_every_step_can_be_drawn_under_other_options(name, options):
    flat = Signal(x=np.arange(6), y=np.zeros(6))
    for signal in (sample_signals.load("not_solved"), sample_signals.load("close_second"), flat):
        run = opened(name, signal, **options)
        to_json(outline(run))
        frames = [frame(run, index) for index in range(len(run.trace))]
        assert all(to_json(each) and len(each["caption"]) <= 220 for each in frames)
        assert len({tuple(name for name, _ in each["values"]) for each in frames}) == 1
