"""Turns links into a function that floats can hold, and measures its error."""

from typing import Any, NamedTuple

import numpy as np

from algorithms.arrays import Floats, Indices
from algorithms.result import Fit
from algorithms.solvers.compiling import inlined, lean_kernel, weight_at
from algorithms.solvers.tube.links import TIE_MARGIN, Links
from algorithms.validation import Samples


class Polyline(NamedTuple):
    """Knots, the slope from each, and the first sample at or after each."""

    x: Floats
    y: Floats
    slopes: Floats
    starts: Indices
    error: float = np.inf


def place_knots(samples: Samples, links: Links) -> Polyline:
    """Each link keeps its own slope, so it may miss the next knot, whose x had to be rounded."""
    room = len(links) + 1
    x, y, slopes, starts = np.empty(room), np.empty(room), np.empty(room), np.empty(room, np.int64)
    count = _place(samples.x, links, x, y, slopes, starts)
    return Polyline(x[: count + 1], y[: count + 1], slopes[:count], starts[:count])


def straightened(samples: Samples, line: Polyline) -> Polyline:
    """Straight from knot to knot, as anyone who is given only the knots will draw it.

    It overwrites the slopes of `line`.
    """
    error = _join(samples.x, samples.y, samples.weights, line.x, line.y, line.starts, line.slopes)
    return line._replace(error=error)


def joined(samples: Samples, x: Floats, y: Floats) -> Polyline:
    starts = np.searchsorted(samples.x, x[:-1])
    return straightened(samples, Polyline(x, y, np.empty(len(starts)), starts))


def as_fit(samples: Samples, line: Polyline, floor: float, delta: float | None) -> Fit:
    return Fit(
        kind="continuous",
        error=line.error,
        optimal=True,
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


def through_samples(samples: Samples, knots: Indices) -> Polyline:
    return joined(samples, samples.x[knots], samples.y[knots])


def on_samples(samples: Samples, line: Polyline) -> Polyline:
    """Each knot moved to the nearest sample, where it belongs if the tube has no width."""
    after = np.append(line.starts, len(samples) - 1)
    before = np.maximum(after - 1, 0)
    is_knot = np.zeros(len(samples), bool)
    is_knot[np.where(line.x - samples.x[before] < samples.x[after] - line.x, before, after)] = True
    return through_samples(samples, np.flatnonzero(is_knot))


def walls_at(samples: Samples, x: Floats, delta: float) -> tuple[Floats, Floats]:
    """The tube's floor and ceiling, each reckoned from the nearer sample to keep its digits."""
    after = np.clip(np.searchsorted(samples.x, x), 1, len(samples) - 1)
    is_nearer = samples.x[after] - x <= x - samples.x[after - 1]
    near, far = after - ~is_nearer, after - is_nearer
    share = (x - samples.x[near]) / (samples.x[far] - samples.x[near])
    middle = samples.y[near] + share * (samples.y[far] - samples.y[near])
    with np.errstate(over="ignore"):
        half = delta * ((1 - share) / samples.w[near] + share / samples.w[far])
    return middle - half, middle + half


@inlined
def _value(link: Any, x: Floats, at: float) -> float:
    return link.value + link.slope * (at - x[link.pivot])


@inlined
def _crossing(x: Floats, old: Any, new: Any) -> tuple[float, int]:
    """The first float at which `new` has taken over from `old`, and the first sample from there."""
    first, last = x[old.pivot], x[old.stop]
    closing, at = new.slope - old.slope, first
    for _ in range(2):  # the second round starts near the crossing, where both lines are precise
        gap = _value(old, x, at) - _value(new, x, at)
        at = min(max(at + gap / closing, first), last) if closing else first
    sample = old.pivot
    while x[sample] < at:
        sample += 1

    near = sample - 1 if sample > old.pivot and at - x[sample - 1] < x[sample] - at else sample
    for place in (x[near], at):
        value = _value(old, x, place)
        gap = value - _value(new, x, place)
        if abs(gap) <= TIE_MARGIN * abs(value) and (place == at or near < old.stop):
            return place, near if place == x[near] else sample
    if gap * closing > 0 and at < last:
        return np.nextafter(at, np.inf), sample + (at == x[sample])
    return at, sample


@lean_kernel
def _place(
    x: Floats, links: Links, knot_x: Floats, knot_y: Floats, slopes: Floats, starts: Indices
) -> int:
    count, last = 0, len(links) - 1
    knot_x[0], knot_y[0] = x[0], _value(links[0], x, x[0])
    slopes[0], starts[0] = links[0].slope, 0
    for position in range(1, last + 2):
        link = links[min(position, last)]
        at, sample = (
            _crossing(x, links[position - 1], link) if position <= last else (x[-1], len(x) - 1)
        )
        value = _value(link, x, at)
        if at > knot_x[count]:
            count += 1
        else:
            # The link before is too short to hold a float, so it is stretched back over one.
            before = np.nextafter(at, -np.inf)
            if before > knot_x[count - 1]:
                knot_y[count] = knot_y[count - 1] + slopes[count - 1] * (before - knot_x[count - 1])
                knot_x[count], starts[count] = before, sample - (x[sample - 1] == before)
                count += 1
            slopes[count - 1] = (value - knot_y[count - 1]) / (at - before)
        knot_x[count], knot_y[count], slopes[count], starts[count] = at, value, link.slope, sample
    return count


@inlined
def _error_between(x: Floats, y: Floats, w: Floats, after: int, at: float, value: float) -> float:
    """Against the line between two samples, with 1/w interpolated."""
    left, right, width = at - x[after - 1], x[after] - at, x[after] - x[after - 1]
    rise = (y[after] - y[after - 1]) / width
    target = y[after - 1] + rise * left if left < right else y[after] - rise * right
    if not w.size:
        return abs(value - target)
    return abs(value - target) * width / (right / w[after - 1] + left / w[after])


@lean_kernel
def _join(
    x: Floats, y: Floats, w: Floats, knot_x: Floats, knot_y: Floats, starts: Indices, slopes: Floats
) -> float:
    """Fill in the slopes, and return the error. Between samples it peaks on a knot."""
    last = len(x) - 1
    worst = weight_at(w, last) * abs(y[last] - knot_y[-1])
    for link in range(len(slopes)):
        x0, value = knot_x[link], knot_y[link]
        slope = slopes[link] = (knot_y[link + 1] - value) / (knot_x[link + 1] - x0) if last else 0.0
        start, stop = starts[link], starts[link + 1] if link + 1 < len(slopes) else last
        if not abs(slope) < np.inf:
            worst = np.inf
        for i in range(np.uint64(start), np.uint64(stop)):
            worst = max(worst, weight_at(w, i) * abs(y[i] - (value + slope * (x[i] - x0))))
        if x0 < x[start]:
            worst = max(worst, _error_between(x, y, w, start, x0, value))
    return worst
