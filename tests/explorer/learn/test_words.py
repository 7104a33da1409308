"""What the words of every lesson must do, and how they agree with its pictures."""

import re
from collections import Counter

import pytest

from explorer.learn.course import GLOSSARY, LESSONS
from explorer.learn.drawing.frames import frame
from explorer.learn.drawing.story import figures_of, story_json
from explorer.learn.drawing.typesetting import typeset
from explorer.learn.model.options import Choice, Slider, setting_for
from explorer.learn.model.words import STEPPER
from explorer.learn.player.setups import Setup, shortened_to_fit

STEPPING = {name: lesson for name, lesson in LESSONS.items() if lesson.has_stepper}
each_lesson = pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
each_stepper = pytest.mark.parametrize("lesson", STEPPING.values(), ids=STEPPING)

MOST_WORDS, MOST_WORDS_IN_BEATS, MOST_IN_A_NOTE = 75, 100, 55
DECIMAL = re.compile(r"(?<![\w.§])\d+\.\d+(?:e[−+]?\d+)?")


def word_count(text):
    return len(re.sub(r"\$\$.*?\$\$|\$.*?\$|\]\(.*?\)", "x", text, flags=re.S).split())


@each_lesson
def test_a_lesson_goes_from_a_problem_by_hand_to_what_to_keep(lesson):
    parts, figures = lesson.words.parts, figures_of(lesson, Setup.on(lesson).options)
    assert {part.figure for part in parts} - {STEPPER} == set(figures)
    assert parts[0].figure != STEPPER and lesson.words.question.endswith("?")
    assert parts[-1].title == "What to keep" and "paper" in parts[-1].notes
    assert any(each.task and each.task.script != "quiz" for each in figures.values())
    for part in parts:
        figure = figures.get(part.figure)
        beats = len(figure.beats) if figure else 1
        assert len(re.findall(r"^\d+\. ", part.text, re.M)) == (beats if beats > 1 else 0)
        if figure and figure.task:
            assert beats == 1 and {"hint", "done"} <= part.notes.keys(), part.title


@each_lesson
def test_a_part_is_short(lesson):
    for part in lesson.words.parts:
        most = MOST_WORDS_IN_BEATS if re.search(r"^1\. ", part.text, re.M) else MOST_WORDS
        assert word_count(part.text) <= most, part.title
        assert all(word_count(note) <= MOST_IN_A_NOTE for note in part.notes.values()), part.title


@each_lesson
def test_the_figures_can_be_made_for_each_option(lesson):
    setup = Setup.on(lesson)
    assert story_json(lesson, setup.options)
    for option in lesson.part_options:
        values = [*option.choices] if isinstance(option, Choice) else []
        if isinstance(option, Slider):
            values = [setting_for(end, setup.samples) for end in (option.low, option.high)]
        for value in values:
            assert story_json(lesson, {**setup.options, option.name: value})


@each_lesson
def test_only_a_try_note_invites_what_needs_the_server(lesson):
    """A page with no server leaves those notes out."""
    for part in lesson.words.parts:
        texts = [part.text, *(text for name, text in part.notes.items() if name != "try")]
        invitation = r"\b(type (a|any|in|your)|in Tune)\b"
        if part.figure == STEPPER:
            texts += [step.caption for step in Setup.on(lesson).run().trace]
            invitation = r"\b(drag|slider|load|double-click|type|menu)\b"
        assert not [text for text in texts if re.search(invitation, text, re.I)], part.title


def test_a_term_has_one_definition():
    forms = Counter(form for term in GLOSSARY for form in (term.name, *term.forms))
    assert forms and max(forms.values()) == 1, forms.most_common(3)


@each_lesson
def test_no_term_comes_before_its_meaning(lesson):
    order = [*LESSONS]
    for term in GLOSSARY:
        if order.index(term.lesson) < order.index(lesson.name):
            continue
        for part in lesson.words.parts:
            notes = [text for name, text in part.notes.items() if name != "paper"]
            text = "\n".join([part.text, *notes])
            if term.lesson == lesson.name and term.is_defined_in(text):
                break
            assert not term.is_in(text), f"“{part.title}” uses “{term.name}” of {term.lesson}"
        else:
            assert term.lesson != lesson.name, f"“{term.name}” is never introduced in bold"


def runs(lesson):
    for signal in (None, *lesson.other_signals, "rough_wave", "uneven_bars"):
        yield shortened_to_fit(Setup.on(lesson, signal))[1]


def some_steps(run, most=25):
    return range(len(run.trace) - 1, -1, -(1 + len(run.trace) // most))


def numbers_in(*texts):
    found = re.findall(r"\d+(?:\.\d+)?(?:e[−+-]?\d+)?", " ".join(texts).replace(",", ""))
    return [float(text.replace("−", "-")) for text in found]


def written(marks, shapes=("labels", "cells")):
    return [
        text for own in marks for mark in own if mark["shape"] in shapes for text in mark["text"]
    ]


def is_among(text, numbers):
    return any(numbers_in(text)[0] == pytest.approx(each, rel=0.006) for each in numbers)


@each_stepper
def test_a_captions_numbers_and_samples_are_in_its_step(lesson):
    for run in runs(lesson):
        for index in some_steps(run):
            shown = frame(run, index)
            values = [value for _, value in shown["values"]]
            numbers = numbers_in(*written(shown["marks"]), *values, *map(str, run.options.values()))
            where = f"{run.signal.title}, step {index + 1}: {shown['caption']}"
            for text in DECIMAL.findall(shown["caption"]):
                assert is_among(text, numbers), f"{text} is not shown. {where}"
            marked = [x for mark in shown["marks"][0] for x in mark["x"] if x is not None]
            places = [-float("inf"), *run.axes[0].x.column(run.x), float("inf")]
            for sample in map(int, re.findall(r"\bP(\d+)\b", shown["caption"])):
                assert sample < len(run.x), where
                is_marked = any(places[sample] < x < places[sample + 2] for x in marked)
                assert is_marked, f"P{sample} has no mark. {where}"


@each_stepper
def test_a_question_never_shows_its_answer(lesson):
    for run in runs(lesson):
        for index in some_steps(run):
            if not (question := frame(run, index).get("question")):
                continue
            before, answer = frame(run, index - 1), frame(run, question["revealed_at"] or index)
            marks = question["marks"] or before["marks"]
            where = f"{run.signal.title}, step {index + 1}: {question['prompt']}"
            assert marks != answer["marks"], where
            given = numbers_in(question["prompt"], before["caption"], *question["choices"])
            given += numbers_in(*(value for _, value in question["values"]))
            labelled = numbers_in(*written(marks, ["labels"]))
            for text in DECIMAL.findall(answer["caption"]):
                assert is_among(text, given) or not is_among(text, labelled), f"{text}: {where}"


def test_markdown_becomes_mathml_slots_and_mark_words():
    html = typeset("A [low line](fit:best_so_far), $e_{{p}} = {{cell}}$, {{name}} <b>.")
    assert 'data-role="fit" data-legend="best so far">low line<' in html
    assert re.search('<msub><mi>e</mi>.*<mn data-value="p">.*<mn data-value="cell">', html)
    assert '<span data-value="name"></span> &lt;b&gt;' in html
    with pytest.raises(ValueError, match="blue"):
        typeset("[a line](blue)")
