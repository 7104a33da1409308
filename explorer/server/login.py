"""One shared password, through Panel's own authentication."""

import hmac

import panel as pn
from panel.auth import BasicAuthProvider, BasicLoginHandler
from panel.util import edit_readonly

from explorer.server.hosting import Hosting
from explorer.shell.frame import TEMPLATES


class PasswordProvider(BasicAuthProvider):
    """Panel's login, with a page that asks nothing of the network and no user names."""

    def __init__(self, hosting: Hosting) -> None:
        super().__init__()
        self.password = hosting.password
        pn.config.cookie_secret = hosting.secret  # type: ignore[misc]
        pn.config.cookie_path = f"{hosting.prefix}/"  # type: ignore[misc]
        with edit_readonly(pn.state):
            pn.state.base_url = f"{hosting.prefix}/"

    @property
    def login_handler(self) -> type[BasicLoginHandler]:
        return _LoginHandler

    @property
    def logout_url(self) -> None:
        return None

    @property
    def logout_handler(self) -> None:
        return None


class _LoginHandler(BasicLoginHandler):
    _login_template = TEMPLATES.get_template("login.html")

    def post(self) -> None:
        if self._validate("", self.get_argument("password", "")):
            super().post()
        else:
            # Panel would redirect, and forget the link that the visitor came by.
            self.write(self._login_template.render(errormessage=True))

    def _validate(self, username: str, password: str) -> bool:
        # Panel's own check would read a password that happens to be a file's name as that file.
        expected = self.application.auth_provider.password  # type: ignore[attr-defined]
        return hmac.compare_digest(password.encode(), expected.strip().encode())
