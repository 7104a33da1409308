"""Runs the server in one process or several, until Ctrl-C or a request to terminate."""

import asyncio
import multiprocessing
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from explorer.server import memory
from explorer.server.hosting import Hosting

if TYPE_CHECKING:
    from explorer.shell.saved_work import Work

Say = Callable[[str], None]


def run(
    listener: socket.socket,
    hosting: Hosting,
    start: "Work | None",
    announce: Callable[[], None],
    say: Say,
) -> None:
    """All the processes take visitors from the one socket. Ends the program when told to."""
    ending = ExitStack()
    ending.callback(say, "Stopped.")
    # Ctrl-C reaches every process. The others inherit this deafness, and are ended from here.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for _ in range(hosting.processes - 1):
        other = multiprocessing.get_context("spawn").Process(
            target=_assist, args=(listener, hosting, start), daemon=True
        )
        other.start()
        ending.callback(other.join, 10)
        ending.callback(other.terminate)
    _end_on(signal.SIGINT, ending)
    _end_on(signal.SIGTERM, ending)
    announce()
    _serve(listener, hosting, start, say, ending)


def _assist(listener: socket.socket, hosting: Hosting, start: "Work | None") -> None:
    ending = ExitStack()
    _end_on(signal.SIGTERM, ending)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            _end(ending)

    threading.Thread(target=follow_parent, daemon=True).start()
    _serve(listener, hosting, start, lambda text: None, ending)


def _serve(
    listener: socket.socket, hosting: Hosting, start: "Work | None", say: Say, ending: ExitStack
) -> None:
    with memory.kept_for_ever():
        from explorer.server.dashboard import serve
        from explorer.server.sessions import wait_for_first_page
        from explorer.warmup import Warmup

    memory.collect_rarely()
    # The event loop gives up the GIL at every write, and waits this long to get it back.
    sys.setswitchinterval(0.0005)
    warmup = Warmup(say)
    ending.callback(warmup.stop)
    # The solvers then load while the browser reads its scripts, instead of delaying the page.
    warmup.start(wait_for_first_page)
    asyncio.run(serve(listener, hosting, start, warmup))


def _end_on(number: signal.Signals, ending: ExitStack) -> None:
    signal.signal(number, lambda *_: _end(ending))


def _end(ending: ExitStack) -> None:
    """At once: there is nothing to save, and a solver that is running cannot be interrupted."""
    try:
        ending.close()
    finally:
        os._exit(0)
