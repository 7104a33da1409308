"""The narrowest tube that a given number of links can pass, by a search on δ.

Sweeps for two near values of δ agree on most links. A link that rests on two samples forgets all
that came before it, so only the runs between such links that differ in count are swept again.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from algorithms.arrays import Indices
from algorithms.solvers.compiling import lean_kernel
from algorithms.solvers.confining import Confined
from algorithms.solvers.lines.partition import TWO_CORES_FROM, side_by_side
from algorithms.solvers.tube.links import AN_EXIT, NO_WALL, Links, Tube, sweep
from algorithms.solvers.tube.walls import walled
from algorithms.validation import Samples

_EPS = 2.0**-52
# Below this many samples, a sweep costs less than the bookkeeping that would shorten it.
_WORTH_NARROWING = 2000
# On digital signals the answer is often the very δ that the search began with.
_FAILURES_BEFORE_A_TIE = 2


class Attempt(NamedTuple):
    delta: float
    links: Links
    swept: Samples
    """What the links refer to: the samples, or those that stand for their constrained tube."""


def attempt(samples: Samples, delta: float, runs: Indices | None = None) -> Attempt:
    if not isinstance(samples, Confined):
        return Attempt(delta, sweep(samples, Tube(delta), runs).links, samples)
    walls = walled(samples, delta)
    runs = None if samples.constraints.monotone else runs
    return Attempt(delta, sweep(walls, Tube(1.0), runs).links, walls)


def narrowest_tube(samples: Samples, most: int, enough: Attempt) -> tuple[float, Attempt]:
    """A δ that is proven too small for `most` links (or the least), and one that is just enough."""
    least = samples.least_delta if isinstance(samples, Confined) else 0.0
    # A finer change in δ is lost in the last digits of y, even at the lightest sample.
    lightest = samples.weights.min() if samples.weights.size else 1.0
    resolution = float(4 * _EPS * max(samples.y.max(), -samples.y.min()) * lightest)
    short, enough = _bracket(samples, most, enough, least, resolution)
    if short is None:
        return least, enough
    whole = np.array([[0, len(samples)]])
    # What the shortened sweeps find is a guess, until two sweeps of all the samples confirm it.
    # A monotone tube's vertices change with δ, so its runs cannot be compared.
    is_monotone = isinstance(samples, Confined) and samples.constraints.monotone
    narrow_from = math.inf if is_monotone else _WORTH_NARROWING
    guess = _search(samples, whole, most, short, enough, resolution, narrow_from)
    below, above = (partial(attempt, samples, delta) for delta in guess)
    two_cores = len(samples) >= TWO_CORES_FROM
    for tried in side_by_side(below, above) if two_cores else (below(), above()):
        if short.delta < tried.delta < enough.delta:
            short, enough = (tried, enough) if len(tried.links) > most else (short, tried)
    floor, best = _search(samples, whole, most, short, enough, resolution, math.inf)
    return floor, enough if best == enough.delta else attempt(samples, best)


def _bracket(
    samples: Samples, most: int, enough: Attempt, least: float, resolution: float
) -> tuple[Attempt | None, Attempt]:
    """Lower δ in growing strides until the links fall short; `None` if they never do."""
    boldness = 1.0
    while enough.delta > least:
        delta = enough.delta * min(len(enough.links) / (most + 1), 0.999) ** boldness
        is_in_doubt = delta > least + resolution and most < len(samples) - 1
        tried = attempt(samples, delta if is_in_doubt else least)
        if len(tried.links) > most:
            return tried, enough
        boldness *= 2 if len(tried.links) > len(enough.links) else 4
        enough = tried
    return None, enough


def _search(
    samples: Samples,
    runs: Indices,
    most: int,
    short: Attempt,
    enough: Attempt,
    resolution: float,
    narrow_from: float,
) -> tuple[float, float]:
    """Close the bracket, whose ends were swept on `runs`."""
    earlier, stalls, failures = short, 0, 0
    while (width := enough.delta - short.delta) > (close := 4 * _EPS * enough.delta + resolution):
        size = int(np.sum(runs[:, 1] - runs[:, 0]))
        if size > narrow_from:
            disputed = np.empty((len(enough.links), 2), np.int64)
            disputed = disputed[: _disputed(runs, short.links, enough.links, disputed)]
            if 0 < np.sum(disputed[:, 1] - disputed[:, 0]) < size / 3:
                spare = most - len(enough.links)
                runs = disputed
                short, enough = (attempt(samples, end.delta, runs) for end in (short, enough))
                earlier, most = short, len(enough.links) + spare

        middle = math.sqrt(max(short.delta, resolution)) * math.sqrt(enough.delta)
        delta = middle if stalls > 1 else _guess(most, earlier, short, enough) or middle
        if failures == _FAILURES_BEFORE_A_TIE:
            delta = enough.delta - 0.9 * close
        delta = min(max(delta, short.delta + close / 2), enough.delta - close / 2)
        tried = attempt(samples, delta, runs)
        if len(tried.links) > most:
            earlier, short, failures = short, tried, failures + 1
        else:
            enough, failures = tried, _FAILURES_BEFORE_A_TIE + 1
        stalls = stalls + 1 if enough.delta - short.delta > 0.6 * width else 0
    return short.delta, enough.delta


def _guess(most: int, earlier: Attempt, short: Attempt, enough: Attempt) -> float | None:
    """Where the count is likely to fall to `most`, if the sweeps so far give a hint."""
    many, few = len(short.links), len(enough.links)
    if many - few > 1:
        # The count goes roughly as a power of δ.
        share = math.log(many / (most + 0.5)) / math.log(many / few)
        return short.delta * (enough.delta / short.delta) ** share if short.delta else None
    if len(earlier.links) != many:
        return None
    # On a smooth curve, the last link that is allowed nears the end at a steady rate.
    far, near = _shortfall(earlier), _shortfall(short)
    if not far > near:
        return None
    stride = (short.delta - earlier.delta) * near / (far - near)
    width = enough.delta - short.delta
    if stride < width:
        return short.delta + stride
    return enough.delta - 2 * (stride - width) - width / 1024 if stride < 1.1 * width else None


def _shortfall(tried: Attempt) -> float:
    """The stretch of x that is left to the last link."""
    x, last, before = tried.swept.x, tried.links[-1], tried.links[-2]
    if before["wall"] == NO_WALL:
        return 0.0
    return float(x[last["pivot"]] - x[before["stop"]] + before["back"])


@lean_kernel
def _disputed(runs: Indices, short: Links, enough: Links, disputed: Indices) -> int:
    """Find the runs, from one shared link to the next, on which the counts differ."""
    count = run = i = j = surplus = 0
    first = runs[0, 0]
    while i < len(short):
        a, b = short[i], enough[j]
        if a.stop != b.stop:
            i, j, surplus = (i + 1, j, surplus + 1) if a.stop < b.stop else (i, j + 1, surplus - 1)
            continue
        i, j = i + 1, j + 1
        shared = a.rest == b.rest != AN_EXIT and a.pivot == b.pivot and a.wall == b.wall
        if shared or a.wall == NO_WALL:
            if surplus:
                disputed[count, 0], disputed[count, 1] = first, a.stop
                count += 1
            first, surplus = a.rest, 0
            if a.wall == NO_WALL and run + 1 < len(runs):
                run += 1
                first = runs[run, 0]
    return count
