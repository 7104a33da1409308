"""Ties a visit to a Bokeh session: its building, its end, and the way back from its worker."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.events import DocumentReady
from panel.io.application import Application
from panel.io.state import set_curdoc

from explorer.server.internals import document_being_built
from explorer.shell.visit import Visit
from explorer.shell.worker import Action

# One at a time: they share the GIL anyway, and the first to come is the first to see a page.
_BUILDER = ThreadPoolExecutor(1, "pages")
_TIME_TO_ANSWER = 0.2


class PageApplication(Application):
    """Builds each page off the event loop, so that an arrival does not stall the others.

    `arrive` is called at once, and returns the work that fills the document.
    """

    def __init__(self, arrive: Callable[[Document], Callable[[], None]]) -> None:
        super().__init__()
        self._arrive = arrive

    async def on_session_created(self, session_context: Any) -> None:
        await super().on_session_created(session_context)
        fill = self._arrive(document_being_built(session_context))
        await asyncio.get_running_loop().run_in_executor(_BUILDER, fill)

    def initialize_document(self, doc: Document) -> None:
        super().initialize_document(doc)
        # Panel would let a link's `bokeh-absolute-url` say where the scripts come from.
        with set_curdoc(doc):
            pn.state.rel_path = ""


def wait_for_first_page() -> None:
    """For work that can wait: on a start, a browser is usually at the door already."""
    time.sleep(_TIME_TO_ANSWER)
    _BUILDER.submit(lambda: None).result()


def open_visit(
    document: Document, loop: asyncio.AbstractEventLoop, upload_limit: int | None
) -> Visit:
    context: Any = document.session_context
    arguments = context.request.arguments.items()
    query = {key: values[-1].decode(errors="replace") for key, values in arguments}
    courier = _Courier(document, loop)
    visit = Visit(query, courier.deliver, upload_limit=upload_limit)
    visit.on_close(courier.close)
    document.on_session_destroyed(lambda context: visit.close())
    return visit


class _Courier:
    """Runs a worker's reports under the document's lock, each as one message to the browser.

    `add_next_tick_callback` would not do: it is announced by a document event, and one that comes
    from another thread while Panel is holding events back can be lost.
    """

    def __init__(self, document: Document, loop: asyncio.AbstractEventLoop) -> None:
        self._context: Any = document.session_context
        self._loop = loop
        self._early: list[Action] = []
        self._drawn = self._closed = False
        document.on_event(DocumentReady, self._on_drawn)

    def deliver(self, action: Action) -> None:
        if not self._loop.is_closed():
            asyncio.run_coroutine_threadsafe(self._carry(action), self._loop)

    def close(self) -> None:
        self._closed = True
        self._early.clear()

    async def _carry(self, action: Action) -> None:
        async def run(document: Document) -> None:
            if self._context.session.connection_count and not self._drawn:
                # Panel 1.9 loses what changes between the browser's getting and drawing the page.
                self._early.append(action)
                return
            with set_curdoc(document), pn.io.hold(document):
                action()

        # The page may still be being built.
        while self._context.session is None and not self._closed:
            await asyncio.sleep(0.01)
        if not (self._closed or self._context.destroyed):
            await self._context.with_locked_document(run)

    def _on_drawn(self, event: object) -> None:
        self._drawn = True
        while self._early:
            self.deliver(self._early.pop(0))
