"""The web server: two pages, a health route and, if there is a password, a login."""

import asyncio
import logging
import os
import re
import socket
from collections.abc import Callable
from functools import partial
from typing import Any
from weakref import WeakSet

import panel as pn
from bokeh.core.validation import silence
from bokeh.core.validation.warnings import EMPTY_LAYOUT
from bokeh.document import Document
from bokeh.resources import Resources
from bokeh.server.auth_provider import NullAuth
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from bokeh.settings import settings
from panel.io.application import Application
from panel.io.server import WSHandler, get_static_routes
from panel.io.state import set_curdoc
from panel.reactive import Syncable
from panel.viewable import Viewable
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.web import HTTPError, RedirectHandler, RequestHandler
from tornado.websocket import WebSocketClosedError

from explorer.learn.page import learn_page
from explorer.server.hosting import Hosting
from explorer.server.login import PasswordProvider
from explorer.server.memory import Tidier
from explorer.server.sessions import PageApplication, open_visit
from explorer.shell.frame import show_page
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.page import tune_page
from explorer.warmup import Warmup


class _Health(RequestHandler):
    def initialize(self, dashboard: "Dashboard") -> None:
        self.dashboard = dashboard

    def get(self) -> None:
        warmup = self.dashboard.warmup
        self.set_header("Cache-Control", "no-store")
        self.write(
            {
                "status": "ok",
                "ready": warmup.ready,
                "compiling": warmup.compiling,
                "visits": len(self.dashboard.visits),
            }
        )

    head = get


class _Connection(WSHandler):
    application: "Dashboard"

    async def prepare(self) -> None:
        # Here, since Tornado does not ask `check_origin` about a page that names its own host.
        origin = self.request.headers.get("Origin")
        if origin is not None and not self.application.hosting.allows(origin, self.request.host):
            logging.getLogger(__name__).warning(
                "Refused a page from %r. If it is yours, name it with --allow-origin.", origin
            )
            raise HTTPError(403)
        self.application.connections.add(self)
        await super().prepare()

    def check_origin(self, origin: str) -> bool:
        return self.application.hosting.allows(origin, self.request.host)

    def open(self, *args: Any, **kwargs: Any) -> Any:
        # A message is several small frames, and Nagle's algorithm would hold each one for 40 ms.
        self.set_nodelay(True)
        return super().open(*args, **kwargs)

    def on_close(self) -> None:
        # A page never reconnects (it reloads from its address), so nothing need linger.
        if self.connection is not None:
            self.connection.session.request_expiration()
        super().on_close()


class Dashboard(BokehTornado):
    """The routes of one process."""

    def __init__(self, hosting: Hosting, start: Work | None, warmup: Warmup) -> None:
        self.hosting = hosting
        self.warmup = warmup
        self._event_loop = asyncio.get_running_loop()
        self._tidier = Tidier(self._event_loop)
        self.visits: set[Visit] = set()
        self.connections: WeakSet[_Connection] = WeakSet()

        def tune(visit: Visit) -> Viewable:
            return tune_page(visit, start)

        def learn(visit: Visit) -> Viewable:
            return learn_page(visit, start.signal if start else None)

        super().__init__(
            {"/": self._page("Tune", tune), "/learn": self._page("Learn", learn)},
            prefix=hosting.prefix,
            extra_patterns=[("/health", _Health, {"dashboard": self}), *get_static_routes({})],
            secret_key=hosting.secret.encode(),
            sign_sessions=True,
            cookie_secret=hosting.secret,
            check_unused_sessions_milliseconds=2000,
            auth_provider=PasswordProvider(hosting) if hosting.password else NullAuth(),
        )
        # Every link in a page is relative, so each page has exactly one path.
        prefix = hosting.prefix
        near_misses = {prefix: f"{prefix}/", f"{prefix}/learn/": f"{prefix}/learn"}
        redirects = [
            (re.escape(path), RedirectHandler, {"url": url, "permanent": False})
            for path, url in near_misses.items()
        ]
        self.add_handlers(".*", list(redirects))

    def get_handler_delegate(self, request: Any, target_class: Any, *args: Any, **kw: Any) -> Any:
        handler = _Connection if issubclass(target_class, WSHandler) else target_class
        return super().get_handler_delegate(request, handler, *args, **kw)

    def resources(self, *args: Any, **kwargs: Any) -> Resources:
        """Without Bokeh's WebGL, which no page uses. Panel's own script needs the rest."""
        needed = ["bokeh", "bokeh-widgets", "bokeh-tables"]
        return super().resources(*args, **kwargs).clone(components=needed)

    def _page(self, title: str, build: Callable[[Visit], Viewable]) -> Application:
        def fill(document: Document) -> None:
            visit = open_visit(document, self._event_loop, self.hosting.upload_limit)
            self.visits.add(visit)
            visit.on_close(partial(self._forget, visit))
            try:
                with set_curdoc(document):
                    show_page(document, title, build(visit), visit)
            except Exception:
                visit.close()
                raise
            document.template_variables["warming_up"] = not self.warmup.ready

        return PageApplication(fill)

    def _forget(self, visit: Visit) -> None:
        self.visits.discard(visit)
        self._tidier.tidy_soon()


def _configure_panel() -> None:
    silence(EMPTY_LAYOUT, True)
    # The same page every time: the tests check it, with BOKEH_VALIDATE_DOC.
    settings.perform_document_validation.set_value("BOKEH_VALIDATE_DOC" in os.environ)
    pn.config.browser_info = False
    # Panel sits on every change of a widget for 50 ms, to thin out a drag. The workers do that.
    Syncable._debounce = 0
    # Closing a tab in the middle of an update is no cause for a warning.
    logging.getLogger("panel.io.document").setLevel(logging.ERROR)
    logging.getLogger("bokeh.server.views.ws").setLevel(logging.ERROR)


def _report_unless_closed(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """Panel leaves some of its writes unawaited, and they fail when a tab closes."""
    if not isinstance(context.get("exception"), WebSocketClosedError):
        loop.default_exception_handler(context)


async def serve(
    listener: socket.socket, hosting: Hosting, start: Work | None, warmup: Warmup
) -> None:
    """Answer on `listener` until cancelled. `start` is what Tune opens on, if not the ECG."""
    _configure_panel()
    asyncio.get_running_loop().set_exception_handler(_report_unless_closed)
    dashboard = Dashboard(hosting, start, warmup)
    http = HTTPServer(dashboard, xheaders=bool(hosting.origins))
    listener.setblocking(False)
    http.add_socket(listener)
    server = BaseServer(IOLoop.current(), dashboard, http)
    server.start()
    try:
        await asyncio.Future()
    finally:
        server.stop(wait=False)
        for connection in list(dashboard.connections):
            connection.close()
        for visit in list(dashboard.visits):
            visit.close()
