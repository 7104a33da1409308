"""Drives the dashboard as a person would, and reads back what Bokeh has drawn."""

from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe

from tests.browser.serving import PATIENCE, wait_for

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
"""For `new_app(url, **PHONE)`."""

_CONTROLS = {
    "button", "checkbox", "combobox", "link", "listbox", "menuitem", "radio", "slider",
    "spinbutton", "switch", "tab", "textbox",
}  # fmt: skip

_FIND = "const find = name => Bokeh.documents[0].get_model_by_name(name);"

_VIOLATIONS = """async include =>
    (await axe.run({include}, {resultTypes: ["violations"]})).violations"""

# A colour that is still fading from the other theme has no contrast to speak of.
_COLOURS_AT_REST = """async () => {
    const roots = root => [root, ...[...root.querySelectorAll("*")].flatMap(
        element => element.shadowRoot ? roots(element.shadowRoot) : [])]
    const fading = () => roots(document).flatMap(root => root.getAnimations())
        .some(each => each instanceof CSSTransition && each.playState === "running")
    for (let calm = 0; calm < 5; calm = fading() ? 0 : calm + 1) {
        await new Promise(requestAnimationFrame)
    }
}"""


class App:
    """One browser tab. `problems` gathers console errors and requests that leave the server."""

    def __init__(self, page, url):
        self.page = page
        self.url = url
        self.problems = []
        page.set_default_timeout(PATIENCE * 1000 / 2)
        context = page.context
        context.on("weberror", lambda error: self.problems.append(error.error.stack))
        context.on("console", self._check_message)
        context.on("request", self._check_request)

    def _check_message(self, message):
        if message.type == "error":
            self.problems.append(f"{message.text} {message.location['url']}")

    def _check_request(self, request):
        target = urlsplit(request.url)
        if target.scheme.startswith("http") and target.netloc != urlsplit(self.url).netloc:
            self.problems.append(f"A request left the server: {request.url}")

    def excuse(self, *words):
        """Forget the problems that the test itself has caused."""
        self.problems[:] = [each for each in self.problems if not any(map(each.count, words))]

    def open(self, path=""):
        answer = self.page.goto(self.url + path.lstrip("/"))
        assert answer.ok, f"The server answered {answer.status}: see its output"
        self.wait_until_shown()
        return self

    def wait_until_shown(self):
        self.page.wait_for_function("window.Bokeh?.documents?.[0]?.is_idle")

    def wait_until(self, condition):
        return wait_for(condition, lambda seconds: self.page.wait_for_timeout(seconds * 1000))

    def source(self, name):
        """The columns of the named ColumnDataSource, as the browser has them."""
        return self.page.evaluate(
            f"""name => {{ {_FIND}
                const plain = value => value?.map ? Array.from(value, plain) : value
                const data = find(name).data
                const columns = data instanceof Map ? [...data] : Object.entries(data)
                return Object.fromEntries(columns.map(([key, column]) => [key, plain(column)]))
            }}""",
            name,
        )

    def wait_for_source(self, name, condition=lambda data: any(data.values())):
        return self.wait_until(lambda: condition(data := self.source(name)) and [data])[0]

    def model(self, name, path):
        """A property of the named Bokeh model, such as `x_range.start`."""
        return self.page.evaluate(f"name => {{ {_FIND} return find(name).{path} }}", name)

    def point(self, figure, x, y):
        """Where the named figure shows (x, y), in pixels for `page.mouse`."""
        return self.page.evaluate(
            f"""([name, x, y]) => {{ {_FIND}
                const view = Bokeh.index.find_one(find(name))
                const {{left, top}} = view.canvas_view.el.getBoundingClientRect()
                return [left + view.frame.x_scale.compute(x), top + view.frame.y_scale.compute(y)]
            }}""",
            [figure, float(x), float(y)],
        )

    def choose(self, menu, option):
        box = self.page.get_by_role("combobox", name=menu)
        box.select_option(box.locator("option", has_text=option).first.get_attribute("value"))

    def slider(self, name):
        return self.page.get_by_role("slider", name=name, exact=True)

    def set_slider(self, name, value):
        """`value` is in the slider's own units, and on one of its steps."""
        self.slider(name).fill(str(value))

    def drag_slider(self, name, start, end, steps=10):
        """Drag between two fractions of the slider's length."""
        box = self.slider(name).bounding_box()

        def at(fraction):
            if box["height"] > box["width"]:
                return box["x"] + box["width"] / 2, box["y"] + box["height"] * (1 - fraction)
            return box["x"] + box["width"] * fraction, box["y"] + box["height"] / 2

        self.page.mouse.move(*at(start))
        self.page.mouse.down()
        self.page.mouse.move(*at(end), steps=steps)
        self.page.mouse.up()

    def query(self):
        return dict(parse_qsl(self.page.evaluate("currentAddress()")))

    def wait_for_query(self, **values):
        self.wait_until(lambda: values.items() <= self.query().items())

    def notices(self):
        return self.page.get_by_role("log", name="Notices").locator(".notice")

    def assert_controls_named(self):
        """Asks Chromium for the tree that a screen reader gets."""
        session = self.page.context.new_cdp_session(self.page)
        nodes = session.send("Accessibility.getFullAXTree")["nodes"]
        controls = [node for node in nodes if node.get("role", {}).get("value") in _CONTROLS]
        unnamed = [
            session.send("DOM.getOuterHTML", {"backendNodeId": node["backendDOMNodeId"]})
            for node in controls
            if not node["ignored"] and not node.get("name", {}).get("value", "").strip()
        ]
        session.detach()
        assert controls
        assert not unnamed, [node["outerHTML"][:300] for node in unnamed]

    def assert_accessible(self, parts=None):
        """axe-core finds nothing serious or critical in either theme, in `parts` or anywhere."""
        faults = []
        self.page.evaluate(Axe().axe_script)
        for _ in range(2):
            self.page.evaluate("toggleTheme()")
            look = self.page.locator("html").get_attribute("data-theme")
            self.page.evaluate(_COLOURS_AT_REST)
            found = (parts or self.page.locator("html")).evaluate_all(_VIOLATIONS)
            faults += [
                f"{look}, {rule['id']}: {node['html'][:200]} {node['failureSummary']}"
                for rule in found
                for node in rule["nodes"]
                if node["impact"] in ("serious", "critical")
            ]
        assert not faults, "\n".join(faults)

    def assert_fits_window(self):
        overflow = self.page.locator("main").first.evaluate(
            "main => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]"
        )
        assert overflow == [0, 0], f"The page is too large by {overflow} pixels"
