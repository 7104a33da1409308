import copy
import pickle
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

from algorithms import check_witnesses, fit
from algorithms.result import KINDS
from tests.oracles import random_signal

X, Y, W = random_signal(0, 60, "weighted")


def test_a_segment_holds_up_to_the_next_and_the_ends_extend():
    f = fit(range(6), [0, 1, 2, 10, 8, 6], delta=0)
    assert f([-1, 2.5, 3, 7]).tolist() == [-1, 2.5, 10, 2]
    assert f(4) == 8 and isinstance(f(4), float)
    assert f(np.zeros((2, 3))).shape == (2, 3)
    assert f.knots is None


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("question", [{}, {"delta": 0}, {"segments": 3}])
def test_one_and_two_samples(kind, question):
    one, two = fit([4], [7], kind=kind, **question), fit([4, 6], [7, 11], kind=kind, **question)
    assert (one.n_segments, one.error, one(0), one(9)) == (1, 0, 7, 7)
    assert (two.n_segments, two.error, two(5)) == (1, 0, 9)


def test_dates_of_another_precision():
    f = fit(np.array(["2024-01-01", "2024-01-03"], "M8[D]"), [0, 48])
    assert f(np.datetime64("2024-01-02T06:30")) == pytest.approx(30.5)
    assert f("2024-01-02") == 24
    assert f.axis.positions(f.x_starts).tolist() == [np.datetime64("2024-01-01").item()]
    with pytest.raises(ValueError, match="made on numbers"):
        fit([0, 1], [0, 1])(np.datetime64("2024-01-01"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("again", [copy.deepcopy, lambda f: pickle.loads(pickle.dumps(f))])
def test_copies_are_equal_and_as_immutable(kind, again):
    f = fit(X, Y, weights=W, segments=4, kind=kind)
    twin = again(f)
    assert twin == f and hash(twin) == hash(f) and twin != replace(f, slopes=f.slopes + 1)
    for each in (f, twin):
        with pytest.raises(FrozenInstanceError):
            each.error = 0
        with pytest.raises(ValueError, match="read-only"):
            each.starts[0] = 1


def test_summaries():
    f = fit(range(3), [0, 1, 0])
    assert repr(f) == "Fit(disjoint, 1 segment, error 0.5, optimal)"
    summary = fit(X, Y, delta=0.05)._repr_html_()
    assert "proved optimal" in summary and "more segments" in summary and len(summary) < 3000


@pytest.mark.parametrize("kind", ["disjoint", "overlapping"])
def test_a_false_proof_is_rejected(kind):
    f = fit(X, Y, weights=W, delta=1, kind=kind)
    assert check_witnesses(f, X, Y, W)
    mild = f.witnesses[:, :1] + [0, 1, 2]
    for forged in (
        replace(f, error=f.error * 0.99),
        replace(f, y_starts=f.y_starts + 0.01),
        replace(f, delta=f.delta * 5),
        replace(f, delta=f.error * 0.99),
        replace(f, witnesses=mild),
        replace(f, witnesses=f.witnesses[1:]),
        replace(f, witnesses=f.witnesses[:0]),
        replace(f, witnesses=f.witnesses[[0] * f.n_segments]),
        replace(f, witnesses=f.witnesses + len(X)),
        replace(f, count_witnesses=f.count_witnesses[::-1]),
        replace(f, count_witnesses=f.count_witnesses[1:]),
    ):
        assert not check_witnesses(forged, X, Y, W)
    assert not check_witnesses(f, X, Y)
    assert not check_witnesses(f, X[:20], Y[:20], W[:20])


def test_the_kinds_with_knots_have_no_witnesses_to_check():
    with pytest.raises(ValueError, match="no witnesses"):
        check_witnesses(fit(X, Y, kind="continuous"), X, Y)
