"""The controls that choose the signal, and say whether the browser keeps it."""

from functools import partial

import panel as pn

import sample_signals
from explorer.shell.saved_work import Work
from explorer.tune.controls.desk import Desk
from explorer.tune.controls.formula_dialog import FormulaDialog
from explorer.tune.controls.preparing import PrepareControls
from explorer.tune.state.keeping import Keeping
from explorer.widgets.file_dialog import FileDialog
from explorer.widgets.form import Part, button, group, menu, text
from explorer.widgets.material import follow

OWN = "own signal"


class SignalControls:
    def __init__(self, desk: Desk, keeping: Keeping, overlays: pn.Column) -> None:
        self._tuner, self._state, self._keeping = desk.tuner, desk.state, keeping
        self._overlays, self._own = overlays, desk.tuner.start
        self._formula, self._prepare = FormulaDialog(desk), PrepareControls(desk)
        self._files: FileDialog | None = None
        follow(self._state, "work", self._note_own)
        self._tuner.visit.on_close(partial(setattr, self, "_own", None))

    def part(self) -> Part:
        work, own, names = self._state.work, self._own, {}
        if own is not None:
            names[OWN] = f"Yours: {own.signal.title}"
        for fingerprint, kept in self._keeping.files.items():
            if not (own and own.origin and own.origin.fingerprint == fingerprint):
                names[fingerprint] = f"Kept: {kept.name}"
        name = work.address.get("signal", OWN)
        names |= sample_signals.titles(lessons=False)
        names.setdefault(name, work.signal.title)
        sources = group(
            "row",
            button("Open a file", self._open_file, icon="upload"),
            button("Formula", self._formula.open, icon="formula"),
        )
        choice = menu("Signal", names, name, self._choose)
        return group("column", choice, sources, self._kept(), self._prepare.part())

    def _kept(self) -> Part | None:
        origin, keeping = self._state.work.origin, self._keeping
        if origin is None or self._state.work.address:
            return None
        if origin.fingerprint in keeping.refused:
            words = "This browser cannot keep the file. Save the work before you leave."
            return text(words, tone="notice")
        if origin.fingerprint in keeping.files:
            forget = partial(
                setattr, keeping, "forgotten", [*keeping.forgotten, origin.fingerprint]
            )
            forgetting = button("Forget it", forget, "link snug")
            return group("row", text("Kept in this browser."), forgetting)
        if origin.fingerprint in keeping.forgotten:
            others = [each for each in keeping.forgotten if each != origin.fingerprint]
            again = button("Keep it", partial(setattr, keeping, "forgotten", others), "link snug")
            return group("row", text("Not kept: a reload loses it."), again)
        return group("row", text("Keeping it in this browser…"))

    def _note_own(self) -> None:
        if "signal" not in self._state.work.address:
            self._own = self._state.work

    def _choose(self, name: str) -> None:
        if name in self._keeping.files:
            self._keeping.wanted = name
        elif name != OWN:
            self._tuner.open(partial(Work.bundled, name))
        elif (own := self._own) is not None:
            if values := self._tuner.history.last_with(own):
                self._state.param.update(**values)
            else:
                self._keeping.open(lambda: own)

    def _open_file(self) -> None:
        """It is built when it is first asked for, which keeps the first screen quick."""
        if self._files is None:
            self._files = FileDialog(self._tuner.visit, self._keeping.open, self._keeping.recall)
        self._files.open_in(self._overlays)
