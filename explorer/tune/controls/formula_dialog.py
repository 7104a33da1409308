"""Makes a signal from a formula in x."""

from functools import partial
from typing import Any

from explorer import readers
from explorer.shell import query
from explorer.shell.saved_work import Work
from explorer.tune.state.links import FORMULA_SAMPLES
from explorer.tune.state.tuner import Tuner
from explorer.widgets.components import Text
from explorer.widgets.material import FULL, Dialog, row, show_error, text_box

EXAMPLE = {"formula": "1/(1+exp(-x))", "range": "-8,8", "samples": str(FORMULA_SAMPLES)}


class FormulaDialog(Dialog):
    def __init__(self, tuner: Tuner) -> None:
        self._tuner = tuner
        address = tuner.state.work.address
        given = address if "formula" in address else EXAMPLE
        start, stop = (end.removesuffix(".0") for end in given["range"].split(","))
        self._formula = text_box("y as a formula in x", value=given["formula"])
        self._boxes = [
            (text_box("From x", value=start), query.number()),
            (text_box("To x", value=stop), query.number()),
            (text_box("Samples", value=given["samples"]), query.integer(1)),
        ]
        boxes = [box for box, _ in self._boxes]
        for box in (self._formula, *boxes):
            box.param.watch(lambda event: self.accept(), "enter_pressed")
        self._error = Text(tone="error", **FULL)
        parts = (
            self._formula,
            row(*boxes, margin=(4, 0)),
            Text(lines=[readers.FORMULA_HELP], **FULL),
        )
        super().__init__("Sample a formula", *parts, self._error, width=480, accept="Plot and fit")

    def accept(self) -> None:
        numbers: list[Any] = []
        for box, parse in self._boxes:
            try:
                numbers.append(parse(box.value_input or ""))
            except ValueError as error:
                self._error.lines = [f"{box.label}: {error}."]
                return
        make = partial(Work.from_formula, self._formula.value_input or "", *numbers)
        self._tuner.open(make, self._opened, self._refuse)

    def _opened(self, work: Work) -> None:
        self._error.lines = []
        self.close()

    def _refuse(self, error: Exception) -> None:
        show_error(self._error, error, self._tuner.visit)
