"""A polyline whose knots are floats and whose every link is checked as floats will compute it.

Rounding a knot's x moves the links that meet there; a steep one may leave the tube. So the knots
of a few sweeps, the floats and samples beside them, and the samples themselves are all candidates,
and a breadth-first search finds the fewest links among them. The samples alone always give a way.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats, Indices, frozen
from algorithms.measuring import GUARD
from algorithms.solvers.compiling import inlined, lean_kernel, weight_at
from algorithms.solvers.tube.knots import Polyline, joined, place_knots, through_samples, walls_at
from algorithms.solvers.tube.links import Tube, sweep
from algorithms.validation import Samples

# Shares of δ by which a sweep's tube is narrowed, to leave room for rounding.
_HARMLESS, _LEAST_ROOM, _MOST_ROOM = 1e-7, 1e-4, 0.25
_KNOTS_AT_A_TIME, _KNOTS_IN_DOUBT = 2048, 64
_OPENING, _UNREACHED = -1, -2
FAR_OUT = 1e3
"""Knots this many times as far out as any sample have too few digits left for the samples."""


class _Draft(NamedTuple):
    """The knots of one sweep, and which of them rounding moves too far for its tube."""

    x: Floats
    y: Floats
    slopes: Floats
    is_shaky: NDArray[np.bool_]


def careful_polyline(samples: Samples, delta: float, bound: float | None = None) -> Polyline:
    """Its error is at most `bound`: by default, δ and a part of the allowance for rounding."""
    n = len(samples)
    if n < 3:
        return through_samples(samples, np.array([0, n - 1]))
    bound = delta + samples.allowance(delta / 4) if bound is None else bound
    drafts, knots = list(_drafts(samples, delta)), [np.empty((2, 0))]
    # A stretch at a time, to bound the memory. Its last knots wait for the next one's view.
    guide, start = drafts[0].x, None
    for position in range(_KNOTS_AT_A_TIME, len(guide) - 1, _KNOTS_AT_A_TIME):
        way = _shortest_way(samples, delta, bound, drafts, start, guide[position])
        settled = max(way.shape[1] - _KNOTS_IN_DOUBT, 0)
        knots.append(way[:, :settled])
        start = way[:, settled] if settled else start
    knots.append(_shortest_way(samples, delta, bound, drafts, start, samples.x[-1]))
    del drafts, guide
    return joined(samples, *np.concatenate(knots, axis=1))


def _drafts(samples: Samples, delta: float) -> Iterator[_Draft]:
    def draft(tube: Tube, room: float) -> tuple[_Draft, float, float]:
        x, y, slopes, *_ = place_knots(samples, sweep(samples, tube).links)
        moves = np.zeros(len(x))
        for at in range(1, len(x) - 1, _KNOTS_AT_A_TIME):
            some = slice(at, min(at + _KNOTS_AT_A_TIME, len(x) - 1))
            moves[some] = _moves(samples, delta, x[some], np.diff(slopes[at - 1 : some.stop]))
        is_shaky = moves > max(room / 2, _HARMLESS)
        return _Draft(x, y, slopes, is_shaky), np.quantile(moves, 0.9), moves.max()

    first, *moves = draft(Tube(delta), 0.0)
    yield first
    for room in sorted({_LEAST_ROOM, *(min(2 * move, _MOST_ROOM) for move in moves)}):
        if room > _HARMLESS:
            yield draft(Tube(delta * (1 - room)), room)[0]
    if samples.weights.size:
        # Where weights are tiny the tube is vast, and where they are huge it is too thin to touch.
        size = float(np.abs(samples.y).max())
        for far in (size, FAR_OUT * size):
            yield draft(Tube(delta, 4 * GUARD * far, far), 0.0)[0]


@np.errstate(all="ignore")
def _moves(samples: Samples, delta: float, x: Floats, bends: Floats) -> Floats:
    """How far the last digit of each knot's x moves a link, as a share of the tube."""
    low, high = walls_at(samples, x, delta)
    return np.fmin(2 * np.abs(bends * np.spacing(x)) / (high - low), 1.0)


def _candidates(samples: Samples, draft: _Draft, start: float, end: float) -> Iterator[Floats]:
    """Rows x and y: the knots, and beside each shaky one, points on both of its links."""
    some = slice(np.searchsorted(draft.x, start), np.searchsorted(draft.x, end, "right"))
    yield np.array([draft.x[some], draft.y[some]])
    knots = some.start + np.flatnonzero(draft.is_shaky[some])
    after = np.searchsorted(samples.x, draft.x[knots])
    for x in np.nextafter(draft.x[knots], -np.inf), samples.x[after - 1], samples.x[after]:
        for link in (knots - 1, knots):
            yield np.array([x, draft.y[link] + draft.slopes[link] * (x - draft.x[link])])


