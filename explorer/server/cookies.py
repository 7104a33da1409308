"""The signed cookies by which any process of the server knows a browser again."""

from dataclasses import dataclass

from tornado.web import RequestHandler


@dataclass(frozen=True)
class Cookie:
    name: str
    days: float

    def read(self, handler: RequestHandler) -> str | None:
        value = handler.get_signed_cookie(self.name, max_age_days=self.days)
        return None if value is None else value.decode()

    def give(self, handler: RequestHandler, value: str = "visitor") -> None:
        handler.set_signed_cookie(
            self.name,
            value,
            expires_days=self.days,
            path=handler.settings["cookie_path"],
            httponly=True,
            samesite="Lax",
            secure=handler.request.protocol == "https",
        )


SIGNED_IN = Cookie("user", days=1)
BROWSER = Cookie("minimax-browser", days=1)
"""Tells apart those who try passwords from one address."""
SEAT = Cookie("minimax-seat", days=0.25)
"""Has been let in, and so is no newcomer."""
