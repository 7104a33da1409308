"""What both pages share: navigation, theme, notices, the address bar and a lost connection."""

import pytest
from playwright.sync_api import expect

from explorer.shell import theme
from tests.browser.serving import Server, wait_for


def colour_of_axis_label(app):
    return app.model("signal", "left[0].axis_label_text_color")


def test_the_theme_and_each_page_survive_navigation_and_reload(app):
    app.open("?signal=nile&delta=150")
    light_ink, dark_ink = theme.SURFACES["ink"]
    assert colour_of_axis_label(app) == light_ink

    switch = app.page.get_by_role("button", name="Dark theme")
    switch.click()
    app.wait_until(lambda: colour_of_axis_label(app) == dark_ink)
    expect(app.page.locator(".mui-light")).to_have_count(0)

    pages = app.page.get_by_role("navigation", name="Pages")
    pages.get_by_role("link", name="Learn").click()
    app.page.wait_for_url("**/learn*")
    app.wait_until_shown()
    expect(switch).to_have_attribute("aria-pressed", "true")

    pages.get_by_role("link", name="Tune").click()
    app.page.wait_for_url("**/?signal=nile&delta=150*")
    app.page.reload()
    app.wait_until_shown()
    app.wait_until(lambda: colour_of_axis_label(app) == dark_ink)
    switch.click()
    app.wait_until(lambda: colour_of_axis_label(app) == light_ink)


def test_a_bad_link_is_quoted_as_text_and_a_drag_adds_no_history(app):
    app.open("?signal=nile&kind=<img src=x>&delta=150&bokeh-absolute-url=/elsewhere")
    expect(app.notices()).to_contain_text("Ignored kind=<img src=x> in the link")
    app.wait_for_query(signal="nile", kind="disjoint", delta="150")
    app.notices().get_by_role("button", name="Dismiss").click()
    expect(app.notices()).to_have_count(0)

    entries = app.page.evaluate("history.length")
    app.drag_slider("δ", 0.8, 0.2, steps=20)
    app.wait_until(lambda: app.query()["delta"] != "150")
    assert app.page.evaluate("history.length") == entries


def test_a_lost_connection_says_so_and_a_reload_restores_the_page(new_app):
    with Server() as first:
        app = new_app(first.url).open("?signal=nile&delta=150&kind=overlapping")
        picture = app.wait_for_source("samples")
        expect(app.page.get_by_text("connection to the server is lost")).to_be_hidden()
    expect(app.page.get_by_text("connection to the server is lost")).to_be_visible()

    with Server("--port", first.port):
        with app.page.expect_navigation():
            app.page.get_by_role("button", name="Reload").click()
        app.wait_until_shown()
        assert app.wait_for_source("samples") == picture
        app.wait_for_query(delta="150", kind="overlapping")
        app.page.goto("about:blank")
    # Chromium itself logs requests that fail while the server is away.
    app.excuse("ERR_CONNECTION", "ERR_EMPTY_RESPONSE", "not connected")


@pytest.mark.parametrize("path", ["", "learn"])
def test_a_closed_tab_ends_its_visit(app, server, path):
    app.open(path)
    assert server.health()["visits"] >= 1
    app.page.close()
    assert wait_for(lambda: server.health()["visits"] == 0)
