"""The stepper in Chromium."""

import re
import struct

import pytest
from playwright.sync_api import expect

import sample_signals
from algorithms import trace
from explorer.learn.course import LESSONS
from explorer.learn.player.setups import Setup
from tests.browser.learning import Board
from tests.browser.serving import Server

WAVE = sample_signals.load("rough_wave")


@pytest.fixture
def board(app):
    return Board(app)


def steps_of(name):
    return Setup.on(LESSONS[name]).run().trace


def is_on_screen(locator, page):
    box, window = locator.bounding_box(), page.viewport_size
    right, bottom = box["x"] + box["width"], box["y"] + box["height"]
    return min(box["x"], box["y"]) >= 0 and right <= window["width"] and bottom <= window["height"]


def overflows(locator):
    return locator.evaluate_all(
        "all => all.some(each => each.scrollHeight > each.clientHeight + 1"
        " || each.scrollWidth > each.clientWidth + 1)"
    )


def test_the_player_by_keys_and_by_buttons(board):
    steps = steps_of("dp_table")
    count, keyboard = len(steps), board.page.keyboard
    board.open("lesson=dp_table&delta=1.5").expect_step(count, count)
    keyboard.press("Home")
    board.expect_step(1, count)
    board.click("Step forward")
    board.expect_step(2, count)
    board.click("Skip to the next improvement")
    improved = next(i for i, step in enumerate(steps, 1) if i > 2 and step.milestone)
    board.expect_step(improved, count)
    board.click("Step back")
    board.app.wait_for_query(step=str(improved - 1))
    board.app.set_slider("Step", 21)
    board.expect_step(21, count)
    assert (
        sum(len(mark["x"]) for mark in board.marks("cells", 1))
        == steps[20].filled + steps[20].decided
    )
    board.click("Last step")
    board.expect_step(count, count)

    board.part("speed").select_option("20")
    board.click("First step")
    keyboard.press("Space")
    board.expect_step(count, count)
    expect(board.part("play")).to_have_accessible_name("Play")
    expect(board.page.get_by_role("status").filter(has_text="least error")).to_be_visible()
    board.app.assert_controls_named()


def test_dragging_adding_deleting_undo_and_reset(board):
    app = board.open("lesson=hull_growth&step=9").app
    board.drag((5, 6), (5, 15))
    app.wait_until(lambda: "samples" in app.query())  # before the button is let go
    board.page.mouse.up()
    expect(board.page.get_by_label("Its y")).to_have_value("15")
    board.double_click(2.4, 14)
    app.wait_until(lambda: board.has_sample(2.5, 14))
    board.double_click(6, 1)
    app.wait_until(lambda: not board.has_sample(6, 1))
    x, y = [0, 1, 2, 2.5, 3, 4, 5, 7, 8, 9], [4, 8, 3, 14, 10, 11, 15, 5, 16, 7]
    board.expect_step(9, len(trace("hull_growth", x, y)))

    board.click("Undo")
    app.wait_until(lambda: board.has_sample(6, 1) and board.has_sample(2.5, 14))
    board.click("Reset")
    app.wait_until(lambda: board.has_sample(5, 6) and "samples" not in app.query())
    board.page.keyboard.press("Control+z")
    app.wait_until(lambda: "samples" in app.query())
    board.page.reload()
    board.page.locator(".board.ready").wait_for()
    assert board.has_sample(5, 15) and board.has_sample(2.5, 14)


def test_delta_and_weights_rerun_the_trace(board):
    app = board.open("lesson=partitions&signal=rough_wave").app

    def expect_segments(**options):
        count = trace("partitions", WAVE.x, WAVE.y, **options).result.n_segments
        assert count != 4
        expect(board.part("caption")).to_contain_text(f"with {count} segments")

    def drag_has_ended():
        on_slider = app.slider("Tolerance δ").get_attribute("aria-valuetext")
        return float(app.query()["delta"]) == float(box.input_value()) == float(on_slider) < 0.5

    box = board.page.get_by_label("Exact δ")
    rail = app.slider("Tolerance δ").bounding_box()
    for share, press in ((0.6, board.page.mouse.down), (0.3, board.page.mouse.up)):
        board.page.mouse.move(rail["x"] + share * rail["width"], rail["y"] + 12, steps=8)
        press()
    app.wait_until(drag_has_ended)
    box.fill("0.5")
    box.press("Enter")
    app.wait_for_query(delta="0.5")
    expect_segments(delta=0.5)

    box.fill("-1")
    box.press("Enter")
    expect(app.notices()).to_contain_text("Exact δ cannot be “-1”")
    expect(box).to_have_value("0.5")

    board.click("Reset")
    app.wait_for_query(delta="1.5")
    app.set_slider("Weight of band 4", 14)
    app.wait_for_query(bands="1,1,1,10,1,1,1,1")
    board.page.mouse.click(*board.point(10, 12))
    expect(board.page.get_by_label("Its y")).to_have_value("12")
    board.page.get_by_role("slider", name="Its weight").press("End")
    app.wait_until(lambda: "samples" in app.query())
    expect_segments(delta=1.5, weights=[10 if i in (8, 9, 10) else 1 for i in range(20)])


