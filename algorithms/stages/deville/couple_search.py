"""Deville §2.6, Algorithm 2: choose the outer two samples, and let Theorem 6 find the middle one.

With `fallback` it is the approximate combined algorithm of §2.7.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass, replace
from itertools import chain

from algorithms.result import Fit
from algorithms.solvers.lines.line import level_at
from algorithms.stages.deville.triplet_max import RESCUE_PSEUDOCODE, bound_with_rescue, rescue
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, number
from algorithms.stages.shared.triplets import (
    ONE_OR_TWO,
    WORK_UNIT,
    LineStep,
    TripletLine,
    describe_miss,
    first_miss,
    is_harder,
    line_fit,
    one_or_two,
)
from algorithms.validation import Samples

PSEUDOCODE = (
    ONE_OR_TWO,
    "for each couple, above and below:",
    "  find the last entry and the first exit",
    "  middle ← the sample entered last",
    "  if a bar outside is missed: next couple",
    "  return the line",
    *RESCUE_PSEUDOCODE,
)
# Equal weights give F = 1, and its last digit must not pass for a limit of 1e15.
_FACTOR_ROUNDING = 1e-15


@dataclass(frozen=True)
class Limits:
    """The errors E at the couple, on one side of the line, that all samples between them allow."""

    couple: tuple[int, int]
    sign: int
    """ε: +1 when the couple lies above the line."""
    factors: tuple[float, ...]
    """F of each sample between (Definition 6)."""
    errors: tuple[float, ...]
    """ε times the gap of each such sample's own triplet."""
    g_max: float
    """The last entry: the least E at which all bars are entered. `g_min` is the first exit."""
    g_max_at: int
    g_min: float
    """Infinite while the paper leaves it unassigned; −∞ when a sample with F = 1 allows no E."""
    g_min_at: int | None


@dataclass(frozen=True, kw_only=True)
class CoupleStep(LineStep):
    limits: Limits


def allowed_errors(factor: float, error: float) -> tuple[float, float]:
    """Theorem 6 for one sample: the least and the greatest E that keep its own error within E."""
    if factor == 1:
        return error, math.inf if error >= 0 else -math.inf
    bound = (factor + 1) / (factor - 1) * error
    return (max(error, bound), math.inf) if factor < 1 else (error, bound)


def run(
    samples: Samples, *, alpha: float = 1e-9, fallback: bool = True
) -> Generator[Step, None, Fit | None]:
    """Procedure_1."""
    n, work = len(samples), 0
    if n < 3:
        return (yield from one_or_two(samples))
    hardest = LineStep(caption="", line=0, verdict="rejected")
    for i in range(n - 2):
        for k in range(i + 2, n):
            found, work = yield from _search_middle(samples, i, k, alpha, work)
            if found.triplet is None:
                continue
            outer = chain(range(i), range(k + 1, n))
            culprit, error, tested = first_miss(samples, found.triplet, outer)
            work += tested
            if culprit is None:
                fit = line_fit(samples, found.triplet)
                yield _tested(found, _solved(found.triplet, fit), work, None, None)
                return fit
            miss = describe_miss(samples, found.triplet, culprit, error)
            step = _tested(found, f"Outside the couple, the line {miss}", work, culprit, error)
            yield step
            hardest = step if is_harder(found.triplet, hardest) else hardest
    reason = (
        f"all {math.comb(n - 1, 2):,} couples failed. In exact arithmetic one passes, so rounding "
        "has broken a tie the wrong way, or the margin let the wrong middle sample in."
    )
    failure = replace(hardest, caption=reason, line=6, work=work)
    return (yield from rescue(samples, failure, fallback))


def _search_middle(
    samples: Samples, i: int, k: int, alpha: float, work: int
) -> Generator[Step, None, tuple[CoupleStep, int]]:
    """Procedure_2, and Procedure_3 for each sign."""
    x, w = samples.x, samples.w
    inner = slice(i + 1, k)
    factors = w[inner] * ((x[inner] - x[i]) / w[k] + (x[k] - x[inner]) / w[i]) / (x[k] - x[i])
    factors[abs(factors - 1) < _FACTOR_ROUNDING] = 1
    gaps = [float(level_at(x, samples.y, w, i, j, k)) for j in range(i + 1, k)]
    for sign in (1, -1):
        limits = _limits((i, k), sign, tuple(factors.tolist()), tuple(sign * gap for gap in gaps))
        middle, computed = _middle(limits, alpha)
        work += computed
        triplet = None if middle is None else TripletLine.of(samples, i, middle, k)
        step = CoupleStep(
            caption=_search_caption(limits, triplet),
            line=2 if triplet is None and limits.g_min < limits.g_max else 3,
            work=work,
            milestone=triplet is not None,
            verdict="open" if triplet else "rejected",
            triplet=triplet,
            limits=limits,
        )
        yield step
        if triplet:
            break
    return step, work


