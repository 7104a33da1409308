"""Where each knot of a table can lie, given that it is a continuous and an overlapping fit too."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algorithms.arrays import Indices, frozen
from algorithms.solvers.lines.partition import partition
from algorithms.solvers.tube.links import Tube, sweep
from algorithms.validation import Samples


@dataclass(frozen=True, eq=False)
class Windows:
    """Knot l lies on a sample from `earliest[l]` to `latest[l]`."""

    earliest: Indices
    latest: Indices

    @property
    def usable(self) -> NDArray[np.bool_]:
        """Whether each sample can hold a knot at all."""
        ends = self.earliest, np.maximum(self.latest + 1, self.earliest)
        opened, closed = (np.bincount(each, minlength=self.latest[-1] + 2) for each in ends)
        return np.cumsum((opened - closed)[:-1]) > 0

    def mirrored(self) -> "Windows":
        last = self.latest[-1]
        return Windows(frozen(last - self.latest[::-1], np.int64), last - self.earliest[::-1])


@dataclass(frozen=True, eq=False)
class Corridor:
    """Samples and a δ whose tube holds every table in question."""

    samples: Samples
    delta: float
    may_jump: bool = False
    """Whether the links are overlapping segments, which gives wider windows."""

    def windows(self, most: int) -> Windows | None:
        """Knot l lies no later than l links reach from the left, and no earlier than the other
        `most - l` reach from the right. `None` if `most` links do not get through."""
        n = len(self.samples)
        if most == n - 1:  # no limit, so nothing to prune
            return Windows(frozen(np.zeros(n), np.int64), np.full(n, n - 1))
        latest = self._reaches(0, 1, most)
        if latest[-1] < n - 1:
            return None
        return Windows(frozen(self._reaches(n - 1, -1, most)[::-1], np.int64), latest)

    def cases(self, most: int) -> tuple[Windows, Windows] | None:
        """Where one link is spare, two narrower sets of windows, of which every table fits one.

        Some knot l either keeps pace with a fit of `most - 1` links, which leaves the knots before
        it little room, or falls behind. Before a bend from convex to concave, falling behind by a
        sample costs the whole spare link, which leaves the knots after it little room.
        """
        loose, tight = self.windows(most), self.windows(most - 1) if most > 2 else None
        if loose is None or tight is None:
            return None
        pace = tight.earliest
        behind = {
            knot: self._reaches(pace[knot] - 1, 1, most - knot)
            for knot in range(1, most - 2)
            if pace[knot] > 0
        }
        if not behind:
            return None
        knot = min(behind, key=lambda knot: behind[knot][2] - loose.earliest[knot + 2])
        earliest, latest = loose.earliest.copy(), loose.latest.copy()
        ahead = self._reaches(pace[knot], -1, knot)[::-1]
        earliest[1 : knot + 1] = np.maximum(earliest[1 : knot + 1], ahead[1:])
        latest[knot:-1] = np.minimum(latest[knot:-1], behind[knot][:-1])
        earliest = frozen(np.maximum.accumulate(earliest), np.int64)
        latest = np.minimum.accumulate(latest[::-1])[::-1]
        return Windows(earliest, loose.latest), Windows(loose.earliest, latest)

    def _reaches(self, start: int, side: int, most: int) -> Indices:
        """The farthest sample that 0, 1, ..., `most` links can reach, rightward (1) or leftward."""
        samples = self.samples if side > 0 else self.samples.mirrored
        if skipped := start if side > 0 else len(samples) - 1 - start:
            samples = samples[skipped:]
        if self.may_jump:
            links = partition(samples, self.delta, 1, most)
        else:
            links = sweep(samples, Tube(self.delta)).links
        reaches = np.append(0, links["stop"][:most] - 1)
        return start + side * np.pad(reaches, (0, most + 1 - len(reaches)), mode="edge")
