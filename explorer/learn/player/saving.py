"""Lessons as pages that need no Python and no network: one file, or the course in a folder."""

import base64
import gzip
import json
import math
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import Data, frame, outline, to_json
from explorer.learn.drawing.kit import script, styles, web_file
from explorer.learn.drawing.story import course_json, story_json
from explorer.learn.model.lesson import Run
from explorer.learn.model.options import Slider
from explorer.learn.player.setups import Setup
from explorer.shell.frame import TEMPLATES

# Characters of scenes: what a browser still unpacks with ease.
LARGEST_EXPORT = 100_000_000

_CARRIED = ("delta", "degree", "segments")  # besides the options of a lesson's parts
_MOST_SETTINGS = 25
_MOST_STEPS_BESIDES = 500  # A longer trace is saved only for the setting that was asked for.


class _Recording:
    """A run's frames. Most marks outlast their step, so each is stored once."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.frames: list[Data] = []
        self._marks: dict[str, int] = {}
        self._size = 0

    def add_frame(self) -> None:
        data = frame(self.run, len(self.frames))
        for scene in (data, data.get("question", {})):
            if scene.get("marks"):
                scene["marks"] = [[*map(self._number, marks)] for marks in scene["marks"]]
        self.frames.append(data)

    def _number(self, mark: Data) -> int:
        text = to_json(mark)
        if text not in self._marks:
            self._size += len(text)
        if self._size > LARGEST_EXPORT:
            raise ValueError("This trace is too large for one file: use fewer samples.")
        return self._marks.setdefault(text, len(self._marks))

    def packed(self) -> str:
        content = {
            "story": story_json(self.run.lesson, self.run.options),
            "outline": outline(self.run),
            "frames": self.frames,
            "marks": list(self._marks),
        }
        return base64.b64encode(gzip.compress(to_json(content).encode(), 6, mtime=0)).decode()


class LessonExport:
    """A lesson as it is set up, and at a few other values of its δ, its degree and the like."""

    def __init__(self, setup: Setup, run: Run) -> None:
        lesson = setup.lesson
        options = lesson.all_options.values()
        main = [each for each in options if each.name in _CARRIED or each in lesson.part_options]
        sliders = [each for each in options if isinstance(each, Slider)]
        self._carried = {each.name: each for each in main or sliders}
        self._recordings = [*map(_Recording, (run, *self._other_runs(setup)))]

    def gather(self, seconds: float = math.inf) -> float:
        """Draw frames for about this long, and return the share of them that is done."""
        deadline = time.monotonic() + seconds
        for each in self._recordings:
            while len(each.frames) < len(each.run.trace) and time.monotonic() < deadline:
                each.add_frame()
        count = sum(len(each.run.trace) for each in self._recordings)
        return sum(len(each.frames) for each in self._recordings) / count if count else 1.0

    def html(self, part: int = 0, place: int = 0, *, in_course: bool = False) -> str:
        """The page, opening on this part and step, both from 0."""
        self.gather()
        run = self._recordings[0].run
        lesson, carried = run.lesson, self._carried
        fixed = [
            f"{each.label}: {each.text(run.options[each.name])}"
            for each in lesson.options
            if each.name not in carried
        ]
        saved = {
            "part": part,
            "place": place,
            "labels": {name: option.label for name, option in carried.items()},
            "stepper": [each.name for each in lesson.options if each.name in carried],
            "settings": [
                {name: option.text(each.run.options[name]) for name, option in carried.items()}
                for each in self._recordings
            ],
            "packed": [each.packed() for each in self._recordings],
        }
        settings = [] if in_course or not lesson.has_stepper else [run.signal.title, *fixed]
        return _page(lesson.title, saved, in_course, " · ".join(settings))

    def _other_runs(self, setup: Setup) -> Iterator[Run]:
        """Those with the fewest changes first. What the lesson refuses is left out."""
        usual = {name: setup.options[name] for name in self._carried}
        few = (each.few(usual[name], setup.unedited) for name, each in self._carried.items())
        settings = [dict(zip(usual, values, strict=True)) for values in product(*few)]
        settings.sort(key=lambda setting: sum(setting[name] != usual[name] for name in usual))
        for setting in settings[1:_MOST_SETTINGS]:
            with suppress(ValueError):
                run = setup.choosing({**setup.chosen, **setting}).run()
                if len(run.trace) <= _MOST_STEPS_BESIDES:
                    yield run


def course_files() -> Iterator[tuple[str, str]]:
    """The name and the text of each file of the whole course."""
    yield "course.js", _script()
    for name, lesson in LESSONS.items():
        setup = Setup.on(lesson)
        yield f"{name}.html", LessonExport(setup, setup.run()).html(in_course=True)
    yield "index.html", _page("Learn", None, in_course=True)


def _script() -> str:
    """Not a module, which a page from file:// may not load."""
    constants = f"const COURSE = {course_json()}, STYLES = {json.dumps(styles())}"
    return f'(() => {{\n"use strict"\n{constants}\n{script("offline")}}})()\n'


def _page(title: str, saved: Data | None, in_course: bool, settings: str = "") -> str:
    own = {} if in_course else {"script": _script()}
    template = TEMPLATES.from_string(web_file("export.html"))
    return template.render(page=title, settings=settings, saved=saved, in_course=in_course, **own)
