"""What every lesson must do in Chromium. One page serves them all."""

import json
import random
from functools import partial
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import frame, to_json
from explorer.learn.drawing.story import figures_of
from explorer.learn.model.figure import Buttons, Dial, Grip, Picks
from explorer.learn.player.setups import Setup
from tests.browser.driver import App
from tests.browser.learning import Board

each_lesson = pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)

LAPTOP, PHONE, PROJECTORS = (1366, 768), (390, 844), ((1024, 768), (1920, 1080))

# Shows every beat of every part, and lists what is wrong with it.
_INSPECT = """board.story.parts.flatMap((part, index) => {
    board.go(index)
    const {reading, root} = board
    const [faults, seen] = [[], new Set()]
    const note = (isWrong, fault) => isWrong && faults.push(`${part.title}: ${fault}`)
    const isWider = each => each.scrollWidth > each.clientWidth + 1
    const isHigher = each => each.scrollHeight > each.clientHeight + 1
    const boxOf = each => each.getBoundingClientRect()
    const shared = (a, b) => [["left", "right"], ["top", "bottom"]].map(
        ([from, to]) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]))
    const look = () => {
        for (const {dataset} of root.querySelectorAll(".view:not([hidden]) [data-role]")) {
            seen.add(`${dataset.role} `).add(`${dataset.role} ${dataset.legend}`)
        }
        const views = board.views.filter(view => view.picture)
        note(views.some(view => /NaN|undefined/.test(view.svg.innerHTML)), "a NaN is drawn")
        note(views.some((view, i) => view.frame.height < (i ? 50 : 110)), "a picture is too low")
        for (const {svg, picture} of views) {
            const [room, texts] = [boxOf(svg), [...svg.querySelectorAll("text:not(:empty)")]]
            const boxes = texts.map(boxOf)
            boxes.forEach((own, i) => {
                const [across, down] = shared(own, room)
                const name = `“${texts[i].textContent}”`
                note(across < own.width - 3 || down < own.height - 5, `${name} is cut`)
                const hides = other => shared(own, other).every((size, axis) => size > 5 + 2 * axis)
                note(boxes.slice(i + 1).some(hides), `${name} is written over`)
            })
            const cells = picture.marks.flatMap(mark => mark.shape === "cells" ? mark.text : [])
            const written = new Set(["", ...texts.map(each => each.textContent)])
            note(!cells.every(text => written.has(text)), "a cell lacks its number")
        }
        note([root, ...root.querySelectorAll(".math.block")].some(isWider), "too wide")
        note(!given.mayScroll && isHigher(root), "the page scrolls")
    }
    for (let beat = 0; beat < reading.beats; beat++) reading.goToBeat(beat), look()
    for (const frame of board.stepper.isShown ? given.frames : []) {
        board.stepper.showFrame(frame)
        if (frame.choices) board.stepper.showChoices(frame.choices)
        look()
        note(isHigher(board.part("caption").parentElement), "a caption is cut")
        note([...board.part("values").children].some(isWider), "a value is cut")
    }
    for (const handle of root.querySelectorAll("[data-handle]")) {
        handle.scrollIntoView({block: "center"})
        const {x, y, width, height} = boxOf(handle)
        const onTop = root.getRootNode().elementFromPoint(x + width / 2, y + height / 2)
        note(!onTop?.dataset.handle, `${handle.dataset.handle} is covered`)
    }
    note(board.isPresenting && isHigher(board.part("prose")), "the words are cut")
    note(reading.work && board.part("done").textContent, "the answer shows unasked")
    const words = [...board.part("text").querySelectorAll(".mark")]
    if (reading.work) board.part("answer").click(), look(), board.part("again").click()
    for (const {dataset: {role, legend}, textContent} of reading.figure ? words : []) {
        note(!seen.has(`${role} ${decodeURI(legend)}`), `“${textContent}” names no mark`)
    }
    return faults
})"""
_PRESS = """(knob, keys) => keys.forEach(([key, shiftKey]) => {
    knob.dispatchEvent(new KeyboardEvent("keydown", {key, shiftKey, cancelable: true}))
})"""


@pytest.fixture(scope="module")
def shared(browser, server):
    context = browser.new_context(reduced_motion="reduce")
    yield Board(App(context.new_page(), server.url)).open("lesson=why_minimax")
    context.close()


@pytest.fixture
def board(shared, lesson):
    resize(shared, LAPTOP)
    shared.app.problems.clear()
    shared.turn_to(lesson.name)
    yield shared
    assert not shared.app.problems


def resize(board, size, presenting=False):
    board.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    board.app.wait_until(lambda: board.ask("board.root.offsetWidth") == size[0])
    board.ask("board.present(given)", presenting)


def plain(value):
    return json.loads(to_json(value))


def wordiest_frames(run):
    """The step with the longest caption, the last step, and the longest question."""
    frames = [frame(run, index) for index in range(len(run.trace))]
    questions = [
        {**asked, "caption": asked["prompt"], "marks": asked["marks"] or before["marks"]}
        for before, each in pairwise(frames)
        if (asked := each.get("question"))
    ]
    wordiest = partial(sorted, key=lambda each: len(each["caption"]))
    return [*wordiest(frames)[-1:], *frames[-1:], *wordiest(questions)[-1:]]


