"""Breadth-first search over every node. Layer l holds the nodes that first take l links to reach.

From a node, the slopes that pass every interval so far form a shrinking cone, so what the node
reaches at each later sample is a run of levels. Runs are marked, and marked nodes are skipped.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Floats, Indices, frozen
from algorithms.solvers.compiling import inlined, kernel
from algorithms.solvers.confining import TIE_MARGIN
from algorithms.solvers.lattice.nodes import Nodes

# A reached node: `rank` counts up from its sample's first node; `parent` is a place in the queue.
REACHED = np.dtype([("sample", np.int32), ("rank", np.int32), ("parent", np.int32)])
Queue = NDArray[Any]
_PROBES = 16


@dataclass(frozen=True, eq=False)
class Layers:
    """The nodes reached, in order. If the search arrived, the last one is on the last sample."""

    nodes: Nodes
    queue: Queue
    arrived: bool
    work: int

    def path(self) -> tuple[Indices, Floats]:
        """The knots and ordinates on the way to the last node."""
        path = self.queue[_way_back(self.queue)]
        knots = path["sample"].astype(np.int64)
        return knots, (self.nodes.first[knots] + path["rank"]) * self.nodes.step


def search_layers(
    x: Floats, nodes: Nodes, counts: Floats, earliest: Indices, allowance: float
) -> Layers:
    """Search among `counts[i]` nodes of each sample i: all of them, or none.

    There are at most `len(earliest) - 1` links, and link l ends at sample `earliest[l]` or later.
    The search gives up once its work passes `allowance`.
    """
    bases = frozen(np.concatenate([[0], np.cumsum(counts.astype(np.int64))]), np.int64)
    unmarked, queue = np.arange(bases[-1] + 1, dtype=np.int32), np.empty(bases[-1], REACHED)
    left = counts.astype(np.int32)
    unfinished = np.arange(len(x) + 1, dtype=np.int32)
    unfinished[:-1] += left == 0
    lattice = x, nodes.low, nodes.high, nodes.first, nodes.step, nodes.sway, nodes.direction, bases
    length, arrived, work = _search(
        *lattice, earliest, int(allowance), unmarked, unfinished, left, queue
    )
    return Layers(nodes, queue[:length], arrived, work)


@inlined
def narrowed(
    flattest: float,
    steepest: float,
    run: float,
    low: float,
    high: float,
    ordinate: float,
    sway: float = TIE_MARGIN,
) -> tuple[float, float]:
    """The cone from `ordinate`, once it must also pass from `low` to `high`, `run` further on."""
    margin, per_run = sway * abs(ordinate), 1.0 / run
    flattest = max(flattest, (low - (ordinate + margin)) * per_run)
    return flattest, min(steepest, (high - (ordinate - margin)) * per_run)


@inlined
def levels_in(
    flattest: float, steepest: float, run: float, ordinate: float, per_step: float
) -> tuple[float, float]:
    """The lowest and the highest level inside the cone, `run` from its tip."""
    lowest = np.ceil((ordinate + flattest * run) * per_step)
    return lowest, np.floor((ordinate + steepest * run) * per_step)


@inlined
def onward_levels(level: float, direction: int) -> tuple[float, float]:
    """The lowest and the highest level at which a link from this one may end."""
    return level if direction > 0 else -np.inf, level if direction < 0 else np.inf


@kernel
def cone_before(
    x: Floats, low: Floats, high: Floats, sway: float, source: int, ordinate: float, stop: int
) -> tuple[float, float, int]:
    """The cone over the samples between `source` and `stop`, and the work it took.

    On a long way, a few spread-out samples go first: most cones that close, close on those.
    """
    flattest, steepest, work = -np.inf, np.inf, 0
    stride = max(1, (stop - source) // _PROBES)
    while True:
        sample = stop - 1
        while sample > source and flattest <= steepest:
            at = np.uint64(sample)
            run = x[at] - x[source]
            flattest, steepest = narrowed(
                flattest, steepest, run, low[at], high[at], ordinate, sway
            )
            sample, work = sample - stride, work + 1
        if stride == 1:
            return flattest, steepest, work
        stride = max(1, stride // _PROBES)


@inlined
def _next_unmarked(unmarked: NDArray[np.int32], node: Any) -> Any:
    """Each marked entry points past itself; following the pointers shortens them."""
    while unmarked[np.uint64(node)] != node:
        onward = unmarked[np.uint64(unmarked[np.uint64(node)])]
        unmarked[np.uint64(node)] = onward
        node = np.int64(onward)
    return node


@kernel
def _search(
    x: Floats,
    low: Floats,
    high: Floats,
    first: Floats,
    step: float,
    sway: float,
    direction: int,
    bases: Indices,
    earliest: Indices,
    allowance: int,
    unmarked: NDArray[np.int32],
    unfinished: NDArray[np.int32],
    left: NDArray[np.int32],
    queue: Queue,
) -> tuple[int, bool, int]:
    """Returns the queue's length, whether the last sample was reached, and the work done.

    `unmarked` skips marked nodes; `unfinished` skips the samples with no node `left` to mark.
    """
    for rank in range(bases[1]):
        queue[rank].sample, queue[rank].rank, queue[rank].parent = 0, rank, -1
    layer_start, length, work, per_step = 0, bases[1], 0, 1.0 / step
    for link in range(1, len(earliest)):
        layer_stop = length
        # Backwards, as the nodes marked last tend to see farthest.
        for place in range(layer_stop - 1, layer_start - 1, -1):
            if work > allowance:
                return length, False, work
            source: Any = np.int64(queue[place].sample)
            level = first[source] + queue[place].rank
            ordinate, (least, most) = level * step, onward_levels(level, direction)
            start = _next_unmarked(unfinished, max(source + 1, earliest[link]))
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
                base, count = bases[at], bases[sample + 1] - bases[at]
                bottom = max(max(lowest, least) - first[at], 0.0)
                top = min(min(highest, most) - first[at], count - 1.0)
                if not bottom <= top:
                    continue
                node = _next_unmarked(unmarked, base + np.int64(bottom))
                while node <= base + np.int64(top):
                    new = queue[length]
                    new.sample, new.rank, new.parent = sample, node - base, place
                    length, work = length + 1, work + 4
                    if sample == len(x) - 1:
                        return length, True, work
                    unmarked[node] = node + 1
                    node = _next_unmarked(unmarked, node + 1)
                    left[at] -= 1
                    if left[at] == 0:
                        unfinished[at] = sample + 1
        if length == layer_stop:
            break
        layer_start = layer_stop
    return length, False, work


def _way_back(queue: Queue) -> list[int]:
    parents, places = queue["parent"], [len(queue) - 1]
    while (parent := parents.item(places[-1])) >= 0:
        places.append(parent)
    return places[::-1]
