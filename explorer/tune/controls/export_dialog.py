"""The fit as a file to ship, and the whole work as a file to come back to."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

import panel as pn

from explorer.exports import FORMATS, export, file_name
from explorer.shell.saved_work import SUFFIX, Work, save_work
from explorer.tune.state import links
from explorer.tune.state.solving import Answer
from explorer.tune.state.tuner import Tuner
from explorer.tune.state.verdict import notices, refusal
from explorer.widgets.components import Download, Text
from explorer.widgets.material import FULL, Dialog, button, row, show_error, text_box

USES = {
    "csv": "The segments or knots, for a spreadsheet.",
    "json": "The fit and its proof; Fit.from_json loads it.",
    "python": "A function, approximate(x).",
    "c": "For firmware; integers only on the integer kind.",
}
BUTTON = {"width": 120, "sizing_mode": None, "icon": "download", "align": "center"}


class ExportDialog(Dialog):
    def __init__(self, tuner: Tuner) -> None:
        self._tuner = tuner
        self._download = Download(width=0, height=0, margin=0)
        self._prefix = text_box("Prefix of the C names", value="minimax", margin=(4, 0, 4, 128))
        self._message = Text(**FULL)
        offers = [
            _offer(FORMATS[name].label, partial(self._export, name), use)
            for name, use in USES.items()
        ]
        saving = _offer("Save work", self._save, "The signal, weights and settings, to open later.")
        parts = (*offers, self._prefix, saving, self._message, self._download)
        super().__init__("Export", *parts, width=440)

    def _export(self, format: str) -> None:
        work, prefix = self._tuner.state.work, (self._prefix.value_input or "").strip()
        self._start()
        job = partial(exported, work, format, prefix)
        self._tuner.with_answer(job, self._finish, self._refuse, key=f"export {format}")

    def _save(self) -> None:
        state = self._tuner.state
        signal, settings = state.work.signal, links.settings_of(state)
        name = PurePosixPath(file_name(signal, "json")).with_suffix(SUFFIX).name
        self._start()
        self._tuner.visit.worker.submit(
            lambda: (name, "application/octet-stream", save_work(signal, settings)),
            self._finish,
            self._refuse,
            key="save",
        )

    def _start(self) -> None:
        self._message.param.update(tone="hint", lines=["Writing the file…"])

    def _finish(self, file: tuple[str, str, bytes]) -> None:
        self._download.offer(*file)
        self._message.param.update(tone="hint", lines=[f"Saved {file[0]}."])

    def _refuse(self, error: Exception) -> None:
        show_error(self._message, error, self._tuner.visit)


def exported(work: Work, format: str, prefix: str, answer: Answer) -> tuple[str, str, bytes]:
    """The file's name, media type and content."""
    if answer.fit is None:
        raise ValueError(f"There is no fit to export. {refusal(answer)}")
    signal = replace(answer.weighted_signal, notices=tuple(notices(work, answer.fit)))
    text = export(answer.fit, signal, format, name=prefix)
    return file_name(signal, format), FORMATS[format].media_type, text.encode()


def _offer(label: str, action: Callable[[], None], use: str) -> pn.Row:
    return row(button(label, action, **BUTTON), Text(lines=[use], align="center", **FULL))
