"""The best integer table, by the solver's own breadth-first search, with no pruning."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.heuristics import quantize
from algorithms.solvers.lattice.integer import fit_integer
from algorithms.solvers.lattice.layers import Layers, narrowed, search_layers
from algorithms.solvers.lattice.nodes import Grid, Nodes
from algorithms.solvers.lines.piecewise import fit_piecewise
from algorithms.stages.deville.quantized import level_text
from algorithms.stages.shared.base import STEP_LIMIT, Stage, Step
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.validation import Samples

PSEUDOCODE = (
    "nodes = the grid points on the bars",
    "layer 0 = the nodes of the first bar",
    "for each node of the layer before:",
    "    trim its fan, bar by bar",
    "    its new nodes join the new layer",
    "repeat until the last bar is reached",
    "follow the hops back to the first bar",
    "lower δ while as many hops still arrive",
    "compare with a shortcut",
)


@dataclass(frozen=True, eq=False)
class Reached:
    """The marked nodes, in the order in which they were marked."""

    samples: Indices
    ordinates: Floats
    layers: Indices
    parents: Indices
    """Positions in these arrays; -1 in layer 0."""

    def __len__(self) -> int:
        return len(self.samples)

    def first(self, count: int) -> "Reached":
        return Reached(*(column[:count] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Cone:
    """What one node sees: `low[i]..high[i]` at the i-th sample after its own."""

    node: int
    low: Floats
    high: Floats
    closed_at: int | None
    """The first sample that no line from the node can pass as well."""


@dataclass(frozen=True, kw_only=True)
class LatticeStep(Step):
    action: Literal["nodes", "start", "look", "layer", "back", "refine", "compare"]
    nodes: Nodes = field(compare=False, repr=False)
    reached: Reached = field(compare=False, repr=False)
    layer: int | None = None
    """The layer that is being filled."""
    cone: Cone | None = field(default=None, compare=False, repr=False)
    path: tuple[int, ...] = ()
    """Positions in `reached`, from the last sample backwards."""
    best: Fit | None = None
    rounded: Fit | None = None
    searched: Fit | None = None
    """Deville's two tables with as many segments: rounded, and after the ±1 search."""
    beats_deville: bool = False


def run(samples: Samples, *, delta: float, y_step: float = 1.0) -> Generator[Step, None, Fit]:
    best = fit_integer(samples, Question("integer", delta, y_step=y_step))
    nodes = Grid(samples, y_step).nodes(max(delta, best.error))
    anywhere = frozen(np.zeros(len(samples)), np.int64)
    reached = _reached(search_layers(samples.x, nodes, nodes.counts, anywhere, 2**62))
    step = partial(LatticeStep, nodes=nodes)

    def name(node: int) -> str:
        return f"(P{reached.samples[node]}, {level_text(reached.ordinates[node], y_step)})"

    caption = (
        f"A knot must sit on a sample's bar for δ = {number(delta)}, at a height that is a "
        f"multiple of {y_step:g}. That leaves {counted(int(nodes.counts.sum()), 'node')}."
    )
    yield step(action="nodes", line=0, caption=caption, reached=reached.first(0))
    openings = int(nodes.counts[0])
    caption = (
        f"A table starts on P0, which has {counted(openings, 'node')}, such as {name(0)}. "
        "Getting there takes no hop, so that is layer 0."
    )
    yield step(action="start", line=1, caption=caption, reached=reached.first(openings), layer=0)

    links, work = int(reached.layers[-1]), 0
    for layer in range(1, links + 1):
        for each in _fill_layer(samples, nodes, reached, layer, name):
            work = each.work
            yield each
    step = partial(step, reached=reached, work=work, layer=links)
    path = [len(reached) - 1]
    while (parent := int(reached.parents[path[-1]])) >= 0:
        path.append(parent)
        caption = (
            f"{name(path[-2])} was first seen from {name(parent)}, so that is the knot before it."
        )
        if reached.parents[parent] < 0:
            caption += f" The table is whole: {counted(links, 'segment')}, and none has fewer."
        yield step(action="back", line=6, caption=caption, path=tuple(path))
    found = Grid(samples, y_step).table(reached.samples[path[::-1]], reached.ordinates[path[::-1]])
    step = partial(step, path=tuple(path), best=best, milestone=True)
    yield step(action="refine", line=7, caption=_refined(found.error - found.blur, best))
    overlapping = fit_piecewise(samples, Question("overlapping", segments=best.n_segments))
    rounded, searched = (quantize(samples, overlapping, radius, nodes.step) for radius in (0, 1))
    wins = best.error + samples.rounding < searched.error
    step = partial(step, rounded=rounded, searched=searched, beats_deville=wins)
    yield step(action="compare", line=8, caption=_compared(best, rounded, searched, wins))
    return best


