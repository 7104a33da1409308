"""The least error for a given number of segments, by a search with the greedy pass as its test.

A pass that succeeds lowers the upper bound to its partition's true error. One that fails raises the
lower bound to its mildest witness. Both bounds are always errors of triplets, so they meet exactly.
"""

import math

from algorithms.solvers.lines.partition import NO_SEGMENTS, Segments, partition, polish
from algorithms.validation import Samples


def least_error(
    samples: Samples, count: int, overlap: int, best: Segments, delta: float
) -> tuple[Segments, Segments]:
    """Improve on `best`, the greedy partition for `delta`, which has at most `count` segments.

    Returns the best partition, and `count` segments whose witnesses prove it (none for error 0).
    """
    polish(samples, best)
    lower, proof = 0.0, NO_SEGMENTS
    upper = min(float(best["level"].max()), delta, 2 * samples.magnitude)
    # Errors fall roughly in proportion as counts rise, so the first probe aims just past `count`.
    stride = math.log((count + 1) / len(best))
    while lower < upper:
        probe = _probe(lower, upper, stride)
        trial = partition(samples, probe, overlap, count, best)
        if trial["stop"][-1] < len(samples):
            lower, proof = max(float(trial["excess"].min()), math.nextafter(probe, upper)), trial
            continue
        polish(samples, trial)
        best, level = trial, float(trial["level"].max())
        if probe - lower <= 2 * min(level - probe, samples.rounding):
            break  # only the margin for ties let it fit, and the bounds are as close as that margin
        upper, stride = min(level, probe), 2 * stride
    return best, proof


def _probe(lower: float, upper: float, stride: float) -> float:
    """Step down by a growing factor until a pass fails, then bisect."""
    probe = math.sqrt(lower) * math.sqrt(upper) if lower else upper * math.exp(-stride)
    return max(lower, min(probe, math.nextafter(upper, 0)))
