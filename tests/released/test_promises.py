"""What the release offered still works. Both fixtures were written by the release itself."""

import dataclasses
import importlib
import inspect
import json
import pickle
from pathlib import Path

import pytest

from algorithms import Fit, fit

HERE = Path(__file__).parent
NAMES = json.loads((HERE / "names.json").read_text())
FITS = pickle.loads((HERE / "fits.pickle").read_bytes())


@pytest.mark.parametrize("path", NAMES)
def test_a_released_name_keeps_its_members_and_parameters(path):
    module, _, name = path.rpartition(".")
    found = getattr(importlib.import_module(module), name)
    fields = dataclasses.fields(found) if dataclasses.is_dataclass(found) else ()
    assert set(NAMES[path].get("members", ())) <= {*dir(found), *(each.name for each in fields)}
    released = NAMES[path].get("parameters")
    if released is not None and not any(each.startswith("*_") for each in released):
        positional = [each for each in released if each[0] != "*"]
        keywords = dict.fromkeys(each[1:] for each in released if each[0] == "*")
        bound = inspect.signature(found).bind(*positional, **keywords)
        assert [bound.arguments[each] for each in positional] == positional


@pytest.mark.parametrize("name", FITS)
def test_a_pickled_fit_loads_whole(name):
    f, x, values, error = FITS[name]
    assert f(x).tolist() == values and f.error == error and not f.constraints
    assert "segments" in repr(f) and pickle.loads(pickle.dumps(f))(x).tolist() == values
    if name != "curved":
        assert Fit.from_json(f.to_json()) == f


@pytest.mark.parametrize("kind", ["disjoint", "overlapping", "continuous", "integer"])
def test_the_same_question_gets_the_same_answer(kind):
    released, x, _, _ = FITS[kind]
    f = fit(x, [0, 1, 4, 9, 16, 25, 20, 14, 9, 5, 2, 1.5], kind=kind, delta=1)
    assert f.x_starts == pytest.approx(released.x_starts) and f(x) == pytest.approx(released(x))
