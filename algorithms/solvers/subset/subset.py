"""The subset kind: every knot is one of the samples, unchanged."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.measuring import lucky_samples
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.subset.cones import Channels
from algorithms.solvers.subset.keeping import Kept, keep_fewest, measure
from algorithms.solvers.subset.paths import FREE_WORK, WORK_A_SAMPLE
from algorithms.validation import SMALLEST, Samples

# As shares of the error: how near the floor is brought while that is cheap, and at any price.
_EXACT, _CLOSE_ENOUGH = 1e-10, 9e-4
_CHEAP_WORK = 10_000_000
_SEARCHES_TO_REFINE = 8


def fit_subset(samples: Samples, question: Question) -> Fit:
    n, delta = len(samples), question.delta
    if delta is None or n == 1:
        most = max(min(question.segments or 1, n - 1), 1)
        rows = np.arange(most + 1) * (n - 1) // most
        errors, _ = _judge(samples, math.inf, rows)
        start = Kept(rows, errors, True, 0)
    else:
        start = _within(samples, delta)
    rows, error, optimal = start.rows, float(start.errors[0]), start.proved
    floor = error if len(rows) == 2 else 0.0
    if len(rows) > 2 and (delta is None or question.refine):
        rows, error, floor = _least_error(samples, start, is_fewest=delta is not None)
        optimal &= samples.is_least(error, floor)
    f = _through(samples, rows)
    return replace(
        f, error=error, optimal=bool(optimal), lower_bound=min(floor, error), delta=delta
    )


def _through(samples: Samples, rows: Indices) -> Fit:
    """The polyline through these samples, not yet measured."""
    x, y = samples.x[rows], samples.y[rows]
    return Fit(
        kind="subset",
        error=0.0,
        optimal=False,
        lower_bound=0.0,
        starts=rows[:-1],
        x_starts=x[:-1],
        y_starts=y[:-1],
        slopes=np.diff(y) / np.diff(x) if len(samples) > 1 else np.zeros(1),
        x_end=x[-1],
        y_end=y[-1],
        axis=samples.axis,
    )


def _least_error(samples: Samples, start: Kept, is_fewest: bool) -> tuple[Indices, float, float]:
    """The best rows that are no more than those of `start`, their error, and a floor on it.

    A search that succeeds lowers the ceiling to the error that it reached. One that fails raises
    the floor, unless it was cut short.
    """
    best, most, work = start, len(start.rows) - 1, start.work
    budget = _SEARCHES_TO_REFINE * (FREE_WORK + WORK_A_SAMPLE * len(samples))
    floor, low, high = 0.0, 0.0, float(start.errors[0])
    # Errors fall about in proportion as counts rise, so the first probe aims just past `most`.
    stride, just_fell = max(1 / most, _CLOSE_ENOUGH / 2) if is_fewest else 1.0, False
    while work < budget:
        wanted = _EXACT if work < _CHEAP_WORK else _CLOSE_ENOUGH
        if high <= low * (1 + wanted):
            break
        probe = math.sqrt(low) * math.sqrt(high) if low else high * math.exp(-stride)
        if just_fell and high < low * (1 + _CLOSE_ENOUGH):
            probe = high / (1 + wanted / 2)  # errors are few this near, so it may be the least
        tried = _within(samples, probe, most)
        work, just_fell = work + tried.work, len(tried.rows) > 0 and not just_fell
        if len(tried.rows):
            best = min(tried, best, key=lambda each: each.errors[0])
            high, stride = min(float(tried.errors[0]), probe), 2 * stride
        else:
            low, floor = max(probe, SMALLEST**3), probe if tried.proved else floor
    if best is start and not is_fewest:  # evenly spread rows are the best, but fewer may do as well
        fewer = _within(samples, float(start.errors[0]), most)
        best = fewer if len(fewer.rows) else best
    return best.rows, float(best.errors[0]), floor


def _within(samples: Samples, delta: float, most: int | None = None) -> Kept:
    judge = partial(_judge, samples, delta + samples.allowance(delta / 2))
    return keep_fewest(_channels(samples, delta), np.array([0, len(samples) - 1]), judge, most)


def _judge(samples: Samples, limit: float, rows: Indices) -> tuple[Floats, Indices]:
    """In floats, and in exact arithmetic where weights make the two differ."""
    errors, missed = measure(_channels(samples, 0.0), np.array([limit]), rows)
    if len(rows) and samples.weights.size and not len(missed):
        lucky = lucky_samples(samples, _through(samples, rows), errors[0])
        errors[0] = max(lucky.values(), default=errors[0])
        missed = np.array([row for row, error in lucky.items() if error > limit], np.int64)
    return errors, missed


def _channels(samples: Samples, delta: float) -> Channels:
    return Channels(samples.x, samples.y[np.newaxis], samples.weights, frozen([delta]))
