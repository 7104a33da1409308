"""Makes "within δ" and "optimal" true of the function that is returned.

A solver's answer is optimal in exact arithmetic, but floats may be unable to hold it. So it is
measured, and if it falls short a slower pass, which checks all that it builds, takes over.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from algorithms.measuring import sure_error
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.result.record import no_triplets
from algorithms.validation import Samples

# Shares above the floor at which the careful pass is tried, before a search between the two.
_NEAR_THE_FLOOR = (1e-7, 9e-4)


class Methods(NamedTuple):
    ideal: Callable[[Samples, Question], Fit]
    """Its `lower_bound` is proven, and for a δ its `optimal` says whether its count is."""
    careful: Callable[[Samples, Question], Fit]
    """Keeps δ, whatever that costs, and claims nothing."""


def earned(samples: Samples, question: Question, methods: Methods) -> Fit:
    """The ideal fit if it keeps its promises, or else the best that floats allow."""
    delta = question.delta
    ideal = best = _sure(samples, methods.ideal(samples, question))
    if delta is not None and not keeps(samples, best.error, delta):
        best = _sure(samples, methods.careful(samples, question))
    is_fewest = delta is None or (ideal.optimal and best.n_segments <= ideal.n_segments)
    if delta is not None and not question.refine:
        return _claiming(best, ideal, delta, is_fewest)

    count = question.segments or best.n_segments
    if delta is not None and count > ideal.n_segments:
        ideal = methods.ideal(samples, replace(question, delta=None, segments=count))
    best = _lowered(samples, question, methods, best, count, ideal.lower_bound)
    return _claiming(
        best, ideal, delta, is_fewest and samples.is_least(best.error, ideal.lower_bound)
    )


def keeps(samples: Samples, error: float, delta: float) -> bool:
    """Half of the allowance is left for those who evaluate the function in another order."""
    return error <= delta + samples.allowance(delta / 2)


def _sure(samples: Samples, f: Fit) -> Fit:
    error = sure_error(samples, f, f.error)
    return f if error == f.error else replace(f, error=error)


def _lowered(
    samples: Samples, question: Question, methods: Methods, best: Fit, count: int, floor: float
) -> Fit:
    """Search for the least δ that the careful pass keeps with `count` segments."""
    low, high = floor, min(best.error, 2 * samples.magnitude)  # f = 0 errs by the magnitude
    first_probes = [floor * (1 + share) for share in _NEAR_THE_FLOOR]
    while not samples.is_least(high, low):
        middle = math.sqrt(max(low, samples.rounding / 2)) * math.sqrt(high)
        probe = first_probes.pop(0) if first_probes else middle
        trial = methods.careful(samples, replace(question, delta=probe, segments=None))
        if trial.n_segments > count:
            low = probe
        else:
            best = min(best, _sure(samples, trial), key=lambda each: each.error)
            high = min(probe, best.error)
    return best


def _claiming(best: Fit, ideal: Fit, delta: float | None, optimal: bool) -> Fit:
    """With the ideal fit's proofs, which are about the samples and so hold for any fit."""
    count = best.n_segments
    is_unchanged = best is ideal and optimal and ideal.optimal and delta == ideal.delta
    if is_unchanged and len(ideal.witnesses) in (0, count) and len(ideal.count_witnesses) < count:
        return ideal
    is_covered = count <= ideal.n_segments or delta is None or ideal.delta is None
    return replace(
        best,
        delta=delta,
        optimal=bool(optimal),
        lower_bound=min(ideal.lower_bound, best.error) if is_covered else 0.0,
        witnesses=ideal.witnesses[:count] if len(ideal.witnesses) >= count else no_triplets(),
        count_witnesses=ideal.count_witnesses[: count - 1] if optimal else no_triplets(),
    )
