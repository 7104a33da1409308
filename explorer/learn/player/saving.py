"""A lesson as one HTML file that works offline, without Python."""

import base64
import gzip
import math
import time

from explorer.learn.drawing.frames import Data, frame, outline, to_json
from explorer.learn.drawing.kit import script, styles, web_file
from explorer.learn.drawing.story import course_json, story_json
from explorer.learn.model.lesson import Run
from explorer.shell.frame import TEMPLATES

# Characters of scenes: what a browser still unpacks with ease.
LARGEST_EXPORT = 100_000_000


class LessonExport:
    """Gathers a run's frames. Most marks outlast their step, so each is stored once."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._frames: list[Data] = []
        self._marks: dict[str, int] = {}
        self._size = 0

    def gather(self, seconds: float = math.inf) -> float:
        """Draw frames for about this long, and return the share of them that is done."""
        deadline, count = time.monotonic() + seconds, len(self._run.trace)
        while len(self._frames) < count and time.monotonic() < deadline:
            data = frame(self._run, len(self._frames))
            for scene in (data, data.get("question", {})):
                if scene.get("marks"):
                    scene["marks"] = [[*map(self._number, marks)] for marks in scene["marks"]]
            self._frames.append(data)
        return len(self._frames) / count if count else 1.0

    def html(self, part: int = 0, place: int = 0) -> str:
        """The page, opening on this part and step, both from 0."""
        self.gather()
        run = self._run
        settings = [
            each.describe(run.options[each.name]) for each in run.lesson.all_options.values()
        ]
        return TEMPLATES.from_string(web_file("export.html")).render(
            page=run.lesson.title,
            settings=" · ".join([run.signal.title] * run.lesson.has_stepper + settings),
            style=styles(),
            packed=self._packed(part, place),
            script=script("offline"),
        )

    def _number(self, mark: Data) -> int:
        text = to_json(mark)
        if text not in self._marks:
            self._size += len(text)
        if self._size > LARGEST_EXPORT:
            raise ValueError("This trace is too large for one file: use fewer samples.")
        return self._marks.setdefault(text, len(self._marks))

    def _packed(self, part: int, place: int) -> str:
        content = {
            "course": course_json(),
            "story": story_json(self._run.lesson, self._run.options),
            "outline": outline(self._run),
            "part": part,
            "place": place,
            "frames": self._frames,
            "marks": list(self._marks),
        }
        return base64.b64encode(gzip.compress(to_json(content).encode(), 6, mtime=0)).decode()
