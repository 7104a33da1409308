"""The Learn page: joins a learner's state to the board in the browser."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import param
from panel.custom import Child, JSComponent
from panel.viewable import Viewable

from algorithms.validation import LARGEST
from explorer.learn.drawing.frames import to_json
from explorer.learn.drawing.kit import script, styles
from explorer.learn.drawing.story import course_json, story_json
from explorer.learn.model import edits
from explorer.learn.model.options import Slider, setting_for
from explorer.learn.player.controls import YOURS, controls
from explorer.learn.player.setups import Setup
from explorer.learn.player.study import Study
from explorer.shell import query
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.widgets.bands import parse_bands
from explorer.widgets.file_dialog import FileDialog
from explorer.widgets.material import column, follow
from sample_signals import Signal


class LessonBoard(JSComponent):
    """The browser goes through parts and steps by itself, and reports what the learner changes."""

    overlay = Child()
    course = param.String(doc="JSON: the contents and the glossary.")
    story = param.String(doc="JSON: the lesson's parts.")
    run = param.String(doc="JSON: the outline of the run, the frame to show first, the controls.")
    on_message: Callable[[dict[str, Any]], None]

    _esm = script("live")
    _stylesheets = [styles()]  # noqa: RUF012

    def tell(self, **message: Any) -> None:
        self._send_msg(message)

    def _handle_msg(self, data: Any) -> None:
        self.on_message(data)


class LearnPage:
    def __init__(self, visit: Visit, start: Signal | None = None) -> None:
        """`start` is shown if a link names no signal, in place of the lesson's own."""
        self.study = study = Study(visit)
        self._yours: Signal | None = None
        self._dialog: FileDialog | None = None
        self._overlay = column(height=0)
        self.board = LessonBoard(
            overlay=self._overlay, course=course_json(), sizing_mode="stretch_both", margin=0
        )
        self.board.on_message = self._receive
        follow(study, "shown", self._show)
        follow(study, "refusals", partial(self.board.tell, type="refused"))
        visit.on_close(partial(setattr, self, "_yours", None))
        visit.keep_history("lesson", partial(study.open_link, start=start))
        study.open_link(visit.query, start)

    def _show(self) -> None:
        setup, data = self.study.shown.setup, self.study.shown.data
        if setup.name is None:
            self._yours = setup.source
        run = {**data, "lesson": setup.lesson.name, "controls": controls(setup, self._yours)}
        self.board.param.update(story=story_json(setup.lesson, setup.options), run=to_json(run))

    def _receive(self, message: dict[str, Any]) -> None:
        study = self.study
        match message:
            case _ if study.shown is None:
                pass
            case {"type": "frames", "id": run_id, "indices": indices}:
                if run_id == study.shown.data["id"]:
                    study.draw(indices, lambda text: self.board.tell(type="frames", text=text))
            case {"type": "place", "index": int(index), "opening": opening}:
                study.go_to(index, opening)
            case {"type": "lesson", "name": name}:
                study.open_lesson(name)
            case {"type": "signal", "name": name}:
                study.open_signal(self._yours if name == YOURS and self._yours else name)
            case {"type": "file"}:
                self._dialog = self._dialog or FileDialog(study.visit, self._open_work)
                self._dialog.open_in(self._overlay)
            case {"type": "undo"}:
                study.undo()
            case {"type": "reset"}:
                study.reset()
            case {"type": "export", "part": int(part)}:
                study.export(part, self._send_file)
            case {"type": "release"}:
                study.release_axes()
            case {"type": "grip", "option": name, "value": value}:
                self._grip(name, value)
            case {"type": "add", "x": x, "y": y}:
                study.edit(lambda signal: edits.added(signal, x, y))
            # A message may be about a sample that an earlier one has just deleted.
            case {"index": int(index)} if not 0 <= index < len(study.setup.samples):
                pass
            case {"type": "delete", "index": index}:
                study.edit(lambda signal: edits.deleted(signal, index))
            case {"type": "move", "index": index, "x": x, "y": y}:
                study.hold_axes()
                study.edit(lambda signal: edits.moved(signal, index, x, y), "move")
            case {"type": "set", "label": label, "text": str(text)}:
                try:
                    self._set(message, text.strip())
                except ValueError as error:
                    reason = f"{label} cannot be “{text[:40]}”: {str(error).rstrip('.')}."
                    study.visit.notify(reason, "warning", key="refused")
                    study.refusals += 1

    def _set(self, control: dict[str, Any], text: str) -> None:
        study, setup = self.study, self.study.setup
        match control:
            case {"option": name} if name in setup.lesson.all_options:
                study.set_option(name, setup.lesson.all_options[name].parse(text))
            case {"field": "bands"}:
                study.set_bands(parse_bands(text))
            case {"field": "height", "index": index}:
                y = query.number(-LARGEST, LARGEST)(text)
                study.edit(lambda signal: edits.with_height(signal, index, y))
            case {"field": "weight", "index": index}:
                weight = query.number(0, LARGEST)(text)
                study.edit(lambda each: edits.reweighted(each, index, weight), f"weight {index}")
            case {"field": "start" | "count" | "every" as name}:
                least = int(name != "start")
                most = len(setup.source) - 1 + least
                parse = query.integer(least, setup.lesson.most_samples if name == "count" else most)
                study.set_stretch(replace(setup.stretch, **{name: parse(text)}))

    def _grip(self, name: str, value: float) -> None:
        setup = self.study.setup
        if isinstance(option := setup.lesson.all_options.get(name), Slider):
            low, high = (setting_for(end, setup.samples) for end in (option.low, option.high))
            self.study.hold_axes()
            spread = (high - low) or 1.0
            self.study.set_option(name, edits.rounded(min(max(value, low), high), spread))

    def _send_file(self, name: str, text: str) -> None:
        self.board.tell(type="file", name=name, text=text)

    def _open_work(
        self,
        make: Callable[[], Work],
        done: Callable[[Work], None],
        failed: Callable[[Exception], None],
    ) -> None:
        def read(work: Work) -> None:
            setup = partial(Setup.on, self.study.setup.lesson, work.signal)
            self.study.open(setup, partial(done, work), failed)

        self.study.visit.worker.submit(make, read, failed, key="file")


def learn_page(visit: Visit, signal: Signal | None = None) -> Viewable:
    return LearnPage(visit, signal).board
