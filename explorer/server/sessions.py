"""Ties a visit to a Bokeh session: its building, its end, and the way back from its worker."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from bokeh.document import Document
from bokeh.events import DocumentReady
from panel.viewable import Viewable

from explorer.server import internals
from explorer.shell.frame import framed
from explorer.shell.visit import Visit
from explorer.shell.worker import Action

# One at a time: they share the GIL anyway, and the first to come is the first to see a page.
_BUILDER = ThreadPoolExecutor(1, "pages")
_TIME_TO_ANSWER = 0.2


async def build_page(document: Document, visit: Visit, build: Callable[[Visit], Viewable]) -> None:
    """Off the event loop, so that an arrival does not stall the others."""

    def fill() -> None:
        try:
            internals.show(document, lambda: framed(visit, build(visit)))
        except Exception as error:
            # Bokeh would only log it, and leave the visitor with a blank page.
            visit.report(error)
            internals.show(document, lambda: framed(visit))

    document.config.update(
        reconnect_session=False, notify_connection_status=False, notifications=None
    )
    await asyncio.get_running_loop().run_in_executor(_BUILDER, fill)


def wait_for_first_page() -> None:
    """For work that can wait: on a start, a browser is usually at the door already."""
    time.sleep(_TIME_TO_ANSWER)
    _BUILDER.submit(lambda: None).result()


def open_visit(document: Document, upload_limit: int | None) -> Visit:
    context: Any = document.session_context
    arguments = context.request.arguments.items()
    query = {key: values[-1].decode(errors="replace") for key, values in arguments}
    courier = _Courier(document)
    visit = Visit(query, courier.deliver, upload_limit=upload_limit)
    visit.on_close(courier.close)
    document.on_session_destroyed(lambda context: visit.close())
    return visit


class _Courier:
    """Takes a worker's reports to the page."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._loop = asyncio.get_running_loop()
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
        def run(is_connected: bool) -> None:
            if is_connected and not self._drawn:
                # Panel loses what changes between the browser's getting and drawing the page.
                self._early.append(action)
            else:
                action()

        while not self._closed and internals.is_being_built(self._document):
            await asyncio.sleep(0.01)
        if not self._closed:
            await internals.change(self._document, run)

    def _on_drawn(self, event: object) -> None:
        self._drawn = True
        while self._early:
            self.deliver(self._early.pop(0))
