"""Rows and columns, and a dialog of single controls for the parts that a `Form` cannot hold."""

from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
import param
from panel.custom import Child, JSComponent

from explorer.shell.visit import Visit
from explorer.widgets import form
from explorer.widgets.components import Text, read_asset

FULL = {"sizing_mode": "stretch_width", "margin": 0}
# Panel takes a stretching widget's least width away, so a row would never wrap.
_TWO_TO_A_PHONE = "@media (max-width: 700px) { :host > * { flex-basis: 40% !important; } }"


def column(*parts: Any, gap: int = 8, **options: Any) -> pn.Column:
    styles = {"gap": f"{gap}px", **options.pop("styles", {})}
    return pn.Column(*parts, styles=styles, **{**FULL, **options})


def row(*parts: Any, gap: int = 8, **options: Any) -> pn.Row:
    styles = {"gap": f"{gap}px", **options.pop("styles", {})}
    return pn.Row(*parts, styles=styles, stylesheets=[_TWO_TO_A_PHONE], **{**FULL, **options})


def follow(source: param.Parameterized, names: str, show: Callable[[], None]) -> None:
    """Call `show` once for each batch of changes to the parameters that `names` lists."""
    source.param.watch(lambda *events: show(), names.split())


class Control(form.Form):
    """One menu, if it has `options` (each value by its words), or else one text box."""

    value: Any = ""
    disabled = error_state = False
    on_input: Callable[[Any], None]

    def __init__(
        self,
        label: str,
        options: Mapping[str, Any] | None = None,
        *,
        placeholder: str = "",
        disabled: bool = False,
        **layout: Any,
    ) -> None:
        super().__init__(self._parts, _raise, **{**FULL, **layout})
        self._label, self._placeholder = label, placeholder
        self.options, self.disabled = options, disabled
        self.refresh()

    def _parts(self) -> form.Parts:
        if self.options is None:
            part = form.field(self._label, self.value, self._hear, placeholder=self._placeholder)
        else:
            words = {str(value): words for words, value in self.options.items()}
            part = form.menu(self._label, words, str(self.value), self._choose)
        return [part | {"disabled": self.disabled, "invalid": self.error_state}]

    def _choose(self, text: str) -> None:
        # The options may have changed while the choice was on its way.
        offered = {str(value): value for value in (self.options or {}).values()}
        self._hear(offered.get(text, self.value))

    def _hear(self, value: Any) -> None:
        if value != self.value:
            self.value = value
            self.on_input(value)


menu = text_box = Control


def _raise(reason: str | None) -> None:
    if reason:
        raise ValueError(reason)


class Input:
    """A control whose `on_input` hears the visitor, but not what the page itself shows in it."""

    def __init__(self, widget: Control, on_input: Callable[[Any], None]) -> None:
        self.widget: Any = widget
        widget.on_input = on_input

    def show(self, **values: Any) -> None:
        for name, value in values.items():
            setattr(self.widget, name, value)
        self.widget.refresh()


class Modal(JSComponent):
    title = param.String()
    most_width = param.Integer()
    body = Child()
    openings = param.Integer(0, doc="How often the page has opened it; negative once it closes it.")

    _esm = read_asset("dialog.js")
    _stylesheets = [read_asset("form.css")]  # noqa: RUF012


class Dialog:
    """The visitor closes it without a word to the server."""

    def __init__(self, title: str, *parts: Any, width: int) -> None:
        body = column(*parts, gap=10)
        self.view = Modal(title=title, most_width=width + 42, body=body, height=0, margin=0)

    def open_in(self, holder: pn.Column) -> None:
        # In this order: a change that arrives while the browser first draws the dialog is lost.
        self.view.openings = abs(self.view.openings) + 1
        if self.view not in holder:
            holder.append(self.view)

    def close(self) -> None:
        self.view.openings = -abs(self.view.openings)


def show_error(message: Text, error: Exception, visit: Visit) -> None:
    """Bad input is explained beside the controls that caused it; a fault goes to the log."""
    is_bad_input = isinstance(error, ValueError)
    message.param.update(tone="error", lines=[str(error)] if is_bad_input else [])
    if not is_bad_input:
        visit.report(error)
