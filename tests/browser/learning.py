"""Drives a lesson's board, on the Learn page or in an exported file."""

from playwright.sync_api import expect

_PICTURE = """() => Object.fromEntries(
    Bokeh.documents
        .flatMap(document => [...document.all_models])
        .filter(model => /^(main|second|third)$/.test(model.name))
        .map(figure => [figure.name, Bokeh.index.find_one(figure)])
        .filter(([, view]) => view?.el.offsetWidth)
        .map(([name, {model, frame}]) => [name, {
            frame: [frame.bbox.left, frame.bbox.top, frame.bbox.width, frame.bbox.height],
            ranges: [model.x_range, model.y_range].map(range => [range.start, range.end]),
            marks: JSON.stringify(model.renderers.map(({data_source: {data}}) => {
                const isDrawn = (_, row) => data.text?.[row] !== "" // not a label that pads
                return Object.values(data).map(column => Array.from(column).filter(isDrawn))
            })),
        }])
)"""
_TWO_PAINTS = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Board:
    def __init__(self, app):
        self.app, self.page = app, app.page

    def open(self, query=""):
        self.app.open(f"learn?{query}")
        self.page.locator(".board.ready").wait_for()
        return self

    def part(self, name):
        return self.page.locator(f"[data-part={name}]")

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def expect_step(self, number, count):
        expect(self.part("place")).to_have_text(f"step {number} of {count}")

    def picture(self):
        """Each view's frame, ranges and marks, once two looks in a row agree."""
        seen = []

        def settled():
            self.page.evaluate(_TWO_PAINTS)
            seen.append(self.page.evaluate(_PICTURE))
            return len(seen) > 1 and seen[-1] == seen[-2] and seen[-1]

        return self.app.wait_until(settled)

    def has_point(self, x, y):
        points = self.app.source("main_points")
        return (x, y) in zip(points["x"], points["y"], strict=True)

    def drag(self, start, end):
        self.picture()
        self.page.mouse.move(*self.app.point("main", *start))
        self.page.mouse.down()
        self.page.mouse.move(*self.app.point("main", *end), steps=4)

    def double_click(self, x, y):
        self.picture()
        self.page.mouse.dblclick(*self.app.point("main", x, y))

    def save(self, button, folder):
        with self.page.expect_download() as started:
            self.click(button)
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path
