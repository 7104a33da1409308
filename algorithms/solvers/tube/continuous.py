"""Continuous fits: the fewest links inside the tube, and the narrowest tube for so many links."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algorithms.arrays import frozen
from algorithms.axis import LARGEST_EXACT_INTEGER, Axis
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.confining import Confined
from algorithms.solvers.earning import Methods, earned, keeps
from algorithms.solvers.lines.piecewise import ideal_lines
from algorithms.solvers.tube.careful import FAR_OUT, careful_polyline
from algorithms.solvers.tube.confined import CONFINED
from algorithms.solvers.tube.knots import (
    Polyline,
    as_fit,
    joined,
    on_samples,
    place_knots,
    straightened,
)
from algorithms.solvers.tube.links import Tube, sweep
from algorithms.solvers.tube.narrowest import Attempt, attempt, narrowest_tube
from algorithms.validation import Samples

_QUICK_TO_SWEEP = 50_000
_RIVALS = 16


def fit_continuous(samples: Samples, question: Question) -> Fit:
    found = _with_no_idle_links(samples, question)
    shift = _shift_to_stated_x(samples)
    if not shift:
        return found
    # Users get a time axis's knots with its origin added, which rounds them once more.
    moved = replace(samples, x=frozen(samples.x + shift), axis=Axis())
    knots = np.append(found.x_starts, found.x_end) + shift, np.append(found.y_starts, found.y_end)
    if keeps(samples, joined(moved, *knots).error, found.error):
        return found
    found = _with_no_idle_links(moved, question)
    return replace(found, x_starts=found.x_starts - shift, x_end=samples.x[-1], axis=samples.axis)


def ideal_polyline(samples: Samples, question: Question) -> Fit:
    delta, most = question.delta, min(question.segments or 1, len(samples) - 1)
    if len(samples) < 3 or (delta is None and most == 1):
        return _single_link(samples, delta)
    if delta is None:
        found = attempt(samples, _single_link(samples, None).error)
    else:
        found = attempt(samples, delta)
        most = len(found.links)
    floor = 0.0
    if most > 1 and (question.refine or delta is None):
        floor, found = narrowest_tube(samples, most, found)
    if len(found.links) == 1:
        return _single_link(samples, delta)
    line = _drawn(samples, found)
    if delta and samples.rounding < (excess := line.error - delta) < delta / 8:
        for roomy in _narrower(samples, delta, excess):
            if len(roomy.links) == most:
                line = min(line, _drawn(samples, roomy), key=lambda each: each.error)
            if keeps(samples, line.error, delta):
                break
    return as_fit(samples, line, floor, delta)


def _narrower(samples: Samples, delta: float, excess: float) -> Iterator[Attempt]:
    """Rounded knots leave the tube by a hair, which a narrower tube often makes good."""
    if len(samples) <= _QUICK_TO_SWEEP:
        yield attempt(samples, delta - 4 * excess)
    if samples.weights.size and not isinstance(samples, Confined):
        # Only the heaviest samples need the room, so it is the same length at all of them.
        tube = Tube(delta, 16 * excess / samples.weights.max(), FAR_OUT * np.abs(samples.y).max())
        yield Attempt(delta, sweep(samples, tube).links, samples)


def _careful(samples: Samples, question: Question) -> Fit:
    return as_fit(samples, careful_polyline(samples, question.delta or 0.0), 0.0, None)


def _with_no_idle_links(samples: Samples, question: Question) -> Fit:
    """Fewer links may tie with the best, or beat it once the knots are rounded."""
    methods = CONFINED if isinstance(samples, Confined) else Methods(ideal_polyline, _careful)
    best = earned(samples, question, methods)
    if question.segments is None or best.n_segments == 1:
        return best
    fewest = len(attempt(samples, best.error + samples.rounding).links)
    # Where rounding has spoilt the best fit, any smaller count may be luckier.
    is_spoilt = best.error > best.lower_bound + samples.rounding
    counts = range(
        fewest, min(question.segments, len(samples) - 1) if is_spoilt else best.n_segments
    )
    floor, least = best.lower_bound, best.error
    for count in reversed(counts if is_spoilt and len(counts) <= _RIVALS else counts[:1]):
        rival = earned(samples, replace(question, segments=count), methods)
        if rival.error <= least + samples.rounding:
            best, least = rival, min(least, rival.error)
    floor = min(floor, best.error)
    return replace(best, lower_bound=floor, optimal=samples.is_least(best.error, floor))


def _shift_to_stated_x(samples: Samples) -> float:
    """What to add to the offsets so that floats hold just the x that can be stated.

    Where floats cannot count the ticks, as for nanoseconds, text still states whole ticks.
    """
    origin, span = samples.axis.origin, samples.x[-1]
    if samples.axis.time_unit is None or len(samples) < 3:
        return 0.0
    if abs(origin) + span <= LARGEST_EXACT_INTEGER:
        return float(origin)
    return 2.0**52 if span <= 2.0**52 else 0.0


def _single_link(samples: Samples, delta: float | None) -> Fit:
    line = ideal_lines(samples, Question())
    ends = joined(samples, samples.x[[0, -1]], np.array([line.y_starts[0], line.y_end]))
    return as_fit(samples, ends, line.lower_bound, delta)


def _drawn(samples: Samples, found: Attempt) -> Polyline:
    line = place_knots(samples, found.links)
    far = FAR_OUT * np.abs(samples.y).max() if samples.weights.size else np.inf
    if far < np.inf and np.abs(line.y).max() > far:
        tame = sweep(samples, Tube(found.delta * (1 + 1e-10), widest=far)).links
        line = place_knots(samples, tame) if len(tame) <= len(found.links) else line
    line = straightened(samples, line)
    if found.delta <= samples.rounding:
        return min(on_samples(samples, line), line, key=lambda each: each.error)
    return line