@np.errstate(all="ignore")
def _shortest_way(
    samples: Samples,
    delta: float,
    bound: float,
    drafts: list[_Draft],
    start: Floats | None,
    end: float,
) -> Floats:
    """Rows x and y: the knots from `start` (or the first sample) to the first sample from `end`."""
    from_x = samples.x[0] if start is None else start[0]
    first, last = np.searchsorted(samples.x, from_x, "right") - 1, np.searchsorted(samples.x, end)
    part = samples[first : last + 1]
    found = [each for draft in drafts for each in _candidates(samples, draft, from_x, part.x[-1])]
    x, y = np.concatenate(found, axis=1)
    x, y = np.append(x, part.x), np.append(np.clip(y, *walls_at(part, x, delta)), part.y)
    is_sample = np.arange(len(x)) >= len(x) - len(part)
    is_usable = np.isfinite(y) & (x >= from_x)
    if start is not None:
        x, y, is_sample = (
            np.append(start[0], x),
            np.append(start[1], y),
            np.append(False, is_sample),
        )
        is_usable = np.append(True, is_usable & (x[1:] > from_x))
    order = np.flatnonzero(is_usable)
    order = order[np.argsort(x[order], kind="stable")]
    nodes = frozen(x[order]), frozen(y[order]), is_sample[order]
    parents, queue = np.full(len(order), _UNREACHED), np.empty(len(order) + len(part), np.int64)
    way = [_search(part.x, part.y, part.weights, bound, *nodes, parents, queue)]
    while (parent := parents.item(way[-1])) >= 0:
        way.append(parent)
    return np.array([nodes[0][way[::-1]], nodes[1][way[::-1]]])


@inlined
def _holds(x: Floats, y: Floats, w: Floats, bound: float, first: int, start: Any, end: Any) -> bool:
    """Whether a link between two points keeps the bound at the samples from `first` on."""
    slope = (end[1] - start[1]) / (end[0] - start[0])
    while x[first] < end[0]:
        rise = slope * (x[first] - start[0])
        gap = abs(y[first] - (start[1] + rise)) + GUARD * abs(rise)
        if not weight_at(w, first) * gap <= bound:
            return False
        first += 1
    return abs(slope) < np.inf


@lean_kernel
def _search(
    x: Floats,
    y: Floats,
    w: Floats,
    bound: float,
    node_x: Floats,
    node_y: Floats,
    is_sample: NDArray[np.bool_],
    parents: Indices,
    queue: Indices,
) -> int:
    """Returns the node reached on the last sample. At one x, the sample is the last node."""
    length = 0
    while node_x[length] == node_x[0]:
        queue[length], parents[length] = length, _OPENING
        length += 1
    # Of the samples that a layer reaches, only the farthest is worth going on from.
    layer_stop, farthest = length, length - 1
    for place in range(len(queue)):
        source = queue[place]
        start = node_x[source], node_y[source]
        first = sample = np.searchsorted(x, start[0], side="right")
        flattest, steepest, next_sample, last_in_sight = -np.inf, np.inf, -1, -1
        for node in range(source + 1, len(node_x)):
            run, gap = node_x[node] - start[0], node_y[node] - start[1]
            if run == 0:
                continue
            in_sight = flattest <= gap / run <= steepest
            if is_sample[node]:
                next_sample = node if next_sample < 0 else next_sample
                last_in_sight = node if in_sight else last_in_sight
                half = bound / weight_at(w, sample) - GUARD * abs(gap)
                flattest = max(flattest, (gap - half) / run)
                steepest = min(steepest, (gap + half) / run)
                sample += 1
                if half < 0 or flattest > steepest:
                    break
            elif in_sight and parents[node] == _UNREACHED:
                if not _holds(x, y, w, bound, first, start, (node_x[node], node_y[node])):
                    continue
                queue[length], parents[node] = node, source
                length += 1
                if node_x[node] == x[-1]:
                    return node
        for node in (last_in_sight, next_sample):
            if node > farthest and _holds(
                x, y, w, bound, first, start, (node_x[node], node_y[node])
            ):
                farthest, parents[node] = node, source
        if farthest == len(node_x) - 1:
            break
        if place + 1 == layer_stop:
            queue[length] = farthest
            layer_stop = length = length + 1
    return farthest
