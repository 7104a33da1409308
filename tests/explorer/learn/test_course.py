"""What every lesson's stepper must do, on its own signal and on any other."""

import json

import numpy as np
import pytest

from algorithms import STAGES
from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import frame, outline, to_json
from explorer.learn.model.lesson import Run
from explorer.learn.model.options import Choice, Switch
from explorer.learn.player.setups import Setup, shortened_to_fit
from sample_signals import Signal

STEPPING = {name: lesson for name, lesson in LESSONS.items() if lesson.has_stepper}
each_lesson = pytest.mark.parametrize("lesson", STEPPING.values(), ids=STEPPING)

X = np.arange(9)
BUMPS = np.array([0, 2, 1, 4, 3, 3, 0, 1, 3])
AWKWARD = {
    "one sample": Signal(x=X[:1], y=BUMPS[:1]),
    "two samples": Signal(x=X[:2], y=BUMPS[:2]),
    "three samples": Signal(x=X[:3], y=BUMPS[:3]),
    "constant": Signal(x=X, y=np.full(9, 5.0)),
    "straight": Signal(x=X, y=2 * X),
    "huge": Signal(x=X * 1e12, y=BUMPS * 1e30),
    "tiny": Signal(x=X * 1e-12, y=BUMPS * 1e-30),
    "far from zero": Signal(x=X + 1.7e9, y=BUMPS + 1e9),
    "dates": Signal(x=np.datetime64("2024-01") + X, y=BUMPS),
    "nanoseconds": Signal(x=X * 10**9 + 17 * 10**17, y=BUMPS),
    "uneven weights": Signal(x=X**2, y=BUMPS, weights=10.0 ** (BUMPS * 2 - 4)),
}


def drawn(run, most=None):
    """The frames as the browser gets them, evenly picked if `most` is given."""
    count = len(run.trace)
    picked = np.linspace(0, count - 1, min(most or count, count)).astype(int).tolist()
    json.loads(to_json(outline(run)))
    return [json.loads(to_json(frame(run, index))) for index in picked]


def test_the_course_teaches_every_stage():
    assert next(iter(LESSONS)) == "why_minimax"
    assert set(STAGES) - {"remez"} <= set(STEPPING)


@each_lesson
def test_every_step_is_drawn_and_explained(lesson):
    run = Setup.on(lesson).run()
    frames = drawn(run)
    assert len(frames) > 1
    for each in frames:
        assert each["marks"][0] and 0 < len(each["caption"]) <= 220
        assert 0 <= each["line"] < len(lesson.stage.pseudocode)
        assert [name for name, _ in each["values"]] == [name for name, _ in frames[0]["values"]]
    assert all(axes.x.label and (axes.y.label or axes.y.ticks) for axes in run.axes)


@each_lesson
def test_a_frame_does_not_depend_on_those_before_it(lesson):
    forward, backward = (lesson.run() for _ in range(2))
    steps = range(len(forward.trace))
    assert [frame(forward, i) for i in steps] == [frame(backward, i) for i in steps[::-1]][::-1]


@each_lesson
def test_the_legend_is_complete_from_the_start(lesson):
    """An entry that came later could wrap the legend, and move the picture."""
    run = Setup.on(lesson).run()
    listed = [{mark["legend"] for mark in legend} for legend in outline(run)["legends"]]
    for each in drawn(run):
        for marks, legend in zip(each["marks"], listed, strict=True):
            assert {mark["legend"] for mark in marks} - {""} <= legend


@each_lesson
def test_there_is_something_to_predict(lesson):
    questions = [each["question"] for each in drawn(Setup.on(lesson).run()) if "question" in each]
    assert questions
    for each in questions:
        assert 2 <= len(set(each["choices"])) == len(each["choices"]) <= 5
        assert 0 <= each["answer"] < len(each["choices"])


@each_lesson
def test_each_choice_and_switch_works(lesson):
    signal = lesson.own_signal({})
    settings = [{}]
    for option in lesson.options:
        if isinstance(option, Choice):
            settings += [{option.name: value} for value in option.choices]
        elif isinstance(option, Switch):
            settings.append({option.name: not option.default})
    for setting in settings:
        assert drawn(Run(lesson, signal, setting), most=4)
    for name in lesson.other_signals:
        assert drawn(Setup.on(lesson, name).run(), most=4)


@each_lesson
@pytest.mark.parametrize("name", ["ecg", "nile", "tuner"])
def test_a_long_signal_is_cut_to_fit(lesson, name):
    setup, run = shortened_to_fit(Setup.on(lesson, name))
    assert len(run.x) == setup.stretch.count >= 10
    assert drawn(run, most=4)


@each_lesson
def test_awkward_signals_are_drawn_or_refused_by_the_stage(lesson):
    for name, signal in AWKWARD.items():
        try:
            run = Setup.on(lesson, signal).run()
        except ValueError:
            assert len(signal) <= 3, name
            continue
        assert drawn(run, most=8), name
        for axes in run.axes:
            for scale in (axes.x, axes.y):
                assert np.isfinite([scale.low, scale.high]).all() and scale.low != scale.high, name
