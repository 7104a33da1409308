"""Undo and redo over every parameter of a `TuneState`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import param

from explorer.shell.saved_work import Work
from explorer.tune.settings.choices import NAMES, TuneState

MOST_STEPS = 200
# Steps hold signals and weights. Past this many samples the oldest go, but never the last.
MOST_SAMPLES = 5_000_000


class History:
    """A zoom is no step; each step only remembers the one that it was left with."""

    def __init__(self, state: TuneState) -> None:
        self._state = state
        self._steps: list[dict[str, Any]] = []
        self._at = -1
        self._gesture: object = None
        self._last_gesture: object = None
        state.param.watch(self._record, NAMES)

    @property
    def can_undo(self) -> bool:
        return self._at > 0

    @property
    def can_redo(self) -> bool:
        return self._at + 1 < len(self._steps)

    def undo(self) -> None:
        if self.can_undo:
            self._go(self._at - 1)

    def redo(self) -> None:
        if self.can_redo:
            self._go(self._at + 1)

    @contextmanager
    def gesture(self, token: object) -> Iterator[None]:
        """Changes in a row under one token, such as those of a drag, are one step."""
        self._gesture = token
        try:
            yield
        finally:
            self._gesture = None

    def last_with(self, work: Work) -> dict[str, Any] | None:
        """The values that this work was last left with."""
        return next((step for step in reversed(self._steps) if step["work"] is work), None)

    def forget(self) -> None:
        self._steps, self._at = [], -1

    def _go(self, at: int) -> None:
        step, state = self._steps[at], self._state
        self._at, self._last_gesture = at, None
        same_axes = step["work"] is state.work and step["log"] == state.log
        state.param.update(**step | ({"view": state.view} if same_axes else {}))

    def _record(self, *events: param.parameterized.Event) -> None:
        now = {name: getattr(self._state, name) for name in NAMES}
        if self._steps and now == self._steps[self._at] | {"view": now["view"]}:
            self._steps[self._at] = now
            return
        goes_on = self._gesture is not None and self._gesture == self._last_gesture
        self._last_gesture = self._gesture
        self._steps[self._at + (not goes_on) :] = [now]
        while len(self._steps) > MOST_STEPS or (len(self._steps) > 2 and self._is_heavy()):
            del self._steps[0]
        self._at = len(self._steps) - 1

    def _is_heavy(self) -> bool:
        sizes = {step["base"]: len(step["work"].signal) for step in self._steps}
        return len(sizes) > 2 and sum(sizes.values()) > MOST_SAMPLES
