"""The way through the course in Chromium: contents, parts, work by hand, phones and projectors."""

import re

import pytest
from playwright.sync_api import expect

from explorer.learn.course import LESSONS
from explorer.learn.drawing.typesetting import typeset
from explorer.learn.model.scene import Role
from tests.browser.driver import PHONE
from tests.browser.learning import Board

FIRST, SECOND = [*LESSONS.values()][:2]
PARTS = len(FIRST.words.parts)


def expect_part(board, number):
    expect(board.part("number")).to_have_text(f"part {number} of {PARTS}")


def test_from_the_contents_through_a_lesson_and_back(app):
    board, page = Board(app).open(), app.page
    expect(board.part("resume")).to_contain_text(f"0 of {len(LESSONS)} lessons finished")
    app.assert_accessible()
    page.get_by_role("link", name="Begin with").click()
    expect_part(board, 1)
    page.get_by_text("this curve").hover()
    expect(page.locator(".lit").first).to_have_attribute("data-role", "sample")

    board.click("Next")
    app.wait_for_query(lesson="why_minimax", part="2")
    expect(page.get_by_text("stands in for them")).to_be_hidden()
    board.click("Go on")
    expect(page.get_by_text("stands in for them")).to_be_visible()
    board.click("Glossary")
    page.get_by_label("Find a term").fill("witn")
    expect(board.part("entries")).to_contain_text("alternating sides")
    board.click("Close")

    page.get_by_role("button", name=f"Part {PARTS}:").click()
    board.click("Next lesson")
    expect(board.part("title")).to_have_text(SECOND.title)
    page.go_back()
    expect_part(board, PARTS)
    page.go_back()
    expect(page.get_by_role("link", name=re.compile(f"Finished.*{FIRST.title}"))).to_be_visible()
    page.go_forward()
    expect_part(board, PARTS)
    page.go_forward()
    expect(board.part("title")).to_have_text(SECOND.title)


def test_work_by_hand_follows_the_pointer_without_the_server(app):
    sent = []
    app.page.on("websocket", lambda socket: socket.on("framesent", lambda text: sent.append(text)))
    board = Board(app).open("lesson=why_minimax&part=3")
    expect_part(board, 3)
    expect(board.part("hints")).to_be_empty()
    board.click("Hint")
    expect(board.part("hints")).to_contain_text("towards the worst sample")
    expect(board.part("prose")).not_to_contain_text("Remember that")
    assert sent
    sent.clear()

    answer = FIRST.figures()["by_hand"].task.answer
    board.drag((300, 70), (300, answer["left"]))
    expect(board.part("readout")).to_contain_text("lies below")  # before the button is let go
    app.page.mouse.up()
    board.drag((1900, 45), (1900, answer["right"] + 2))
    app.page.mouse.up()
    for _ in range(20):
        app.page.keyboard.press("ArrowDown")
    expect(board.part("done")).to_contain_text("Remember that")
    assert not sent


def test_pictures_glide_unless_motion_is_reduced(app):
    board = Board(app).open("lesson=why_minimax&part=5")
    is_between = "(board.onward(), board.views[0].seen !== board.views[0].picture)"
    assert board.ask(f"(performance.now = () => 0, {is_between})")
    app.page.emulate_media(reduced_motion="reduce")
    assert not board.ask(is_between)


def test_on_a_phone_a_grip_drags_and_a_swipe_scrolls(new_app, server):
    board = Board(new_app(server.url, **PHONE)).open("lesson=why_minimax&part=3")
    session = board.page.context.new_cdp_session(board.page)

    def swipe(x, y, down):
        for kind, share in (("Start", 0), ("Move", 0.3), ("Move", 0.6), ("Move", 1), ("End", 1)):
            points = [{"x": x, "y": y + share * down}] * (kind != "End")
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
            )

    (x, y), (_, higher) = board.point(300, 70), board.point(300, 90)
    swipe(x, y, higher - y)
    board.app.wait_until(
        lambda: board.ask("board.reading.work.state.left") == pytest.approx(90, abs=1)
    )

    board.ask("board.go(given)", FIRST.words.stepper)
    swipe(*board.point(8, 1), -150)
    board.app.wait_until(lambda: board.ask("board.root.scrollTop") > 50)


def test_on_a_phone_a_tap_takes_the_nearest_of_crowded_handles(new_app, server):
    board = Board(new_app(server.url, **PHONE, reduced_motion="reduce")).open("lesson=why_minimax")

    def tap_each(lesson, handles):
        board.turn_to(lesson)
        tasks = "board.story.parts.map(part => board.story.figures[part.figure]?.task)"
        board.ask(f"board.go({tasks}.findIndex(Boolean))")
        found = board.root.locator(handles).all()
        assert len(found) > 10
        for handle in found[4:7]:
            box = handle.bounding_box()
            board.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
            expect(board.part("readout")).to_be_in_viewport(ratio=1)
            yield handle

    for grip in tap_each("firmware_table", ".grip"):
        expect(grip).to_be_focused()
    for spot in tap_each("partitions", ".spot"):
        expect(spot).to_have_attribute("aria-pressed", "true")


def test_words_of_every_colour_and_a_question_are_accessible(app):
    board = Board(app).open("lesson=why_minimax&part=3")
    words = typeset(" ".join(f"[word]({role.value})" for role in Role))
    paint = "['text', 'hints', 'done', 'readout'].map(name => board.part(name).innerHTML = given)"
    app.page.emulate_media(reduced_motion="reduce")
    board.ask(f"({paint}, board.reading.fill())", words)
    app.assert_accessible(board.root)
    board.ask("board.go(given)", FIRST.words.stepper)
    board.part("predict").check()
    board.click("Present")
    app.page.keyboard.press("PageDown")
    expect(board.part("choices").get_by_role("button").first).to_be_visible()
    app.assert_accessible(board.root)


def test_on_a_phone_the_picture_its_caption_and_delta_share_the_screen(new_app, server):
    board = Board(new_app(server.url, **PHONE)).open("lesson=dp_table&step=2")
    expect(board.part("forward")).to_be_in_viewport()
    expect(board.part("more")).to_be_visible()
    board.part("forward").tap()
    expect(board.part("place")).to_contain_text("step 3 of")
    caption, player = (
        each.bounding_box() for each in (board.part("caption"), board.page.locator(".player"))
    )
    assert caption["y"] + caption["height"] <= player["y"]
    delta, plot = board.app.slider("Tolerance δ"), board.part("main").locator(".figure")
    room = board.part("more").bounding_box()["y"] - board.root.bounding_box()["y"]
    assert delta.bounding_box()["y"] + 24 - plot.bounding_box()["y"] < room
    board.click("Glossary")
    board.app.assert_accessible()


def test_a_clicker_goes_through_beats_parts_and_steps(new_app, server):
    app = new_app(server.url, viewport={"width": 1024, "height": 768})
    board, stepper = Board(app).open("lesson=why_minimax&part=6"), FIRST.words.stepper + 1
    board.click("Present")
    assert board.root.bounding_box() == {"x": 0, "y": 0, "width": 1024, "height": 768}
    app.wait_for_query(present="1")
    for number in range(1, 5):
        app.page.keyboard.press("PageDown")
        board.expect_step(number, 4)
        expect_part(board, stepper)
    expect(app.slider("Your line's left end")).to_be_in_viewport()
    app.page.keyboard.press("PageDown")
    expect_part(board, stepper + 1)
    app.page.keyboard.press("PageUp")
    board.expect_step(4, 4)
    app.page.keyboard.press("Escape")
    expect(board.part("present")).to_have_attribute("aria-pressed", "false")
