"""Slow work for one visitor, off the event loop. The newest request wins; none is queued."""

import threading
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import partial
from typing import Any

from explorer.shell.traffic import Traffic

Action = Callable[[], None]

MOST_SECONDS_TO_GIVE_WAY = 2.0

_LOOK_AGAIN_SECONDS = 0.01
_FINISHED = object()
_TRAFFIC = Traffic()


@dataclass(eq=False)
class _Request:
    key: str
    job: Callable[[], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None]
    due: float
    gives_way: bool
    results: Generator[Any, None, None] | None = None
    cancelled: bool = False

    def may_start(self, now: float) -> bool:
        if self.gives_way and not _TRAFFIC.is_quiet:
            return self.due + MOST_SECONDS_TO_GIVE_WAY <= now
        return self.due <= now

    def advance(self) -> Action | None:
        """Work up to the next result, and return the call that hands it over."""
        try:
            if self.results is None:
                result = self.job()
                if not isinstance(result, Generator):
                    return partial(self.done, result)
                self.results = result
            result = next(self.results, _FINISHED)
        except Exception as error:
            self.results = None
            return partial(self.failed, error)
        if result is _FINISHED:
            self.results = None
            return None
        return partial(self.done, result)


class Worker:
    """Runs one job at a time on a thread of its own, which ends when there is nothing to do.

    `deliver` takes a call to the thread that owns the page. Without it, jobs run on the spot.
    """

    def __init__(
        self,
        failed: Callable[[Exception], None],
        deliver: Callable[[Action], object] | None = None,
    ) -> None:
        self._failed = failed
        self._deliver = deliver
        self._changed = threading.Condition()
        self._waiting: dict[str, _Request] = {}
        self._running: _Request | None = None
        self._delivering = self._has_thread = self._closed = False

    def submit(
        self,
        job: Callable[[], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None] | None = None,
        *,
        key: str = "",
        delay: float = 0.0,
        gives_way: bool = False,
    ) -> None:
        """Call `done(job())`, unless a newer request with this `key` comes before `job` starts.

        A job that has started still reports, so that the picture follows a drag. If it is a
        generator, `done` gets each value, and a newer request stops it at the next one. One that
        `gives_way` waits a little for a moment when no other visitor has a job under way.
        """
        due = time.monotonic() + delay
        request = _Request(key, job, done, failed or self._failed, due, gives_way)
        if self._deliver is None:
            while report := request.advance():
                report()
                if request.results is None:
                    break
            return
        with self._changed:
            if self._closed:
                return
            self._waiting[key] = request
            self._changed.notify()
            if not self._has_thread:
                self._has_thread = True
                # A daemon, so that Ctrl-C never waits for a long fit.
                threading.Thread(target=self._work, name="visitor", daemon=True).start()

    def cancel(self, key: str = "") -> None:
        """Nothing that was submitted with this `key` reports any more."""
        with self._changed:
            self._waiting.pop(key, None)
            if self._running is not None and self._running.key == key:
                self._running.cancelled = True
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._waiting.clear()
            self._changed.notify()

    def _work(self) -> None:
        while request := self._take():
            with _TRAFFIC.job():
                if report := request.advance():
                    self._hand_over(request, report)
            with self._changed:
                self._running = None
                if request.results is not None and not (request.cancelled or self._closed):
                    # To the back of the line, so that a long job takes turns with the others.
                    self._waiting.setdefault(request.key, request)

    def _take(self) -> _Request | None:
        with self._changed:
            while self._waiting:
                now = time.monotonic()
                for key, request in self._waiting.items():
                    if request.may_start(now):
                        self._running = self._waiting.pop(key)
                        return request
                soonest = min(request.due for request in self._waiting.values())
                self._changed.wait(max(soonest - now, _LOOK_AGAIN_SECONDS))
            self._has_thread = False
            return None

    def _hand_over(self, request: _Request, report: Action) -> None:
        """Wait until the page has taken the result, so that results cannot pile up either."""

        def on_page() -> None:
            try:
                if not (request.cancelled or self._closed):
                    report()
            except Exception as error:
                self._failed(error)
            finally:
                with self._changed:
                    self._delivering = False
                    self._changed.notify()

        with self._changed:
            if self._closed or self._deliver is None:
                return
            self._delivering = True
            self._deliver(on_page)
            self._changed.wait_for(lambda: self._closed or not self._delivering)
