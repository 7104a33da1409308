"""Keeps the garbage collector out of the way, and hands back what visitors leave behind."""

import asyncio
import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

TIDY_AFTER_SECONDS = 5.0

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def installed() -> int:
    """The bytes of memory that the machine has, or the container if that has fewer."""
    sizes = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_bytes()))
    return min(sizes)


@contextmanager
def kept_for_ever() -> Iterator[None]:
    """For imports: no collection need ever look at the objects that they make."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def collect_rarely() -> None:
    """A full collection halts every visitor, and finds next to nothing until a visit has ended."""
    young, middle, _ = gc.get_threshold()
    gc.set_threshold(young, middle, 200)


class Tidier:
    """One collection serves all the visits that ended shortly before it."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._planned = False

    def tidy_soon(self) -> None:
        if not self._planned:
            self._planned = True
            self._loop.call_soon_threadsafe(self._loop.call_later, TIDY_AFTER_SECONDS, self._tidy)

    def _tidy(self) -> None:
        self._planned = False
        gc.collect()
        # Both allocators keep freed pages for later, and do not give them back unasked.
        if arrow := sys.modules.get("pyarrow"):
            arrow.default_memory_pool().release_unused()
        if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
            trim(0)
