import ast
import sys
from datetime import date, datetime, timedelta, timezone

import numpy as np
import pytest

from algorithms import fit
from explorer.exports import export
from tests.explorer.exports.cases import AWKWARD_NAMES, CASES, approximation, fitted, named


@pytest.mark.parametrize(("axis", "kind"), CASES)
def test_it_equals_the_fit_to_the_last_bit_with_only_the_standard_library(axis, kind):
    f, signal = fitted(axis, kind)
    text = export(f, signal, "python")
    x = f.axis.positions(f.axis.offsets(signal.x)) if axis == "months" else signal.x
    approximate = approximation(text)
    assert [approximate(each) for each in x] == f(x).tolist()
    assert [approximate(each) for each in x.tolist()] == f(x).tolist()
    imported = {node.module for node in ast.parse(text).body if isinstance(node, ast.ImportFrom)}
    assert imported <= sys.stdlib_module_names and "\nimport " not in text


def test_it_extends_outward_and_fills_in_between():
    f, signal = fitted("floats", "disjoint")
    x = np.linspace(-100, 100, 999)
    assert list(map(approximation(export(f, signal, "python")), x)) == f(x).tolist()


def test_times_may_be_spelled_in_many_ways():
    f, signal = fitted("days", "continuous")
    approximate = approximation(export(f, signal, "python"))
    noon = f(np.datetime64("1970-01-03T12:00"))
    eastern = datetime(1970, 1, 3, 14, tzinfo=timezone(timedelta(hours=2)))
    for spelling in (2.5, np.float32(2.5), eastern, "1970-01-03 12:00", "1970-01-03T12:00:00.0Z"):
        assert approximate(spelling) == noon
    assert approximate(date(1970, 1, 3)) == approximate(2) == f(np.datetime64("1970-01-03"))


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_inside_comments(name):
    signal = named(name)
    f = fit(signal.x, signal.y, delta=2)
    awkward, plain = (export(f, each, "python").encode() for each in (signal, named("plain")))
    assert ast.dump(ast.parse(awkward)) == ast.dump(ast.parse(plain))
