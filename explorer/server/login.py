"""One shared password. The link that a visitor came by waits in the login page's address."""

import hmac
import re
import secrets
from collections.abc import Callable
from urllib.parse import quote

from bokeh.server.auth_provider import AuthProvider
from tornado.web import RequestHandler

from explorer.server.cookies import BROWSER, SIGNED_IN
from explorer.server.hosting import Hosting
from explorer.server.limits import WrongPasswords
from explorer.shell.frame import render
from explorer.shell.query import SHORT_LINK


class PasswordProvider(AuthProvider):
    login_url = "/login"

    @property
    def get_user(self) -> Callable[[RequestHandler], str | None]:
        return SIGNED_IN.read


def send_to_login(handler: RequestHandler) -> None:
    link = quote(handler.request.uri or "", safe="/")
    if len(link) <= SHORT_LINK:
        handler.redirect(f"./login?next={link}")
    else:
        # A redirect's headers must fit nginx's 4 kB. The browser carries a fragment by itself.
        handler.write(render("shorten.html"))


class Login(RequestHandler):
    def initialize(self, hosting: Hosting, wrong: WrongPasswords) -> None:
        self._hosting, self._wrong = hosting, wrong

    def get(self) -> None:
        self._ask()

    def post(self) -> None:
        # All that come from one address without the cookie count as one browser.
        source = self.request.remote_ip or "", BROWSER.read(self) or ""
        given, expected = self.get_argument("password", ""), (self._hosting.password or "").strip()
        if not self._wrong.allow(*source):
            self.set_status(429)
            self.set_header("Retry-After", 60)
            self._ask("Too many wrong passwords. Wait a minute, then try again.")
        elif hmac.compare_digest(given.encode(), expected.encode()):
            SIGNED_IN.give(self)
            self.redirect(self._destination())
        else:
            self._wrong.count(*source)
            self._ask("That is not the password.")

    def _ask(self, complaint: str = "") -> None:
        if BROWSER.read(self) is None:
            BROWSER.give(self, secrets.token_urlsafe(12))
        self.set_header("Cache-Control", "no-store")
        self.write(render("login.html", complaint=complaint))

    def _destination(self) -> str:
        """Only ever one of this server's pages."""
        link, home = self.get_query_argument("next", ""), f"{self._hosting.prefix}/"
        return link if re.fullmatch(rf"{re.escape(home)}(learn)?(\?[!-~]*)?", link) else home
