"""The web server: two pages, a health route and, if there is a password, a login."""

import asyncio
import logging
import os
import re
import socket
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any
from weakref import WeakSet

import panel as pn
import psutil
from bokeh.core.validation import silence
from bokeh.core.validation.warnings import EMPTY_LAYOUT
from bokeh.document import Document
from bokeh.server.auth_provider import NullAuth
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from bokeh.settings import settings
from bokeh.util.warnings import BokehUserWarning
from panel.io.server import get_static_routes
from panel.viewable import Viewable
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.web import ErrorHandler, RedirectHandler
from tornado.websocket import WebSocketClosedError

from explorer.learn.page import learn_page
from explorer.server import internals, limits
from explorer.server.handlers import Connection, Health, Page
from explorer.server.hosting import Hosting
from explorer.server.login import Login, PasswordProvider
from explorer.server.memory import Tidier
from explorer.server.sessions import build_page, open_visit
from explorer.shell.frame import render
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.page import tune_page
from explorer.warmup import Warmup

_TITLES = {"/": "Tune", "/learn": "Learn"}


class Dashboard(BokehTornado):
    """The routes of one process."""

    def __init__(self, hosting: Hosting, start: Work | None, warmup: Warmup) -> None:
        self.hosting = hosting
        self.warmup = warmup
        self._tidier = Tidier(asyncio.get_running_loop())
        self.visits: set[Visit] = set()
        self.connections: WeakSet[Connection] = WeakSet()

        def tune(visit: Visit) -> Viewable:
            return tune_page(visit, start)

        def learn(visit: Visit) -> Viewable:
            return learn_page(visit, start.signal if start else None)

        super().__init__(
            {"/": self._page(tune), "/learn": self._page(learn)},
            prefix=hosting.prefix,
            extra_patterns=get_static_routes({}),
            secret_key=hosting.secret.encode(),
            sign_sessions=True,
            cookie_secret=hosting.secret,
            cookie_path=f"{hosting.prefix}/",
            check_unused_sessions_milliseconds=2000,
            auth_provider=PasswordProvider() if hosting.password else NullAuth(),
        )
        # These come before Bokeh's own routes.
        prefix = re.escape(hosting.prefix)
        self.add_handlers(".*", [(prefix + path, *rest) for path, *rest in self._routes()])

    def health(self) -> dict[str, Any]:
        state = {"ready": self.warmup.ready, "compiling": self.warmup.compiling}
        return {"status": "ok", **state, "visits": len(self.visits)}

    def refusal(self, *, returning: bool) -> str | None:
        memory = psutil.Process().memory_info().rss
        return limits.refusal(self.hosting, len(self.visits), memory, returning=returning)

    def html(self, title: str, token: str) -> str:
        warming_up = not self.warmup.ready
        return render("page.html", page=title, token=token, warming_up=warming_up, **self._scripts)

    @cached_property
    def _scripts(self) -> dict[str, str]:
        return internals.scripts(self)

    def _routes(self) -> Iterator[tuple[str, type, dict[str, Any]]]:
        hosting = self.hosting
        for path, title in _TITLES.items():
            context, socket_path = self.applications[path], f"{path.rstrip('/')}/ws"
            yield path, Page, {"site": self, "title": title, "context": context}
            options = {"application_context": context, "bokeh_websocket_path": socket_path}
            yield socket_path, Connection, options
        yield "/health", Health, {"site": self}
        if hosting.password:
            wrong = limits.WrongPasswords(hosting.attempt_limit)
            yield "/login", Login, {"hosting": hosting, "wrong": wrong}
        # Every link in a page is relative, so each page has exactly one path.
        for near_miss, path in {"": "/", "/learn/": "/learn"}.items():
            yield near_miss, RedirectHandler, {"url": hosting.prefix + path, "permanent": False}
        # Bokeh's way to embed a page in another would open visits past the limits.
        yield r"(?:/learn)?/autoload.js", ErrorHandler, {"status_code": 404}

    def _page(self, build: Callable[[Visit], Viewable]) -> internals.PageApplication:
        async def arrive(document: Document) -> None:
            visit = open_visit(document, self.hosting.upload_limit)
            self.visits.add(visit)
            visit.on_close(partial(self._forget, visit))
            await build_page(document, visit, build)

        return internals.PageApplication(arrive)

    def _forget(self, visit: Visit) -> None:
        self.visits.discard(visit)
        self._tidier.tidy_soon()


def _configure_panel() -> None:
    silence(EMPTY_LAYOUT, True)
    # The same page every time: the tests check it, with BOKEH_VALIDATE_DOC.
    settings.perform_document_validation.set_value("BOKEH_VALIDATE_DOC" in os.environ)
    pn.config.browser_info = False
    internals.report_changes_at_once()
    internals.remember_defaults()
    # The browser sends a dialog's part back whole with its first event, and Bokeh keeps its own.
    warnings.filterwarnings("ignore", "reference already known", BokehUserWarning)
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
