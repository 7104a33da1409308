"""The door to preparing the signal: formulas on x and y, resampling, and a file's rows."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.readers import read_signal
from explorer.shell.saved_work import Work
from explorer.tune.controls.desk import Desk
from explorer.tune.settings.keys import PREPARING, parse_positive, texts_of
from explorer.tune.settings.links import read_options
from explorer.widgets.form import Door, Part, Parts, field, switch, text
from explorer.widgets.numbers import exact

HELP = "Formulas take the old x and y, such as 4095*x/(x+10000). Resampling comes after them."
# The settings that are in the old numbers of an axis.
IN_X = ("regions", "view", "log", "pin", "through", "knots")
IN_Y = ("delta", "elsewhere", "y_step", "floor", "regions", "log", "pin", "through", "limits")
_CHOICES = ("x", "y", "weights", "missing")


class PrepareControls:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._state, self._door = desk, desk.state, Door("Prepare")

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
            yield field("Rows, first:last", self._rows, self._set_rows)
        if work.formula:
            yield switch(
                "Geometric samples", now.log_samples, lambda on: self._set((), log_samples=on)
            )
        yield field("New x", now.x_formula, lambda typed: self._set(IN_X, x_formula=typed))
        yield field("New y", now.y_formula, lambda typed: self._set(IN_Y, y_formula=typed))
        yield field(
            "Resample every",
            exact(now.resample) if now.resample else "",
            lambda typed: self._set((), resample=parse_positive(typed) if typed else None),
        )
        yield text(HELP)

    def _set(self, outdated: Iterable[str], **changes: Any) -> None:
        work = self._state.work
        preparation = replace(work.preparation, **changes)
        if preparation != work.preparation:
            self._turn_to(partial(work.prepared, preparation), outdated)

    def _set_rows(self, rows: str) -> None:
        work = self._state.work
        reading, origin, options = work.reading, work.origin, read_options(work) | {"rows": rows}
        assert reading and origin
        choices = {name: options[name] for name in _CHOICES if name in options}

        def make() -> Work:
            again = read_signal(reading.table, rows=rows or None, **choices)
            return Work.from_reading(again, origin.read_with(options)).prepared(work.preparation)

        self._turn_to(make, ["view"])

    def _turn_to(self, make: Callable[[], Work], outdated: Iterable[str]) -> None:
        texts = texts_of(self._state)
        for key in (*PREPARING, *outdated):
            if texts.get(key) not in ("ends", "even", "pow2"):
                texts.pop(key, None)
        self._desk.tuner.open(make, failed=self._desk.report, settings=texts)
