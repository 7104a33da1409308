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


def click(app, name):
    app.page.get_by_role("button", name=name).click()


def chosen(app, menu):
    return app.page.get_by_role("combobox", name=menu, exact=True).locator("option:checked")


def upload(app, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    app.page.get_by_label("Choose a file").set_input_files(file)


def download(app, name):
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name=name, exact=True).click()
    return started.value.path().read_bytes()


def close_dialog(app):
    click(app, "Done")
    expect(app.page.get_by_role("dialog")).to_be_hidden()


def enter(app, label, text):
    box = app.page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")


def drag_on(app, figure, start, end, y):
    app.page.mouse.move(*app.point(figure, start, y))
    app.page.mouse.down()
    app.page.mouse.move(*app.point(figure, end, y), steps=5)
    app.page.mouse.up()
