"""What the workers of one process are busy with, so that work that can wait does."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

# A job that has run for longer is a heavy one: a pause beside it would gain nobody anything.
QUICK_SECONDS = 0.25


class Traffic:
    def __init__(self) -> None:
        self._began: dict[object, float] = {}

    @contextmanager
    def job(self) -> Iterator[None]:
        ticket = object()
        self._began[ticket] = time.monotonic()
        try:
            yield
        finally:
            del self._began[ticket]

    @property
    def is_quiet(self) -> bool:
        recently = time.monotonic() - QUICK_SECONDS
        return all(began < recently for began in self._began.copy().values())
