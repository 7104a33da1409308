"""The command as a real process, and the choice of its subcommand."""

import os
import pty
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import version

import pytest
from click.testing import CliRunner

from algorithms import Fit
from explorer.cli import main
from explorer.cli.serve import serve

COMMAND = [sys.executable, "-m", "explorer"]


def test_help_imports_neither_numba_nor_panel():
    code = """
import sys
from explorer.cli import main
for words in (["--help"], ["fit", "-h"], ["thin", "-h"], ["serve", "--help"], ["--version"]):
    main(words, standalone_mode=False)
assert not {"numba", "panel", "bokeh"} & set(sys.modules)
"""
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    text = subprocess.check_output([sys.executable, "-c", code], text=True, env=environment)
    assert "--y-step" in text and "--no-browser" in text
    assert text.endswith(f"minimax-explorer {version('minimax-explorer')}\n")


@pytest.mark.parametrize(
    ("words", "file"), [("", None), ("a.csv", "a.csv"), ("--port 0", None), ("serve fit", "fit")]
)
def test_serving_is_the_default(monkeypatch, tmp_path, words, file):
    monkeypatch.chdir(tmp_path)
    (tmp_path / (file or "unused")).touch()
    calls = []
    monkeypatch.setattr(serve, "callback", lambda file, **_: calls.append(file and str(file)))
    assert CliRunner().invoke(main, words.split()).exit_code == 0
    assert calls == [file]


def test_a_closed_pipe_ends_quietly_and_the_summary_still_shows():
    words = ["fit", "--sample", "ecg", "--delta", "0.02", "--no-refine"]
    with subprocess.Popen(COMMAND + words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert run.stdout.readline() == b"{\n"
        run.stdout.close()
        said = run.stderr.read().decode()
    assert run.returncode == 0 and "108,000 samples" in said and "Error" not in said


def test_a_closed_standard_error_does_not_cost_the_result(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stderr", None)
    main(["fit", "--sample", "nile", "-o", str(tmp_path / "out")], standalone_mode=False)
    assert Fit.from_json((tmp_path / "out").read_text()).n_segments == 1


def test_an_ascii_terminal_still_gets_utf_8_files():
    run = subprocess.run(
        [*COMMAND, "fit", "--format", "python"],
        input="t,温度 (°C)\n0,1\n1,3\n2,2\n".encode(),
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=True,
    )
    assert "温度 (°C)" in run.stdout.decode() and "0.75 degC" in run.stderr.decode("ascii")


def on_a_terminal(command, folder):
    """What standard error shows there, and standard output."""
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "PYTHONUTF8": "1"}
    options = {"cwd": folder, "env": environment, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, stderr=terminal, **options) as run:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # how Linux says that the other end has closed
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        return shown.decode(), run.stdout.read()


def test_a_terminal_shows_progress_apart_from_the_result(tmp_path):
    (tmp_path / "[red]a.csv").write_text("t,y\n0,1\n1,3\n2,2\n")
    shown, result = on_a_terminal([*COMMAND, "fit", "[red]a.csv"], tmp_path)
    assert Fit.from_json(result).error == 0.75
    assert "Reading [red]a.csv" in shown and "Fitting 3 samples" in shown


def test_a_report_takes_the_progress_bars_line_and_keeps_its_letters(tmp_path):
    report = "[red]a.csv: δ = 1" + ", and so on" * 20
    code = f"""
from explorer.cli.terminal import progress, say
with progress("Thinning"):
    say({report!a})
"""
    shown, _ = on_a_terminal([sys.executable, "-c", code], tmp_path)
    assert f"\r\x1b[2K{report}\r\nThinning" in shown


def test_the_file_on_standard_input_is_not_overwritten(tmp_path):
    log = tmp_path / "in.csv"
    log.write_text("1,2\n2,5\n3,4\n")
    with log.open() as piped:
        words = [*COMMAND, "fit", "--delta", "5", "-o", log]
        ended = subprocess.run(words, stdin=piped, capture_output=True, text=True, check=False)
    assert (ended.returncode, log.read_text()) == (2, "1,2\n2,5\n3,4\n")
    assert "being read" in ended.stderr
