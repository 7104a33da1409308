"""The Tune page's controls and plots, in Chromium."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import sample_signals
from algorithms import fit
from explorer.widgets.bands import FACTORS
from tests.browser.tuning import (
    chosen,
    click,
    close_dialog,
    drag_on,
    enter,
    headline,
    open_tune,
    upload,
    view,
    wait_for_fit,
)


def test_the_ecg_opens_fitted_and_follows_a_fast_drag(app):
    ecg = sample_signals.load("ecg")
    open_tune(app)
    wait_for_fit(app, fit(ecg.x, ecg.y, delta=0.1))
    assert view(app) == ecg.view
    app.wait_for_source("curve")
    assert app.source("here") == {"x": [0.1], "y": [3626]}
    app.assert_fits_window()
    app.assert_controls_named()

    app.drag_slider("δ", 0.1, 0.8, steps=40)
    delta = float(app.slider("δ").get_attribute("aria-valuetext"))
    assert delta > 0.2
    found = fit(ecg.x, ecg.y, delta=delta)
    wait_for_fit(app, found)
    expect(app.page.get_by_label("δ in mV")).to_have_value(f"{delta:g}")
    app.wait_for_query(delta=f"{delta:g}")
    assert view(app) == ecg.view
    line = app.source("fit")
    np.testing.assert_allclose(line["y"][::3], found(line["x"][::3]), atol=1e-9)

    app.page.get_by_title("Show the whole signal").click()
    samples = app.wait_for_source("samples", lambda data: max(data["x"]) == ecg.x[-1])
    assert len(samples["x"]) < 3000
    assert (min(samples["y"]), max(samples["y"])) == (ecg.y.min(), ecg.y.max())
    residual = np.abs(app.source("residual")["y"])
    assert residual.max() == pytest.approx(found.error)
    np.testing.assert_allclose(np.abs(app.source("witnesses")["y"]), [found.error] * 3)

    enter(app, "δ in mV", "0.0095")  # a wide tick label must not push the errors out of line
    wait_for_fit(app, fit(ecg.x, ecg.y, delta=0.0095))
    assert app.point("errors", 0, 0)[0] == pytest.approx(app.point("signal", 0, 0)[0], abs=1)


def test_weights_shape_the_tube_and_survive_with_the_zoom(app):
    nile = sample_signals.load("nile")
    open_tune(app, "signal=nile")
    whole = view(app)
    app.page.mouse.move(*app.point("signal", 1920, 900))
    app.page.mouse.wheel(0, -150)
    app.wait_until(lambda: "view" in app.query())
    zoom = view(app)
    assert whole[0] < zoom[0] < zoom[1] < whole[1]

    click(app, "Regions")
    click(app, "Draw on the plot")
    expect(app.notices()).to_contain_text("Drag across the plot")
    drag_on(app, "signal", 1910.5, 1920.5, 900)
    app.wait_for_query(regions="1910.5..1920.5:50")
    enter(app, "Region 1 within", "x4")
    app.set_slider("Weight of band 6", FACTORS.index(2))
    app.choose("Kind", "Continuous")
    weights = np.ones(100)
    weights[40:50], weights[62:75] = 4, 2
    found = fit(nile.x, nile.y, weights=weights, delta=200, kind="continuous")
    wait_for_fit(app, found)
    assert view(app) == zoom
    assert app.source("regions") == {"x0": [1910.5], "x1": [1920.5]}
    tube = app.source("tube")
    shown = np.searchsorted(nile.x, tube["x"])
    np.testing.assert_allclose(np.abs(tube["y"] - nile.y[shown]), 200 / weights[shown])

    app.wait_for_query(kind="continuous", regions="1910.5..1920.5:x4")
    app.page.reload()
    app.wait_until_shown()
    wait_for_fit(app, found)
    assert view(app) == zoom
    assert app.source("tube") == tube

    for name in ("Reset the bands", "Regions", "Remove region 1"):
        click(app, name)
    wait_for_fit(app, fit(nile.x, nile.y, delta=200, kind="continuous"))


def test_the_curve_the_boxes_and_the_menus_set_the_goal(app):
    co2, sunspots = sample_signals.load("co2"), sample_signals.load("sunspots")
    open_tune(app, "signal=co2&delta=oops")
    expect(app.notices()).to_contain_text("delta=oops")
    expect(app.slider("δ")).to_have_attribute("aria-valuetext", "1")
    curve = app.wait_for_source("curve")
    delta, count = curve["x"][40], curve["y"][40]
    app.page.mouse.click(*app.point("tradeoff", delta, count))
    wait_for_fit(app, fit(co2.x, co2.y, delta=delta))
    assert app.source("here") == {"x": [delta], "y": [count]}

    app.page.get_by_role("button", name="Segment count").click()
    enter(app, "Exact count", "many")
    expect(app.notices().last).to_contain_text("whole number")
    expect(app.page.get_by_label("Exact count")).to_have_value(f"{count:g}")
    enter(app, "Exact count", "3")
    wait_for_fit(app, fit(co2.x, co2.y, segments=3))
    expect(app.page.get_by_role("table", name="Segments").locator("tbody tr")).to_have_count(3)

    app.choose("Signal", sunspots.title)
    wait_for_fit(app, fit(sunspots.x, sunspots.y, delta=sunspots.delta))
    app.choose("Weights", "Relative")  # some years had no sunspot
    expect(app.notices().last).to_contain_text("is 0")
    expect(chosen(app, "Weights")).to_have_text("Uniform")
    app.choose("Weights", "Formula")
    enter(app, "Weight of x, y", "1/(10+y)")
    app.wait_for_query(weight_formula="1/(10+y)")
    delta = float(app.query()["delta"])
    wait_for_fit(app, fit(sunspots.x, sunspots.y, weights=1 / (10 + sunspots.y), delta=delta))


def test_an_integer_table_shows_its_size_its_grid_and_its_rivals(app):
    open_tune(app, "signal=tuner&kind=integer&y_step=1&delta=0.001")
    expect(headline(app)).not_to_contain_text("segments ·")
    app.page.get_by_role("button", name="Use δ =").click()
    expect(headline(app)).to_contain_text("bytes")
    assert not app.source("grid")["x"]

    for _ in range(3):
        app.page.get_by_title("Zoom in").click()
    drag_on(app, "strip", 130, 40, 0.5)
    grid = app.wait_for_source("grid")
    assert view(app)[1] < 100
    assert set(np.diff(grid["y"][:15:3])) == {1}

    click(app, "Compare")
    app.page.get_by_role("switch", name="Other methods").check()
    rivals = ["least squares", "even knots", "Deville"]
    for rival in rivals:
        expect(headline(app)).to_contain_text(rival, ignore_case=True)
    assert app.source("rivals")["name"] == rivals
    reach = app.model("errors", "y_range.end")
    assert all(0 < np.abs(errors).max() < reach for errors in app.source("errors of rivals")["ys"])
    with app.page.expect_download() as download:
        app.page.get_by_title("Save as an image").first.click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")


def test_a_narrow_dark_page_fits_and_explains_its_window(new_app, server):
    app = new_app(server.url, viewport={"width": 820, "height": 1100}, color_scheme="dark")
    open_tune(app)
    app.assert_fits_window()
    app.page.get_by_role("button", name="Explain this window").click()
    expect(app.page.get_by_role("dialog")).to_contain_text("too many")
    with app.page.expect_popup() as learn:
        app.page.get_by_role("button", name="Open in Learn").click()

    expect(learn.value.get_by_text(re.compile(r"step \d+ of \d+"))).to_be_visible()
    assert "lesson=partitions" in learn.value.url


def test_a_new_signal_opens_on_its_own_view_whatever_the_last_one_spanned(app):
    def assert_no_stray_zoom(delta):
        enter(app, "δ", delta)  # One would reach the server before this does.
        app.wait_for_query(delta=delta)
        assert "view" not in app.query()

    open_tune(app, "formula=x&range=0,1000")
    app.choose("Signal", "ECG")
    app.wait_for_query(signal="ecg")
    assert_no_stray_zoom("0.21")
    assert view(app) == sample_signals.load("ecg").view

    click(app, "Open a file")
    upload(app, "days.csv", b"day,level\n2024-03-01,1\n2024-03-02,5\n2024-03-03,2\n")
    app.wait_for_query(signal="file")
    close_dialog(app)
    assert_no_stray_zoom("0.22")
    app.page.reload()
    assert_no_stray_zoom("0.23")
    assert np.ptp(view(app)) == pytest.approx(2 * 86_400_000, rel=0.05)


def test_a_stop_is_not_taken_for_the_position_that_its_label_spells(app):
    nile = sample_signals.load("nile")
    open_tune(app, "signal=nile&segments=8")
    for count in (3, 1, 5):
        app.set_slider("Segments", count - 1)
        wait_for_fit(app, fit(nile.x, nile.y, segments=count))
        expect(app.page.get_by_label("Exact count")).to_have_value(str(count))


def test_a_number_box_keeps_what_is_being_typed(app):
    open_tune(app, "signal=co2")
    box = app.page.get_by_role("textbox", name="δ in ppm")
    box.fill("0.7")
    app.slider("δ").evaluate("slider => { slider.value = 0; slider.oninput() }")
    app.wait_until(lambda: app.query()["delta"] != "1")
    expect(box).to_have_value("0.7")
    box.press("Enter")
    app.wait_for_query(delta="0.7")
