"""docs/papers.md says only what is true."""

import re
from pathlib import Path

import numpy as np
import pytest

from algorithms import STAGES, TraceTooLong, trace

PAGE = Path(__file__).parents[1] / "docs" / "papers.md"
TEXT = PAGE.read_text(encoding="utf-8")


def test_every_stage_is_named_and_every_file_exists():
    assert all(f"`{name}`" in TEXT for name in STAGES)
    files = re.findall(r"\]\((\.\./.+?)\)", TEXT)
    assert files and all((PAGE.parent / file).is_file() for file in files)


def test_the_example_of_a_lower_level_runs():
    (example,) = re.findall(r"```python\n(.*?)```", TEXT, re.DOTALL)
    names = {}
    exec(example, names)
    assert names["f"].optimal and names["f"].lower_level == "cubic"


def test_the_stated_sizes_are_the_limits():
    rows = re.findall(r"^\| `(\w+)` \|(?: `(.*)`)? \| ([\d,]+) \|$", TEXT, re.MULTILINE)
    assert len(rows) > 5
    x = np.arange(30_000)
    for name, options, size in rows:
        with pytest.raises(TraceTooLong) as refusal:
            trace(name, x, x, **eval(f"dict({options})"))
        assert f"{refusal.value.size:,}" == size
