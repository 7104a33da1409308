"""The controls that say what is wanted: δ or a count of segments, and the kind of fit."""

from collections.abc import Callable
from functools import partial

import panel_material_ui as pmui

from explorer.tune.state import links
from explorer.tune.state.scales import segment_stops
from explorer.tune.state.tuner import Tuner
from explorer.tune.state.verdict import error_unit
from explorer.widgets.material import FULL, Input, NumberBox, StopSlider, column, follow, menu, row

GOALS = {"Largest error δ": "delta", "Segment count": "segments"}
KINDS = {
    "Disjoint: may jump": "disjoint",
    "Overlapping: shared ends": "overlapping",
    "Continuous: no jumps": "continuous",
    "Integer table": "integer",
}
BOX_WIDTH = {"width": 92, "sizing_mode": None, "align": "center"}


class GoalControls:
    def __init__(self, tuner: Tuner) -> None:
        self._tuner, self._state = tuner, tuner.state
        warn = partial(tuner.visit.notify, level="error", key="number")
        toggle = pmui.RadioButtonGroup(
            label="Goal", options=GOALS, size="small", stylesheets=[_UNSEEN_LABEL], **FULL
        )
        self._goal = Input(toggle, self._set_goal)
        self._slider = StopSlider("δ", self._set_target, show_value=False)
        self._target = NumberBox("Exact δ", self._read_target, warn, **BOX_WIDTH)
        self._kind = Input(menu("Kind", KINDS), self._setter("kind"))
        self._y_step = NumberBox("y step", self._read_y_step, warn, visible=False, **BOX_WIDTH)
        self.view = column(
            self._goal.widget,
            row(self._slider.widget, self._target.widget, gap=12),
            row(self._kind.widget, self._y_step.widget),
            gap=10,
        )
        follow(self._state, "work base goal delta segments", self._show_target)
        follow(self._state, "work kind y_step", self._show_kind)

    def _setter(self, name: str) -> Callable[[object], None]:
        return partial(setattr, self._state, name)

    def _set_goal(self, goal: str) -> None:
        # The count starts where δ left it, so the picture stays.
        picture = self._tuner.picture
        fit = picture.answer.fit if picture else None
        count = fit.n_segments if fit and goal == "segments" else self._state.segments
        self._state.param.update(goal=goal, segments=count)

    def _set_target(self, value: float) -> None:
        setattr(self._state, self._state.goal, value)

    def _read_target(self, text: str) -> None:
        if self._state.goal == "segments":
            self._state.segments = links.parse_segments(text)
        elif text.endswith("%") and self._state.base.name == "relative":
            self._state.delta = links.parse_delta(text[:-1]) / 100
        else:
            self._state.delta = links.parse_delta(text)
        self._tuner.visit.withdraw("number")

    def _read_y_step(self, text: str) -> None:
        self._state.y_step = links.parse_y_step(text)
        self._tuner.visit.withdraw("number")

    def _show_target(self) -> None:
        state = self._state
        self._goal.show(value=state.goal)
        if state.goal == "delta":
            unit = error_unit(state.work.signal, state.base)
            self._slider.place(state.base.scale.stops, state.delta, label="δ")
            self._target.place(state.delta, label=f"δ in {unit}" if unit else "Exact δ")
        else:
            stops = segment_stops(len(state.work.signal))
            self._slider.place(stops, state.segments, label="Segments")
            self._target.place(state.segments, label="Exact count")

    def _show_kind(self) -> None:
        self._kind.show(value=self._state.kind)
        self._y_step.place(self._state.y_step, visible=self._state.kind == "integer")


_UNSEEN_LABEL = ".MuiFormLabel-root { position: absolute !important; clip-path: inset(50%); }"
