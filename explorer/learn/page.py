"""The Learn page: joins a learner's state to the board in the browser, and to the controls."""

from collections.abc import Callable
from typing import Any

import panel as pn
import param
from panel.custom import Child, Children, JSComponent
from panel.viewable import Viewable

from explorer.learn.course import CHAPTERS
from explorer.learn.drawing.figures import kit, lesson_figures, script, web_file
from explorer.learn.drawing.frames import to_json
from explorer.learn.model import edits
from explorer.learn.model.options import Slider, setting_for
from explorer.learn.player.controls import Settings, SignalPicker
from explorer.learn.player.study import Study
from explorer.shell.visit import Visit
from explorer.widgets.material import follow
from sample_signals import Signal


class LessonBoard(JSComponent):
    """The browser steps through frames by itself, and reports what the learner does."""

    figures = Children()
    settings = Child()
    signal = Child()
    kit = param.Dict()
    course = param.List()
    run = param.String(doc="JSON: the outline of the run, and the frame to show first.")
    on_message: Callable[[dict[str, Any]], None]

    _esm = script("editing.js", "live.js")
    _stylesheets = [web_file("board.css")]  # noqa: RUF012

    def tell(self, **message: Any) -> None:
        self._send_msg(message)

    def _handle_msg(self, data: Any) -> None:
        self.on_message(data)


class LearnPage:
    def __init__(self, visit: Visit) -> None:
        self.study = study = Study(visit)
        self.settings = Settings(study, lambda index: self.board.tell(type="select", index=index))
        self.picker = SignalPicker(study)
        fill = {"sizing_mode": "stretch_both", "margin": 0}
        self.board = LessonBoard(
            figures=[pn.pane.Bokeh(plot, autodispatch=False, **fill) for plot in lesson_figures()],
            settings=self.settings.view,
            signal=self.picker.view,
            kit=kit(),
            course=[
                (title, [{"name": each.name, "title": each.title} for each in lessons])
                for title, lessons in CHAPTERS.items()
            ],
            **fill,
        )
        self.board.on_message = self._receive
        follow(study, "shown", lambda: setattr(self.board, "run", to_json(study.shown.data)))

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
            case {"type": "undo"}:
                study.undo()
            case {"type": "reset"}:
                study.reset()
            case {"type": "export"}:
                study.export(lambda name, text: self.board.tell(type="file", name=name, text=text))
            case {"type": "release"}:
                study.release_axes()
            case {"type": "grip", "option": name, "value": value}:
                self._grip(name, value)
            case {"type": "add", "x": x, "y": y}:
                study.edit(lambda signal: edits.added(signal, x, y))
            # A message may be about a sample that an earlier one has just deleted.
            case {"index": int(index)} if 0 <= index < len(study.setup.samples):
                self._touch(index, message)

    def _touch(self, index: int, message: dict[str, Any]) -> None:
        match message:
            case {"type": "select"}:
                self.study.selected = index
            case {"type": "delete"}:
                self.study.edit(lambda signal: edits.deleted(signal, index))
            case {"type": "move", "x": x, "y": y}:
                self.study.hold_axes()
                self.study.edit(lambda signal: edits.moved(signal, index, x, y), "move")

    def _grip(self, name: str, value: float) -> None:
        setup = self.study.setup
        for option in setup.lesson.options:
            if option.name == name and isinstance(option, Slider):
                low, high = (setting_for(end, setup.samples) for end in (option.low, option.high))
                self.study.hold_axes()
                spread = (high - low) or 1.0
                self.study.set_option(name, edits.rounded(min(max(value, low), high), spread))


def learn_page(visit: Visit, signal: Signal | None = None) -> Viewable:
    """`signal` is shown if the link names none, in place of the lesson's own."""
    page = LearnPage(visit)
    page.study.open_link(signal)
    return page.board
