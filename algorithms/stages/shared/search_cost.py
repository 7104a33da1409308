"""What a search for breaks can cost at most, known before it runs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from algorithms.stages.shared.base import STEP_LIMIT
from algorithms.stages.shared.break_search import BreakSearch

# Work that no step shows counts too, in amounts that take about as long as a step.
_SAMPLES_FITTED_A_STEP = 250
_HIDDEN_PROBES_A_STEP = 100


@dataclass(frozen=True)
class SearchCost:
    """Upper bounds. A loop that is met again is remembered, and counts once."""

    loops: int
    probes: int
    effort: int
    """The time that the search takes, in steps."""


def search_cost(problem: BreakSearch) -> SearchCost:
    size = max(len(problem.samples), problem.fewest_samples)
    spare = size - problem.fewest_samples
    each_fit = 1 + size // _SAMPLES_FITTED_A_STEP
    if problem.segments == 1:
        return SearchCost(0, 0, each_fit)
    # A loop is known by how many of the spare samples are still free, and costs more with each.
    moves = [_moves(problem.search, free) for free in range(spare + 1)]
    loops, probes, hidden, visits = 0, 0, 0, 1
    for u in range(1, problem.segments):
        count = min(visits, spare + 1)
        loops += count
        probes += sum(map(len, moves[-count:]))
        visits *= len(moves[spare])
        if problem.early_exit:
            hidden += min(visits, _probes_for_each_e_left(problem, moves, u))
        if probes > STEP_LIMIT:
            break
    fits = min(probes + min(visits, spare + 1), math.comb(size + 1, 2))
    effort = fits * each_fit + hidden // _HIDDEN_PROBES_A_STEP
    return SearchCost(loops, probes, effort)


def _moves(search: str, free: int) -> Sequence[int]:
    """The spare samples that each probe of a loop uses up, at the least."""
    if search != "dichotomy" or free < 2:
        return range(free + 1)
    return [free >> halvings for halvings in range(1, (free - 1).bit_length() + 2)]


def _probes_for_each_e_left(problem: BreakSearch, moves: list[Sequence[int]], u: int) -> int:
    """The early exit solves a loop anew for each E_left, which any earlier segment may set."""
    earliest = (u - 1) * problem.stride
    return sum(
        len(each) * (1 + math.comb(start + 1, 2))
        for start, each in enumerate(reversed(moves), earliest)
    )


def most_partitions(problem: BreakSearch) -> int:
    """How many whole partitions the paper's search can go through, repeats of a loop included."""
    spare = max(len(problem.samples) - problem.fewest_samples, 0)
    if problem.search != "dichotomy":
        return math.comb(spare + problem.segments - 1, spare)

    @cache
    def count(breaks: int, free: int) -> int:
        moves = _moves(problem.search, free)
        return sum(count(breaks - 1, free - move) for move in moves) if breaks else 1

    return count(problem.segments - 1, spare)
