import signal
import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner

from explorer.cli import main
from tests.browser.serving import Server


def refusal(*arguments):
    result = CliRunner().invoke(main, ["serve", "--no-browser", *map(str, arguments)])
    assert result.exit_code == 2, result.output
    return result.stderr


def test_a_busy_port_is_named_with_the_way_out():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use. Choose another with --port" in refusal("--port", port)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--prefix", "/a b"], "not a path"),
        (["--prefix", "/../a"], "not a path"),
        (["--allow-origin", "*"], "not a host"),
        (["--password", " "], "password is empty"),
        (["--y", "2"], "--y applies only to a FILE"),
        (["no-such-file.csv"], "no-such-file.csv"),
    ],
)
def test_bad_options_are_refused(arguments, message):
    assert message in refusal("--port", 0, *arguments)


def test_an_empty_password_in_the_environment_does_not_leave_the_server_open(monkeypatch):
    monkeypatch.setenv("MINIMAX_EXPLORER_PASSWORD", "")
    assert "password is empty" in refusal("--port", 0)


def test_help_imports_neither_numba_nor_panel():
    command = [sys.executable, "-X", "importtime", "-m", "explorer", "serve", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "--prefix" in result.stdout
    assert "click" in imported
    assert not imported & {"numba", "panel", "bokeh"}


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.mark.parametrize("answered", [False, True], ids=["starting", "serving"])
def test_ctrl_c_ends_every_process_cleanly(answered):
    with Server("--processes", 2) as server:
        if answered:
            assert server.health()["status"] == "ok"
        assert server.stop(signal.SIGINT) == 0
    assert server.output.endswith("Stopped.\n")
    assert "Traceback" not in server.output
    assert not is_listening(server.port)
