"""What every group of controls works with: the tuner, the form, and its one open dialog."""

from collections.abc import Callable
from typing import Any

from explorer.tune.state.naming import naming_controls
from explorer.tune.state.tuner import Tuner
from explorer.widgets.form import Form, Part, Parts, text


class Desk:
    def __init__(self, tuner: Tuner, describe: Callable[[], Parts], **options: Any) -> None:
        self.tuner, self.state = tuner, tuner.state
        self._describe = describe
        self._dialog: Callable[[], Part] | None = None
        self._message: Part | None = None
        self.form = Form(self._parts, self._refuse, tuner.history.gesture, **options)

    @property
    def message(self) -> Part | None:
        """What was last said in the open dialog."""
        return self._message

    def open_dialog(self, describe: Callable[[], Part] | None) -> None:
        self._dialog, self._message = describe, None
        self.form.refresh()

    def close_dialog(self) -> None:
        self.open_dialog(None)

    def say(self, words: str, tone: str = "hint") -> None:
        self._message = text(words, tone=tone)
        self.form.refresh()

    def report(self, error: Exception) -> None:
        """For work that failed. Bad input is explained; a fault goes to the log."""
        if isinstance(error, ValueError):
            self._refuse(str(error))
        else:
            self._message = None
            self.tuner.visit.report(error)
        self.form.refresh()

    def _parts(self) -> Parts:
        if self.state.work is None:  # no control has anything to act on
            return []
        return [*self._describe(), self._dialog() if self._dialog else None]

    def _refuse(self, reason: str | None) -> None:
        if reason is None:
            self.tuner.visit.withdraw("refusal")
        elif self._dialog is not None:
            self._message = text(naming_controls(reason), tone="error")
        else:
            self.tuner.visit.notify(naming_controls(reason), "error", key="refusal")
