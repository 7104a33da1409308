"""Material widgets in the page's compact look, tied to its state."""

import warnings
from collections.abc import Callable
from typing import Any

import panel as pn
import panel_material_ui as pmui
import param
from bokeh.util.warnings import BokehUserWarning

from explorer.shell.visit import Visit
from explorer.widgets.components import Text

FULL = {"sizing_mode": "stretch_width", "margin": 0}
# Gives menus and text boxes one height. The defaults differ between releases of the widgets.
_FIELD_PADDING = {"paddingBlock": "6.5px"}
# Panel takes a stretching widget's least width away, so a row would never wrap.
_TWO_TO_A_PHONE = "@media (max-width: 700px) { :host > * { flex-basis: 40% !important; } }"

# The browser sends a dialog's part back whole with its first event. Bokeh keeps its own, and warns.
warnings.filterwarnings("ignore", "reference already known", BokehUserWarning)


def column(*parts: Any, gap: int = 8, **options: Any) -> pn.Column:
    styles = {"gap": f"{gap}px", **options.pop("styles", {})}
    return pn.Column(*parts, styles=styles, **{**FULL, **options})


def row(*parts: Any, gap: int = 8, **options: Any) -> pn.Row:
    styles = {"gap": f"{gap}px", **options.pop("styles", {})}
    return pn.Row(*parts, styles=styles, stylesheets=[_TWO_TO_A_PHONE], **{**FULL, **options})


def menu(label: str, choices: Any, **options: Any) -> pmui.Select:
    height = {"& .MuiSelect-select": _FIELD_PADDING}
    return pmui.Select(label=label, options=choices, size="small", sx=height, **{**FULL, **options})


def text_box(label: str, **options: Any) -> pmui.TextInput:
    as_high_as_a_menu = {
        "& input": _FIELD_PADDING,
        "& label[data-shrink=false]": {"top": "-2px"},
    }
    return pmui.TextInput(label=label, size="small", sx=as_high_as_a_menu, **{**FULL, **options})


def follow(source: param.Parameterized, names: str, show: Callable[[], None]) -> None:
    """Call `show` once for each batch of changes to the parameters that `names` lists."""
    source.param.watch(lambda *events: show(), names.split())


class Input:
    """A widget whose `on_input` hears the visitor, but not what the page itself shows in it."""

    def __init__(self, widget: Any, on_input: Callable[[Any], None], name: str = "value") -> None:
        self.widget, self._on_input, self._showing = widget, on_input, False
        widget.param.watch(self._hear, name)

    def _hear(self, event: param.parameterized.Event) -> None:
        if not self._showing:
            with pn.io.hold():  # All that one input changes reaches the browser as one message.
                self._on_input(event.new)

    def show(self, **values: Any) -> None:
        changed = {name: new for name, new in values.items() if getattr(self.widget, name) != new}
        if not changed:
            return
        self._showing = True
        try:
            self.widget.param.update(**changed)
            if "options" in changed and "value" not in changed:
                # The browser knows the value by its label, which may be a new one.
                self.widget.param.trigger("value")
        finally:
            self._showing = False


class Dialog:
    def __init__(self, title: str, *parts: Any, width: int) -> None:
        look = {"variant": "contained", "size": "small", "width": 120, "align": "end", "margin": 0}
        main = pmui.Button(label="Done", on_click=lambda event: self.close(), **look)
        size = {"width": f"min({width}px, 100vw - 50px)"}  # Panel's `width` is also the least.
        body = column(*parts, main, gap=10, styles=size, sizing_mode=None, margin=(6, 4, 8, 4))
        options = {"close_on_click": True, "show_close_button": True, "width_option": "md"}
        sx = {"& [aria-label=close]": {"color": "var(--muted)", "margin": "8px"}}
        sx["& .MuiDialog-paper"] = {"margin": "8px", "maxWidth": "calc(100% - 16px)"}
        self.view = pmui.Dialog(body, title=title, title_variant="h6", margin=0, sx=sx, **options)

    def open_in(self, holder: pn.Column) -> None:
        # In this order: a change that arrives while the browser first draws the dialog is lost.
        self.view.open = True
        if self.view not in holder:
            holder.append(self.view)

    def close(self) -> None:
        self.view.open = False


def show_error(message: Text, error: Exception, visit: Visit) -> None:
    """Bad input is explained beside the controls that caused it; a fault goes to the log."""
    is_bad_input = isinstance(error, ValueError)
    message.param.update(tone="error", lines=[str(error)] if is_bad_input else [])
    if not is_bad_input:
        visit.report(error)
