"""All that a page needs from its surroundings, be they a server or a test."""

import itertools
import logging
from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal
from urllib.parse import parse_qsl

import param

from explorer.shell.query import Query, encode
from explorer.shell.worker import Action, Worker

Level = Literal["info", "warning", "error"]

# Each bad value in a link has a warning, and none of those may push another out.
_MOST_NOTICES = {"info": 6, "warning": 60, "error": 6}
_log = logging.getLogger(__name__)


class Visit(param.Parameterized):
    """One open page. `Visit()` alone suits a test: its worker runs each job on the spot."""

    address = param.String(doc="The query string that reopens the page as it is now.")
    notices = param.List(doc="The latest notices, each with an id, a text and a level.")
    destination = param.Dict(doc="The link that the page last asked to follow.")
    history_key = param.String(doc="A change of this key of the address is a step for Back.")

    def __init__(
        self,
        query: Mapping[str, str] | None = None,
        deliver: Callable[[Action], object] | None = None,
        *,
        upload_limit: int | None = None,
    ) -> None:
        super().__init__()
        self.upload_limit = upload_limit
        self._deliver = deliver or (lambda action: action())
        self.query = Query(query or {}, self._warn_from_any_thread)
        self.worker = Worker(self.report, deliver)
        self._ids = itertools.count()
        self._on_close: list[Action] = []
        self._on_return: Callable[[Query], object] = lambda query: None

    def notify(self, text: str, level: Level = "info", *, key: str | None = None) -> None:
        """Show plain text. It replaces an earlier notice with the same `key` or the same text."""
        notice = {"id": next(self._ids), "key": key or text, "text": text, "level": level}
        notices = [*self._notices_but(key or text), notice]
        oldest = [each for each in notices if each["level"] == level][: -_MOST_NOTICES[level]]
        self.notices = [each for each in notices if each not in oldest]

    def withdraw(self, key: str) -> None:
        if len(others := self._notices_but(key)) < len(self.notices):
            self.notices = others

    def report(self, error: Exception) -> None:
        """Bad input speaks for itself. Anything else is a fault, and goes to the log."""
        if isinstance(error, ValueError):
            self.notify(str(error), "error")
        else:
            _log.error("A request failed", exc_info=error)
            self.notify(f"Something went wrong ({type(error).__name__}). See the log.", "error")

    def remember(self, values: Mapping[str, object]) -> None:
        """Put the page's whole state in the address bar, without adding to the history."""
        self.address = encode(values)

    def keep_history(self, key: str, on_return: Callable[[Query], object]) -> None:
        """Each change of `key` adds to the history. Back and Forward then call `on_return`."""
        self.history_key, self._on_return = key, on_return

    def return_to(self, address: str) -> None:
        self.address = address
        values = dict(parse_qsl(address, keep_blank_values=True))
        self._on_return(Query(values, self._warn_from_any_thread))

    def open(self, page: Literal["tune", "learn"], values: Mapping[str, object]) -> None:
        """Open a page in a new tab, so that this one keeps its signal."""
        path = "./" if page == "tune" else "./learn"
        self.destination = {"id": next(self._ids), "url": f"{path}?{encode(values)}"}

    def on_close(self, release: Action) -> None:
        self._on_close.append(release)

    def close(self) -> None:
        self.worker.close()
        while self._on_close:
            self._on_close.pop()()

    def _warn_from_any_thread(self, text: str) -> None:
        """A link is read in the worker, maybe while the page is still being built."""
        self._deliver(partial(self.notify, text, "warning"))

    def _notices_but(self, key: str) -> list[dict[str, object]]:
        return [notice for notice in self.notices if notice["key"] != key]
