"""Drives a lesson's board, on the Learn page or in a saved file."""

from playwright.sync_api import expect

_PICTURE = """Object.fromEntries(board.views.filter(view => view.picture).map(view => [
    view.box.dataset.part,
    {frame: view.frame, ranges: [view.axes.x.range, view.axes.y.range], marks: view.svg.innerHTML},
]))"""
_POINT = """(({surface, frame}, at) => {
    const {left, top} = surface.getBoundingClientRect()
    return [left + frame.left + at.x, top + frame.top + at.y]
})(board.views[given.view], board.views[given.view].toPixels(given.x, given.y))"""
_TWO_PAINTS = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Board:
    def __init__(self, app):
        self.app, self.page = app, app.page
        self.root = self.page.locator(".board")

    def open(self, query=""):
        self.app.open(f"learn?{query}")
        self.page.locator(".board.ready").wait_for()
        return self

    def ask(self, expression, given=None):
        """The value of a JavaScript expression in `board` and `given`."""
        return self.root.evaluate(f"({{board}}, given) => {expression}", given)

    def turn_to(self, lesson):
        """Open another lesson without loading the page again."""
        self.ask("board.openLesson(given)", lesson)
        expect(self.root).to_have_attribute("data-lesson", lesson)

    def part(self, name):
        return self.page.locator(f"[data-part={name}]")

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def expect_step(self, number, count):
        expect(self.part("place")).to_have_text(f"step {number} of {count}")

    def settle(self):
        self.page.evaluate(_TWO_PAINTS)
        self.app.wait_until(lambda: self.ask("board.views.every(view => !view.glide)"))

    def picture(self):
        """Each view's frame, ranges and SVG, once they are at rest."""
        self.settle()
        return self.ask(_PICTURE)

    def marks(self, shape, view=0):
        marks = self.ask("board.views[given].picture.marks", view)
        return [mark for mark in marks if mark["shape"] == shape]

    def has_sample(self, x, y):
        samples = self.ask("board.views[0].picture.samples")
        return (x, y) in zip(samples["x"], samples["y"], strict=True)

    def point(self, x, y, view=0):
        """Where a view shows these plotted values, in pixels for `page.mouse`."""
        self.settle()
        return self.ask(_POINT, {"x": float(x), "y": float(y), "view": view})

    def drag(self, start, end):
        self.page.mouse.move(*self.point(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.point(*end), steps=4)

    def double_click(self, x, y):
        self.page.mouse.dblclick(*self.point(x, y))

    def save(self, button, folder):
        with self.page.expect_download() as started:
            self.click(button)
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path
