"""The visitor's files, which the browser keeps: what is there, and which settings each gets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

import param

from explorer.shell.saved_work import Origin, Work, open_work
from explorer.tune.settings import links
from explorer.tune.settings.keys import KEYS
from explorer.tune.state.tuner import Tuner


@dataclass(frozen=True)
class Kept:
    name: str
    link: links.Link
    """The page's address when it last showed this file."""


class Keeping(param.Parameterized):
    files = param.Dict({}, doc="`Kept`s by fingerprint, the latest first.")
    refused = param.List(doc="Fingerprints of the files that the browser could not keep.")
    forgotten = param.List(doc="And of those that the visitor does not want kept.")
    wanted = param.String(doc="The file that the browser is to send.")

    def __init__(self, tuner: Tuner) -> None:
        super().__init__()
        self._tuner, self._has_listed = tuner, False

    def open_link(self) -> None:
        """A link that names a file waits until the browser has said whether it has it."""
        if "file" not in (self._tuner.awaited or {}):
            self._tuner.open_link()

    def take_list(self, listed: list[Mapping[str, Any]], refused: list[str]) -> None:
        files = {
            str(each["fingerprint"]): Kept(str(each["name"]), dict(parse_qsl(str(each["link"]))))
            for each in listed
        }
        self.param.update(files=files, refused=refused)
        awaited = (self._tuner.awaited or {}).get("file")
        if awaited is not None and not self._has_listed:
            if awaited in files:
                self.wanted = awaited
            else:
                self._tuner.open_link()
        self._has_listed = True

    def note_link(self) -> None:
        origin = self._tuner.state.work.origin
        if origin is not None and origin.fingerprint in self.files:
            self.files[origin.fingerprint] = Kept(origin.name, self._tuner.link)

    def restore(self, name: str, content: bytes) -> None:
        """Open the file that was `wanted`."""
        self.wanted, origin = "", Origin.of(name, content)
        link = self._link_for(origin)
        options, limit = links.options_in(link), self._tuner.visit.upload_limit

        def make() -> Work:
            work = open_work(
                content, origin.read_with(options), name=name, max_bytes=limit, **options
            )
            return _with_settings(work, link)

        self._tuner.open(make, failed=self.give_up)

    def give_up(self, error: Exception) -> None:
        self.wanted = ""
        self._tuner.visit.report(error)
        if self._tuner.state.work is None:
            self._tuner.open_link()

    def recall(self, origin: Origin) -> dict[str, Any]:
        """How this file was last read."""
        link = self._link_for(origin)
        return links.options_in(link) if link.get("file") == origin.fingerprint else {}

    def open(self, make: Callable[[], Work], *callbacks: Any) -> None:
        """As `Tuner.open`, for a file that the visitor has chosen: it gets its settings back."""
        self.forgotten = []
        self._tuner.open(partial(self._settled, make), *callbacks)

    def _settled(self, make: Callable[[], Work]) -> Work:
        work = make()
        if work.origin is None or (self._tuner.awaited is None and work.reading is None):
            return work  # Saved work that is opened on purpose has settings of its own.
        link = self._link_for(work.origin)
        then, now = links.options_in(link), links.read_options(work)
        # Settings are for one pair of columns. A link that names none takes any.
        is_same = all(then.get(axis, now.get(axis)) == now.get(axis) for axis in "xy")
        return _with_settings(work, link) if is_same else work

    def _link_for(self, origin: Origin) -> links.Link:
        awaited, kept = self._tuner.awaited, self.files.get(origin.fingerprint)
        if awaited and (kept is None or awaited.get("file") in (None, origin.fingerprint)):
            return awaited
        return kept.link if kept else {}


def _with_settings(work: Work, link: links.Link) -> Work:
    settings = {key: text for key, text in link.items() if key in KEYS}
    return replace(work, settings=settings) if settings else work
