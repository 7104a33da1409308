"""The door to comparisons: with other methods, with a pinned fit, and between the kinds."""

from collections.abc import Generator
from functools import partial

from algorithms.result import KINDS
from explorer.exports import table_bytes
from explorer.shell.query import encode
from explorer.tune.controls.desk import Desk
from explorer.tune.settings.choices import Request
from explorer.tune.settings.keys import fit_texts_of
from explorer.tune.state import verdict
from explorer.tune.state.solving import Solver
from explorer.widgets.form import Door, Part, Parts, button, dialog, group, switch, table, text
from explorer.widgets.numbers import exact

HEADER = ("Kind", "Segments", "Worst error", "Bytes", "Proof", "Choose")


class CompareControls:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._state, self._door = desk, desk.state, Door("Compare")
        self._rows: dict[str, list[str]] = {}
        self._refusals: list[str] = []

    def part(self) -> Part:
        shown = ["other methods"] * self._state.compare + ["a pinned fit"] * bool(self._state.pin)
        return self._door.part(f"with {' and '.join(shown)}" if shown else "", self._inside)

    def _inside(self) -> Parts:
        state = self._state
        pin, present = partial(setattr, state, "pin"), encode(fit_texts_of(state))
        return [
            switch("Other methods", state.compare, partial(setattr, state, "compare")),
            group(
                "row",
                button("Pin this fit", partial(pin, present)) if state.pin != present else None,
                button("Unpin", partial(pin, "")) if state.pin else None,
                button("All kinds", self._show_kinds),
            ),
        ]

    def _show_kinds(self) -> None:
        self._rows, self._refusals = {}, []
        self._desk.open_dialog(self._kinds_dialog)
        job = partial(_each_kind, [self._state.request_for(kind) for kind in KINDS])
        self._desk.tuner.visit.worker.submit(job, self._take_row, self._desk.report, key="kinds")

    def _take_row(self, found: tuple[str, list[str], str]) -> None:
        kind, self._rows[kind], refusal = found
        self._refusals.append(refusal)
        self._desk.form.refresh()

    def _kinds_dialog(self) -> Part:
        state = self._state
        rows: list[list[str | Part]] = [
            [
                kind.capitalize(),
                *self._rows.get(kind, ["…"] * 4),
                button(f"Use {kind}", partial(self._use, kind), "quiet", caption="Use")
                if kind != state.kind
                else "in use",
            ]
            for kind in KINDS
        ]
        goal = (
            f"δ = {exact(state.delta)}" if state.goal == "delta" else f"{state.segments:,} segments"
        )
        return dialog(
            f"All kinds, for {goal}",
            self._close,
            table("All kinds", HEADER, rows),
            text(
                f"Bytes are those of the C header's arrays. The integer table's y step is "
                f"{exact(state.y_step)}.",
                "Only the continuous and integer kinds obey the constraints."
                * bool(state.request_for("integer").question.constraints),
                *self._refusals,
            ),
            self._desk.message,
            width=620,
        )

    def _use(self, kind: str) -> None:
        self._close()
        self._state.kind = kind

    def _close(self) -> None:
        self._desk.tuner.visit.worker.cancel("kinds")
        self._desk.close_dialog()


def _each_kind(requests: list[Request]) -> Generator[tuple[str, list[str], str], None, None]:
    """Its name, its cells, and why it has no fit."""
    for request in sorted(requests, key=lambda each: each.question.kind == "integer"):  # slowest
        kind, answer = request.question.kind, Solver().answer(request)
        if (fit := answer.fit) is None:
            yield kind, ["–", "–", "–", "no fit"], f"{kind.capitalize()}: {verdict.refusal(answer)}"
        else:
            error = verdict.error_text(answer, fit.error)
            yield (
                kind,
                [f"{fit.n_segments:,}", error, f"{table_bytes(fit):,}", verdict.standing(fit)],
                "",
            )
