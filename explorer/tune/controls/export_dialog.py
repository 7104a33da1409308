"""The fit as a file to ship, and the whole work as a file, a command or a script."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.exports import FORMATS, export, file_name
from explorer.shell.saved_work import Work, save_work
from explorer.tune.controls.desk import Desk
from explorer.tune.settings import replay
from explorer.tune.settings.keys import texts_of
from explorer.tune.state.solving import Answer
from explorer.tune.state.verdict import notices, refusal
from explorer.widgets.form import Part, button, dialog, field, group, text

USES = {
    "csv": "The segments or knots, for a spreadsheet.",
    "json": "The fit and its proof; Fit.from_json loads it.",
    "python": "A function, approximate(x).",
    "c": "For firmware; integers only on the integer kind.",
}
COPIES = {
    "Copy as command": (replay.as_command, "Makes this fit again in a terminal."),
    "Copy as Python": (replay.as_python, "Makes it again in a script."),
}


class ExportDialog:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._state = desk, desk.state
        self._prefix, self._copied = "minimax", ""

    def open(self) -> None:
        self._copied = ""
        self._desk.open_dialog(self._part)

    def _part(self) -> Part:
        files = (
            _offer(FORMATS[name].label, partial(self._export, name), use, icon="download")
            for name, use in USES.items()
        )
        codes = ((label, write(self._state), use) for label, (write, use) in COPIES.items())
        saving = "The signal, weights and settings, to open later."
        return dialog(
            "Export",
            self._desk.close_dialog,
            *files,
            field("Prefix of the C names", self._prefix, partial(setattr, self, "_prefix")),
            _offer("Save work", self._save, saving, icon="download"),
            *(
                _offer(label, partial(self._show, code), use, copy=code)
                for label, code, use in codes
            ),
            self._desk.message,
            text(self._copied, tone="code"),
            button("Done", self._desk.close_dialog, "main end"),
            width=520,
        )

    def _show(self, code: str) -> None:
        self._copied = code
        self._desk.say(f"Copied. {replay.needed_file(self._state)}")

    def _export(self, format: str) -> None:
        self._desk.say("Writing the file…")
        job = partial(exported, self._state.work, format, self._prefix)
        self._desk.tuner.with_answer(job, self._finish, self._desk.report, key=f"export {format}")

    def _save(self) -> None:
        work, settings = self._state.work, texts_of(self._state)
        self._desk.say("Writing the file…")
        self._desk.tuner.visit.worker.submit(
            lambda: (
                replay.saved_name(work),
                "application/octet-stream",
                save_work(work, settings),
            ),
            self._finish,
            self._desk.report,
            key="save",
        )

    def _finish(self, file: tuple[str, str, bytes]) -> None:
        self._desk.form.offer(*file)
        self._desk.say(f"Saved {file[0]}.")


def exported(work: Work, format: str, prefix: str, answer: Answer) -> tuple[str, str, bytes]:
    """The file's name, media type and content."""
    if answer.fit is None:
        raise ValueError(f"There is no fit to export. {refusal(answer)}")
    signal = replace(answer.weighted_signal, notices=tuple(notices(work, answer.fit)))
    written = export(answer.fit, signal, format, name=prefix)
    return file_name(signal, format), FORMATS[format].media_type, written.encode()


def _offer(label: str, action: Callable[[], None], use: str, **options: Any) -> Part:
    return group("row", button(label, action, "offer", **options), text(use))
