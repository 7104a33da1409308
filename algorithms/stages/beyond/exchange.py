"""The exchange method of Stiefel and Remez, with the solver's own steps."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

from algorithms.result import Fit
from algorithms.solvers.lines.line import swap_in, worst_sample
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, number
from algorithms.stages.shared.triplets import (
    ONE_OR_TWO,
    WORK_UNIT,
    LineStep,
    TripletLine,
    line_fit,
    one_or_two,
)
from algorithms.validation import Samples

PSEUDOCODE = (
    ONE_OR_TWO,
    "take the first, middle and last sample",
    "repeat:",
    "  find the triplet's line and floor E",
    "  find that line's worst sample",
    "  if its error is only E: stop",
    "  swap it in; sides must alternate",
)
_MOST_ROUNDS = 500


@dataclass(frozen=True, kw_only=True)
class ExchangeStep(LineStep):
    levels: tuple[float, ...]
    """E of each round so far: floors on the optimum."""
    worst_errors: tuple[float, ...]
    """The worst error of each round's line, once known: ceilings on the optimum."""
    previous: TripletLine | None
    """The line of the round before."""
    leaving: int | None = None


def run(samples: Samples) -> Generator[Step, None, Fit]:
    n = len(samples)
    if n < 3:
        return (yield from one_or_two(samples))
    indices = 0, (n - 1) // 2, n - 1
    rounds: list[TripletLine] = []
    worst_errors: list[float] = []

    def step(line: int, caption: str, triplet: TripletLine, **more: Any) -> ExchangeStep:
        return ExchangeStep(
            caption=caption,
            line=line,
            work=len(rounds) + n * len(worst_errors),
            triplet=triplet,
            levels=tuple(each.error for each in rounds),
            worst_errors=tuple(worst_errors),
            previous=rounds[-2] if rounds[1:] else None,
            **more,
        )

    # Only rounding can bring a triplet back, and then there is nothing left to gain.
    while len(rounds) < _MOST_ROUNDS and indices not in (each.indices for each in rounds):
        rounds.append(triplet := TripletLine.of(samples, *indices))
        yield step(
            3 if rounds[1:] else 1, _levelled(rounds), triplet, verdict="open", milestone=True
        )
        line = triplet.value, triplet.slope
        worst, gap = worst_sample(samples.x, samples.y, samples.weights, 0, n, *line)
        worst_errors.append(abs(gap))
        if abs(gap) <= triplet.error or worst in indices:
            break
        missed = {"verdict": "rejected", "culprit": worst, "culprit_error": abs(gap)}
        yield step(4, _missed(triplet, worst, gap), triplet, **missed)
        before, indices = indices, swap_in(*indices, triplet.gap, worst, gap)
        (leaving,) = set(before) - set(indices)
        caption = _swapped(indices, worst, gap, leaving)
        yield step(6, caption, triplet, leaving=leaving, **missed)
    # That is the last round, unless rounding made it go round in a circle.
    _, best = min(zip(worst_errors, rounds, strict=True), key=lambda pair: pair[0] - pair[1].error)
    caption = (
        f"No sample is missed by more than E = {number(best.error)}, and {best} allow no less: "
        f"the floor has met the ceiling in round {len(rounds)}, so this line is the best."
    )
    yield step(5, caption, best, verdict="solved", milestone=True)
    return line_fit(samples, best)


def _levelled(rounds: list[TripletLine]) -> str:
    triplet = rounds[-1]
    if len(rounds) == 1:
        return (
            f"Start with {triplet}. Their line misses all three by E = {number(triplet.error)}, "
            "on alternating sides. That is the first floor: no line can do better."
        )
    return (
        f"Take the line of the new triplet, {triplet}. The newcomer was missed by more than the "
        f"others, so the floor rises, to E = {number(triplet.error)}."
    )


def _missed(triplet: TripletLine, worst: int, gap: float) -> str:
    error, level = contrast(abs(gap), triplet.error)
    return (
        f"The worst sample is P{worst}, {'above' if gap > 0 else 'below'} the line. Its weighted "
        f"error, {error}, is more than the floor E = {level}, so we are not done."
    )


def _swapped(indices: tuple[int, int, int], worst: int, gap: float, leaving: int) -> str:
    place = indices.index(worst)
    sides = ", ".join(
        f"P{index} {'above' if (gap > 0) == ((rank - place) % 2 == 0) else 'below'}"
        for rank, index in enumerate(indices)
    )
    return f"P{worst} comes in and P{leaving} leaves, so the sides still alternate: {sides}."


STAGE = Stage(
    name="exchange",
    title="Exchange",
    source="Stiefel, Remez",
    pseudocode=PSEUDOCODE,
    work_unit=WORK_UNIT,
    run=run,
    step_bound=lambda samples: 3 * min(math.comb(len(samples), 3), _MOST_ROUNDS) + 1,
)
