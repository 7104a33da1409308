"""The two approaches of Deville §5 and §6 to the breaks: trust §4, or judge every partition."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from algorithms.arrays import Floats, Indices
from algorithms.solvers.heuristics import joined_ordinates
from algorithms.stages.shared.base import Step
from algorithms.stages.shared.break_search import SEARCHES, BreakSearch, Loop
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.stages.shared.lower_levels import LINE, Segment
from algorithms.stages.shared.search_cost import most_partitions, search_cost
from algorithms.validation import Samples

_PARTITION_STEPS = 200
# Work that no step shows counts too, in amounts that take about as long as a step.
_KNOTS_A_STEP = 200
_ERRORS_A_STEP = 50_000


@dataclass(frozen=True, kw_only=True)
class JudgedStep(Step):
    """One partition, joined (and quantized) so that it can be judged."""

    segments: tuple[Segment, ...]
    joined: tuple[float, ...]
    """The knots' y after §5."""
    ordinates: tuple[float, ...]
    """Their y as judged: after §6 too, if the stage has it."""
    error: float
    best_error: float
    is_record: bool


@dataclass(frozen=True)
class Judge:
    """Both functions take knots (sample indices) and their ordinates after §5."""

    verb: str
    errors: Callable[[Indices, Floats], Floats]
    """Of many partitions, one a row."""
    ordinates: Callable[[Indices, Floats], Floats]


def pose(samples: Samples, segments: int, search: str) -> BreakSearch:
    return BreakSearch(samples, segments, LINE, search, overlapping=True)


def knots_of(segments: tuple[Segment, ...]) -> Indices:
    return np.array([0, *(segment.stop - 1 for segment in segments)])


def ordinates_of(samples: Samples, segments: tuple[Segment, ...]) -> Floats:
    return joined_ordinates(samples, *np.array([(s.first, s.last, s.error) for s in segments]).T)


def choose_partition(
    problem: BreakSearch, per_partition: bool, judge: Judge
) -> Generator[Step, None, tuple[tuple[Segment, ...], int, str]]:
    """The chosen segments, how many partitions were judged, and a sentence on the choice."""
    outermost, search = problem.solve(), SEARCHES[problem.search]
    if not per_partition:
        count, error = counted(problem.segments, "segment"), number(outermost.error)
        caption = f"The {search} finds the best {count}, with jumps allowed: error {error}."
        return outermost.segments(), 1, caption
    pool, partitions = _all_partitions(outermost)
    stops, *ends = np.array([(s.stop, s.first, s.last, s.error) for s in pool]).T
    knots = np.pad(stops.astype(np.int64)[partitions] - 1, [(0, 0), (1, 0)])
    ordinates = joined_ordinates(problem.samples, *(column[partitions] for column in ends))
    errors, winner = judge.errors(knots, ordinates), 0
    for batch in _batches(len(errors)):
        row = batch.start + int(errors[batch.start : batch.stop].argmin())
        is_record = batch.start == 0 or bool(errors[row] < errors[winner])
        segments = tuple(pool[index] for index in partitions[row])
        caption = _judged(batch, segments, judge.verb, errors[row], errors[winner])
        winner = row if is_record else winner
        yield JudgedStep(
            caption=caption,
            line=0,
            work=batch.stop,
            milestone=is_record,
            segments=segments,
            joined=tuple(ordinates[row].tolist()),
            ordinates=tuple(judge.ordinates(knots[row], ordinates[row]).tolist()),
            error=float(errors[row]),
            best_error=float(errors[winner]),
            is_record=is_record,
        )
    chosen = tuple(pool[index] for index in partitions[winner])
    error, count = number(max(each.error for each in chosen)), counted(len(errors), "set")
    caption = f"Of {count} of breaks, this one wins. With jumps its error is {error}."
    return chosen, len(errors), caption


def _all_partitions(outermost: Loop) -> tuple[list[Segment], Indices]:
    """Every segment, and the partitions in the search's order as rows of indices into them."""
    pool: list[Segment] = []

    @cache
    def rows(loop: Loop | None) -> Indices:
        if loop is None:
            return np.empty((1, 0), np.int64)
        blocks = []
        for probe in loop.probes:
            tails = rows(probe.right)
            blocks.append(np.column_stack([np.full(len(tails), len(pool)), tails]))
            pool.append(probe.middle)
        return np.concatenate(blocks)

    partitions = rows(outermost)
    rows.cache_clear()  # it refers to itself, so its arrays would wait for the collector
    return pool, partitions


def _batches(count: int) -> Iterator[range]:
    size = math.ceil(count / _PARTITION_STEPS)
    return (range(start, min(start + size, count)) for start in range(0, count, size))


def _judged(
    batch: range, segments: tuple[Segment, ...], verb: str, error: float, best: float
) -> str:
    which = f"Set of breaks {batch.stop:,}"
    if len(batch) > 1:
        which = f"The best of sets {batch.start + 1:,} to {batch.stop:,}"
    with_jumps = number(max(segment.error for segment in segments))
    now, record = contrast(error, best)
    verdict = "a new record: keep it" if error < best else f"no gain on the record {record}"
    verdict = verdict if batch.start else "the first record"
    return f"{which} has error {with_jumps} with jumps. Once {verb} it has {now}, {verdict}."


def choice_bound(problem: BreakSearch, per_partition: bool, errors_a_sample: int) -> int:
    """The steps of `choose_partition`, or its time in steps if that is more."""
    cost, size = search_cost(problem), max(len(problem.samples), problem.fewest_samples)
    judged = most_partitions(problem) if per_partition else 1
    shown = min(judged, _PARTITION_STEPS)
    judging = max(
        judged * problem.segments // _KNOTS_A_STEP,
        (judged + shown) * size * errors_a_sample // _ERRORS_A_STEP,
    )
    return shown + max(cost.probes, cost.effort, judging)
