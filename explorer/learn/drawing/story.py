"""A lesson's parts, and the course around them, as the plain data that the browser shows."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

import numpy as np

from explorer.learn.course import CHAPTERS, GLOSSARY, LESSONS
from explorer.learn.drawing.frames import Data, samples_data, to_json
from explorer.learn.drawing.typesetting import typeset
from explorer.learn.model.figure import Figure, Task
from explorer.learn.model.lesson import Lesson
from explorer.learn.model.options import Options
from explorer.learn.model.scene import text_of
from explorer.learn.model.words import FOLDER, Part

_KEPT = 128  # lessons, each with one setting of its options

Setting = tuple[tuple[str, Any], ...]


@cache
def course_json() -> str:
    """The contents and the glossary."""
    chapters = [
        (title, [{"name": n.name, "title": n.title, "question": n.words.question} for n in members])
        for title, members in CHAPTERS.items()
    ]
    terms = [
        {"name": term.name, "meaning": typeset(term.meaning), "lesson": term.lesson}
        for term in sorted(GLOSSARY, key=lambda term: term.name.lower())
    ]
    return to_json({"chapters": chapters, "terms": terms})


def figures_of(lesson: Lesson, options: Options) -> Mapping[str, Figure]:
    return _figures(lesson.name, _setting(lesson, options))


def story_json(lesson: Lesson, options: Options) -> str:
    """Everything of a lesson but the stepper's run. All visitors share it."""
    return _story_json(lesson.name, _setting(lesson, options))


def _setting(lesson: Lesson, options: Options) -> Setting:
    return tuple((each.name, options[each.name]) for each in lesson.part_options)


@lru_cache(_KEPT)
def _figures(name: str, setting: Setting) -> Mapping[str, Figure]:
    return LESSONS[name].figures(**dict(setting))


@lru_cache(_KEPT)
def _story_json(name: str, setting: Setting) -> str:
    lesson, script = LESSONS[name], FOLDER / f"{name}.js"
    story = {
        "name": name,
        "title": lesson.title,
        "parts": [_part(part) for part in lesson.words.parts],
        "figures": {key: _figure(figure) for key, figure in _figures(name, setting).items()},
        "script": script.read_text(encoding="utf-8") if script.exists() else "",
        "pseudocode": lesson.stage.pseudocode if lesson.has_stepper else (),
        "asks": lesson.ask is not None,
    }
    return to_json(story)


def _part(part: Part) -> Data:
    return {
        "title": part.title,
        "figure": part.figure,
        "text": typeset(part.text),
        "notes": {name: typeset(text) for name, text in part.notes.items()},
        "terms": [
            term.name
            for term in GLOSSARY
            if term.is_in(part.text) and not term.is_defined_in(part.text)
        ],
    }


def _figure(figure: Figure) -> Data:
    beats, task = figure.beats, figure.task
    samples = figure.samples and samples_data(beats[0].main.axes, *figure.samples)
    return {
        "beats": [
            {**scene.data(), "axes": [each.axes.data() for each in scene.pictures]}
            for scene in beats
        ],
        "samples": samples and {**samples, "named": figure.named},
        "values": {name: text_of(value, 3) for name, value in figure.values.items()},
        "task": task and _task(task),
        "solved": figure.solved and figure.solved.data()["marks"],
        "controls": figure.controls,
        "offers": figure.offers,
    }


def _task(task: Task) -> Data:
    handles = {}
    for name, handle in task.handles.items():
        handles[name] = {**vars(handle), "kind": type(handle).__name__}
        if labels := getattr(handle, "labels", None):
            for axis in "xy":
                handles[name][axis] = np.broadcast_to(getattr(handle, axis), len(labels))
    given = {name: getattr(task, name) for name in ("script", "data", "start", "answer")}
    return {**given, "handles": handles}
