"""Signals going into the Tune page and results coming out, in Chromium."""

import io

import numpy as np
import pyarrow as pa
from playwright.sync_api import expect

from algorithms import Fit, fit
from explorer.exports import FORMATS
from tests.browser.tuning import (
    chosen,
    click,
    close_dialog,
    download,
    enter,
    headline,
    open_tune,
    upload,
    view,
    wait_for_fit,
)
from tests.explorer.readers.files import parquet

MARKUP = "<img src=x onerror=alert(1)>"
DAYS = np.array(["2024-02-01", "2024-03-01", "2024-04-01", "2024-05-01", "2024-06-01"], "M8[D]")
LEVELS, FLOWS, TRUST = [1, 5, 2, 8, 3], [10, 30, 20, 70, 40], [1, 2, 1, 4, 1]
LOG = "\n".join(
    [
        f"Date,$$level$$,{MARKUP},Trust",
        *(
            f"01/0{month + 2}/2024,{a},{b},{c}"
            for month, (a, b, c) in enumerate(zip(LEVELS, FLOWS, TRUST, strict=True))
        ),
        "01/07/2024,-1,-1,1",
    ]
)


def test_a_file_is_uploaded_picked_exported_saved_and_reopened(app):
    open_tune(app, "signal=nile")
    click(app, "Open a file")
    upload(app, f"{MARKUP}.csv", LOG.encode())
    dialog = app.page.get_by_role("dialog")
    expect(dialog.get_by_role("table", name="Preview")).to_contain_text(MARKUP)
    expect(dialog.get_by_role("alert")).to_contain_text("“Dates” day-first")
    app.choose("Dates", "Day-first")
    app.wait_for_source(
        "samples", lambda data: data["x"][0] == DAYS[0].astype("M8[ms]").astype(int)
    )
    enter(app, "Missing values", "-1")
    expect(dialog).to_contain_text("Opened 5 samples")
    app.choose("y column", "3.")
    app.choose("Weights column", "Trust")
    app.wait_for_source("samples", lambda data: data["y"] == FLOWS)
    app.assert_controls_named()
    close_dialog(app)
    assert app.source("samples")["x"] == DAYS.astype("M8[ms]").astype(float).tolist()
    assert app.model("signal", "below[0].ticker.type") == "DatetimeTicker"

    enter(app, "Exact δ", "12")
    found = fit(DAYS, FLOWS, weights=TRUST, delta=12)
    wait_for_fit(app, found)
    expect(chosen(app, "Signal")).to_contain_text(MARKUP)
    expect(app.page.locator("img")).to_have_count(0)
    click(app, "Export or save")
    exported = Fit.from_json(download(app, "JSON").decode())
    np.testing.assert_allclose(exported(DAYS), found(DAYS))
    assert b"2024-02-01" in download(app, "CSV")
    assert b"def approximate" in download(app, FORMATS["python"].label)
    assert b"minimax_" in download(app, "C header")
    saved, picture = download(app, "Save work"), (app.source("tube"), view(app))

    open_tune(app, "signal=nile")
    click(app, "Open a file")
    upload(app, "work.minimax", saved)
    wait_for_fit(app, found)
    assert (app.source("tube"), view(app)) == picture


def test_bad_input_changes_nothing_and_good_input_follows(app):
    open_tune(app, "signal=nile&delta=150&kind=overlapping")
    before = headline(app).text_content(), app.source("samples")
    click(app, "Open a file")
    alert = app.page.get_by_role("dialog").get_by_role("alert")
    upload(app, "empty.csv", b"")
    expect(alert).to_contain_text("empty")
    runs = "t,v\n" + "".join(f"{t},{t * t + run}\n" for run in (0, 7) for t in range(20))
    upload(app, "runs.csv", runs.encode())
    expect(alert).to_contain_text("rows")
    assert (headline(app).text_content(), app.source("samples")) == before
    app.wait_for_query(signal="nile", delta="150")
    enter(app, "Rows", "22:41")
    app.wait_for_source("samples", lambda data: data["y"] == [t * t + 7 for t in range(20)])

    app.page.get_by_label("Pasted cells").evaluate(
        """box => {
            const clipboardData = new DataTransfer()
            clipboardData.setData("text/plain", "0\\t1,5\\n1\\t4,5\\n3\\t2,5")
            box.dispatchEvent(new ClipboardEvent("paste", {clipboardData}))
        }"""
    )
    app.wait_for_source("samples", lambda data: data["y"] == [1.5, 4.5, 2.5])
    expect(chosen(app, "Signal")).to_contain_text("Yours: Pasted cells")
    expect(chosen(app, "Weights column")).to_have_text("None")

    long = io.BytesIO()
    np.save(long, np.arange(600_000.0) ** 2)  # more than one piece
    upload(app, "long.npy", long.getvalue())
    app.wait_for_source("samples", lambda data: max(data["y"]) == 599_999.0**2)
    close_dialog(app)

    click(app, "Formula")
    enter(app, "y as a formula in x", "9**9**9")
    expect(alert).to_be_visible()
    for label, text in {"From x": "-10", "To x": "10", "Samples": "20001"}.items():
        app.page.get_by_role("textbox", name=label).fill(text)
    enter(app, "y as a formula in x", "x^2")
    app.wait_for_query(formula="x^2")
    enter(app, "Exact δ", "2")
    expect(headline(app)).to_contain_text("5 segments")


def test_a_table_is_chosen_and_a_doubt_comes_first(app):
    def rows(*columns):
        return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))

    noise = np.random.default_rng(0).integers(0, 99, 60)
    text = "t,level,flow\n" + rows(range(5), LEVELS, FLOWS) + "\nf,gain\n" + rows(range(60), noise)
    open_tune(app, "signal=nile")
    click(app, "Open a file")
    upload(app, "two.csv", text.encode())
    dialog = app.page.get_by_role("dialog")
    app.wait_for_source("samples", lambda data: data["y"] == noise.tolist())
    app.choose("Table", "Rows 2:6")
    app.wait_for_source("samples", lambda data: data["y"] == LEVELS)
    expect(dialog.get_by_role("table", name="Preview")).to_contain_text("flow")
    app.choose("x column", "level")  # y had that column, and now takes x's
    app.wait_for_source("samples", lambda data: data["y"] == np.argsort(LEVELS).tolist())

    upload(app, "wrapped.txt", rows(*noise.reshape(-1, 6).T).encode())
    expect(dialog.get_by_role("alert")).to_contain_text("“Layout” across reads them all")
    expect(dialog.get_by_role("combobox", name="Table")).to_have_count(0)
    app.choose("Layout", "Across")
    app.wait_for_source("samples", lambda data: data["y"] == noise.tolist())
    expect(dialog.get_by_role("alert")).to_have_count(0)

    bits = pa.array(np.arange(1_000_000) % 3 == 0)
    upload(app, "large.parquet", parquet(**{f"bit {n}": bits for n in range(126)}))
    expect(dialog.get_by_role("alert")).to_contain_text("read a part of it with “Rows”")
    for span, values in (("1:4", [1, 0, 0, 1]), ("9:11", [0, 1, 0])):
        enter(app, "Rows", span)
        app.wait_for_source("samples", lambda data, values=values: data["y"] == values)
