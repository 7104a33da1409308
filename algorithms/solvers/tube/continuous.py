"""Continuous fits: the fewest links inside the tube, and the narrowest tube for so many links."""

from collections.abc import Iterator

import numpy as np

from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.lines.line import best_line
from algorithms.solvers.tube.knots import Polyline, joined, on_samples, place_knots, through_samples
from algorithms.solvers.tube.links import TIE_MARGIN, Links, Tube, sweep
from algorithms.solvers.tube.narrowest import Attempt, attempt, narrowest_tube
from algorithms.validation import Samples

# As a share of the error: what rounding may add before it is worth another sweep.
_NEGLIGIBLE = 1e-9
# As a share of the error: what it may cost to make the links meet exactly on rounded knots.
_PRICE_OF_JOINING = 1e-3
# On more samples than this, a jump of so small a share of δ is not worth a second sweep.
_QUICK_TO_SWEEP, _UNSEEN_JUMP = 50_000, 1e-7
# Knots this many times as far out as any sample are avoided, if that costs nothing.
_FAR_OUT = 1e3


def fit_continuous(samples: Samples, question: Question) -> Fit:
    delta, segments, refine = question.delta, question.segments, question.refine
    if len(samples) < 3 or segments == 1:
        return _as_fit(samples, *_single_link(samples), delta=delta)
    if delta is None:
        most = min(segments or 1, len(samples) - 1)
        start = attempt(samples, _single_link(samples)[0].error)
        return _as_fit(samples, *_least_error(samples, most, start, np.inf))

    start = attempt(samples, delta)
    most, allowed = len(start.links), delta + samples.rounding
    if most > 1 and not refine:
        line, floor, is_least = _within(samples, delta, start.links), 0.0, True
    else:
        line, floor, is_least = _least_error(samples, most, start, allowed)
        if not line.error <= allowed:
            line = _within(samples, delta, start.links)
            is_least = line.error <= floor * (1 + _NEGLIGIBLE) + 2 * samples.rounding
    if len(line.slopes) > most:
        floor, is_least = 0.0, False
    return _as_fit(samples, line, floor, is_least, delta=delta)


def _single_link(samples: Samples) -> tuple[Polyline, float, bool]:
    x, y, w = samples.x, samples.y, samples.weights
    value, slope, error, level, _ = best_line(x, y, w, 0, len(x))
    ends = np.array([value, value + slope * (x[-1] - x[0])])
    return Polyline(x[[0, -1]], ends, np.array([slope]), np.zeros(1, np.int64), error), level, True


def _least_error(
    samples: Samples, most: int, start: Attempt, allowed: float
) -> tuple[Polyline, float, bool]:
    """The best function of `most` links, a floor on its error, and whether the two meet."""
    if most == 1:
        return _single_link(samples)
    floor, (least, links) = narrowest_tube(samples, most, start)
    if len(links) == 1:
        return _single_link(samples)
    line = _drawn(samples, least, links)
    reached = least * (1 + _NEGLIGIBLE) + samples.rounding
    if line.error > reached or _is_far_out(samples, line):
        line = _tamed(samples, most, least, line, reached)
    straight = joined(samples, line)
    affordable = min(allowed, line.error * (1 + _PRICE_OF_JOINING) + samples.rounding)
    return straight if straight.error <= affordable else line, floor, line.error <= reached


def _drawn(samples: Samples, delta: float, links: Links) -> Polyline:
    line = place_knots(samples, links)
    if delta <= samples.rounding:
        exact = on_samples(samples, line)
        if exact.error <= line.error:
            return exact
    return line


def _within(samples: Samples, delta: float, links: Links) -> Polyline:
    """A function with an error of at most δ, and no more links than `links` if floats allow."""
    line, allowed = _drawn(samples, delta, links), delta + samples.rounding
    if line.error > allowed or _is_far_out(samples, line):
        choices = []
        for margin, widest in _cautions(samples, line):
            tame = place_knots(samples, sweep(samples, Tube(delta, margin, widest)).links)
            choices.append(tame)
            if tame.error <= allowed and len(tame.slopes) <= len(links):
                break
        choices += [line, through_samples(samples, np.arange(len(samples)))]
        line = min(choices, key=lambda each: (not each.error <= allowed, len(each.slopes)))
    return _meeting(samples, delta, line)


def _meeting(samples: Samples, delta: float, line: Polyline) -> Polyline:
    """The function with its links meeting exactly on rounded knots, if that costs no link."""
    jump, allowed = line.jump(), delta + samples.rounding
    heaviest = samples.weights.max() if samples.weights.size else 1.0
    if len(samples) > _QUICK_TO_SWEEP and jump * heaviest <= _UNSEEN_JUMP * delta:
        return line
    straight = joined(samples, line)
    if straight.error > allowed:
        roomy = sweep(samples, Tube(delta, 2 * jump, _FAR_OUT * np.abs(line.y).max())).links
        if len(roomy) <= len(line.slopes):
            straight = joined(samples, place_knots(samples, roomy))
    return straight if straight.error <= allowed else line


def _tamed(samples: Samples, most: int, least: float, line: Polyline, goal: float) -> Polyline:
    """The best function of `most` links that a more cautious tube, a little wider, gives."""
    for margin, widest in _cautions(samples, line):
        slack = 1e-13
        while (delta := least + slack * max(least, samples.rounding)) < max(line.error, goal):
            links = sweep(samples, Tube(delta, margin, widest)).links
            if len(links) <= most:
                tame = place_knots(samples, links)
                if tame.error <= goal:
                    return tame
                line = min(line, tame, key=lambda each: each.error)
                break
            slack *= 100 if slack < 1e-4 else 2
    return line


def _is_far_out(samples: Samples, line: Polyline) -> bool:
    return bool(samples.weights.size and np.abs(line.y).max() > _FAR_OUT * np.abs(samples.y).max())


def _cautions(samples: Samples, line: Polyline) -> Iterator[tuple[float, float]]:
    """Margins and widths for a tube whose links keep enough digits for the heaviest samples.

    Where weights are tiny the tube is vast, and a link that starts far out in it is too coarse.
    """
    size, farthest = float(np.abs(samples.y).max()), float(np.abs(line.y).max())
    for widest in (_FAR_OUT * size, _FAR_OUT**3 * size):
        if widest < farthest:
            yield 2 * TIE_MARGIN * widest, widest
    yield 2 * TIE_MARGIN * farthest, Tube(0).widest
    yield 2 * TIE_MARGIN * size, size


def _as_fit(
    samples: Samples, line: Polyline, floor: float, optimal: bool, delta: float | None = None
) -> Fit:
    return Fit(
        kind="continuous",
        error=line.error,
        optimal=bool(optimal),
        lower_bound=min(floor, line.error),
        starts=line.starts,
        x_starts=line.x[:-1],
        y_starts=line.y[:-1],
        slopes=line.slopes,
        x_end=line.x[-1],
        y_end=line.y[-1],
        axis=samples.axis,
        delta=delta,
    )
