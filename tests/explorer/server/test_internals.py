"""Each use of Panel's or Bokeh's internals still does its work, and no other module has one."""

import ast
import asyncio
import re
import socket
import subprocess
import sys
import threading
from contextlib import asynccontextmanager
from pathlib import Path
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.document import Document
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from bokeh.server.views.ws import WSHandler
from bokeh.util.token import generate_jwt_token, generate_session_id
from panel.io.server import get_static_routes
from panel.reactive import Syncable
from tornado.httpclient import AsyncHTTPClient
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.web import RequestHandler

import explorer
from benchmarks.visitor import Visitor
from explorer.server import internals
from explorer.shell.query import LONG_LINK_MARK

PATIENCE = 60
HOUR_MS = 3_600_000


@asynccontextmanager
async def serving(arrive, handler=internals.Socket):
    """Yields the address and the routes of a server whose sessions outlive any test."""
    routes = BokehTornado(
        {"/": internals.PageApplication(arrive)},
        extra_patterns=get_static_routes({}),
        extra_websocket_origins=["*"],
        check_unused_sessions_milliseconds=20,
        unused_session_lifetime_milliseconds=HOUR_MS,
    )
    options = {"application_context": routes.applications["/"], "bokeh_websocket_path": "/ws"}
    routes.add_handlers(".*", [("/ws", handler, options)])
    listener, http = socket.create_server(("127.0.0.1", 0)), HTTPServer(routes)
    listener.setblocking(False)
    http.add_socket(listener)
    server = BaseServer(IOLoop.current(), routes, http)
    server.start()
    try:
        async with asyncio.timeout(PATIENCE):
            yield f"http://127.0.0.1:{listener.getsockname()[1]}/", routes
    finally:
        server.stop(wait=False)


class Page:
    """A button that adds a model, as the one that opens a dialog does."""

    def __init__(self):
        self.clicked = asyncio.Event()

    async def arrive(self, document):
        self.document, self.was_being_built = document, internals.is_being_built(document)
        await asyncio.to_thread(internals.show, document, self._build)

    def _build(self):
        self.built_by = threading.current_thread()
        self.button = pn.widgets.Button(label="Open", on_click=self._add)
        self.view = pn.Column(self.button)
        return self.view

    def _add(self, event):
        self.view.append(pn.Spacer())
        self.clicked.set()


def children(visitor):
    return visitor.models[visitor.find("children")]["children"]


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)


def test_a_page_is_built_off_the_loop_and_changed_under_its_lock():
    async def check():
        page, heard = Page(), []

        def rename(is_connected):
            heard.append(is_connected)
            page.button.label = "Renamed"

        async with serving(page.arrive) as (url, _):
            visitor = await Visitor().open(f"{url}?bokeh-absolute-url=http://elsewhere.invalid")
            assert page.built_by is not threading.current_thread()
            assert page.was_being_built and not internals.is_being_built(page.document)
            sheets = [model["url"] for model in visitor.models.values() if "url" in model]
            assert sheets and all(sheet.startswith("static/") for sheet in sheets)

            await until(lambda: pn.state._connected.get(page.document))
            await internals.change(page.document, rename)
            await visitor.wait_until(lambda: "Renamed" in str(visitor.models))
            assert heard == [True]
            visitor.close()

    asyncio.run(check())


def test_an_early_click_is_handled_once_the_page_is_drawn():
    async def check():
        page = Page()
        async with serving(page.arrive) as (url, _):
            await (visitor := Visitor()).load(url)
            visitor.tell("button_click", visitor.find("label", "Open"))
            await visitor.ask_server()
            assert not page.clicked.is_set()
            visitor.say_drawn()
            await visitor.wait_until(lambda: len(children(visitor)) == 2)
            visitor.close()

    asyncio.run(check())


