"""The door to the constraints: limits, pins, a direction, fixed knots and rounded output."""

from functools import partial
from typing import Any

import numpy as np

from algorithms.constraints import KINDS_WITH_CONSTRAINTS
from algorithms.stages.shared.captions import counted
from explorer.tune.controls.desk import Desk
from explorer.tune.settings import constraints as texts
from explorer.widgets.form import Door, Part, Parts, button, field, group, menu, switch, text

DIRECTIONS = {"": "Any", "increasing": "Never falls", "decreasing": "Never rises"}
KNOTS = {"": "Anywhere", "even": "Evenly spaced", "pow2": "A power of two apart", "given": "Given"}
FIRST_KNOTS = 5


class ConstraintControls:
    def __init__(self, desk: Desk) -> None:
        self._state, self._door = desk.state, Door("Constraints")

    def part(self) -> Part:
        return self._door.part(self._summary(), self._inside)

    def click_at(self, x: float) -> None:
        """Only behind the open door, so that no stray click changes the fit."""
        if self._door.is_open:
            self._state.toggle_pin(x)

    def _summary(self) -> str:
        asked = self._state.constraints
        low, high = texts.limit_texts(asked.limits)
        through, knots = asked.through, asked.knots
        in_use = (
            f"{low} to {high}" if low and high else f"≥ {low}" if low else high and f"≤ {high}",
            through if isinstance(through, str) else through and counted(len(through), "pin"),
            asked.monotone,
            knots and f"{knots if isinstance(knots, str) else len(knots)} knots",
            asked.round_output and "rounded",
        )
        return ", ".join(map(str, filter(None, in_use)))

    def _inside(self) -> Parts:
        state, constrain = self._state, self._state.constrain
        if state.kind not in KINDS_WITH_CONSTRAINTS:
            yield text("They are for the continuous and integer kinds: setting one switches.")
        ends = zip(("At least", "At most"), texts.limit_texts(state.limits), strict=True)
        yield group(
            "row",
            *(
                field(name, end, partial(self._set_limit, at))
                for at, (name, end) in enumerate(ends)
            ),
            key="limits",
        )
        pins = field(
            "Through",
            "; ".join(texts.through_texts(state.through)),
            lambda typed: constrain(through=texts.parse_through(typed, state.plotted)),
            placeholder="x,y; x,y",
        )
        is_ends = state.through == texts.ENDS
        set_ends = partial(constrain, through=None if is_ends else texts.ENDS)
        yield group("row", pins, button("Ends", set_ends, "snug", pressed=is_ends), key="pins")
        yield group("column", text("Click the plot to pin a sample, or to free it."), key="hint")
        yield menu(
            "Direction",
            DIRECTIONS,
            state.monotone or "",
            lambda way: constrain(monotone=way or None),
        )
        is_given = isinstance(state.knots, tuple)
        yield menu("Knots", KNOTS, "given" if is_given else state.knots or "", self._choose_knots)
        if is_given:
            yield field(
                "The knots' x",
                texts.knots_text(state.knots).replace(",", ", "),
                lambda typed: self._set_knots(texts.parse_knots(typed, state.plotted)),
            )
        if state.kind == "integer":
            yield switch(
                "Round the output, as the code does",
                state.round_output,
                lambda is_on: constrain(round_output=is_on),
            )

    def _set_limit(self, at: int, typed: str) -> None:
        ends = texts.limit_texts(self._state.limits)
        ends[at] = typed
        self._state.constrain(limits=texts.parse_limits(",".join(ends)))

    def _choose_knots(self, name: str) -> None:
        plotted = self._state.plotted
        spread = np.unique(np.linspace(0, len(plotted.x) - 1, FIRST_KNOTS).astype(int))
        given = ",".join(texts.knots_text((texts.sample_x(plotted, at),)) for at in spread)
        self._set_knots(name and texts.parse_knots(given if name == "given" else name, plotted))

    def _set_knots(self, knots: Any) -> None:
        """Given knots set the count, so what is left to ask for is the least error."""
        goal = {"goal": "segments", "segments": len(knots) - 1} if isinstance(knots, tuple) else {}
        self._state.constrain(knots=knots or None, **goal)
