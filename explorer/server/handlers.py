"""What answers a browser: a page's HTML, its connection, and the health route."""

import logging
from typing import Any, Protocol

from bokeh.server.contexts import ApplicationContext
from bokeh.server.views.auth_request_handler import AuthRequestHandler
from bokeh.util.token import generate_jwt_token, generate_session_id
from tornado.ioloop import IOLoop
from tornado.web import HTTPError, RequestHandler

from explorer.server.cookies import SEAT
from explorer.server.hosting import Hosting
from explorer.server.internals import Socket
from explorer.server.login import send_to_login
from explorer.shell.frame import render
from explorer.shell.query import LONG_LINK_MARK, SHORT_LINK

_log = logging.getLogger(__name__)


class Site(Protocol):
    """What the handlers ask of the dashboard."""

    hosting: Hosting

    def health(self) -> dict[str, Any]: ...
    def refusal(self, *, returning: bool) -> str | None: ...
    def html(self, title: str, token: str) -> str: ...


class Health(RequestHandler):
    def initialize(self, site: Site) -> None:
        self._site = site

    def get(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.write(self._site.health())

    head = get


class Page(AuthRequestHandler):
    """Answers at once, so that the page is built while the browser loads its scripts."""

    def initialize(self, site: Site, title: str, context: ApplicationContext) -> None:
        self._site, self._title, self._context = site, title, context

    def get(self) -> None:
        self.set_header("Cache-Control", "no-store")
        if not self.current_user:
            send_to_login(self)
            return
        hosting, link = self._site.hosting, self.request.query
        if reason := self._site.refusal(returning=SEAT.read(self) is not None):
            self.set_status(503)
            self.set_header("Retry-After", 15)
            self.write(render("full.html", reason=reason))
            return
        SEAT.give(self)
        session_id = generate_session_id(hosting.secret.encode(), signed=True)
        # The token travels in one header. The connection's own address repeats the link anyway.
        is_whole = link != LONG_LINK_MARK
        is_short = is_whole and len(link) <= SHORT_LINK
        carried = {"arguments": self.request.arguments} if is_short else {}
        token = generate_jwt_token(session_id, hosting.secret.encode(), True, carried)
        # With several processes, the connection may well go to another.
        if is_whole and hosting.processes == 1:
            build = self._context.create_session_if_needed
            IOLoop.current().add_callback(build, session_id, self.request, token)
        self.write(self._site.html(self._title, token))


class Connection(Socket):
    application: Any

    async def prepare(self) -> None:
        # Here, since Tornado does not ask `check_origin` about a page that names its own host.
        origin = self.request.headers.get("Origin")
        if origin is not None and not self.check_origin(origin):
            _log.warning(
                "Refused a page from %r. If it is yours, name it with --allow-origin.", origin
            )
            raise HTTPError(403)
        await super().prepare()
        if not self.current_user:
            raise HTTPError(403)
        self.application.connections.add(self)

    def check_origin(self, origin: str) -> bool:
        return self.application.hosting.allows(origin, self.request.host)
