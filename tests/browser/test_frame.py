"""What both pages share: navigation, theme, notices, the address bar and a lost connection."""

import pytest
from playwright.sync_api import expect

from explorer.shell import theme
from tests.browser.driver import PHONE
from tests.browser.relay import Relay
from tests.browser.serving import wait_for

LOST = "connection to the server is lost"

# Keeps back the page's word that it is drawn, as a slow machine would, until `sayDrawn()`.
SLOW_TO_DRAW = """
    const send = WebSocket.prototype.send
    let parts = []
    WebSocket.prototype.send = function (part) {
        if (window.sayDrawn) {
            window.sentEarly ||= part.includes?.("MessageSent")
            return send.call(this, part)
        }
        if (parts.push(part) < 3) return
        const message = parts.splice(0)
        const pass = () => message.forEach(each => send.call(this, each))
        if (part.includes('"document_ready"')) window.sayDrawn = pass
        else pass()
    }
"""


def colour_of_axis_label(app):
    return app.model("signal", "left[0].axis_label_text_color")


def test_the_theme_and_each_page_survive_navigation_and_reload(app):
    app.open("?signal=nile&delta=150")
    light_ink, dark_ink = theme.SURFACES["ink"]
    assert colour_of_axis_label(app) == light_ink

    switch = app.page.get_by_role("button", name="Dark theme")
    switch.click()
    app.wait_until(lambda: colour_of_axis_label(app) == dark_ink)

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


def test_a_click_before_the_page_is_drawn_is_answered_and_harms_nothing(app):
    app.page.add_init_script(SLOW_TO_DRAW)
    button = app.page.get_by_role("button", name="Open a file", include_hidden=True)
    # A server that is still loading its solver sends the page without the controls.
    app.wait_until(lambda: app.open("?signal=nile&kind=continuous") and button.count())
    app.page.wait_for_function("window.sayDrawn !== undefined")
    button.dispatch_event("click")
    app.page.wait_for_function("window.sentEarly")
    app.page.evaluate("sayDrawn()")

    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_be_visible()
    dialog.press("Escape")
    expect(dialog).to_be_hidden()
    app.page.get_by_role("button", name="Formula").click()
    expect(dialog.get_by_role("textbox").first).to_be_visible()


def test_a_page_reconnects_by_itself_unless_that_would_lose_work(new_app, server):
    with Relay(server) as relay:
        app = new_app(relay.url, **PHONE).open("?signal=nile&delta=150&kind=overlapping")
        picture = app.wait_for_source("samples")
        expect(app.page.get_by_text(LOST)).to_be_hidden()
        with app.page.expect_event("requestfailed", lambda request: "health" in request.url):
            relay.cut()
        expect(app.page.get_by_role("button", name="Reload")).to_be_in_viewport(ratio=1)
        with app.page.expect_navigation():
            relay.mend()
        app.wait_until_shown()
        assert app.wait_for_source("samples") == picture
        app.wait_for_query(delta="150", kind="overlapping")
        expect(app.page.get_by_text(LOST)).to_be_hidden()

        app.page.evaluate("document.documentElement.dataset.unkept = ''")
        relay.cut()
        relay.mend()
        expect(app.page.get_by_text(LOST)).to_be_visible()
        expect(app.page.get_by_text("Reconnecting")).to_be_hidden()
        assert app.page.evaluate("'unkept' in document.documentElement.dataset")
        app.page.close()
    app.excuse(*Relay.COMPLAINTS)


def test_a_page_that_keeps_losing_its_connection_stops_reloading(new_app, server):
    with Relay(server) as relay:
        app = new_app(relay.url)
        app.page.add_init_script("performance.now = () => 1000")  # however slow the machine
        app.open("learn")
        for _ in range(3):
            with app.page.expect_navigation():
                relay.cut()
                relay.mend()
            app.wait_until_shown()
        relay.cut()
        relay.mend()
        expect(app.page.get_by_text(LOST)).to_be_visible()
        expect(app.page.get_by_text("Reconnecting")).to_be_hidden()
        app.page.close()
    app.excuse(*Relay.COMPLAINTS)


def test_on_a_phone_the_bar_is_whole_and_each_bad_value_has_its_warning(new_app, server):
    keys = ("delta", "kind", "y_step", "weights", "bands", "boost", "compare", "view")
    app = new_app(server.url, **PHONE).open("?signal=nile" + "".join(f"&{key}=x" for key in keys))
    expect(app.notices()).to_have_count(len(keys))
    expect(app.page.get_by_role("log", name="Notices")).to_be_in_viewport(ratio=1)
    for part in app.page.locator("body > header").locator("h1, a, button").all():
        expect(part).to_be_in_viewport(ratio=1)
    app.assert_accessible(app.page.locator("body > header, .notices"))


@pytest.mark.parametrize("path", ["", "learn"])
def test_a_closed_tab_ends_its_visit(app, server, path):
    app.open(path)
    assert server.health()["visits"] >= 1
    app.page.close()
    assert wait_for(lambda: server.health()["visits"] == 0)
