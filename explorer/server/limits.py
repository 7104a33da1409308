"""Who is let in: the limits on visitors, on memory and on wrong passwords, for one process."""

import math
import time
from collections import deque
from collections.abc import Callable

from explorer.server.hosting import Hosting

BROWSERS_AT_AN_ADDRESS = 30
"""An address may get as many passwords wrong as this many browsers."""

_MINUTE = 60.0


def refusal(hosting: Hosting, pages: int, memory: int, *, returning: bool) -> str | None:
    """Why no further page may open, with `pages` open and `memory` bytes in use.

    A visitor who reloads, reconnects or goes from Tune to Learn is `returning`, and has room kept.
    """
    most = math.ceil(hosting.visitor_limit / hosting.processes)
    if pages >= (2 * most if returning else most):
        return "It has as many visitors as it is set to take."
    if pages and not returning and memory > (hosting.memory_limit or math.inf) / hosting.processes:
        return "Its visitors use all the memory that it is set to take."
    return None


class WrongPasswords:
    """Those of the last minute, counted by browser, so that one student locks out nobody else."""

    def __init__(self, limit: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._limit, self._clock = limit, clock
        self._recent: deque[tuple[float, str, str]] = deque()

    def allow(self, address: str, browser: str) -> bool:
        while self._recent and self._recent[0][0] <= self._clock() - _MINUTE:
            self._recent.popleft()
        browsers = [who for _, where, who in self._recent if where == address]
        # The second, since a script can pose as a new browser every time.
        return (
            browsers.count(browser) < self._limit
            and len(browsers) < self._limit * BROWSERS_AT_AN_ADDRESS
        )

    def count(self, address: str, browser: str) -> None:
        self._recent.append((self._clock(), address, browser))