def _limits(
    couple: tuple[int, int], sign: int, factors: tuple[float, ...], errors: tuple[float, ...]
) -> Limits:
    floors, ceilings = zip(*map(allowed_errors, factors, errors), strict=True)
    g_max, g_min, first = max(floors), min(ceilings), couple[0] + 1
    g_min_at = first + ceilings.index(g_min) if g_min < math.inf else None
    return Limits(
        couple, sign, factors, errors, g_max, first + floors.index(g_max), g_min, g_min_at
    )


def _middle(limits: Limits, alpha: float) -> tuple[int | None, int]:
    """The first sample whose own triplet keeps the limits, and the gaps that the paper computes."""
    first, count = limits.couple[0], len(limits.errors)
    if limits.g_min == -math.inf and limits.g_min_at is not None:
        return None, limits.g_min_at - first
    for rank, error in enumerate(limits.errors, 1):
        has_the_sign = error > 0 or (error == 0 and limits.sign == 1)
        margin = 1 + alpha
        if has_the_sign and limits.g_max <= margin * error and margin * limits.g_min >= error:
            return first + rank, count + rank
    return None, 2 * count


def _search_caption(limits: Limits, triplet: TripletLine | None) -> str:
    (i, k), side = limits.couple, "above" if limits.sign > 0 else "below"
    opening = f"Slide the line {'down' if limits.sign > 0 else 'up'} from P{i} and P{k}."
    entry, leaving = contrast(limits.g_max, limits.g_min)
    if triplet:
        middle, error = f"P{triplet.indices[1]}", number(triplet.error)
        if limits.g_max <= triplet.error <= limits.g_min:
            return (
                f"{opening} The last bar between them that it enters is that of {middle}, at "
                f"E = {error}, and it has exited none. So {middle} is the middle sample."
            )
        limit = f"last entry, {entry}" if triplet.error < limits.g_max else f"exit, {leaving}"
        return (
            f"{opening} It enters the bar of {middle} at E = {error}. That is within the margin "
            f"of the {limit}, so {middle} is taken as the middle sample."
        )
    if limits.g_min < 0:
        return (
            f"{opening} It moves away from P{limits.g_min_at}, which lies {side} their chord and "
            "has F ≥ 1: that bar never catches up. No triplet this way."
        )
    if limits.g_min < limits.g_max:
        return (
            f"{opening} It exits the bar of P{limits.g_min_at} at E = {leaving}, before "
            f"it enters that of P{limits.g_max_at} at {entry}. No triplet this way."
        )
    if max(limits.errors) <= 0:
        return f"{opening} No sample between them lies on that side of their chord: no triplet."
    return (
        f"{opening} The last entry, at E = {entry}, is that of P{limits.g_max_at}, which lies "
        f"{side} the line, like the couple. The sides do not alternate: no triplet this way."
    )


def _solved(triplet: TripletLine, fit: Fit) -> str:
    if fit.optimal:
        return (
            f"At E = {number(triplet.error)} the line passes every bar outside the couple too, "
            f"so the line of {triplet} is the best."
        )
    error, level = contrast(fit.error, triplet.error)
    return (
        f"Solved, but only roughly: the margin let {triplet} pass with E = {level}. Their line "
        f"misses a bar between the couple, and its true worst error is {error}."
    )


def _tested(
    found: CoupleStep, caption: str, work: int, culprit: int | None, error: float | None
) -> CoupleStep:
    return CoupleStep(
        caption=caption,
        line=5 if culprit is None else 4,
        work=work,
        milestone=culprit is None,
        verdict="solved" if culprit is None else "rejected",
        triplet=found.triplet,
        culprit=culprit,
        culprit_error=error,
        limits=found.limits,
    )


def step_bound(samples: Samples, *, alpha: float, fallback: bool) -> int:
    return bound_with_rescue(samples, 3 * math.comb(len(samples) - 1, 2), fallback)


STAGE = Stage(
    name="couple_search",
    title="Search the couples",
    source="Deville §2.6, §2.7",
    pseudocode=PSEUDOCODE,
    work_unit=WORK_UNIT,
    run=run,
    step_bound=step_bound,
)