def test_finding_the_minimax_line_by_hand(board):
    options = Setup.on(LESSONS["why_minimax"]).options
    board.open("step=1")
    for x, start, end in ((0, options["left"], 4), (10, options["right"], 10)):
        board.drag((x, start), (x, end))
        board.page.mouse.up()
    expect(board.part("caption")).to_contain_text("Worst error 2: you have found it")


def test_two_breaks_split_at_most_two_triplets(board):
    board.open("lesson=why_optimal&signal=rough_wave")
    expect(board.part("values")).to_contain_text("1 of 3")
    top = next(mark["y"][0] for mark in board.marks("points") if "option" in mark)
    board.drag((9.5, top), (11.5, top))
    expect(board.part("values")).to_contain_text("2 of 3")
    expect(board.part("caption")).to_contain_text("P13, P16 and P18 share a segment")


def test_predictions_stop_the_player_and_are_marked(board):
    board.open("lesson=hull_growth&step=1")
    board.part("speed").select_option("20")
    board.page.get_by_text("Predict", exact=True).click()
    board.click("Play")
    expect(board.part("caption")).to_have_text(re.compile("P2 joins the lower hull. Will P1 be"))
    expect(board.part("values")).to_be_empty()
    board.click("It is dropped")
    expect(board.part("caption")).to_contain_text("Right (1 of 1 so far). The walk P0 → P1 → P2")
    board.click("Play")
    expect(board.part("caption")).to_contain_text("P2 joins the upper hull")
    board.page.keyboard.press("1")
    expect(board.part("caption")).to_contain_text("No, the answer is “It stays” (1 of 2 so far)")


def test_predicting_where_a_segment_ends_jumps_to_its_end(board):
    board.open("lesson=partitions&step=1")
    board.page.get_by_text("Predict", exact=True).click()
    board.page.keyboard.press("ArrowRight")
    board.click("P5")
    expect(board.part("caption")).to_contain_text(re.compile("Right.*The segment is P0 to P5"))


def test_a_file_and_a_bundled_signal(board):
    app = board.open("lesson=opposite_vertex&signal=tilted_cloud").app
    board.click("File…")
    cells = b"t,<b>volts</b>\n0,1\n1,4\n2,2\n3,7\n"
    file = {"name": "<i>mine</i>.csv", "mimeType": "text/csv", "buffer": cells}
    board.page.get_by_label("Choose a file").set_input_files(file)
    app.wait_until(lambda: board.has_sample(3, 7))
    board.click("Done")
    expect(board.part("caption")).to_contain_text("by 1.75 on alternating sides")
    expect(board.part("main")).to_contain_text("<b>volts</b>")
    board.page.get_by_role("combobox", name="Signal").select_option("ecg")
    expect(app.notices().filter(has_text="108,000 samples")).to_be_visible()
    app.wait_for_query(signal="ecg", count="60")


def test_the_export_steps_with_the_server_stopped(new_app, tmp_path):
    steps = steps_of("dp_table")
    with Server() as server:
        live = Board(new_app(server.url)).open("lesson=dp_table&step=12")
        ranges = live.picture()["second"]["ranges"]
        lesson, image = (live.save(name, tmp_path) for name in ("Save lesson", "Save image"))
        live.page.close()
    assert image.name == "dp_table-step-12.png" and image.stat().st_size > 20_000
    assert min(struct.unpack(">II", image.read_bytes()[16:24])) > 600

    saved = Board(new_app(lesson.as_uri(), offline=True))
    saved.page.goto(lesson.as_uri())
    saved.expect_step(12, len(steps))
    before = saved.picture()
    assert before["second"]["ranges"] == ranges
    saved.page.keyboard.press("End")
    expect(saved.part("caption")).to_have_text(steps[-1].caption)
    assert saved.picture()["second"]["marks"] != before["second"]["marks"]
    saved.page.get_by_role("button", name="Part 2:").click()
    saved.app.slider("Second break").press("ArrowLeft")
    expect(saved.part("readout")).to_contain_text("Worst error 1.75")


def test_picture_caption_and_player_share_the_screen_in_both_themes(board):
    page = board.open("lesson=decomposition&step=9").page
    for width, height in ((1366, 768), (1920, 1080), (1024, 768)):
        page.set_viewport_size({"width": width, "height": height})
        assert all(
            min(view["frame"]["width"], view["frame"]["height"]) > 80
            for view in board.picture().values()
        )
        for name in ("main", "second", "third", "caption", "play", "predict", "export"):
            assert is_on_screen(board.part(name), page), (width, name)
        assert not overflows(page.locator(".board, .words, .player"))
    light = board.picture()
    board.click("Dark theme")
    assert board.picture() != light
    board.app.assert_accessible()
