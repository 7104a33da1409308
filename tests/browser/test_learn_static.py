"""What `minimax-explorer course` writes, opened from file:// with the network off."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from explorer.cli import main
from explorer.learn.course import LESSONS
from explorer.learn.model import thermistor
from explorer.learn.player.setups import Setup
from tests.browser.learning import Board
from tests.explorer.exports.cases import run_lookups

_FINISH_EACH_TASK = """board.story.parts.flatMap((part, index) => {
    board.go(index)
    if (!board.reading.work) return []
    board.part("answer").click()
    return [board.reading.work.result.done]
})"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web") / "our class" / "minimax"
    main(["course", "-o", str(folder)], standalone_mode=False)
    return folder


@pytest.fixture
def board(new_app, folder):
    return Board(new_app(f"{folder.as_uri()}/", offline=True, reduced_motion="reduce"))


def visit(board, path):
    board.page.goto(board.app.url + path)
    board.page.locator(".board.ready").wait_for()


def test_every_lesson_can_be_finished(board, folder):
    for name in LESSONS:
        visit(board, f"{name}.html")
        assert "class Board" not in (folder / f"{name}.html").read_text(encoding="utf-8")
        assert all(board.ask(_FINISH_EACH_TASK)), name
    board.click("Finish")
    expect(board.part("resume")).to_have_text(f"{len(LESSONS)} of {len(LESSONS)} lessons finished")


def test_a_page_is_laid_out_as_the_served_one(board, app):
    served = Board(app).open("lesson=dp_table&step=9")
    visit(board, "dp_table.html?step=9")
    for name in (".prose", ".stage", ".work"):
        assert board.root.locator(name).bounding_box() == served.root.locator(name).bounding_box()


def test_links_lead_on_and_back_returns_to_the_part(board):
    first, second = [*LESSONS.values()][:2]
    parts = len(first.words.parts)
    visit(board, "index.html")
    board.app.assert_accessible()
    board.page.get_by_role("link", name="Begin with").click()
    board.page.get_by_role("button", name=f"Part {parts}:").click()
    board.click("Next lesson")
    expect(board.part("title")).to_have_text(second.title)
    board.page.go_back()
    expect(board.part("number")).to_have_text(f"part {parts} of {parts}")


def test_each_delta_that_is_offered_has_its_own_trace(board):
    visit(board, "dp_table.html?step=2")
    assert not re.search("Drag|Try|Weights|File|Save lesson", board.root.inner_text())
    menu = board.page.get_by_role("combobox", name=re.compile("δ"))
    expect(menu.get_by_role("option")).to_have_text(["0.75", "1.5", "3"])
    for delta in (3, 0.75):
        steps = Setup.on(LESSONS["dp_table"]).choosing({"delta": delta}).run().trace
        menu.select_option(str(delta))
        board.expect_step(2, len(steps))
        expect(board.part("caption")).to_have_text(steps[1].caption)
    board.page.reload()
    board.expect_step(2, len(steps))


def test_the_readers_own_c_errs_as_shown_and_the_last_hint_keeps_the_promise(board, tmp_path):
    x, y = thermistor.curve()
    parts = LESSONS["firmware_table"].words.parts
    index = [part.figure for part in parts].index("by_hand")
    low, high, up, down = map(int, re.findall(r"\d+", parts[index].notes["hint 2"]))
    hinted = [*range(high, int(y.max()) - 1, up), *range(low, int(y.min()) + 1, -down)]
    board.page.goto(f"{board.app.url}firmware_table.html")
    board.page.locator(".board.ready").wait_for()
    board.ask("board.go(given)", index)
    start, worst = board.ask("board.reading.work.state"), []
    for knots in (start.values(), hinted, [25] * len(start)):
        for move in zip(start, knots, strict=True):
            board.ask("board.reading.work.set(...given)", list(move))
        text = board.save("Download your table as C", tmp_path).read_text()
        found = run_lookups(tmp_path, {"thermistor": text}, {"thermistor": x.astype(int).tolist()})
        worst.append(np.abs(np.divide(found["thermistor"], 100) - y).max())
        assert worst[-1] == pytest.approx(board.ask("board.reading.work.result.score"), abs=1e-6)
        assert f"{worst[-1]:.6f}" in text
        assert f"takes {4 * (len(set(knots)) + 2)} bytes" in text
    assert worst[1] <= thermistor.TOLERANCE < worst[0]
