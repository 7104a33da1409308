"""Ties a visit to a Bokeh session: its query, its end, and the way back from its worker."""

import asyncio
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.events import DocumentReady
from panel.io.state import set_curdoc

from explorer.visit import Visit
from explorer.worker import Action


def open_visit(
    document: Document, loop: asyncio.AbstractEventLoop, upload_limit: int | None
) -> Visit:
    context: Any = document.session_context
    arguments = context.request.arguments.items()
    query = {key: values[-1].decode(errors="replace") for key, values in arguments}
    courier = _Courier(document, loop)
    visit = Visit(query, courier.deliver, served=True, upload_limit=upload_limit)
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

        # From Bokeh 3.10 on, the page may still be being built, on another thread.
        while self._context.session is None and not self._closed:
            await asyncio.sleep(0.005)
        if not (self._closed or self._context.destroyed):
            await self._context.with_locked_document(run)

    def _on_drawn(self, event: object) -> None:
        self._drawn = True
        while self._early:
            self.deliver(self._early.pop(0))
