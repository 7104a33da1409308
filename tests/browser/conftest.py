"""One server and one Chromium for all the tests; a fresh browser profile for each."""

import re

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import App
from tests.browser.serving import Server, launch_chromium

expect.set_options(timeout=40_000)


@pytest.fixture(scope="session")
def server():
    with Server(env={"BOKEH_VALIDATE_DOC": "yes"}) as running:
        yield running


# Playwright keeps an event loop running, which tests in other folders must not meet.
@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def new_app(browser):
    """`new_app(url, **context_options)` is another visitor, who must meet no problem."""
    apps = []

    def make(url, **options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        apps.append(App(context.new_page(), url))
        return apps[-1]

    yield make
    problems = [problem for app in apps for problem in app.problems]
    for app in apps:
        app.page.context.close()
    assert not problems


@pytest.fixture
def app(new_app, server):
    seen = len(server.output)
    yield new_app(server.url)
    assert not re.search("Traceback|ERROR", server.output[seen:]), server.output[seen:]
