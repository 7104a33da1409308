"""The door to preparing the signal: formulas on x and y, resampling, and a file's rows."""

from dataclasses import asdict
from typing import Any

from explorer.readers import read_signal
from explorer.readers.preparation import Preparation
from explorer.shell.saved_work import Work
from explorer.tune.controls.desk import Desk
from explorer.tune.settings.keys import PREPARING, parse_positive, texts_of
from explorer.tune.settings.links import read_options
from explorer.tune.settings.weights import base_values
from explorer.widgets.form import Door, Part, Parts, field, switch, text
from explorer.widgets.numbers import exact

HELP = "Formulas take the old x and y, such as 4095*x/(x+10000). Resampling comes after them."
# The settings that are in the old numbers of an axis.
IN_X = ("regions", "view", "log", "pin", "through", "knots")
IN_Y = ("delta", "elsewhere", "y_step", "floor", "regions", "log", "pin", "through", "limits")
_OUTDATES = {"x_formula": IN_X, "y_formula": IN_Y, "rows": ("view",)}
_CHOICES = ("x", "y", "weights", "missing")


class PrepareControls:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._state, self._door = desk, desk.state, Door("Prepare")
        # A newer job replaces one that is under way, so it must make that one's changes too.
        self._asked: dict[str, Any] = {}
        self._asked_of: object = None

    def part(self) -> Part:
        preparation, rows = self._state.work.preparation, self._rows
        in_use = (
            rows and f"rows {rows}",
            preparation.log_samples and "geometric",
            preparation.x_formula and "new x",
            preparation.y_formula and "new y",
            preparation.resample and f"every {exact(preparation.resample)}",
        )
        return self._door.part(", ".join(map(str, filter(None, in_use))), self._inside)

    @property
    def _rows(self) -> str:
        return str(read_options(self._state.work).get("rows", ""))

    def _inside(self) -> Parts:
        work = self._state.work
        now = work.preparation
        if work.reading and work.origin:
            yield field("Rows, first:last", self._rows, lambda typed: self._set(rows=typed))
        if work.formula:
            yield switch("Geometric samples", now.log_samples, lambda on: self._set(log_samples=on))
        yield field("New x", now.x_formula, lambda typed: self._set(x_formula=typed))
        yield field("New y", now.y_formula, lambda typed: self._set(y_formula=typed))
        yield field(
            "Resample every",
            exact(now.resample) if now.resample else "",
            lambda typed: self._set(resample=parse_positive(typed) if typed else None),
        )
        yield text(HELP)

    def _set(self, **changes: Any) -> None:
        work, base = self._state.work, self._state.base
        if self._asked_of != (source := (work.address, work.origin and work.origin.fingerprint)):
            self._asked, self._asked_of = {}, source
        now = {**asdict(work.preparation), "rows": self._rows}
        wanted = now | self._asked | changes
        rows = wanted.pop("rows")
        preparation = Preparation(**wanted)
        if not self._asked and (preparation, rows) == (work.preparation, now["rows"]):
            return
        self._asked = asked = self._asked | changes
        changed = [name for name, value in asked.items() if value != now[name]]
        texts = texts_of(self._state)
        for key in (*PREPARING, *(key for name in changed for key in _OUTDATES.get(name, ()))):
            if texts.get(key) not in ("ends", "even", "pow2"):
                texts.pop(key, None)
        if base.floor and "floor" not in texts:
            del texts["weights"]

        def make() -> Work:
            made = (_with_rows(work, rows) if "rows" in changed else work).prepared(preparation)
            if "weights" in texts:  # δ would mean something else without them
                base_values(made, base.name, base.formula, base.floor)
            return made

        def failed(error: Exception) -> None:
            asked.clear()
            self._desk.report(error)

        self._desk.tuner.open(make, lambda _: asked.clear(), failed, texts)


def _with_rows(work: Work, rows: str) -> Work:
    assert work.reading and work.origin
    options = read_options(work) | {"rows": rows}
    choices = {name: options[name] for name in _CHOICES if name in options}
    again = read_signal(work.reading.table, rows=rows or None, **choices)
    return Work.from_reading(again, work.origin.read_with(options))
