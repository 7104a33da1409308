"""One question, "is there a table within δ with at most k segments?", under a work budget."""

from dataclasses import replace
from enum import Enum, auto

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.solvers.confining import between
from algorithms.solvers.lattice.layers import Layers, search_layers
from algorithms.solvers.lattice.nodes import Grid, Nodes, Table
from algorithms.solvers.lattice.outline import search_outline
from algorithms.solvers.lattice.windows import Corridor, Windows

# In operations: testing one cone against one sample is one, and marking what it reaches another.
WORK_BUDGET = 1_000_000_000
MOST_NODES = 2**23  # at 16 bytes each
_SETUP_PER_SAMPLE = 40
_SETUP_PER_SEARCH = 200_000


class Verdict(Enum):
    IMPOSSIBLE = auto()
    UNKNOWN = auto()


class Search:
    """Four ways to answer, which all draw on `work_left`."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.samples = grid, grid.samples
        self.work_left = WORK_BUDGET
        self.is_conclusive = grid.is_whole
        """False once floats have stood in the way of a table that exact arithmetic allows."""

    def quickly(self, delta: float, most: int, breadth: int, like: Table) -> Table | None:
        """A table, perhaps; finding none proves nothing. `like` suggests where to start."""
        windows = self._windows(delta, most)
        if windows is None:
            return None
        # Knots far outside the signal would cost digits when the table is evaluated.
        limit, nodes = np.ceil(2 * self.grid.size / self.grid.step), self.grid.nodes(delta)
        first, last = np.maximum(nodes.first, -limit), np.minimum(nodes.last, limit)
        nodes = replace(nodes, first=frozen(first), last=frozen(last))
        openings = _openings(nodes, breadth, like)
        allowance = WORK_BUDGET // 10 + 20 * (breadth + 16) * len(self.samples)
        for each in (nodes, nodes.cautious()):
            path, work = search_outline(
                self.samples.x, each, openings, windows.earliest, breadth, allowance
            )
            self.work_left -= work
            if path is None:
                break
            if table := self._checked(path, delta):
                return table
        return None

    def exactly(self, delta: float, most: int, allowance: float) -> Table | Verdict:
        """The table with the fewest segments, unless that takes more work than `allowance`."""
        windows = self._windows(delta, most)
        if windows is None:
            return Verdict.IMPOSSIBLE
        nodes = self.grid.nodes(delta)
        layers = self._layers(nodes, windows, allowance)
        if isinstance(layers, Verdict):
            return layers
        shortest = layers.path()
        if table := self._checked(shortest, delta):
            return table
        layers = self._layers(nodes.cautious(), windows, allowance)
        table = None if isinstance(layers, Verdict) else self._checked(layers.path(), delta)
        if table and len(table.knots) > len(shortest[0]):
            self.is_conclusive = False
        return table or Verdict.UNKNOWN

    def refutes(self, delta: float, most: int, allowance: float, room: float) -> bool:
        """True only if there is no table, as shown on a grid coarse enough for `allowance`.

        Rounding a table onto a coarser grid moves it by at most half a step. So if the tube,
        widened by that much, holds no coarse table, then the tube holds no table at all.
        A step far above `room`, the error in doubt, would show nothing, and is not tried.
        """
        windows = self._windows(delta, most)
        if windows is None:
            return True
        usable = windows.usable
        spare = self._affordable_nodes(most, allowance) - np.count_nonzero(usable)
        if spare <= 0:
            return False
        widths = 2 * delta / self.samples.w[usable]
        step = float(widths.sum() / spare)
        if step > self.grid.step and len(widths) / spare * delta > room:
            return False
        nodes = self.grid.nodes(delta, step if step > self.grid.step else None)
        return self._layers(nodes, windows, allowance) is Verdict.IMPOSSIBLE

    def roams(self, delta: float, most: int) -> bool:
        """Whether a spare link frees the knots to roam over more nodes than can be searched."""
        return most > 2 and self._is_large(delta, most) and bool(self._windows(delta, most - 1))

    def refutes_by_cases(self, delta: float, most: int, allowance: float) -> bool:
        """True only if there is no table. Each case is searched from its narrow end."""
        corridor = self._corridor(delta)
        self.work_left -= _SETUP_PER_SAMPLE * len(self.samples) * most // 4
        if corridor is None or (cases := corridor.cases(most)) is None:
            return False
        nodes, (ahead, behind) = self.grid.nodes(delta), cases
        return all(
            self._layers(nodes, windows, allowance / 2, backwards) is Verdict.IMPOSSIBLE
            for windows, backwards in ((ahead, False), (behind, True))
        )

    def _layers(
        self, nodes: Nodes, windows: Windows, allowance: float, backwards: bool = False
    ) -> Layers | Verdict:
        x = self.samples.x
        if backwards:
            x, nodes, windows = frozen(-x[::-1]), nodes.mirrored(), windows.mirrored()
        counts = np.where(windows.usable, nodes.counts, 0.0)
        if not (counts[0] and counts[-1]):
            return Verdict.IMPOSSIBLE
        if allowance <= 0 or not counts.max() <= MOST_NODES or counts.sum() > MOST_NODES:
            return Verdict.UNKNOWN
        layers = search_layers(x, nodes, counts, windows.earliest, allowance)
        self.work_left -= layers.work + int(counts.sum())
        if layers.arrived:
            return layers
        return Verdict.UNKNOWN if layers.work > allowance else Verdict.IMPOSSIBLE

    def _checked(self, path: tuple[Indices, Floats], delta: float) -> Table | None:
        table = self.grid.table(*path)
        return table if self.grid.meets(table, delta) else None

    def _windows(self, delta: float, most: int) -> Windows | None:
        corridor = self._corridor(delta)
        if corridor is None:
            return None
        # The windows decide which of several equal tables is found, and a table that has shipped
        # should come out the same again. So the narrow ones are kept for searches that need them.
        may_jump = not (self.grid.confined or self._is_large(delta, most))
        return replace(corridor, may_jump=may_jump).windows(most)

    def _corridor(self, delta: float) -> Corridor | None:
        self.work_left -= _SETUP_PER_SEARCH + _SETUP_PER_SAMPLE * len(self.samples)
        samples, wider = self.samples, delta * (1 + 1e-12) + 2 * self.samples.rounding
        if not self.grid.confined:
            return Corridor(samples, wider)
        nodes = self.grid.nodes(wider)
        if (nodes.low > nodes.high).any():
            return None
        return Corridor(between(samples, samples.x, nodes.low, nodes.high), 1 + 1e-12)

    def _is_large(self, delta: float, most: int) -> bool:
        nodes = 2 * delta * np.sum(1 / self.samples.w) / self.grid.step
        return bool(nodes > self._affordable_nodes(most, WORK_BUDGET))

    def _affordable_nodes(self, most: int, allowance: float) -> float:
        return min(allowance / (2 * len(self.samples) / most + 16), MOST_NODES / 2)


def _openings(nodes: Nodes, breadth: int, like: Table) -> Floats:
    """Levels to try at the first sample: evenly spread, and clustered where `like` starts."""
    first, last = nodes.first[0], nodes.last[0]
    nearby = (last - first) * np.array([[-1.0], [1.0]]) * 0.25 ** np.arange(2, 6)
    near = like.ordinates[0] / nodes.step + np.append(nearby, 0)
    levels = np.unique(np.rint(np.append(np.linspace(first, last, breadth), near)))
    return levels[(first <= levels) & (levels <= last)]
