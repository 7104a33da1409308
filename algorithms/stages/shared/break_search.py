"""Deville §3.3-3.6: the three searches for a break, nested one level a break.

The paper solves the same right part again and again. Here it is solved once and remembered, while
its lower-level calls are counted every time.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from algorithms.stages.shared.lower_levels import LowerLevel, Segment, fit_segment
from algorithms.validation import Samples, check_choice

SEARCHES = {"complete": "full scan", "partial": "scan to the crossing", "dichotomy": "bisection"}
MOST_SEGMENTS = 100
"""The search recurses once a segment."""


@dataclass(frozen=True, eq=False, repr=False)
class Probe:
    """One position of a break: the segment before it, and the search of all that follows."""

    position: int
    middle: Segment
    right: "Loop | None"

    @property
    def e_right(self) -> float:
        return self.right.error if self.right else 0.0

    @property
    def error(self) -> float:
        return max(self.middle.error, self.e_right)


@dataclass(frozen=True, eq=False, repr=False)
class Loop:
    """A finished search for one break. That for the last segment has one probe, at the end."""

    probes: tuple[Probe, ...]
    best: Probe
    error: float
    calls: int

    def segments(self) -> tuple[Segment, ...]:
        """The best segments from here to the end."""
        return (self.best.middle, *(self.best.right.segments() if self.best.right else ()))


class BreakSearch:
    """One problem, and all that has been solved of it."""

    def __init__(
        self,
        samples: Samples,
        segments: int,
        lower_level: LowerLevel,
        search: str,
        *,
        early_exit: bool = False,
        overlapping: bool = False,
    ) -> None:
        check_choice("search", search, tuple(SEARCHES))
        if segments > MOST_SEGMENTS:
            raise ValueError(f"segments is {segments}: a trace takes at most {MOST_SEGMENTS}.")
        self.samples, self.segments, self.lower_level = samples, segments, lower_level
        self.search, self.overlapping = search, overlapping
        self.early_exit = early_exit and search != "complete"
        self.stride = max(lower_level.width - overlapping, 1)
        """The least distance between two breaks."""
        self.fewest_samples = self.stride * segments + overlapping
        self._fitted: dict[tuple[int, int], Segment] = {}
        self._solved: dict[tuple[int, int, float], Loop] = {}

    def solve(self) -> Loop:
        if len(self.samples) < self.fewest_samples:
            most = (len(self.samples) - self.overlapping) // self.stride
            fewer = f", or ask for at most {most} segment{'s' * (most > 1)}" if most else ""
            raise ValueError(
                f"Too few samples for segments={self.segments}: each {self.lower_level.name} "
                f"takes {self.stride + self.overlapping}, and there are {len(self.samples)} in "
                f"all. Give at least {self.fewest_samples} samples{fewer}."
            )
        return self.loop(1, 0)

    def positions(self, u: int, start: int) -> range:
        """Where break u may go after a break at `start`: equations (17) and (22)."""
        last = len(self.samples) - self.overlapping - (self.segments - u) * self.stride
        return range(last if u == self.segments else start + self.stride, last + 1)

    def loop(self, u: int, start: int, e_left: float = 0.0) -> Loop:
        """The search for break u, after a break at `start`."""
        key = u, start, e_left if self.early_exit and u < self.segments else 0.0
        if key not in self._solved:

            def probe_at(position: int) -> Probe:
                middle = self._segment(start, position + self.overlapping)
                if u == self.segments:
                    return Probe(position, middle, None)
                right = self.loop(u + 1, position, max(e_left, middle.error))
                return Probe(position, middle, right)

            probes = []
            for probe in _PROBES[self.search](self.positions(u, start), probe_at):
                probes.append(probe)
                if self.early_exit and probe.error < e_left:
                    break
            best = min(probes, key=lambda probe: probe.error)
            calls = sum(1 + (probe.right.calls if probe.right else 0) for probe in probes)
            self._solved[key] = Loop(tuple(probes), best, best.error, calls)
        return self._solved[key]

    def _segment(self, start: int, stop: int) -> Segment:
        if (start, stop) not in self._fitted:
            self._fitted[start, stop] = fit_segment(self.lower_level, self.samples, start, stop)
        return self._fitted[start, stop]


def _complete(positions: range, probe_at: Callable[[int], Probe]) -> Iterator[Probe]:
    return map(probe_at, positions)


def _partial(positions: range, probe_at: Callable[[int], Probe]) -> Iterator[Probe]:
    for probe in map(probe_at, positions):
        yield probe
        if probe.middle.error >= probe.e_right:
            return


def _dichotomy(positions: range, probe_at: Callable[[int], Probe]) -> Iterator[Probe]:
    low, high = positions[0], positions[-1]
    while high - low > 1:
        yield (probe := probe_at((low + high) // 2))
        if probe.middle.error == probe.e_right:
            return
        if probe.middle.error < probe.e_right:
            low = probe.position
        else:
            high = probe.position
    # Only an end of the whole range can still be untried.
    yield from map(probe_at, sorted({low, high} & {positions[0], positions[-1]}))


_PROBES = {"complete": _complete, "partial": _partial, "dichotomy": _dichotomy}
