"""The server as docs/deployment.md sets it up."""

import gzip
import os
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from explorer.learn.player.links import pack, unpack
from explorer.shell.query import LONG_LINK, SHORT_LINK
from sample_signals import Signal
from tests.browser.driver import PHONE, App
from tests.browser.serving import Server, wait_for
from tests.browser.tuning import click, open_tune, upload

GUIDE = Path(__file__).parents[2] / "docs" / "deployment.md"
PASSWORD = "Chebyshev's δ"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def nginx(folder, port, upstream):
    """With the very `location` block of the guide."""
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if program is None and "CI" not in os.environ:
        pytest.skip("nginx is not installed")
    location = re.search(r"```nginx\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.S)[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid nginx.pid; events {{}}
        http {{
            access_log off; {" ".join(f"{kind}_temp_path {kind};" for kind in kinds)}
            server {{ listen 127.0.0.1:{port}; {location.replace("5006", str(upstream))} }}
        }}""")
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            wait_for((folder / "nginx.pid").exists)
            yield
        finally:
            process.terminate()


def sign_in(app, password):
    app.page.get_by_label("Password").fill(password)
    app.page.get_by_role("button", name="Sign in").click()


def samples_in_lesson(app):
    expect(app.page.get_by_text(re.compile(r"^step \d+ of"))).to_be_visible()
    return app.page.locator(".board").evaluate("({board}) => board.views[0].picture.samples.y")


def test_two_processes_explain_a_window_behind_nginx_and_a_password(new_app, tmp_path):
    port = free_port()
    # Chromium takes every name under .localhost for loopback; the server trusts none unasked.
    public = f"maths.localhost:{port}"
    options = ("--prefix", "/minimax", "--allow-origin", public, "--processes", 2)
    link = "formula=exp(x)&range=0,7&samples=160&kind=continuous&weights=relative"
    with (
        Server(*options, env={"MINIMAX_EXPLORER_PASSWORD": PASSWORD}) as server,
        nginx(tmp_path, port, server.port),
    ):
        app = new_app(f"http://{public}/minimax/")
        app.page.goto(f"http://{public}/minimax?{link}")
        app.assert_controls_named()
        sign_in(app, "wrong")
        expect(app.page.get_by_role("alert")).to_have_text("That is not the password.")
        sign_in(app, PASSWORD)
        app.wait_until_shown()
        app.wait_for_query(formula="exp(x)", weights="relative", kind="continuous")

        with app.page.expect_popup() as opened:
            click(app, "Explain this window")
        learn = App(opened.value, app.url)
        assert samples_in_lesson(learn) == pytest.approx(np.exp(np.linspace(0, 7, 160)), abs=0.01)
        assert learn.page.url.startswith(f"{app.url}learn?")
        assert len(learn.page.url) > SHORT_LINK
        for each in (app, learn):
            each.page.close()
    assert "Traceback" not in server.output


def test_long_links_survive_nginx_and_the_login(new_app, tmp_path):
    port, random = free_port(), np.random.default_rng(0)
    x, y = np.sort(random.random(160)), random.random(160)
    link = f"lesson=tube&samples={pack(Signal(x=x, y=y, weights=1 + random.random(160)))}"
    assert 5000 < len(link) < LONG_LINK
    # Too long for any request, as the pages write such a link.
    longer = f"long-link#{'ignored=' + '0' * 9000}&signal=nile&delta=150"

    with (
        Server("--prefix", "/minimax", "--password", PASSWORD) as server,
        nginx(tmp_path, port, server.port),
    ):
        app = new_app(f"http://127.0.0.1:{port}/minimax/", **PHONE)
        app.page.goto(f"{app.url}learn?{link}", wait_until="commit")
        sign_in(app, "wrong")
        expect(app.page.get_by_role("alert")).to_be_in_viewport(ratio=1)
        app.assert_accessible()
        sign_in(app, PASSWORD)
        assert samples_in_lesson(app) == pytest.approx(y, abs=1e-4)
        app.wait_until(lambda: "part" in app.query() or "step" in app.query())
        assert unpack(app.query()["samples"]).y.tolist() == y.tolist()
        app.page.reload()
        assert samples_in_lesson(app) == pytest.approx(y, abs=1e-4)

        app.page.context.clear_cookies()
        app.page.goto(f"{app.url}?{longer}")
        sign_in(app, PASSWORD)
        app.wait_until_shown()
        app.wait_for_query(signal="nile", delta="150", kind="disjoint")
        app.page.close()
    assert "Traceback" not in server.output


def test_a_full_server_turns_a_newcomer_away_until_there_is_room(new_app):
    with Server("--max-visitors", 1) as server:
        first = new_app(server.url).open("?signal=nile")
        late = new_app(server.url, **PHONE)
        assert late.page.goto(f"{server.url}?signal=nile&delta=150").status == 503
        expect(late.page.get_by_role("heading", name="This server is full")).to_be_visible()
        late.assert_fits_window()
        late.assert_accessible()

        assert first.page.reload().ok
        first.wait_until_shown()
        first.page.close()
        late.wait_until_shown()
        late.wait_for_query(delta="150", kind="disjoint")
        late.page.close()
    late.excuse("503")


def test_a_page_from_an_unknown_origin_is_refused(new_app, server):
    app = new_app(f"http://other.localhost:{server.port}/")
    app.page.goto(app.url)
    expect(app.page.get_by_text("connection to the server is lost")).to_be_visible()
    expect(app.page.get_by_text("Reconnecting")).to_be_hidden()
    assert server.wait_for_output(r"other\.localhost.*--allow-origin")
    app.page.close()
    app.problems.clear()  # Chromium logs the refusal.


def test_the_first_start_says_that_it_compiles(new_app, tmp_path):
    with Server(env={"NUMBA_CACHE_DIR": str(tmp_path)}) as server:
        server.wait_for_output("First start: compiling")
        app = new_app(server.url)
        app.page.goto(server.url, wait_until="commit")
        expect(app.page.get_by_text("First start: compiling")).to_be_visible()
        app.page.close()


def test_a_file_on_the_command_line_opens_and_uploads_are_limited(new_app, tmp_path):
    file = tmp_path / "log.csv"
    file.write_text("t,a,b\n1,5,7\n2,6,9\n3,8,4\n")
    with Server(file, "--y", "b", "--max-upload", 1) as server:
        open_tune(app := new_app(server.url))
        assert app.wait_for_source("samples")["y"] == [7, 9, 4]
        click(app, "Open a file")
        alert = app.page.get_by_role("dialog").get_by_role("alert")
        upload(app, "large.csv", b"1\n" * 500_001)
        expect(alert).to_contain_text(re.compile(r"large\.csv .*\b1 MB"))
        upload(app, "small.csv.gz", gzip.compress(b"1\n" * 9_000_000))
        expect(alert).to_contain_text(re.compile(r"Unpacked.*\b1 MB"))
        assert app.source("samples")["y"] == [7, 9, 4]
        app.page.close()
