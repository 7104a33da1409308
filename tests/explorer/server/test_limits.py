"""The limits on visitors, on memory and on wrong passwords, as a browser meets them."""

import urllib.request
from urllib.error import HTTPError
from urllib.parse import urlencode

import pytest

from explorer.server.hosting import Hosting
from explorer.server.limits import WrongPasswords, refusal
from tests.browser.serving import PATIENCE, Server, wait_for

CLASS_SIZE = 30
GB = 10**9


class Browser:
    """Keeps its cookies and follows redirects."""

    def __init__(self, server):
        self._url = server.url
        helpers = urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
        self._opener = urllib.request.build_opener(*helpers)

    def ask(self, path="", **form):
        try:
            answer = self._opener.open(self._url + path, urlencode(form).encode() or None, PATIENCE)
        except HTTPError as refused:
            answer = refused
        with answer:
            self.url, self.text = answer.url, answer.read().decode()
        return answer.status


@pytest.fixture(scope="module")
def server():
    with Server("--password", "remez", "--max-attempts", 3) as running:
        yield running
    assert "Traceback" not in running.output


def test_one_students_wrong_passwords_lock_out_nobody_else(server):
    careless, other = Browser(server), Browser(server)
    for each in (careless, other):
        each.ask()
    assert [careless.ask("login", password="no") for _ in range(200)] == [200] * 3 + [429] * 197
    assert careless.ask("login", password="remez") == 429
    assert "Wait a minute" in careless.text
    assert other.ask("login?next=/learn", password="remez") == 200
    assert other.url == f"{server.url}learn"


@pytest.mark.parametrize("link", ["//elsewhere.invalid/", "/health", "/?a=1%0d%0aX:1"])
def test_the_login_leads_only_to_a_page_of_the_server(server, link):
    browser = Browser(server)
    browser.ask()
    assert browser.ask(f"login?next={link}", password="remez") == 200
    assert browser.url == server.url


def test_past_the_memory_limit_a_newcomer_waits_and_a_visitor_goes_on():
    with Server("--max-memory", 1) as server:
        first, late = Browser(server), Browser(server)
        assert first.ask("learn") == 200
        wait_for(lambda: server.health()["visits"])
        assert late.ask("learn") == 503
        assert "all the memory" in late.text
        assert first.ask("learn") == 200


def test_wrong_passwords_count_for_a_minute():
    now = 0.0
    wrong = WrongPasswords(2, lambda: now)
    for now in (0.0, 30.0):  # noqa: B007
        assert wrong.allow("school", "ada")
        wrong.count("school", "ada")
    now = 59.0
    assert not wrong.allow("school", "ada")
    now = 60.0
    assert wrong.allow("school", "ada")


def test_a_whole_class_may_mistype_but_new_cookies_buy_no_endless_guesses():
    wrong = WrongPasswords(Hosting.attempt_limit, lambda: 0.0)
    guesses = 0
    while wrong.allow("school", str(guesses)) and guesses < 1000:
        wrong.count("school", str(guesses))
        guesses += 1
    assert guesses == CLASS_SIZE * 10
    assert wrong.allow("home", "ada")


@pytest.mark.parametrize(
    ("options", "pages", "memory", "for_newcomer", "for_visitor"),
    [
        ({}, 4 * CLASS_SIZE, GB, False, False),
        ({}, 200, GB, True, False),
        ({}, 400, GB, True, True),
        ({"processes": 4}, 49, GB, False, False),
        ({"processes": 4}, 50, GB, True, False),
        ({"memory_limit": 3 * GB}, 1, 2 * GB, False, False),
        ({"memory_limit": 3 * GB, "processes": 2}, 1, 2 * GB, True, False),
        ({"memory_limit": GB}, 0, 2 * GB, False, False),
    ],
)
def test_who_is_turned_away(options, pages, memory, for_newcomer, for_visitor):
    hosting = Hosting(**options)
    assert bool(refusal(hosting, pages, memory, returning=False)) == for_newcomer
    assert bool(refusal(hosting, pages, memory, returning=True)) == for_visitor
