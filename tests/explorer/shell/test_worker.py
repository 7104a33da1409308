import queue
import threading

import pytest

from explorer.shell import traffic, worker
from explorer.shell.worker import Worker

PATIENCE = 30


class Page:
    """Stands where the event loop would: results wait until `take` runs them."""

    def __init__(self):
        self.calls = queue.Queue()
        self.shown, self.errors = [], []
        self.worker = Worker(self.errors.append, self.calls.put)

    def submit(self, job, **options):
        self.worker.submit(job, self.shown.append, **options)

    def take(self, count=1):
        for _ in range(count):
            self.calls.get(timeout=PATIENCE)()

    def hold(self, result):
        """Start a job, which ends when the returned function is called."""
        started, released = threading.Event(), threading.Event()

        def job():
            self.thread = threading.current_thread()
            started.set()
            released.wait(PATIENCE)
            return result

        self.submit(job)
        assert started.wait(PATIENCE)
        return released.set

    def assert_thread_ends(self):
        self.thread.join(PATIENCE)
        assert not self.thread.is_alive()
        assert self.calls.empty()


@pytest.fixture
def page():
    page = Page()
    yield page
    page.worker.close()


def test_a_fast_drag_runs_only_its_first_and_last_value(page):
    release = page.hold(0)
    for value in range(1, 100):
        page.submit(lambda value=value: value)
    release()
    page.take(2)
    page.assert_thread_ends()
    assert page.shown == [0, 99]


def test_a_newer_request_stops_a_generator_at_its_next_value(page):
    page.submit(lambda: (f"old {index}" for index in range(1000)))
    report = page.calls.get(timeout=PATIENCE)
    page.submit(lambda: "new")
    page.submit(lambda: "other", key="other")
    report()
    page.take(2)
    assert page.shown == ["old 0", "new", "other"]


def test_a_long_job_takes_turns_with_other_keys(page):
    release = page.hold("first")
    page.submit(lambda: (value for value in "abc"), key="curve")
    page.submit(lambda: "zoom", key="view")
    release()
    page.take(5)
    page.assert_thread_ends()
    assert page.shown == ["first", "a", "zoom", "b", "c"]


def test_a_delayed_request_blocks_nothing_and_can_be_replaced(page):
    page.submit(lambda: "never", key="rest", delay=3600)
    page.submit(lambda: "draft")
    page.take()
    page.submit(lambda: "refined", key="rest", delay=0.01)
    page.take()
    assert page.shown == ["draft", "refined"]


@pytest.fixture
def busy_neighbour(monkeypatch):
    """Another visitor, whose job lasts until the returned function is called."""
    monkeypatch.setattr(worker, "_TRAFFIC", traffic.Traffic())
    monkeypatch.setattr(traffic, "QUICK_SECONDS", 3600)
    monkeypatch.setattr(worker, "MOST_SECONDS_TO_GIVE_WAY", 3600)
    neighbour = Page()
    release = neighbour.hold("picture")

    def finish():
        release()
        neighbour.take()

    yield finish
    release()
    neighbour.worker.close()


def test_a_job_gives_way_to_another_visitor_without_holding_up_its_own(page, busy_neighbour):
    page.submit(lambda: "refined", key="rest", gives_way=True)
    page.submit(lambda: "draft")
    page.take()
    assert page.shown == ["draft"]
    busy_neighbour()
    page.take()
    assert page.shown == ["draft", "refined"]


@pytest.mark.parametrize(
    ("module", "limit"), [(traffic, "QUICK_SECONDS"), (worker, "MOST_SECONDS_TO_GIVE_WAY")]
)
def test_giving_way_has_an_end(page, busy_neighbour, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 0.05)
    page.submit(lambda: "refined", gives_way=True)
    page.take()
    assert page.shown == ["refined"]


def test_a_cancelled_job_is_silent_even_once_it_has_started(page):
    release = page.hold("stale")
    page.worker.cancel()
    page.submit(lambda: "fresh")
    release()
    page.take(2)
    assert page.shown == ["fresh"]


def test_failures_are_reported_and_the_worker_goes_on(page):
    page.submit(lambda: 1 / 0)
    page.take()
    page.worker.submit(lambda: "text", int)
    page.take()
    page.submit(lambda: "fine")
    page.take()
    assert [type(error) for error in page.errors] == [ZeroDivisionError, ValueError]
    assert page.shown == ["fine"]


def test_closing_ends_the_thread_though_the_page_never_answers(page):
    page.hold("unseen")()
    report = page.calls.get(timeout=PATIENCE)
    page.worker.close()
    page.submit(lambda: "too late")
    page.assert_thread_ends()
    report()
    assert page.shown == []


def test_without_a_page_jobs_run_on_the_spot():
    shown, errors = [], []
    Worker(errors.append).submit(lambda: (1 / value for value in (1, 2, 0, 4)), shown.append)
    assert shown == [1, 0.5]
    assert [type(error) for error in errors] == [ZeroDivisionError]
