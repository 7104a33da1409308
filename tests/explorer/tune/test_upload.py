import threading
from concurrent.futures import CancelledError

import pytest

from explorer.readers import MAX_BYTES
from explorer.widgets.components import Upload
from explorer.widgets.file_dialog import naming_controls, with_progress


def received(*messages, limit=None):
    """What the server makes of these messages from the browser."""
    upload, results = Upload(), []
    upload.limit = limit
    upload.on_file = lambda name, content: results.append((name, content))
    upload.on_refusal = lambda refusal: results.append(str(refusal))
    for message in messages:
        upload._handle_msg(message)
    return results


def start(serial, size):
    return {"serial": serial, "name": "log.csv", "size": size}


def piece(serial, content):
    return {"serial": serial, "piece": content}


def test_pieces_are_joined_and_a_newer_file_replaces_an_unfinished_one():
    older = start(1, 4), piece(1, b"ab")
    newer = start(2, 3), piece(1, b"cd"), piece(2, b"xy"), piece(2, b"z")
    assert received(*older, *newer) == [("log.csv", b"xyz")]


@pytest.mark.parametrize(("size", "limit"), [(MAX_BYTES + 1, None), (2_000_001, 2_000_000)])
def test_a_file_past_the_limit_is_refused_before_it_is_sent(size, limit):
    [refusal] = received(start(1, size), piece(1, b"ab"), limit=limit)
    assert "MB" in refusal


@pytest.mark.parametrize("content", [b"", b"abcde"])
def test_a_file_that_is_not_of_its_announced_size_is_refused(content):
    [refusal] = received(start(1, 4), piece(1, content))
    assert "changed" in refusal


def test_reading_reports_its_progress_and_stops_when_abandoned():
    stopped = threading.Event()

    def endless(progress):
        try:
            while not stopped.wait(0.01):
                progress(0.25)
        except CancelledError:
            stopped.set()

    reading = with_progress(endless)
    assert 0.25 in reading
    reading.close()
    assert stopped.wait(60)


def test_advice_names_the_control_and_not_the_flag():
    assert naming_controls("Try --rows 2:9 on a--x.") == "Try “Rows” 2:9 on a--x."
