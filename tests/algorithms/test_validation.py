"""What `fit` and `trace` accept, and what they say about the rest."""

import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from algorithms import TraceTooLong, fit, trace
from algorithms.result import KINDS

X, Y = [0, 1, 2, 3], [0.0, 2.0, 1.0, 5.0]
DAYS = np.array(["2024-01-01", "NaT", "2024-01-03", "2024-01-04"], "M8[D]")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"y": [0, np.nan, 1, 2]}, r"y\[1\] is NaN"),
        ({"y": [0, 1, -np.inf, 2]}, r"y\[2\] is infinite"),
        ({"y": [0, 1, None, 2]}, r"y\[2\] is None"),
        ({"y": [0, "a", 1, 2]}, r"y\[1\] is 'a'"),
        ({"y": [0, 1, 2, 1j]}, r"y\[3\] is 1j"),
        ({"y": [0, 1e200, 1, 2]}, r"y\[1\].*scale it down"),
        ({"y": [0, 10**400, 1, 2]}, r"y\[1\].*scale it down"),
        ({"y": [0, 1e-200, 0, 0]}, "scale it up"),
        ({"y": np.ma.masked_equal(Y, 1)}, r"y\[2\] is masked"),
        ({"y": [[0, 1], [2, 3]]}, r"y has shape \(2, 2\)"),
        ({"y": [[0], [1, 2]]}, "y is ragged"),
        ({"y": [1, 2]}, "different lengths, 4 and 2"),
        ({"x": [], "y": []}, "no samples"),
        ({"x": [0, np.nan, 2, 3]}, r"x\[1\] is NaN"),
        ({"x": [np.nan], "y": [1]}, r"x\[0\] is NaN"),
        ({"x": [0, 1, 2, np.inf]}, r"x\[3\] is infinite"),
        ({"x": DAYS}, r"x\[1\] is NaN \(missing\)"),
        ({"x": DAYS[[1, 0, 2, 3]]}, r"x\[0\] is NaN \(missing\)"),
        ({"x": [0, 2, 1, 3]}, r"x\[2\] = 1 is below.*sort"),
        ({"x": np.array([3, 2, 1, 0], np.uint8)}, r"x\[1\] = 2 is below"),
        ({"x": [0, 1, 1, 3]}, r"x\[2\] = 1 repeats"),
        ({"x": [0, 2**60, 2**60 + 1, 2**61]}, r"x\[2\].*too close"),
        ({"weights": [1, 0, 1, 1]}, r"weights\[1\] is 0.*positive"),
        ({"weights": [1, 1, -2, 1]}, r"weights\[2\] is -2.*positive"),
        ({"weights": [1, 1, 1, np.inf]}, r"weights\[3\] is infinite"),
        ({"weights": []}, "x and weights have different lengths"),
        ({"delta": -1}, "delta is -1"),
        ({"delta": np.nan}, "delta is nan"),
        ({"delta": "0.1"}, "delta is '0.1'"),
        ({"segments": 0}, "segments is 0"),
        ({"segments": 2.5}, "segments is 2.5"),
        ({"segments": True}, "segments is True"),
        ({"delta": 1, "segments": 2}, "Both delta and segments"),
        ({"kind": "smooth"}, "kind is 'smooth'.*disjoint"),
        ({"y_step": 0}, "y_step is 0"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        fit(**{"x": X, "y": Y, **arguments})


@pytest.mark.parametrize(
    "x",
    [
        range(4),
        np.arange(4, dtype=np.uint8),
        np.arange(4, dtype=">f4"),
        np.arange(8)[::2],
        np.arange(4)[::-1] * -1.0,
        [Fraction(i, 3) for i in X],
        [Decimal(i) for i in X],
        np.arange(4) + 1_700_000_000_000_000_000,
        np.arange(4, dtype=np.uint64) + 2**63,
        np.array([-3, -1, 1, 3]) * 2**61,
        np.arange(4).astype("m8[ns]") + np.datetime64("2024-01-01"),
        [datetime.date(2024, 1, 1 + i) for i in X],
        [datetime.datetime(2024, 1, 1, i, tzinfo=datetime.UTC) for i in X],
    ],
    ids=lambda x: str(np.asarray(x).dtype),
)
def test_any_evenly_spaced_x_gives_the_same_line(x):
    f = fit(x, Y)
    assert f.error == pytest.approx(1.25)
    assert f(x) == pytest.approx([-0.75, 0.75, 2.25, 3.75])


def test_months_are_measured_in_days():
    months = np.arange("2024-01", "2024-05", dtype="M8[M]")
    assert fit(months, [0, 31, 60, 91]).error == 0


@pytest.mark.parametrize("kind", KINDS)
def test_input_is_left_alone_and_not_kept(kind):
    x, y, w = np.array(X, float), np.array(Y), np.ones(4)
    f = fit(x, y, weights=w, segments=2, kind=kind)
    before = f(X)
    assert (x.tolist(), y.tolist(), w.tolist()) == (X, Y, [1] * 4)
    x[:], y[:] = 9, 9
    assert np.array_equal(f(X), before)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("hull", {}, "name is 'hull'.*hull_growth"),
        ("hull_growth", {"weights": [1] * 4}, "takes no weights"),
        ("hull_growth", {"delta": 1}, "no option 'delta'"),
        ("partitions", {}, "needs the option delta"),
        ("partitions", {"delta": -1}, "delta is -1"),
    ],
)
def test_bad_trace_options_name_their_cause(name, options, message):
    with pytest.raises(ValueError, match=message):
        trace(name, X, Y, **options)


def test_a_refused_trace_gives_the_largest_size_that_works():
    x = np.arange(10**6)
    with pytest.raises(TraceTooLong, match="at most") as refusal:
        trace("hull_growth", x, x % 7)
    size = refusal.value.size
    assert len(trace("hull_growth", x[:size], x[:size] % 7)) > size
    with pytest.raises(TraceTooLong):
        trace("hull_growth", x[: size + 1], x[: size + 1] % 7)
