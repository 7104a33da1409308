"""The fit as a file to ship, and the whole work as a file, a command or a script."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from explorer.exports import FORMATS, export, file_name
from explorer.exports.formats import export_error
from explorer.shell.saved_work import Work, save_work
from explorer.tune.controls.desk import Desk
from explorer.tune.settings import replay
from explorer.tune.settings.keys import texts_of
from explorer.tune.state.solving import Answer
from explorer.tune.state.verdict import error_name, error_text, notices, off_the_samples, refusal
from explorer.widgets.form import Part, button, dialog, field, group, text

USES = {
    "csv": "The segments or knots, for a spreadsheet.",
    "json": "The fit and its proof; Fit.from_json loads it.",
    "python": "A function, approximate(x).",
    "c": "For firmware; integers only on the integer kind.",
    "verilog": "For an FPGA: an integer table on power-of-two knots.",
    "spice": "A PWL voltage source, for a fit without jumps.",
    "esphome": "A calibrate_linear filter, for a fit without jumps.",
}
COPIES = {
    "Copy as command": (replay.as_command, "Makes this fit again in a terminal."),
    "Copy as Python": (replay.as_python, "Makes it again in a script."),
}


class Written(NamedTuple):
    name: str
    content: bytes
    media_type: str = "application/octet-stream"
    remark: str = ""


class ExportDialog:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._state = desk, desk.state
        self._prefix, self._copied = "minimax", ""

    def open(self) -> None:
        self._copied = ""
        self._desk.open_dialog(self._part)

    def _part(self) -> Part:
        files = (
            _offer(
                FORMATS[name].label,
                partial(self._export, name),
                use,
                icon="download",
                disabled=self._state.kind not in FORMATS[name].kinds,
            )
            for name, use in USES.items()
        )
        codes = ((label, write(self._state), use) for label, (write, use) in COPIES.items())
        saving = "The signal, weights and settings, to open later."
        return dialog(
            "Export",
            self._desk.close_dialog,
            *files,
            field(
                "Prefix of the names in C, Verilog and SPICE",
                self._prefix,
                partial(setattr, self, "_prefix"),
            ),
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
            lambda: Written(replay.saved_name(work), save_work(work, settings)),
            self._finish,
            self._desk.report,
            key="save",
        )

    def _finish(self, file: Written) -> None:
        self._desk.form.offer(file.name, file.media_type, file.content)
        self._desk.say(f"Saved {file.name}. {file.remark}".rstrip())


def exported(work: Work, format: str, prefix: str, answer: Answer) -> Written:
    if answer.fit is None:
        raise ValueError(f"There is no fit to export. {refusal(answer)}")
    said = (*notices(work, answer.fit), *off_the_samples(work, answer))
    signal = replace(answer.weighted_signal, notices=said)
    written = export(answer.fit, signal, format, name=prefix)
    error = error_text(answer, export_error(answer.fit, signal, format))
    remark = f"Its {error_name(answer)} on the samples is {error}."
    return Written(file_name(signal, format), written.encode(), FORMATS[format].media_type, remark)


def _offer(label: str, action: Callable[[], None], use: str, **options: Any) -> Part:
    return group("row", button(label, action, "offer", **options), text(use))
