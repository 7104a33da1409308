"""Continuous fits within limits, through pins or monotone: the same sweep in a tube that is cut."""

from dataclasses import replace

import numpy as np

from algorithms.arrays import Floats
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.confining import Confined
from algorithms.solvers.earning import Methods
from algorithms.solvers.refusals import check_reachable, roomy_deltas, too_few_segments
from algorithms.solvers.tube.careful import careful_polyline
from algorithms.solvers.tube.knots import Polyline, as_fit, joined, place_knots
from algorithms.solvers.tube.narrowest import Attempt, attempt, narrowest_tube
from algorithms.solvers.tube.walls import walled
from algorithms.validation import Samples


def _ideal(samples: Samples, question: Question) -> Fit:
    assert isinstance(samples, Confined)
    delta, floor = question.delta, samples.least_delta
    check_reachable(samples, delta)
    if len(samples) == 1:
        return as_fit(samples, _drawn(samples, samples.x[[0, 0]], samples.y[[0, 0]]), floor, delta)
    if delta is None:
        most = question.segments or 1
        found = _wide_enough(samples, most)
    else:
        found = attempt(samples, delta)
        most = len(found.links)
    if question.refine or delta is None:
        floor, found = narrowest_tube(samples, most, found)
    line = _drawn(samples, *place_knots(found.swept, found.links)[:2])
    if not np.isfinite(line.error):
        line = _checked(samples, found.delta if delta is None else delta)
        if delta is None and len(line.starts) > most:
            raise too_few_segments(samples, most)
    is_fewest = len(line.starts) <= most
    return replace(as_fit(samples, line, floor if is_fewest else 0.0, delta), optimal=is_fewest)


def _careful(samples: Samples, question: Question) -> Fit:
    assert isinstance(samples, Confined)
    return as_fit(samples, _checked(samples, question.delta or 0.0), 0.0, None)


def _wide_enough(samples: Confined, most: int) -> Attempt:
    for delta in roomy_deltas(samples):
        if len((found := attempt(samples, delta)).links) <= most:
            return found
    raise too_few_segments(samples, most, len(found.links))


def _checked(samples: Confined, delta: float) -> Polyline:
    tame = walled(samples, delta, 2 * float(np.abs([samples.nearest, samples.y]).max()))
    return _drawn(samples, *careful_polyline(tame, 1.0, bound=1 + 1e-7)[:2])


def _drawn(samples: Confined, x: Floats, y: Floats) -> Polyline:
    """Its error is infinite if rounding its knots has moved it off a pin."""
    if direction := samples.constraints.direction:
        x, y = _never_falling(x, direction * y)
        y = direction * y
    y = samples.obeying(x, y)
    line = joined(samples, x, y)
    is_off = samples.misses_a_pin(as_fit(samples, line, 0.0, None))
    return line._replace(error=np.inf) if is_off else line


def _never_falling(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The running maximum of a path: level from each peak, until the path climbs past it again."""
    peak = np.maximum.accumulate(y)
    is_sunk = y < peak
    last = np.flatnonzero(is_sunk[:-1] & ~is_sunk[1:])
    share = (peak[last] - y[last]) / (y[last + 1] - y[last])
    x = x.copy()
    x[last] += share * (x[last + 1] - x[last])
    is_kept = ~is_sunk
    is_kept[last], is_kept[-1] = x[last] < x[last + 1], True
    return x[is_kept], peak[is_kept]


CONFINED = Methods(_ideal, _careful)
