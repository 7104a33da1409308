"""All that reaches into Panel's or Bokeh's internals, each use with its reason.

tests/explorer/server/test_internals.py has a test for each, which fails when the library changes.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import panel_material_ui as pmui
from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.document import Document
from bokeh.server.views.ws import WSHandler
from panel.reactive import Syncable

MOST_HELD_MESSAGES = 5000


def document_being_built(session_context: Any) -> Document:
    """Bokeh hands it out only on the event loop, where building would stall every visitor."""
    return session_context._document


def report_changes_at_once() -> None:
    """Panel sits on every change of a widget for 50 ms, to thin out a drag. The workers do that."""
    Syncable._debounce = 0


def widget_script() -> str:
    """The address of Material's script, which Panel tells only to a page that is built."""
    return pmui.Column._render_esm(server=True)


class HoldingSocket(WSHandler):
    """Keeps what the browser sends until it has drawn the page, and then handles it in order.

    Until then Panel takes the page for unsent and drops the changes that a click makes. If those
    add models, each later change to them fails too.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._early: list[Any] | None = []

    async def _handle(self, message: Any) -> Any:
        if self._early is None or message.msgtype != "PATCH-DOC":
            return await super()._handle(message)
        if not any(map(_says_drawn, message.content["events"])):
            self._early.append(message)
            if len(self._early) > MOST_HELD_MESSAGES:
                self.close()
            return None
        early, self._early = self._early, None
        for each in (message, *early):
            if reply := await super()._handle(each):
                await self.send_message(reply)
        return None


def _says_drawn(event: dict[str, Any]) -> bool:
    return event.get("msg_type") == "bokeh_event" and event["msg_data"]["name"] == "document_ready"


@cache
def remember_defaults() -> None:
    """Bokeh copies and validates a property's default at every reading: a third of a visit's cost.

    What it finds depends on the class alone, unless the model has a theme.
    """
    work_out: Callable[..., Any] = PropertyDescriptor._get_default
    is_unstable: Callable[..., bool] = PropertyDescriptor.has_unstable_default
    constants: dict[tuple[type, str], Any] = {}
    unstable: dict[tuple[type, str], bool] = {}

    def has_unstable_default(descriptor: Any, model: HasProps) -> bool:
        key = type(model), descriptor.name
        if key not in unstable:
            unstable[key] = is_unstable(descriptor, model)
        return unstable[key]

    def get_default(descriptor: Any, model: HasProps) -> Any:
        key = type(model), descriptor.name
        if model.__dict__.get("__themed_values__"):
            return work_out(descriptor, model)
        if key in constants:
            return constants[key]
        default = work_out(descriptor, model)
        is_immutable = default is None or type(default) in (bool, int, float, str)
        if is_immutable and not has_unstable_default(descriptor, model):
            constants[key] = default
        return default

    PropertyDescriptor.has_unstable_default = has_unstable_default
    PropertyDescriptor._get_default = get_default