@pytest.mark.skipif(not pn.__version__.startswith("1.9."), reason="later releases keep the answer")
def test_with_bokehs_own_socket_the_answer_to_an_early_click_is_lost():
    async def check():
        page = Page()
        async with serving(page.arrive, WSHandler) as (url, _):
            await (visitor := Visitor()).load(url)
            visitor.tell("button_click", visitor.find("label", "Open"))
            await page.clicked.wait()
            visitor.say_drawn()
            await until(lambda: pn.state._connected.get(page.document))
            await internals.change(page.document, lambda _: setattr(page.button, "label", "Later"))
            await visitor.wait_until(lambda: "Later" in str(visitor.models))
            assert len(children(visitor)) == 1
            visitor.close()

    asyncio.run(check())


def test_a_long_link_comes_by_the_connection_and_a_closed_one_ends_its_session():
    async def check():
        page, ended = Page(), asyncio.Event()
        async with serving(page.arrive) as (url, routes):
            routes.add_handlers(".*", [("/", TokenOnly)])
            visitor = await Visitor().open(f"{url}?{LONG_LINK_MARK}#a={'1' * 20_000}&b=")
            arguments = page.document.session_context.request.arguments
            assert arguments == {"a": [b"1" * 20_000], "b": [b""]}
            page.document.on_session_destroyed(lambda context: ended.set())
            visitor.close()
            await ended.wait()

    asyncio.run(check())


class TokenOnly(RequestHandler):
    def get(self):
        self.write({"token": generate_jwt_token(generate_session_id())})


def test_the_scripts_are_known_before_any_page_and_come_from_the_server():
    async def check():
        async with serving(Page().arrive) as (url, routes):
            tags = "".join(internals.scripts(routes).values())
            paths = re.findall(r'(?:src|href)="([^"]+)"', tags)
            assert all(name in tags for name in ("bokeh.min.js", "panel.min.js"))
            assert not any("//" in path or "bokeh-gl" in path for path in paths)
            for path in paths:
                assert (await AsyncHTTPClient().fetch(url + path.lstrip("/"))).body

    asyncio.run(check())


def test_a_widget_reports_its_change_at_once(monkeypatch):
    def delay():
        document, delays = Document(), []
        model = pn.widgets.IntSlider().get_root(document)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Document, "session_context", SimpleNamespace())
            patch.setattr(Document, "add_timeout_callback", lambda _, __, ms: delays.append(ms))
            model.value = 1
        return delays

    monkeypatch.setattr(Syncable, "_debounce", 50)
    assert delay() == [50]
    internals.report_changes_at_once()
    assert delay() == [0]


# In a process of its own, since the change is for good.
DEFAULTS = """
import json, re
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.document import Document
from explorer.plots.signal import SignalPlot
from explorer.server.internals import remember_defaults

def page():
    calls.clear()
    document, ids = Document(), {}
    document.add_root(SignalPlot().figure)
    text = json.dumps(document.to_json(deferred=False)["roots"])
    return re.sub(r'"p\\d+"', lambda id: str(ids.setdefault(id[0], len(ids))), text), len(calls)

calls, work_out = [], PropertyDescriptor._get_default
PropertyDescriptor._get_default = lambda *given: calls.append(1) or work_out(*given)
before, cost = page()
remember_defaults()
(first, _), (second, lower_cost) = page(), page()
assert before == first == second
assert lower_cost < 0.8 * cost, (lower_cost, cost)
"""


def test_remembered_defaults_give_the_same_figure_for_less():
    subprocess.run([sys.executable, "-c", DEFAULTS], check=True)


def test_no_other_module_that_uses_the_libraries_touches_a_private_name():
    def is_own(owner):
        return ast.unparse(owner) in ("self", "cls", "super()", "os")

    def is_private(name):
        return re.fullmatch(r"_[a-z]\w*", name) and name != "_asdict"

    found = [
        f"{path.name}: {ast.unparse(node)}"
        for path in Path(explorer.__file__).parent.rglob("*.py")
        if path != Path(internals.__file__)
        and re.search(r"^(from|import) (panel|bokeh)", text := path.read_text("utf-8"), re.M)
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Attribute) and is_private(node.attr) and not is_own(node.value)
    ]
    assert not found
