"""Makes a signal from a formula in x."""

from functools import partial

from explorer import readers
from explorer.shell import query
from explorer.shell.saved_work import FORMULA_SAMPLES, Work
from explorer.tune.controls.desk import Desk
from explorer.tune.settings.keys import texts_of
from explorer.widgets.form import Part, button, dialog, field, group, text
from explorer.widgets.numbers import exact

EXAMPLE = ("1/(1+exp(-x))", -8.0, 8.0, FORMULA_SAMPLES)
FORMULA, ACCEPT = "y as a formula in x", "Plot and fit"
NUMBERS = {"From x": query.number(), "To x": query.number(), "Samples": query.integer(1)}


class FormulaDialog:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._typed = dict.fromkeys((FORMULA, *NUMBERS), "")

    def open(self) -> None:
        if self._desk.state.work.formula or not self._typed[FORMULA]:
            formula, *numbers = self._desk.state.work.formula or EXAMPLE
            self._typed = dict(zip(self._typed, (formula, *map(exact, numbers)), strict=True))
        self._desk.open_dialog(self._part)

    def _part(self) -> Part:
        formula, *numbers = (
            field(label, typed, partial(self._typed.__setitem__, label), submits=ACCEPT)
            for label, typed in self._typed.items()
        )
        return dialog(
            "Sample a formula",
            self._desk.close_dialog,
            formula,
            group("row", *numbers),
            text(readers.FORMULA_HELP),
            self._desk.message,
            button(ACCEPT, self._accept, "main end"),
            width=520,
        )

    def _accept(self) -> None:
        numbers = []
        for label, parse in NUMBERS.items():
            try:
                numbers.append(parse(self._typed[label]))
            except ValueError as error:
                raise ValueError(f"{label}: {error}.") from None
        formula, (start, stop, samples) = self._typed[FORMULA], numbers
        old = self._desk.state.work.formula
        # More samples of the same curve are no reason to tune it anew.
        is_same = old is not None and old[:3] == (formula, start, stop)
        settings = texts_of(self._desk.state) if is_same else {}

        make = partial(Work.from_formula, formula, start, stop, int(samples))
        desk = self._desk
        desk.tuner.open(make, lambda work: desk.close_dialog(), desk.report, settings)
