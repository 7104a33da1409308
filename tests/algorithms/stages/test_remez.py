from itertools import pairwise

import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from scipy.optimize import linprog

from algorithms import STAGES, trace
from tests.oracles import STYLES, random_signal

X = np.linspace(-1, 1, 2001)
LEAST_ERRORS = {
    "exp": (np.exp(X), None, [0.278802, 0.0450174, 0.00552836, 0.000546666, 0.0000452055]),
    "relative": (np.exp(X), np.exp(-X), [0.232885, 0.0397401, 0.00500388, 0.00050304, 4.20929e-5]),
    "abs": (np.abs(X), None, [0.5, 0.125, 0.125, 0.0676208, 0.0676208, 0.027845]),
    "runge": (
        1 / (1 + 25 * X**2),
        None,
        [0.480769, 0.323115, 0.323115, 0.217158, 0.217158, 0.0659221],
    ),
}


def highs_error(x, y, w, degree):
    basis = np.polynomial.chebyshev.chebvander(2 * (x - x[0]) / (x[-1] - x[0]) - 1, degree)
    basis, ones = w[:, None] * basis, np.ones((len(x), 1))
    rows, costs = np.block([[basis, -ones], [-basis, -ones]]), [0] * (degree + 1) + [1]
    return linprog(costs, rows, np.r_[w * y, -w * y], bounds=(None, None)).fun


@pytest.mark.parametrize("name", LEAST_ERRORS)
def test_reference_values(name):
    y, w, errors = LEAST_ERRORS[name]
    for degree, error in zip((1, 2, 3, 4, 5, 10), errors, strict=False):
        t = trace("remez", X, y, degree=degree, weights=w)
        assert t.result.error == pytest.approx(error, rel=1e-5)
        assert "does better" in t[-1].caption


@pytest.mark.parametrize("style", STYLES)
def test_it_agrees_with_highs_and_each_step_shows_what_it_says(style):
    for degree in (0, 1, 2, 3, 5, 8, 12, 20):
        x, y, weights = random_signal(degree, 2 + 6 * degree, style)
        w = np.ones(len(x)) if weights is None else weights
        t = trace("remez", x, y, degree=degree, weights=weights)
        best = t.result
        assert isinstance(best.polynomial, Chebyshev) and len(best.reference) == degree + 2
        assert best.error == np.max(w * np.abs(y - best.polynomial(x)))
        assert best.error == pytest.approx(highs_error(x, y, w, degree), abs=1e-6)
        assert best.lower_bound == pytest.approx(best.error, abs=1e-6)
        assert t[-1].solved and t[-1].reference == best.reference
        for step, following in pairwise(t):
            gaps = w * (y - step.polynomial(x))
            alternating = step.level * (-1) ** np.arange(degree + 2)
            assert gaps[list(step.reference)] == pytest.approx(alternating, abs=1e-6)
            assert step.caption and step.line < len(STAGES["remez"].pseudocode)
            if step.worst is not None:
                assert abs(gaps[step.worst]) == pytest.approx(step.worst_errors[-1])
            if step.leaving is not None:
                assert {*following.reference} == {*step.reference, step.worst} - {step.leaving}


@pytest.mark.parametrize("degree", [3, 12, 20])
def test_an_error_at_the_level_of_rounding_ends_the_search(degree):
    t = trace("remez", X, X**3 - X, degree=degree)
    assert t.result.error < 1e-13 and len(t) < 200


def test_any_start_leads_to_the_same_polynomial():
    t = trace("remez", X, np.exp(X), degree=2, start=[900, 3, 40, 41])
    assert t[0].reference == (3, 40, 41, 900)
    assert t.result.error == pytest.approx(0.0450174, rel=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"degree": 4}, "needs at least 6 samples, not 5"),
        ({"degree": -1}, "degree is -1"),
        ({"degree": 21}, "20 or less"),
        ({}, "needs the option degree"),
        ({"degree": 1, "start": [0, 1, 1]}, "3 different indices below 5"),
        ({"degree": 1, "start": [0, 1, 5]}, "3 different indices below 5"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        trace("remez", range(5), [0, 1, 0, 2, 0], **options)
