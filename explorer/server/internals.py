"""All that reaches into Panel's or Bokeh's internals, each use with its reason.

tests/explorer/server/test_internals.py has a test for each, which fails when the library changes.
"""

from collections.abc import Awaitable, Callable
from functools import cache
from typing import Any

import panel as pn
from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.document import Document
from bokeh.server.tornado import BokehTornado
from bokeh.server.views.ws import WSHandler
from panel.io.application import Application
from panel.io.resources import LOCAL_DIST, Resources, bundle_resources
from panel.io.state import set_curdoc
from panel.reactive import Syncable
from panel.viewable import Viewable
from tornado.escape import parse_qs_bytes

from explorer.shell.query import LONG_LINK_MARK, LONGEST_LINK

MOST_HELD_MESSAGES = 5000


class PageApplication(Application):
    """Awaits `arrive(document)` for each session.

    Bokeh hands the document out only to a plain function, which would stall every other visitor.
    """

    def __init__(self, arrive: Callable[[Document], Awaitable[None]]) -> None:
        super().__init__()
        self._arrive = arrive

    async def on_session_created(self, session_context: Any) -> None:
        await super().on_session_created(session_context)
        await self._arrive(session_context._document)

    def initialize_document(self, doc: Document) -> None:
        super().initialize_document(doc)
        # Panel would let a link's `bokeh-absolute-url` say where the scripts come from.
        with set_curdoc(doc):
            pn.state.rel_path = ""


def show(document: Document, build: Callable[[], Viewable]) -> None:
    """Fill a served document. Without Panel's template, its styles would come from a CDN."""
    document.template_variables.update(dist_url=LOCAL_DIST)
    with set_curdoc(document):
        build().server_doc(document, location=False)


def is_being_built(document: Document) -> bool:
    """If so it has no session yet, and so no lock."""
    return document.session_context is not None and document.session_context.session is None


async def change(document: Document, action: Callable[[bool], None]) -> None:
    """Call `action(is_connected)` under the document's lock, with one message to the browser.

    `add_next_tick_callback` would not do: it is announced by a document event, and one that comes
    from another thread while Panel is holding events back can be lost.
    """

    async def run(_: Document) -> None:
        with set_curdoc(document), pn.io.hold(document):
            action(context.session.connection_count > 0)

    context = document.session_context
    if context is not None and not context.destroyed:
        await context.with_locked_document(run)


def scripts(server: BokehTornado) -> dict[str, str]:
    """The tags for a page's head. Panel writes them only for a page that is already built."""
    # Without Bokeh's WebGL, which no page uses. Panel's own script needs the rest.
    needed = server.resources().clone(components=["bokeh", "bokeh-widgets", "bokeh-tables"])
    script_tags, style_tags = bundle_resources([], Resources.from_bokeh(needed))
    return {"scripts": script_tags, "styles": style_tags}


def report_changes_at_once() -> None:
    """Panel sits on every change of a widget for 50 ms, to thin out a drag. The workers do that."""
    Syncable._debounce = 0


class Socket(WSHandler):
    """A page's connection, in place of Bokeh's own."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._early: list[Any] | None = []
        self._awaits_link = self.request.query == LONG_LINK_MARK

    def open(self) -> None:
        # A message is several small frames, and Nagle's algorithm would hold each one for 40 ms.
        self.set_nodelay(True)
        if not self._awaits_link:
            super().open()

    async def on_message(self, message: str | bytes) -> None:
        """A link that no request could carry is the first message. Only then is the page built."""
        if not self._awaits_link:
            await super().on_message(message)
            return
        self._awaits_link = False
        self.request.arguments = parse_qs_bytes(message[:LONGEST_LINK], keep_blank_values=True)
        super().open()

    def on_close(self) -> None:
        """A page reconnects by reloading, so its session need not linger and hold a seat."""
        # A server that has stopped has let go of the session, and Bokeh would fail on that.
        if self.connection is not None and self.connection._session is not None:
            self.connection.session.request_expiration()
            super().on_close()

    async def _handle(self, message: Any) -> Any:
        """Keeps what the browser sends until it has drawn the page, and then handles it in order.

        Until then Panel takes the page for unsent and drops the changes that a click makes. If
        those add models, each later change to them fails too.
        """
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
