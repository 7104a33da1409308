"""One piece of work for each of many files, on all cores."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")


def on_all_cores(
    work: Callable[[Path], Result], paths: Sequence[Path]
) -> Generator[Result | str, None, None]:
    """Each file's result in turn, or a sentence on how its work failed.

    When a process dies, say for want of memory, the next file runs alone to see if it was why.
    """
    done, alone = 0, False
    # Spawned, as a fork would inherit the locks of the progress bar's thread.
    context = multiprocessing.get_context("spawn")
    while done < len(paths):
        batch = paths[done : done + 1] if alone else paths[done:]
        pool = ProcessPoolExecutor(min(len(batch), _cores()), context, _end_with_the_command)
        try:
            pending = deque(pool.submit(work, path) for path in batch[:1])
            with suppress(BrokenProcessPool):
                pending.extend(pool.submit(work, path) for path in batch[1:])
            while pending:
                error = (future := pending.popleft()).exception()
                if isinstance(error, BrokenProcessPool) and not alone:
                    break
                done += 1
                yield f"The work on it failed: {error!r}" if error else future.result()
        finally:
            pool.shutdown(cancel_futures=True)
        alone = not alone


def _end_with_the_command() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # with no traceback
    threading.Thread(target=watch, daemon=True).start()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
