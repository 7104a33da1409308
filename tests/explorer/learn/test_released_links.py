"""Links that version 0.1.0 wrote open the step that they did there.

`released_links.json` holds what `summary` gave for each of them in that version.
"""

import json
from dataclasses import is_dataclass
from numbers import Real
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

from explorer.learn.player.study import Study
from explorer.shell.visit import Visit

RELEASED = json.loads(Path(__file__).with_name("released_links.json").read_bytes())


def totals(name, value, depth=0):
    """The sum of the numbers in each field, by its path."""
    if is_dataclass(value) and depth < 2:
        fields = (totals(f"{name}.{key}", each, depth + 1) for key, each in vars(value).items())
        return {path: total for each in fields for path, total in each.items()}
    items = np.ravel(value) if isinstance(value, np.ndarray) else value
    items = list(items) if isinstance(items, tuple | list | range | np.ndarray) else [items]
    if items and all(isinstance(each, Real) and np.isfinite(float(each)) for each in items):
        return {name: float(f"{sum(map(float, items)):.7g}")}
    return {}


def summary(study):
    run, [(index, _)] = study.shown.run, study.shown.data["frames"]
    step = totals("", run.trace[index])
    step.pop(".line")  # of the pseudocode, which may be reworded
    samples = totals("x", run.x) | totals("y", run.y) | totals("w", run.w)
    return {"step": index + 1, "of": len(run.trace), **samples, **step}


@pytest.mark.parametrize("link", RELEASED, ids=lambda link: link[7:70])
def test_a_released_link_opens_the_same_step(link):
    visit = Visit(dict(parse_qsl(link)))
    study = Study(visit)
    study.open_link(visit.query, None)
    assert not [each for each in visit.notices if each["level"] != "info"]
    assert study.part == study.shown.setup.lesson.words.stepper
    found = summary(study)
    assert {key: found.get(key) for key in RELEASED[link]} == pytest.approx(RELEASED[link])
