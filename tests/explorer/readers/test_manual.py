"""docs/files.md says what the reader does."""

import re
from pathlib import Path

from explorer.readers import read_file
from explorer.readers.signals.expressions import FUNCTIONS

MANUAL = (Path(__file__).parents[3] / "docs" / "files.md").read_text("utf-8")


def test_the_example_runs(capsys):
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], {})
    assert "4 unmerged rows" in capsys.readouterr().out


def test_every_function_is_listed():
    assert [name for name in FUNCTIONS if not re.search(f"`{name}[`(]", MANUAL)] == []


def test_the_spellings_of_numbers_are_read():
    spellings = re.findall("`(.*?)`", re.search(r"\| Numbers \|.*", MANUAL)[0])
    values = [read_file(f"x;y\n1;{each}\n".encode()).signal.y[0] for each in spellings]
    assert values == [1234.5] * 6 + [0.0012] * 2 + [31]
