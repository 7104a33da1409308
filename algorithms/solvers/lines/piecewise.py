"""Fits of the two kinds that may jump: disjoint and overlapping."""

from typing import Any

import numpy as np

from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.earning import Methods, earned
from algorithms.solvers.lines.careful import careful_lines
from algorithms.solvers.lines.least_error import least_error
from algorithms.solvers.lines.line import best_line, is_levelled
from algorithms.solvers.lines.partition import (
    NO_SEGMENTS,
    SEGMENT,
    Segments,
    Unpacked,
    partition,
    unpacked,
)
from algorithms.validation import Samples


def fit_piecewise(samples: Samples, question: Question) -> Fit:
    return earned(samples, question, Methods(ideal_lines, careful_lines))


def ideal_lines(samples: Samples, question: Question) -> Fit:
    kind, delta = question.kind, question.delta
    overlap, n = int(kind == "overlapping"), len(samples)
    if delta is None:
        first, count = _whole(samples), min(question.segments or 1, n)
    else:
        first = partition(samples, delta, overlap, n)
        count = len(first)
    if count == 1:
        return _single_line(samples, kind, delta)

    best, proof = first, NO_SEGMENTS
    if question.refine or delta is None:
        best, proof = least_error(
            samples, count, overlap, first, np.inf if delta is None else delta
        )
    greedy, failed = unpacked(first), unpacked(proof)
    return _assembled(
        samples,
        kind,
        greedy if best is first else unpacked(best),
        floor=failed.least_excess if len(proof) else 0.0,
        delta=delta,
        optimal=delta is None or greedy.least_excess > delta,
        witnesses=failed.witnesses,
        count_witnesses=greedy.witnesses[:-1][: len(best) - 1],
    )


def _whole(samples: Samples) -> Segments:
    """One segment over all the samples, with no line yet."""
    whole = np.zeros(1, SEGMENT)
    whole["stop"], whole["excess"], whole["level"] = len(samples), np.inf, np.nan
    return whole


def _single_line(samples: Samples, kind: str, delta: float | None) -> Fit:
    whole = _whole(samples)
    *line, level, witness = best_line(samples.x, samples.y, samples.weights, 0, len(samples))
    whole["value"], whole["slope"], whole["error"] = line
    witnesses = np.array([witness] if level > 0 and whole["error"][0] > 0 else []).reshape(-1, 3)
    if not is_levelled(whole["error"][0], level, samples.rounding):
        _, proof = least_error(samples, 1, 0, whole, np.inf)
        if len(proof) and proof["excess"][0] > level:
            level, witnesses = float(proof["excess"][0]), unpacked(proof).witnesses
    lines = unpacked(whole)
    return _assembled(samples, kind, lines, level, delta=delta, optimal=True, witnesses=witnesses)


def _assembled(samples: Samples, kind: str, lines: Unpacked, floor: float, **more: Any) -> Fit:
    """The kernels measured each segment's error just as a `Fit` evaluates it."""
    x_starts, error = samples.x[lines.starts], lines.error
    return Fit(
        kind=kind,
        error=error,
        lower_bound=min(floor, error),
        starts=lines.starts,
        x_starts=x_starts,
        y_starts=lines.values,
        slopes=lines.slopes,
        x_end=samples.x[-1],
        y_end=lines.values[-1] + lines.slopes[-1] * (samples.x[-1] - x_starts[-1]),
        axis=samples.axis,
        **more,
    )
