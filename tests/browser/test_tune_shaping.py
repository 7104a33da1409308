"""Regions, logarithmic axes, comparisons and preparation on the Tune page, and on a phone."""

import shlex
from functools import partial

import numpy as np
import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

import sample_signals
from algorithms import Fit, fit
from algorithms.result import KINDS
from explorer.cli import main
from explorer.exports import table_bytes
from tests.browser.driver import PHONE
from tests.browser.tuning import (
    click,
    close_dialog,
    download,
    enter,
    headline,
    open_tune,
    upload,
    view,
    wait_for_fit,
    wait_until_settled,
)

NILE = sample_signals.load("nile")


def drag_grip(app, name, right=0, down=0):
    box = app.page.locator(f'[data-edge="{name}"]').bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + right, y + down, steps=6)
    app.page.mouse.up()


def swipe(app, start, end):
    touch = app.page.context.new_cdp_session(app.page)
    for at, (x, y) in enumerate(np.linspace(start, end, 11).tolist()):
        event = {"type": "touchMove" if at else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        touch.send("Input.dispatchTouchEvent", event)
    app.page.wait_for_timeout(200)  # A finger that rests before it lifts flings nothing.
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def assert_within_a_phone(part):
    for control in part.locator("button, input, select, textarea").all():
        box = control.bounding_box()
        assert box is None or 0 <= box["x"] <= box["x"] + box["width"] <= 390


def nile_within(start, end, tolerance, **options):
    weights = np.where((start <= NILE.x) & (end >= NILE.x), 200 / tolerance, 1)
    return fit(NILE.x, NILE.y, weights=weights, delta=200, **options)


def test_a_region_is_typed_dragged_compared_and_copied(new_app, server):
    app = new_app(server.url, permissions=["clipboard-read", "clipboard-write"])
    open_tune(app, "signal=nile")
    click(app, "Regions")
    click(app, "Add a region")
    app.page.get_by_role("textbox", name="Region 1 from").fill("1950")
    app.page.keyboard.press("Tab")
    end = app.page.get_by_role("textbox", name="Region 1 to")
    expect(end).to_have_value("1950")
    app.page.keyboard.type("1960")
    expect(end).to_have_value("1960")
    for edge, text in {"from": "1890", "to": "1910", "within": "100"}.items():
        enter(app, f"Region 1 {edge}", text)
    wait_for_fit(app, nile_within(1890, 1910, 100))
    expect(app.page.get_by_text("21 samples, worst error")).to_be_visible()

    ten_years = app.point("signal", 1920, 0)[0] - app.point("signal", 1910, 0)[0]
    drag_grip(app, "0 end", right=ten_years)
    app.wait_for_query(regions="1890..1920:100")
    wait_until_settled(app)
    drag_grip(app, "0 top", down=app.point("signal", 0, 0)[1] - app.point("signal", 0, 50)[1])
    app.wait_for_query(regions="1890..1920:50")
    click(app, "Undo")
    app.wait_for_query(regions="1890..1920:100")

    first, second = nile_within(1890, 1920, 100), nile_within(1890, 1920, 100, kind="continuous")
    click(app, "Compare")
    click(app, "Pin this fit")
    click(app, "All kinds")
    rows = app.page.get_by_role("table", name="All kinds").get_by_role("row")
    for at, kind in enumerate(KINDS, 1):
        count = nile_within(1890, 1920, 100, kind=kind, y_step=NILE.y_step or 1).n_segments
        expect(rows.nth(at).get_by_role("cell").nth(1)).to_have_text(str(count))
    app.assert_accessible()
    click(app, "Use continuous")
    expect(headline(app)).to_contain_text(f"{first.n_segments} → {second.n_segments} segments")
    expect(headline(app)).to_contain_text(f"{table_bytes(first):,} → {table_bytes(second):,} bytes")
    assert app.source("rivals")["name"] == ["pinned"]
    wait_until_settled(app)
    app.assert_accessible()

    click(app, "Export or save")
    clipboard, script = "navigator.clipboard.readText()", {}
    click(app, "Copy as command")
    command = app.wait_until(lambda: app.page.evaluate(clipboard))
    assert Fit.from_json(CliRunner().invoke(main, shlex.split(command)[1:]).stdout) == second
    click(app, "Copy as Python")
    app.wait_until(lambda: app.page.evaluate(clipboard) != command)
    exec(app.page.evaluate(clipboard), script)
    assert script["f"] == second


def test_many_decades_are_seen_and_the_slider_spans_them(app):
    open_tune(app, "formula=1e-12*(exp(x/0.02585)-1)&range=0.05,0.7&kind=continuous")
    x = np.linspace(0.05, 0.7, 1001)
    y = 1e-12 * (np.exp(x / 0.02585) - 1)
    app.choose("Weights", "Relative")
    app.wait_for_query(weights="relative")
    assert 0.001 <= float(app.query()["delta"]) <= 0.1
    app.slider("δ").press("Home")
    assert float(app.slider("δ").get_attribute("aria-valuetext")) <= 0.001
    app.slider("δ").press("End")
    expect(headline(app).locator(".fact").first).to_have_text("1 segment")

    enter(app, "Exact δ", "30%")
    found = fit(x, y, weights=1 / y, delta=0.3, kind="continuous")
    app.wait_for_query(delta="0.3")
    click(app, "Log y")
    click(app, "Log x")
    app.wait_for_query(log="xy")
    line = app.wait_for_source("fit", lambda data: len(data["x"]) > 20 * found.n_segments)
    np.testing.assert_allclose(line["y"], found(np.clip(line["x"], 0.05, 0.7)), 1e-6)
    wait_until_settled(app)
    heights = [app.point("signal", 0.1, each)[1] for each in (1e-10, 1e-6, 1e-2)]
    assert heights[0] - heights[1] == pytest.approx(heights[1] - heights[2]) and heights[0] < 768
    for figure in ("signal", "errors", "strip"):
        places = [app.point(figure, each, 1)[0] for each in (0.1, 0.2, 0.4)]
        assert places[1] - places[0] == pytest.approx(places[2] - places[1])

    click(app, "Formula")
    for label, text in {"From x": "0", "To x": "1e-300"}.items():
        app.page.get_by_role("textbox", name=label).fill(text)
    enter(app, "y as a formula in x", "x")
    expect(app.page.get_by_role("dialog").get_by_role("alert")).to_be_visible()
    for label, text in {"From x": "-3", "To x": "3"}.items():
        app.page.get_by_role("textbox", name=label).fill(text)
    enter(app, "y as a formula in x", "sin(x)")
    app.wait_for_query(formula="sin(x)")
    app.choose("Weights", "Relative, with a floor")
    enter(app, "Floor of |y|", "0.2")
    app.wait_for_query(floor="0.2")
    x = np.linspace(-3, 3, 1001)
    weights, delta = 1 / np.maximum(np.abs(np.sin(x)), 0.2), float(app.query()["delta"])
    count = fit(x, np.sin(x), weights=weights, delta=delta).n_segments
    expect(headline(app).locator(".fact").first).to_have_text(f"{count} segments")


def test_a_vendors_table_is_prepared_and_a_gap_is_pointed_out(app):
    open_tune(app, "formula=x&range=0,1e-300")
    expect(app.notices()).to_contain_text("formula=x")
    celsius = np.append(np.arange(-20, 60, 2), 140)
    ohms = np.round(1e4 * np.exp(3950 * (1 / (celsius + 273.15) - 1 / 298.15)))
    rows = "".join(f"{t},{r}\n" for t, r in zip(celsius, ohms, strict=True))
    click(app, "Open a file")
    upload(app, "ntc.csv", f"T (°C),R (Ω)\n{rows}".encode())
    expect(app.page.get_by_role("dialog")).to_contain_text("Opened 41 samples")
    close_dialog(app)
    app.choose("Kind", "Subset")
    expect(headline(app)).to_contain_text("gap")

    click(app, "Prepare")
    enter(app, "Rows, first:last", "2:41")
    expect(app.page.get_by_text("40 samples.", exact=True)).to_be_visible()
    expect(headline(app)).not_to_contain_text("gap")
    enter(app, "New x", "(x-10)^2")
    expect(app.notices().last).to_contain_text("“New x” folds x back on itself in row 18")
    enter(app, "New x", "ADC (counts) = 4095*y/(y+10000)")
    enter(app, "New y", "x")
    enter(app, "Resample every", "1")
    expect(app.page.get_by_role("button", name="Prepare")).to_contain_text("new x, new y, every 1")
    counts = 4095 * ohms[:40] / (ohms[:40] + 10000)
    codes = int(counts[0]) - int(counts[-1])
    expect(app.page.get_by_text(f"{codes:,} samples.", exact=True)).to_be_visible()
    app.choose("Kind", "Integer")
    expect(headline(app)).to_contain_text("The C code rounds to whole y steps")
    wait_until_settled(app)
    before = headline(app).text_content(), app.source("fit")
    app.wait_for_query(kind="integer")
    app.page.reload()
    expect(headline(app)).to_have_text(before[0])
    assert app.source("fit") == before[1]
    assert app.model("signal", "below[0].axis_label") == "ADC (counts)"


def test_constraints_are_drawn_clicked_costed_undone_and_exported(app):
    battery = sample_signals.load("battery")
    table = partial(fit, battery.x, battery.y, delta=2, kind="integer")
    rules = {"limits": (0, 100), "monotone": "increasing", "round_output": True}
    open_tune(app, "signal=battery")
    found, first = table(through="ends", **rules), headline(app).locator(".fact").first
    cost = f"{found.n_segments} segments; {table().n_segments} without the constraints"
    expect(first).to_have_text(cost)
    assert app.source("pins") == {"x": [3000, 4200], "y": [0, 100]}
    assert app.source("limits")["y"][::3] == [0, 100]
    tube = app.source("tube")["y"]
    assert (min(tube), max(tube)) == (0, 100)
    assert np.abs(app.source("residual")["y"]).max() == pytest.approx(found.error)

    click(app, "Constraints")
    expect(app.page.get_by_text("Click the plot")).to_be_visible()
    app.page.mouse.click(*app.point("signal", 3700, 60))
    pins = app.wait_for_source("pins", lambda data: len(data["x"]) == 3)
    x, y = int(pins["x"][1]), pins["y"][1]
    assert abs(x - 3700) <= 2 and y == round(battery.y[x - 3000])
    wait_for_fit(app, table(through=[(3000, 0), (x, y), (4200, 100)], **rules))
    app.page.mouse.click(*app.point("signal", 4198, 100))
    app.wait_for_query(through=f"3000,0;{x},{y:g}")
    for _ in range(2):
        click(app, "Undo")
    app.wait_for_query(through="ends")

    enter(app, "At most", "90")
    expect(headline(app)).to_contain_text("limits")
    assert app.source("limits")["y"][::3] == [0, 90]
    enter(app, "At most", "")
    app.page.get_by_role("button", name="Ends", exact=True).click()
    app.choose("Knots", "A power of two")
    found = table(knots="pow2", **rules | {"limits": (0, None)})
    wait_for_fit(app, found)
    app.assert_accessible(app.page.locator(".controls"))
    click(app, "Export or save")
    for label, words in {"Verilog": b"module", "SPICE": b"PWL", "ESPHome": b"exact"}.items():
        assert words in download(app, label)
    assert Fit.from_json(download(app, "JSON").decode()).constraints == found.constraints


def test_a_phone_has_delta_beside_its_plot_and_scrolls_on_a_swipe(new_app, server):
    app = new_app(server.url, **PHONE)
    open_tune(app, "signal=nile")
    plot = app.page.get_by_role("figure", name="The samples, their tube and the fit")
    for part in (plot, app.slider("δ"), headline(app)):
        expect(part).to_be_in_viewport(ratio=1)
    app.slider("δ").tap(position={"x": 120, "y": 12})
    app.wait_until(lambda: app.query()["delta"] != "200")
    wait_until_settled(app)

    (x, y), whole, top = app.point("signal", 1920, 700), view(app), plot.bounding_box()["y"]
    swipe(app, (x, y), (x, y - 150))
    app.wait_until(lambda: plot.bounding_box()["y"] < top - 100)
    assert view(app) == whole
    band = app.slider("Weight of band 3")
    band.scroll_into_view_if_needed()
    box = band.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + 4
    swipe(app, (x, y), (x, y + 100))
    app.wait_until(lambda: band.bounding_box()["y"] > box["y"] + 50)
    expect(band).to_have_attribute("aria-valuetext", "×1")
    y = band.bounding_box()["y"] + box["height"] / 2
    swipe(app, (x, y), (x, y - 40))
    expect(band).to_have_attribute("aria-valuetext", "×10")

    def tap(*names):
        for name in names:
            app.page.get_by_role("button", name=name).tap()

    tap("Prepare", "Constraints", "Regions", "Draw on the plot")
    expect(plot).to_be_in_viewport(ratio=0.99)
    app.wait_until(lambda: app.model("signal", "toolbar.active_drag.type") == "BoxSelectTool")
    swipe(app, app.point("signal", 1890, 500), app.point("signal", 1930, 500))
    drawn = app.wait_for_source("regions")
    assert drawn["x0"] + drawn["x1"] == pytest.approx([1890, 1930], abs=1)

    tap("Compare", "Export or save")
    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_be_visible()
    assert_within_a_phone(app.page.locator("main"))
    app.assert_accessible()
    tap("Done", "Open a file")
    upload(app, "log.csv", b"t,level,flow\n1,5,2\n2,7,1\n3,4,8\n")
    expect(dialog).to_contain_text("Opened 3 samples")
    assert_within_a_phone(dialog)
    expect(dialog.get_by_role("button", name="Done")).to_be_in_viewport(ratio=1)
    assert all(menu.bounding_box()["width"] > 100 for menu in dialog.get_by_role("combobox").all())
    app.assert_accessible(dialog)
