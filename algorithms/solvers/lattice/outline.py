"""A quick search for a good table, at a cost that does not depend on how fine the grid is.

Of the nodes that a layer reaches, it keeps only the outline: the lowest and the highest at each
sample. The best next knot is nearly always there, as it always is for the continuous kind.
"""

from typing import Any

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.solvers.compiling import kernel
from algorithms.solvers.lattice.layers import cone_before, levels_in, narrowed, onward_levels
from algorithms.solvers.lattice.nodes import Nodes

# Layer l keeps samples beyond layer l - 2 only, so two layers' room is enough: a node's place is
# 4 * sample + 2 * (l % 2) + (0 for the lowest, 1 for the highest).
_PLACES = 4


def search_outline(
    x: Floats, nodes: Nodes, openings: Floats, earliest: Indices, breadth: int, allowance: float
) -> tuple[tuple[Indices, Floats] | None, int]:
    """The knots and ordinates of a table, if one is found, and the work done.

    It starts from the levels `openings`, and goes on from about `breadth` samples a layer.
    """
    levels, parents = np.full(_PLACES * len(x), np.nan), np.empty(_PLACES * len(x), np.int64)
    sources = np.empty(len(openings) + 4 * breadth + 256, np.int64)
    lattice = x, nodes.low, nodes.high, nodes.first, nodes.last, nodes.step, nodes.sway
    place, work = _search(
        *lattice,
        nodes.direction,
        frozen(openings),
        earliest,
        breadth,
        int(allowance),
        levels,
        parents,
        sources,
    )
    if place < 0:
        return None, work
    way = []
    while place >= 0:
        way.append(place)
        place = parents.item(place)
    places = np.array(way[::-1])
    ordinates = np.append(openings[~place], levels[places]) * nodes.step
    return (np.append(0, places // _PLACES), ordinates), work


@kernel
def _search(
    x: Floats,
    low: Floats,
    high: Floats,
    first: Floats,
    last: Floats,
    step: float,
    sway: float,
    direction: int,
    openings: Floats,
    earliest: Indices,
    breadth: int,
    allowance: int,
    levels: Floats,
    parents: Indices,
    sources: Indices,
) -> tuple[int, int]:
    """Returns the place reached on the last sample, or -1, and the work. Opening i is at ~i."""
    count, per_step = len(openings), 1.0 / step
    for opening in range(count):
        sources[opening] = ~opening
    farthest: Any = np.int64(0)  # a plain 0 would compile the callees twice
    work, behind = 0, farthest
    for link in range(1, len(earliest)):
        plane, reach, nearest = 2 * (link % 2), farthest, max(behind + 1, earliest[link])
        for position in range(count):
            if work > allowance:
                return -1, work
            place = sources[position]
            source = max(place, 0) // _PLACES
            level = levels[place] if place >= 0 else openings[~place]
            ordinate, (least, most) = level * step, onward_levels(level, direction)
            start = max(source + 1, nearest)
            flattest, steepest, cost = cone_before(x, low, high, sway, source, ordinate, start)
            work += cost + 8
            for sample in range(start, len(x)):
                if not flattest <= steepest:
                    break
                at, work = np.uint64(sample), work + 2
                run = x[at] - x[source]
                # A link that ends here is stored, not computed, so it needs no room for rounding.
                lowest, highest = levels_in(flattest, steepest, run, ordinate, per_step)
                flattest, steepest = narrowed(
                    flattest, steepest, run, low[at], high[at], ordinate, sway
                )
                lowest, highest = max(lowest, first[at], least), min(highest, last[at], most)
                if not lowest <= highest:
                    continue
                lower = np.uint64(_PLACES * sample + plane)
                upper = np.uint64(_PLACES * sample + plane + 1)
                if not levels[lower] <= lowest:  # also when it is NaN: not yet reached
                    levels[lower], parents[lower] = lowest, place
                if not levels[upper] >= highest:
                    levels[upper], parents[upper] = highest, place
                if sample == len(x) - 1:
                    return _PLACES * sample + plane, work
                reach = max(reach, sample)
        if reach == farthest:
            break
        count = _choose_sources(levels, plane, nearest, reach, breadth, sources)
        behind, farthest = farthest, reach
    return -1, work


@kernel
def _choose_sources(
    levels: Floats, plane: int, nearest: int, farthest: int, breadth: int, sources: Indices
) -> int:
    """Spread over the layer, more densely at its far end. Returns how many."""
    count, sample, widest_gap = 0, farthest, (farthest - nearest) // breadth
    while sample >= nearest and count + 2 <= len(sources):
        lower, earlier = _PLACES * sample + plane, _PLACES * sample + 2 - plane
        before = count
        if not np.isnan(levels[lower]):
            # What the layer before already reached is nothing new.
            if not levels[earlier] <= levels[lower] <= levels[earlier + 1]:
                sources[count], count = lower, count + 1
            is_known = levels[earlier] <= levels[lower + 1] <= levels[earlier + 1]
            if levels[lower + 1] > levels[lower] and not is_known:
                sources[count], count = lower + 1, count + 1
        sample -= 1 + (min((farthest - sample) // 2, widest_gap) if count > before else 0)
    return count
