import json
from pathlib import Path

import numpy as np
import pytest

from algorithms import Fit, check_witnesses, fit
from algorithms.result import KINDS
from tests.oracles import random_signal

FIXTURES = Path(__file__).parent / "fixtures"


def saved(name="numbers"):
    return (FIXTURES / f"fit_version_1_{name}.json").read_text()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [1, 2, 40])
@pytest.mark.parametrize("goal", [{}, {"delta": 0.7}, {"segments": 3}])
def test_a_fit_comes_back_equal(kind, count, goal):
    x, y, weights = random_signal(0, count, "weighted")
    f = fit(x, y, weights=weights, kind=kind, y_step=0.1, **goal)
    assert Fit.from_json(f.to_json()) == f


def test_version_1_still_loads():
    f = Fit.from_json(saved())
    assert (f.kind, f.n_segments, f.error, f.delta, f.optimal) == ("disjoint", 2, 0.5, 0.75, True)
    assert f([0, 2, 3, 5]).tolist() == [0.5, 0.5, 9.5, 5.5]
    assert check_witnesses(f, np.arange(6), [0, 1, 0, 9, 8, 5])


def test_version_1_still_loads_with_dates():
    f = Fit.from_json(saved("dates"))
    assert (f.kind, f.y_step) == ("integer", 0.5)
    times = np.array(["2024-02-29T00:00:00.000000001", "2024-02-29T00:00:00.000000004"], "M8[ns]")
    assert f(times).tolist() == [0, 2]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_it_survives_an_editor_or_a_shell_that_changes_the_encoding(encoding):
    assert Fit.from_json(saved().encode(encoding)) == Fit.from_json("\ufeff" + saved())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not JSON"),
        ("fit.json", "contents"),
        (b"\xff\x00\xfe", "not JSON"),
        pytest.param("[" * 100_000, "not JSON", id="deep"),
        ("[]", "format_version"),
        ('{"format_version": "1"}', "format_version"),
        ('{"format_version": 3}', "version 3.*upgrade"),
        ('{"format_version": 1}', "damaged: kind is missing"),
    ],
)
def test_other_files_are_refused(text, message):
    with pytest.raises(ValueError, match=message):
        Fit.from_json(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"n_segments": 2', '"n_segments": 3', "lists 2 segments"),
        ('"x_start": 3.0', '"x_start": -3.0', "out of order"),
        ('"slope": -2.0', '"slope": NaN', "slope is nan"),
        ('"error": 0.5', '"error": -0.5', "error is negative"),
        ('"disjoint"', '"cubic"', "kind is 'cubic'"),
        ('"disjoint"', '"integer"', "y_step"),
        ("[0, 1, 2]", "[0, 1]", "no triplet"),
    ],
)
def test_damage_is_named(old, new, message):
    with pytest.raises(ValueError, match=f"damaged.*{message}"):
        Fit.from_json(saved().replace(old, new))


def places(node):
    for key, child in list(node.items() if isinstance(node, dict) else enumerate(node)):
        yield node, key
        if isinstance(child, dict | list):
            yield from places(child)


@pytest.mark.parametrize("name", ["numbers", "dates"])
def test_any_value_replaced_gives_a_working_fit_or_a_clear_error(name):
    document = json.loads(saved(name))
    for parent, key in places(document):
        original = parent[key]
        for parent[key] in (None, True, "text", -1, 10**400, 0.25, [], [[]], {}):
            try:
                assert np.isfinite(Fit.from_json(json.dumps(document))(1))
            except ValueError as error:
                assert "saved" in str(error)
        parent[key] = original
