"""The invariants of any `Fit`, checked through its public face."""

import numpy as np

from algorithms.result import KINDS_WITH_KNOTS
from tests.oracles import exact_triplet_error


def allowance(bound, y, weights=None):
    """What docs/library.md lets rounding add to a bound."""
    weighted = np.abs(np.asarray(y, float)) * (1 if weights is None else np.asarray(weights, float))
    return 1e-6 * bound + 16 * np.spacing(weighted.max())


def validate(f, x, y, weights=None):
    """Bound, coverage, continuity, grid and witnesses. x must be numbers that floats hold."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    w = np.ones(len(x)) if weights is None else np.asarray(weights, float)
    rounding = allowance(f.error, y, w)

    measured = np.max(w * np.abs(y - f(x)))
    assert measured <= f.error + rounding
    if f.kind in ("disjoint", "integer"):
        assert measured >= f.error - rounding
    assert 0 <= f.lower_bound <= f.error
    assert f.delta is None or f.error <= f.delta + allowance(f.delta, y, w)
    assert f.n_segments == len(f.starts) and f.starts[0] == 0 and f.starts[-1] < len(x)
    assert np.all(np.diff(f.starts) >= (f.kind != "continuous"))

    if f.kind in KINDS_WITH_KNOTS:
        _validate_knots(f, x, y)
    else:
        _validate_witnesses(f, x, y, w, rounding)


def _validate_knots(f, x, y):
    knot_x, knot_y = f.knots.T
    assert len(knot_x) == f.n_segments + 1 and (knot_x[0], knot_x[-1]) == (x[0], x[-1])
    assert len(x) == 1 or np.all(np.diff(knot_x) > 0)
    assert np.allclose(np.interp(x, knot_x, knot_y), f(x), 0, 4 * np.spacing(np.abs(knot_y).max()))
    if f.kind == "integer":
        assert np.all(np.isin(knot_x, x))
        assert np.allclose(knot_y / f.y_step, np.round(knot_y / f.y_step), rtol=1e-14, atol=1e-9)


def _validate_witnesses(f, x, y, w, rounding):
    def chain_errors(triplets):
        assert np.all(np.diff(triplets, axis=1) > 0)
        assert np.all(triplets[:-1, 2] <= triplets[1:, 0] + (f.kind == "overlapping"))
        return [exact_triplet_error(x, y, w, triplet) for triplet in triplets]

    if len(f.witnesses):
        assert len(f.witnesses) == f.n_segments
        floor = min(chain_errors(f.witnesses))
        assert f.lower_bound <= floor + rounding
        assert not f.optimal or f.error <= 1.001 * floor + rounding
    if f.delta is not None and f.optimal:
        assert len(f.count_witnesses) == f.n_segments - 1
        assert all(error > f.delta for error in chain_errors(f.count_witnesses))
