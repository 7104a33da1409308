"""Turns the segments that a search for breaks has found into a `Fit`, with its proof."""

from bisect import bisect_left
from dataclasses import fields, replace

import numpy as np

from algorithms.arrays import Indices
from algorithms.curves import CurvedFit
from algorithms.result import Fit
from algorithms.result.record import no_triplets
from algorithms.solvers.assembly import fit_from_lines
from algorithms.solvers.lines.line import best_line
from algorithms.stages.shared.break_search import BreakSearch
from algorithms.stages.shared.lower_levels import LINE, Segment
from algorithms.validation import Samples


def decomposed_fit(problem: BreakSearch, segments: tuple[Segment, ...]) -> Fit:
    fit, error = chords(problem, segments), max(segment.error for segment in segments)
    if problem.lower_level is LINE:
        witnesses, floor = _witnesses(problem, error)
        proved = problem.samples.is_least(fit.error, floor)  # extreme weights can spoil a line
        return replace(fit, optimal=proved, lower_bound=min(floor, fit.error), witnesses=witnesses)
    is_exact = problem.lower_level.exact
    known = {each.name: getattr(fit, each.name) for each in fields(fit)}
    known |= {"error": error, "optimal": is_exact, "lower_bound": error if is_exact else 0.0}
    curves = tuple(segment.curve for segment in segments)
    return CurvedFit(**known, curves=curves, lower_level=problem.lower_level.name)


def chords(problem: BreakSearch, segments: tuple[Segment, ...]) -> Fit:
    """The lines through each segment's two end values. This fit claims nothing."""
    x = problem.samples.x
    starts, firsts = [each.start for each in segments], [each.first for each in segments]
    slopes = [
        (each.last - each.first) / ((x[each.stop - 1] - x[each.start]) or 1.0) for each in segments
    ]
    kind = "overlapping" if problem.overlapping else "disjoint"
    return fit_from_lines(problem.samples, kind, starts, firsts, slopes)


def _witnesses(problem: BreakSearch, error: float) -> tuple[Indices, float]:
    """A chain of triplets as hard as `error`, each ending as early as it can; and the mildest."""
    samples, start = problem.samples, 0
    if error <= samples.rounding:
        return no_triplets(), 0.0
    links = []
    for _ in range(problem.segments):
        links.append(_first_hard_triplet(samples, start, error - samples.rounding / 2))
        start = links[-1][1][2] - problem.overlapping
    levels, triplets = zip(*links, strict=True)
    return np.array(triplets), min(levels)


def _first_hard_triplet(
    samples: Samples, start: int, level: float
) -> tuple[float, tuple[int, int, int]]:
    def hardest(stop: int) -> tuple[float, tuple[int, int, int]]:
        return best_line(samples.x, samples.y, samples.weights, start, stop)[3:]

    stops = range(start + 1, len(samples))
    return hardest(start + 1 + bisect_left(stops, level, key=lambda stop: hardest(stop)[0]))
