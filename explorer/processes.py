"""Runs the server in one process or several, until Ctrl-C or a request to terminate."""

import asyncio
import contextlib
import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Callable
from typing import Any

from explorer.hosting import Hosting


def run(
    listener: socket.socket, hosting: Hosting, start: Any, count: int, say: Callable[[str], None]
) -> None:
    """All `count` processes take visitors from the one socket."""
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    spawning = multiprocessing.get_context("spawn")
    others = [
        spawning.Process(target=_assist, args=(listener, hosting, start), daemon=True)
        for _ in range(count - 1)
    ]
    with contextlib.suppress(KeyboardInterrupt):
        for process in others:
            process.start()
        _serve(listener, hosting, start, say)
    for process in others:
        if process.is_alive():
            process.kill()
            process.join()


def _assist(listener: socket.socket, hosting: Hosting, start: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The first process ends the others.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _serve(listener, hosting, start, say=lambda text: None)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _serve(
    listener: socket.socket, hosting: Hosting, start: Any, say: Callable[[str], None]
) -> None:
    from explorer.server import serve

    asyncio.run(serve(listener, hosting, start, say))
