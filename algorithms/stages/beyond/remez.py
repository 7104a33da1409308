"""Remez's exchange for the best polynomial, one sample a round."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebinterpolate
from numpy.polynomial.polyutils import mapdomain

from algorithms.arrays import Floats
from algorithms.curves import Round, exchange_rounds
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import contrast, counted, number
from algorithms.validation import Samples, check_count

PSEUDOCODE = (
    "reference ← degree + 2 samples",
    "repeat:",
    "  level the error on them: +E, −E, …",
    "  find the worst sample",
    "  if its error ≤ E: this is the best",
    "  swap it in; the sides must alternate",
)
HIGHEST_DEGREE = 20
_MOST_ROUNDS = 1000


@dataclass(frozen=True)
class BestPolynomial:
    """`polynomial` errs by `error` at worst; on `reference`, none errs less than `lower_bound`."""

    error: float
    lower_bound: float
    polynomial: Chebyshev
    reference: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class RemezStep(Step):
    reference: tuple[int, ...]
    """The samples that `polynomial` is levelled on."""
    polynomial: Chebyshev
    level: float
    """w·(y − p) at the reference's first sample. The others alternate in sign; E is its size."""
    levels: tuple[float, ...]
    """E of each round so far: floors on the optimum."""
    worst_errors: tuple[float, ...]
    """The worst error of each round's polynomial, once known: ceilings on the optimum."""
    worst: int | None = None
    leaving: int | None = None
    """The sample of the reference that `worst` replaces."""
    solved: bool = False


def run(
    samples: Samples, *, degree: int, start: Sequence[int] | None = None
) -> Generator[Step, None, BestPolynomial]:
    x = _on_unit_range(samples, degree)
    rounds = exchange_rounds(x, samples.y, samples.w, degree, _checked(start, degree, len(x)))
    steps: list[RemezStep] = []
    results: list[BestPolynomial] = []
    for each, following in pairwise([*islice(rounds, _MOST_ROUNDS), None]):
        assert each is not None
        results.append(result := _measured(samples, each, degree))
        step = RemezStep(
            caption=_levelled(results, degree),
            line=2 if steps else 0,
            work=len(x) * len(steps),
            milestone=True,
            reference=each.reference,
            polynomial=result.polynomial,
            level=each.level,
            levels=tuple(so_far.lower_bound for so_far in results),
            worst_errors=tuple(so_far.error for so_far in results[:-1]),
        )
        yield step
        step = replace(
            step,
            work=step.work + len(x),
            milestone=False,
            worst=each.worst,
            worst_errors=(*step.worst_errors, result.error),
        )
        steps.append(step)
        if following is None or result.error <= result.lower_bound + samples.rounding:
            break
        yield replace(step, line=3, caption=_missed(each, result))
        (leaving,) = set(each.reference) - set(following.reference)
        yield replace(step, line=5, caption=_swapped(each.worst, leaving), leaving=leaving)
    # That is the last round, unless rounding made it go round in a circle.
    place = min(range(len(results)), key=lambda index: results[index].error)
    best = results[place]
    yield replace(
        steps[place],
        line=4,
        caption=_verdict(best, degree, samples.rounding),
        work=step.work,
        levels=step.levels,
        worst_errors=step.worst_errors,
        milestone=True,
        solved=True,
    )
    return best


def _on_unit_range(samples: Samples, degree: int) -> Floats:
    """x as a Chebyshev series on the samples' range sees it."""
    if degree > HIGHEST_DEGREE:
        raise ValueError(f"degree is {degree}: give {HIGHEST_DEGREE} or less.")
    if len(samples) < degree + 2:
        raise ValueError(
            f"A best polynomial of degree {degree} needs at least {degree + 2} samples, not "
            f"{len(samples)}: add samples or lower the degree."
        )
    x = mapdomain(samples.x, samples.x[[0, -1]], Chebyshev.window)
    if not (apart := x[1:] > x[:-1]).all():
        index = int(apart.argmin())
        raise ValueError(
            f"x[{index}] and x[{index + 1}] are too close for a polynomial over all of x: "
            "drop one, or fit a shorter stretch."
        )
    return x


def _checked(start: Any, degree: int, size: int) -> list[int] | None:
    if start is None:
        return None
    indices = sorted(check_count("start", index, least=0) for index in np.ravel(start).tolist())
    if not len(set(indices)) == len(indices) == degree + 2 or indices[-1] >= size:
        raise ValueError(f"start is {indices}: give {degree + 2} different indices below {size}.")
    return indices


def _measured(samples: Samples, levelled: Round, degree: int) -> BestPolynomial:
    coefficients = chebinterpolate(lambda x: levelled.polynomial(x) + 0 * x, degree)
    polynomial = Chebyshev(coefficients, domain=samples.x[[0, -1]])
    error = float(np.max(samples.w * np.abs(samples.y - polynomial(samples.x))))
    return BestPolynomial(error, min(abs(levelled.level), error), polynomial, levelled.reference)


def _levelled(results: list[BestPolynomial], degree: int) -> str:
    if len(results) == 1:
        return (
            f"Start with {degree + 2} samples, the reference. One polynomial of degree {degree} "
            f"misses them all by the same amount, E = {number(results[0].lower_bound)}, on "
            "alternate sides. None comes closer to all of them, so E is a floor on the best error."
        )
    now, before = results[-1].lower_bound, results[-2].lower_bound
    if now > before:
        floor = "rises from {} to {}".format(*contrast(before, now))
    else:
        floor = f"stays at {number(now)}, as far as rounding shows"
    return f"Make the misses equal again, on the new reference. The floor E {floor}."


def _missed(levelled: Round, result: BestPolynomial) -> str:
    error, level = contrast(result.error, result.lower_bound)
    return (
        f"Check every sample. The worst is P{levelled.worst}, "
        f"{'above' if levelled.gap > 0 else 'below'} the polynomial with error {error}, more "
        f"than E = {level}: the best error lies between these two numbers."
    )


def _swapped(worst: int, leaving: int) -> str:
    return (
        f"P{worst} joins the reference and P{leaving} leaves it, so that its samples still lie "
        "above and below the polynomial in turn."
    )


def _verdict(best: BestPolynomial, degree: int, rounding: float) -> str:
    if best.error <= rounding:
        return f"A polynomial of degree {degree} passes through every sample, up to rounding."
    if best.error > best.lower_bound * (1 + 1e-6) + rounding:
        error, level = contrast(best.error, best.lower_bound)
        return (
            f"Rounding stops the search here. This polynomial's worst error is {error}, and none "
            f"of degree {degree} can do better than {level}."
        )
    return (
        f"No sample is missed by more than E = {number(best.error)}, and the error touches ±E at "
        f"{counted(degree + 2, 'sample')}, on alternate sides: no polynomial of degree {degree} "
        "does better."
    )


STAGE = Stage(
    name="remez",
    title="The best polynomial",
    source="Remez",
    pseudocode=PSEUDOCODE,
    work_unit="errors computed",
    run=run,
    step_bound=lambda samples, **options: 3 * _MOST_ROUNDS,
)
