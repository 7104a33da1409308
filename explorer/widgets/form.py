"""Any number of controls and dialogs as one model, described anew whenever the state changes.

A widget of Panel's costs a visit several models, and may send an old value back as if it had been
typed. Here values go down as one description, and only a person's own acts come up, as messages.
"""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from explorer.widgets.components import read_asset
from explorer.widgets.numbers import nearest

Part = dict[str, Any]
"""A control's description. Its `key`, or else its `label`, must be unique in the form."""
Parts = Iterable[Part | None]


class Form(JSComponent):
    content = param.String(doc="JSON: the parts, and the number of the last message heard.")

    _esm = read_asset("form_parts.js") + read_asset("form.js")
    _stylesheets = [read_asset("form.css")]  # noqa: RUF012

    def __init__(
        self,
        describe: Callable[[], Parts],
        refuse: Callable[[str | None], None],
        gesture: Callable[[object], AbstractContextManager[object]] = nullcontext,
        **options: Any,
    ) -> None:
        """`refuse` hears why an act raised a `ValueError`, and `None` before each act.

        Each act runs within `gesture(token)`; those of one drag have one token.
        """
        super().__init__(**options)
        self._describe, self._refuse, self._gesture = describe, refuse, gesture
        self._actions: dict[str, Callable[[Any], object]] = {}
        self._heard, self._acting = 0, False

    def refresh(self) -> None:
        if not self._acting:
            self._actions = {}
            parts = self._plain(self._describe())
            self.content = json.dumps({"heard": self._heard, "parts": parts}, ensure_ascii=False)

    def offer(self, name: str, media_type: str, content: bytes) -> None:
        """Hand a file to the browser's downloads."""
        self._send_msg({"name": name, "type": media_type, "content": content})

    def _plain(self, parts: Parts) -> list[Part]:
        plain = []
        for given in filter(None, parts):
            part = {name: value for name, value in given.items() if name != "action"}
            if "action" in given:
                self._actions[part.get("key") or part["label"]] = given["action"]
            if "parts" in part:
                part["parts"] = self._plain(part["parts"])
            plain.append(part)
        return plain

    def _handle_msg(self, data: Any) -> None:
        self._heard, self._acting = data["serial"], True
        with pn.io.hold():  # All that one act changes reaches the browser as one message.
            try:
                if action := self._actions.get(data["key"]):
                    self._refuse(None)
                    with self._gesture(data.get("gesture")):
                        action(data.get("value"))
            except ValueError as error:
                self._refuse(str(error))
            finally:
                self._acting = False
                self.refresh()


def group(look: str, *parts: Part | None, **options: Any) -> Part:
    """`look` holds classes of form.css, such as "row" or "column"."""
    return {"type": "group", "look": look, "parts": parts, **options}


def text(*lines: str, tone: str = "hint") -> Part | None:
    """`tone` is hint, notice, error or code."""
    return {"type": "text", "lines": lines, "tone": tone} if any(lines) else None


def button(label: str, action: Callable[[], object], look: str = "", **options: Any) -> Part:
    """Options: `icon`, `disabled`, `pressed`, `keys` (with Ctrl or ⌘), `copy` (for the clipboard),
    and `caption`, which is shown in place of the label."""
    return {"type": "button", "label": label, "action": lambda _: action(), "look": look, **options}


def switch(label: str, value: bool, action: Callable[[bool], object]) -> Part:
    return {"type": "switch", "label": label, "value": value, "action": action}


def menu(
    label: str, choices: Mapping[str, str], value: str, action: Callable[[str], object]
) -> Part:
    """`choices` gives each value's words."""
    pairs = list(choices.items())
    return {"type": "menu", "label": label, "choices": pairs, "value": value, "action": action}


def slider(
    label: str,
    stops: Sequence[float],
    value: float,
    action: Callable[[Any], object],
    write: Callable[[float], str] = "{:g}".format,
    **options: Any,
) -> Part:
    """A value between two stops shows at the nearer. A double click goes to `home`."""
    return {
        "type": "slider",
        "label": label,
        "stops": [write(stop) for stop in stops],
        "value": nearest(stops, value),
        "action": lambda position: action(stops[min(int(position), len(stops) - 1)]),
        **options,
    }


def field(label: str, value: str, action: Callable[[str], object], **options: Any) -> Part:
    """Text that `action` refuses is put back. With `submits`, Enter also presses that button."""

    def read(typed: str) -> None:
        try:
            action(typed.strip())
        except ValueError as error:
            reason = str(error).rstrip(".")
            raise ValueError(f"{label} cannot be “{typed[:40]}”: {reason}.") from None

    return {"type": "field", "label": label, "value": value, "action": read, **options}


def table(label: str, header: Sequence[str], rows: Iterable[Sequence[str | Part]]) -> Part:
    def line(look: str, cells: Sequence[str | Part]) -> Part:
        held = ([text(cell) if isinstance(cell, str) else cell] for cell in cells)
        return group("", *(group("", *parts, tag=look) for parts in held), tag="tr")

    return group(
        "", line("th", header), *(line("td", row) for row in rows), tag="table", label=label
    )


def dialog(title: str, close: Callable[[], object], *parts: Part | None, width: int) -> Part:
    """It is open for as long as it is in the description."""
    closing = button("Close", close, "quiet close", caption="×")
    return {"type": "dialog", "label": title, "parts": (closing, *parts), "width": width}


class Door:
    """A quiet line that sums up some controls, and opens on them. Closed, they cost nothing."""

    def __init__(self, label: str) -> None:
        self.label, self.is_open = label, False

    def part(self, summary: str, inside: Callable[[], Parts]) -> Part:
        def toggle() -> None:
            self.is_open = not self.is_open

        line = button(self.label, toggle, "door", expanded=self.is_open, summary=summary)
        return group("column", line, *(inside() if self.is_open else ()), key=self.label)