def random_state(task, chance):
    """Values that a reader could give the handles."""
    state = plain(task.start)

    def pick(span):
        return span.low + span.step * chance.randint(0, int((span.high - span.low) / span.step))

    for name, handle in task.handles.items():
        if isinstance(handle, Grip):
            values = [*map(pick, handle.spans)]
            state[name] = values if len(values) > 1 else values[0]
        elif isinstance(handle, Dial):
            state[name] = pick(handle.span)
        elif isinstance(handle, Picks):
            count = len(handle.labels)
            state[name] = chance.sample(range(count), chance.randint(0, handle.most or count))
        else:
            state[name] = chance.randrange(len(handle.choices))
    for name, handle in task.handles.items():
        if isinstance(handle, Grip) and handle.after:
            least = state[handle.after] + handle.spans[0].step
            if least > handle.spans[0].high:
                return plain(task.answer)
            state[name] = max(state[name], least)
    return state


def give_by_keyboard(board, name, handle, value):
    controls = board.page.locator(f"[data-handle='{name}']")
    now = board.ask("board.reading.work.state[given]", name)
    if isinstance(handle, Grip):
        axes = [axis for axis in "xy" if getattr(handle, axis) in handle.spans]
        pairs = zip(now, value, strict=True) if len(axes) > 1 else [(now, value)]
        for axis, span, (old, new) in zip(axes, handle.spans, pairs, strict=True):
            steps = round((new - span.low) / span.step) - round((old - span.low) / span.step)
            key = {"x": ("ArrowLeft", "ArrowRight"), "y": ("ArrowDown", "ArrowUp")}[axis][steps > 0]
            tens, ones = divmod(abs(steps), 10)
            controls.evaluate(_PRESS, [(key, True)] * tens + [(key, False)] * ones)
    elif isinstance(handle, Dial):
        steps = round((value - handle.span.low) / handle.span.step)
        controls.fill(f"{handle.span.low + steps * handle.span.step:.12g}")
    elif now != value:
        for index in [value] if isinstance(handle, Buttons) else [*now, *value]:
            controls.nth(index).press("Enter")


@each_lesson
def test_every_part_is_whole_on_a_laptop_a_phone_and_a_projector(board, lesson):
    frames, faults = plain(wordiest_frames(Setup.on(lesson).run())), set()
    for size in (LAPTOP, PHONE, *PROJECTORS):
        resize(board, size, presenting=size in PROJECTORS)
        found = board.ask(_INSPECT, {"mayScroll": size == PHONE, "frames": frames})
        faults |= {f"{size}, {fault}" for fault in found}
    assert not faults, "\n".join(sorted(faults))


@each_lesson
def test_every_task_agrees_with_python_and_can_be_finished(board, lesson):
    figures = figures_of(lesson, Setup.on(lesson).options)
    for index, part in enumerate(lesson.words.parts):
        if part.figure not in figures or not (task := figures[part.figure].task):
            continue
        board.ask("board.go(given)", index)
        expect(board.part("done")).to_be_empty()
        chance = random.Random(0)
        states = [plain(task.start), plain(task.answer)]
        states += [random_state(task, chance) for _ in range(12)]
        results = board.ask("given.map(state => board.reading.work.judge(state))", states)
        assert not results[0].get("done") and results[1]["done"], part.title
        for state, result in zip(states, results, strict=True):
            assert result["score"] == pytest.approx(task.measure(state), rel=1e-6), state
            assert not result.get("say") or f"say {result['say']}" in part.notes

        # A grip may have to wait until its neighbour is out of the way.
        names = [*task.handles]
        for name in (*names, *reversed(names)):
            give_by_keyboard(board, name, task.handles[name], states[1][name])
        assert board.ask("board.reading.work.result.done"), part.title
        expect(board.part("done")).not_to_be_empty()
        board.ask("board.part('again').click()")


@pytest.mark.parametrize(
    "lesson", [each for each in LESSONS.values() if each.has_stepper], ids=lambda each: each.name
)
def test_a_step_shows_its_words_and_back_gives_the_same_picture(board, lesson):
    steps = Setup.on(lesson).run().trace
    number = len(steps) // 2
    board.ask("board.go(given)", lesson.words.stepper)
    board.app.set_slider("Step", number)
    board.expect_step(number, len(steps))
    expect(board.part("caption")).to_have_text(steps[number - 1].caption)
    lit = board.part("pseudocode").locator("[aria-current]")
    expect(lit).to_have_text(lesson.stage.pseudocode[steps[number - 1].line])
    before = board.picture()

    board.page.keyboard.press("ArrowRight")
    expect(board.part("caption")).to_have_text(steps[number].caption)
    after = board.picture()
    assert after != before
    for view in before:
        assert [after[view][key] == before[view][key] for key in ("frame", "ranges")] == [True] * 2
    board.page.keyboard.press("ArrowLeft")
    board.expect_step(number, len(steps))
    assert board.picture() == before
