"""No work is lost on the Tune page: to a reload, a cut, a slow network or a slip of the hand."""

import numpy as np
from playwright.sync_api import expect

import sample_signals
from algorithms import fit
from tests.browser.relay import Relay
from tests.browser.tuning import (
    chosen,
    click,
    close_dialog,
    enter,
    open_tune,
    upload,
    wait_for_fit,
    wait_until_settled,
)

X = np.arange(40)
Y, SIGMA = (X * 7) % 11 + X, 1 + X % 3
LOG = "t,other,$$level$$,sigma\n" + "".join(
    f"{x},{x * x},{y},{sigma}\n" for x, y, sigma in zip(X, Y, SIGMA, strict=True)
)
TUNED = fit(X, Y, weights=1 / SIGMA, delta=2, kind="continuous")
KEPT = "Kept in this browser"


def tune_the_log(app):
    click(app, "Open a file")
    upload(app, "log.csv", LOG.encode())
    expect(app.page.get_by_role("dialog")).to_contain_text("Opened 40 samples")
    app.choose("y column", "3.")
    app.wait_for_source("samples", lambda data: data["y"] == Y.tolist())
    close_dialog(app)
    app.choose("Kind", "Continuous")
    app.choose("Weights", "Formula")
    enter(app, "Weight of x, y", "1/sigma")
    app.wait_for_query(weight_formula="1/sigma")
    enter(app, "Exact δ", "2")
    wait_for_fit(app, TUNED)
    app.wait_for_query(signal="file", delta="2")


def test_a_file_and_its_settings_come_back_until_it_is_forgotten(new_app, server):
    with Relay(server) as relay:
        app = new_app(relay.url)
        open_tune(app, "signal=nile")
        tune_the_log(app)
        expect(app.page.get_by_text(KEPT)).to_be_visible()
        assert app.model("signal", "left[0].axis_label").replace("\u2060", "") == "$$level$$"

        with app.page.expect_event("requestfailed", lambda request: "health" in request.url):
            relay.cut()
        with app.page.expect_navigation():
            relay.mend()
        wait_for_fit(app, TUNED)

        pages = app.page.get_by_role("navigation", name="Pages")
        pages.get_by_role("link", name="Learn").click()
        app.page.wait_for_url("**/learn*")
        pages.get_by_role("link", name="Tune").click()
        wait_for_fit(app, TUNED)
        expect(app.notices()).to_have_count(0)

        open_tune(app, "signal=nile")
        app.choose("Signal", "Kept: log.csv")
        wait_for_fit(app, TUNED)
        app.wait_for_query(signal="file")

        click(app, "Forget it")
        expect(app.page.get_by_text("Not kept")).to_be_visible()
        app.page.reload()
        expect(app.notices()).to_contain_text("Open the file again")
        expect(chosen(app, "Signal")).to_have_text("ECG")
        click(app, "Open a file")
        upload(app, "log.csv", LOG.encode())
        wait_for_fit(app, TUNED)
        app.page.close()
    app.excuse(*Relay.COMPLAINTS)


def test_a_browser_that_cannot_keep_the_file_warns_before_leaving(app):
    app.page.add_init_script("indexedDB.open = () => { throw new DOMException('denied') }")
    open_tune(app, "signal=nile")
    click(app, "Open a file")
    upload(app, "log.csv", LOG.encode())
    expect(app.page.get_by_text("cannot keep the file")).to_be_visible()

    # Taking y's column for x must not leave y the same.
    app.choose("y column", "2.")
    app.wait_for_source("samples", lambda data: data["y"] == (X * X).tolist())
    app.choose("x column", "2.")
    swapped = {"x": (X * X).tolist(), "y": X.tolist()}
    app.wait_for_source("samples", lambda data: data == swapped)
    close_dialog(app)

    with app.page.expect_event("dialog") as asked:
        app.page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()
    assert app.source("samples") == swapped


def test_undo_and_redo_step_over_every_setting_and_nothing_stale_comes_back(new_app, server):
    nile, sent = sample_signals.load("nile"), []
    with Relay(server) as relay:
        app = new_app(relay.url)
        app.page.on("websocket", lambda socket: socket.on("framesent", lambda f: sent.append(f)))
        open_tune(app, "signal=nile")
        undo, redo = (app.page.get_by_role("button", name=name) for name in ("Undo", "Redo"))
        expect(undo).to_be_disabled()
        links = [app.query()]
        for act in (
            lambda: app.drag_slider("δ", 0.8, 0.5, steps=12),
            lambda: app.choose("Kind", "Subset"),
            lambda: app.set_slider("Weight of band 2", 0),
            lambda: click(app, "Log y"),
            lambda: app.choose("Signal", "Sunspots"),
        ):
            act()
            app.wait_until(lambda: app.query() != links[-1])
            wait_until_settled(app)
            app.wait_for_query(delta=app.page.get_by_role("textbox").first.input_value())
            links.append(app.query())
        for link in links[-2::-1]:
            undo.click()
            app.wait_until(lambda link=link: app.query() == link)
        expect(undo).to_be_disabled()
        wait_for_fit(app, fit(nile.x, nile.y, delta=200))

        # Every control is rewritten many times at once. An echo would be a new step, and end Redo.
        sent.clear()
        relay.stall()
        for keys in ["Control+y"] * 5 + ["Control+z"] * 4 + ["Control+Shift+z"]:
            app.page.keyboard.press(keys)
        relay.mend()
        app.wait_until(lambda: app.query() == links[2])
        wait_until_settled(app)
        expect(chosen(app, "Kind")).to_contain_text("Subset")
        assert sum('"serial"' in str(frame) for frame in sent) == 10
        for link in links[3:]:
            redo.click()
            app.wait_until(lambda link=link: app.query() == link)
        expect(redo).to_be_disabled()

        # The page clears and fills the file dialog's controls for each file.
        click(app, "Open a file")
        upload(app, "log.csv", LOG.encode())
        expect(app.page.get_by_role("dialog")).to_contain_text("Opened 40 samples")
        enter(app, "Rows", "2:11")
        expect(app.page.get_by_role("dialog")).to_contain_text("Opened 10 samples")
        sent.clear()
        upload(app, "other.csv", LOG.replace("other", "square").encode())
        expect(app.page.get_by_role("dialog")).to_contain_text("Opened 40 samples")
        wait_until_settled(app)
        expect(app.page.get_by_role("textbox", name="Rows")).to_have_value("")
        assert not [frame for frame in sent if '"gesture"' in str(frame)]
        app.page.close()
    app.excuse(*Relay.COMPLAINTS)