def _reached(layers: Layers) -> Reached:
    queue, nodes = layers.queue, layers.nodes
    depths = np.zeros(len(queue), np.int64)
    for node, parent in enumerate(queue["parent"].tolist()):
        depths[node] = depths[parent] + 1 if parent >= 0 else 0
    ordinates = (nodes.first[queue["sample"]] + queue["rank"]) * nodes.step + 0.0
    samples, parents = (frozen(queue[column], np.int64) for column in ("sample", "parent"))
    return Reached(samples, frozen(ordinates), frozen(depths, np.int64), parents)


def _fill_layer(
    samples: Samples, nodes: Nodes, reached: Reached, layer: int, name: Callable[[int], str]
) -> Iterator[LatticeStep]:
    """A step for each node that marks something, then one for the finished layer."""
    before, start, stop = np.searchsorted(reached.layers, [layer - 1, layer, layer + 1]).tolist()
    sources, counts = np.unique(reached.parents[start:stop], return_counts=True)
    step, marked = partial(LatticeStep, nodes=nodes, layer=layer), start
    for source, count in zip(sources[::-1].tolist(), counts[::-1].tolist(), strict=True):
        marked += count
        cone, work = _cone(samples, nodes, reached, source), before + start - source
        ending = (
            "goes on to the end"
            if cone.closed_at is None
            else f"ends at P{cone.closed_at}, whose bar it misses"
        )
        outcome = (
            f"It holds {name(marked - 1)}, on the last sample: the search has arrived."
            if marked == len(reached)
            else f"It holds {counted(count, 'new node')}, now in layer {layer}."
        )
        caption = f"From {name(source)}, the fan {ending}. {outcome}"
        so_far = {
            "reached": reached.first(marked),
            "work": work,
            "milestone": marked == len(reached),
        }
        yield step(action="look", line=4, caption=caption, cone=cone, **so_far)
    if stop < len(reached):
        idle = start - before - len(sources)
        skipped = f" ({counted(idle, 'other fan')} held nothing new)" * bool(idle)
        caption = (
            f"Layer {layer} is complete with {counted(stop - start, 'node')}{skipped}. "
            f"It gets only as far as P{reached.samples[start:stop].max()}, so a table needs "
            f"more than {counted(layer, 'segment')}."
        )
        so_far = {"reached": reached.first(stop), "work": start, "milestone": True}
        yield step(action="layer", line=5, caption=caption, **so_far)


def _cone(samples: Samples, nodes: Nodes, reached: Reached, node: int) -> Cone:
    source, ordinate = int(reached.samples[node]), float(reached.ordinates[node])
    flattest, steepest, closed_at, seen = -np.inf, np.inf, None, []
    for sample in range(source + 1, len(samples)):
        run = samples.x[sample] - samples.x[source]
        low, high = nodes.low[sample], nodes.high[sample]
        flattest, steepest = narrowed(flattest, steepest, run, low, high, ordinate)
        if flattest > steepest:
            closed_at = sample
            break
        seen.append((ordinate + flattest * run, ordinate + steepest * run))
    lows, highs = np.array(seen).T
    return Cone(node, frozen(lows), frozen(highs), closed_at)


def _refined(first_error: float, best: Fit) -> str:
    segments = counted(best.n_segments, "segment")
    claim = f"the least of any table with {segments}" if best.optimal else "the least found"
    if best.error >= first_error:
        return f"Searching again with a smaller δ finds nothing: {number(best.error)} is {claim}."
    before, after = contrast(first_error, best.error)
    return (
        f"That table has error {before}. The same search with an ever smaller δ keeps "
        f"{segments} down to {after}, {claim}."
    )


def _compared(best: Fit, rounded: Fit, searched: Fit, wins: bool) -> str:
    opening = (
        f"A shortcut fits {counted(best.n_segments, 'segment')} first, and then rounds: error "
        f"{number(rounded.error)}. Moving each knot up or down a step makes that "
    )
    if not wins:
        return f"{opening}{number(searched.error)}: as good, but only the full search can tell."
    theirs, ours = contrast(searched.error, best.error)
    return f"{opening}{theirs}. The full search gets {ours}, since it picks x and y together."


def step_bound(samples: Samples, *, delta: float, y_step: float) -> int:
    """At most a step a node; and a link adds one as its layer ends and one on the way back."""
    counts = np.minimum(Grid(samples, y_step).nodes(delta).counts, STEP_LIMIT)
    return int(np.nan_to_num(counts, nan=STEP_LIMIT).sum()) + 2 * len(samples) + 4


STAGE = Stage(
    name="lattice",
    title="The best integer table",
    source="Left open by Deville §7",
    pseudocode=PSEUDOCODE,
    work_unit="fans tried",
    run=run,
    step_bound=step_bound,
)
