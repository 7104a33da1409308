"""What to tell someone who asks for more than the constraints leave possible."""

from collections.abc import Iterator

import numpy as np

from algorithms.solvers.confining import Confined, UnreachableDelta, rounded_up
from algorithms.solvers.earning import keeps


def check_reachable(samples: Confined, delta: float | None) -> None:
    if delta is not None and not keeps(samples, samples.least_delta, delta):
        works = rounded_up(samples.least_delta * (1 - 1e-9))
        raise UnreachableDelta(
            f"Nothing meets δ = {delta:.12g}, since {samples.conflict}: "
            f"use δ = {works:g} or more, or change that constraint.",
            works,
        )


def too_few_segments(
    samples: Confined, count: int, enough: int | None = None, is_proved: bool = True
) -> ValueError:
    others = " and ".join(name for name in samples.constraints.in_use if name != "through")
    segments = f"{count:,} segment{'' if count == 1 else 's'}"
    return ValueError(
        f"No function of {segments} {'' if is_proved else 'that the search could find '}takes all "
        f"{len(samples.pins)} values of through{others and ' and obeys ' + others}: "
        f"allow {f'{enough:,}' if enough else 'more'} segments, or drop a pin."
    )


def roomy_deltas(samples: Confined, y_step: float = 0.0) -> Iterator[float]:
    """Ever larger, from one that a constant meets. Only pins can force a function farther out."""
    start = float(samples.w.max() * (np.ptp([samples.nearest, samples.y]) + y_step))
    return (start * 16.0**power for power in range(8))
