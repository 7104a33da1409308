"""Runs the commands in the docs, and holds them to the output that the docs show."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from explorer.cli.fit import fit
from tests.tools import PACKAGES, need

ROOT = Path(__file__).parents[3]
EXAMPLES = (ROOT / "docs" / "examples.md").read_text("utf-8").split("\n## ")[1:]
# A command ends with its here-document, or else with its last continued line.
COMMAND = re.compile(r"^\$ ([^\n]*<<'END'.*?\nEND|.*?[^\\])\n(.*?)(?=^\$ |^```)", re.M | re.S)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda text: text.splitlines()[0])
def test_the_worked_example(example, tmp_path):
    need(*(program for program in PACKAGES if f"$ {program} " in example))
    for folder in ("scripts", "docs"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path, "PYTHONUTF8": "1"}}
    steps = COMMAND.findall(example)
    assert len(steps) == example.count("\n$ ") > 0
    for command, shown in steps:
        output = subprocess.check_output(command, shell=True, stderr=subprocess.STDOUT, **options)
        printed = re.sub(r"Compiling.*\n", "", output.decode())
        assert re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed, re.S), printed


@pytest.mark.parametrize("page", ["exports.md", "signals.md"])
def test_the_python_on_the_page_runs(page):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)
    exec(code, {})


def test_every_option_is_documented():
    page = (ROOT / "docs" / "command-line.md").read_text("utf-8")
    options = [each.opts[0] for each in fit.params if each.param_type_name == "option"]
    assert [name for name in options if not re.search(rf"{name}[ `]", page)] == []
