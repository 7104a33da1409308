"""A lesson as one HTML file that steps offline, without Python."""

import base64
import gzip
import math
import time

from bokeh.document import Document
from bokeh.util.paths import static_path

from explorer.learn.drawing.figures import VIEWS, kit, lesson_figures, script, web_file
from explorer.learn.drawing.frames import Data, frame, outline, to_json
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
        return len(self._frames) / count

    def html(self, place: int = 0) -> str:
        """The page, opening on step `place` (from 0)."""
        self.gather()
        run = self._run
        settings = [each.describe(run.options[each.name]) for each in run.lesson.options]
        return TEMPLATES.from_string(web_file("export.html")).render(
            page=run.lesson.title,
            settings=" · ".join([run.signal.title, *settings]),
            style=web_file("board.css"),
            bokeh=(static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8"),
            packed=self._packed(place),
            script=script("offline.js"),
        )

    def _number(self, mark: Data) -> int:
        text = to_json(mark)
        if text not in self._marks:
            self._size += len(text)
        if self._size > LARGEST_EXPORT:
            raise ValueError("This trace is too large for one file: use fewer samples.")
        return self._marks.setdefault(text, len(self._marks))

    def _packed(self, place: int) -> str:
        documents = [Document() for _ in VIEWS]
        for document, plot in zip(documents, lesson_figures(), strict=True):
            document.add_root(plot)
        content = {
            "kit": kit(),
            "outline": outline(self._run),
            "place": place,
            "frames": self._frames,
            "marks": list(self._marks),
            "figures": [document.to_json(deferred=False) for document in documents],
        }
        return base64.b64encode(gzip.compress(to_json(content).encode(), 6, mtime=0)).decode()
