"""How the kinds, and Deville's heuristics, rank on the same signal."""

from itertools import pairwise

import numpy as np
import pytest

from algorithms import fit, trace
from algorithms.baselines import deville
from algorithms.result import KINDS
from tests.checks import validate
from tests.oracles import STYLES, random_signal

Y_STEP = 0.5
SLACK = 1e-9

pytestmark = [pytest.mark.parametrize("seed", range(8)), pytest.mark.parametrize("style", STYLES)]


def best(signal, kind, **question):
    x, y, w = signal
    f = fit(x, y, weights=w, kind=kind, y_step=Y_STEP, **question)
    validate(f, x, y, w)
    assert f.optimal
    return f


def assert_rising(*errors):
    assert all(low <= high + SLACK for low, high in pairwise(errors)), errors


def test_a_kind_that_promises_more_never_errs_less(seed, style):
    signal = random_signal(seed, 8 + 4 * seed, style)
    for k in (1, 2, 3, 5, 9):
        fits = {kind: best(signal, kind, segments=k) for kind in KINDS}
        error = {kind: f.error for kind, f in fits.items()}
        assert_rising(error["disjoint"], error["overlapping"], error["integer"])
        assert_rising(error["disjoint"], error["continuous"], error["integer"])
        assert_rising(error["continuous"], error["subset"])
        for kind in ("continuous", "integer"):
            assert_rising(error[kind], deville(fits[kind], *signal).error)


def test_the_optimum_is_never_worse_than_the_stages_of_devilles_paper(seed, style):
    x, y, w = signal = random_signal(seed, 10, style)
    options = {"weights": w, "segments": 2 + seed % 2, "per_partition": seed >= 4}
    continuous, integer = (
        best(signal, kind, segments=options["segments"]).error for kind in ("continuous", "integer")
    )
    assert_rising(continuous, trace("continuous", x, y, **options).result.error)
    for radius in (0, 1):
        table = trace("quantized", x, y, radius=radius, y_step=Y_STEP, **options).result
        assert_rising(continuous, integer, table.error)


@pytest.mark.parametrize("kind", KINDS)
def test_more_segments_never_raise_the_error(seed, style, kind):
    signal = random_signal(seed, 16, style)
    assert_rising(*(best(signal, kind, segments=k).error for k in range(17, 0, -1)))


@pytest.mark.parametrize("kind", KINDS)
def test_the_two_questions_agree(seed, style, kind):
    signal = random_signal(seed, 24, style)
    errors = np.array([best(signal, kind, segments=k).error for k in range(1, 7)])
    for delta in errors * (1 + 1e-6):
        f = best(signal, kind, delta=delta)
        assert f.n_segments == 1 + np.argmax(errors <= delta)
        assert f.error == pytest.approx(errors[f.n_segments - 1], abs=SLACK)
