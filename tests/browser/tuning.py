"""What the tests of the Tune page do again and again."""

from playwright.sync_api import expect


def headline(app):
    return app.page.locator("main .status")


def open_tune(app, link=""):
    app.open(f"?{link}")
    wait_until_settled(app)


def wait_until_settled(app):
    expect(headline(app)).to_have_attribute("aria-busy", "false")


def wait_for_fit(app, found):
    expect(headline(app).locator(".fact").first).to_contain_text(f"{found.n_segments:,} segment")
    expect(headline(app).locator(".fact").nth(1)).to_contain_text(f"error {found.error:.4g}")
    wait_until_settled(app)


def view(app):
    return app.model("signal", "x_range.start"), app.model("signal", "x_range.end")


def enter(app, label, text):
    box = app.page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")


def drag_on(app, figure, start, end, y):
    app.page.mouse.move(*app.point(figure, start, y))
    app.page.mouse.down()
    app.page.mouse.move(*app.point(figure, end, y), steps=5)
    app.page.mouse.up()
