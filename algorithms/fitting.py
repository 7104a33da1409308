"""The one entry point to the solvers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from numpy.typing import ArrayLike

from algorithms.constraints import Constraints
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.chain.fixed import fit_on_fixed_knots
from algorithms.solvers.confining import confine
from algorithms.solvers.lattice.integer import fit_integer
from algorithms.solvers.lines.piecewise import fit_piecewise
from algorithms.solvers.subset.subset import fit_subset
from algorithms.solvers.tube.continuous import fit_continuous
from algorithms.validation import Samples, check_samples

_SOLVERS = {
    "disjoint": fit_piecewise,
    "overlapping": fit_piecewise,
    "continuous": fit_continuous,
    "integer": fit_integer,
    "subset": fit_subset,
}


def fit(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    delta: float | None = None,
    segments: int | None = None,
    kind: str = "disjoint",
    refine: bool = True,
    y_step: float = 1.0,
    limits: tuple[float | None, float | None] | None = None,
    through: str | Sequence[tuple[Any, float]] | None = None,
    monotone: str | None = None,
    knots: str | ArrayLike | None = None,
    round_output: bool = False,
) -> Fit:
    """The piecewise-linear function f with the least worst error, `max(weights * abs(y - f(x)))`.

    Args:
        x: Strictly increasing numbers, times or durations.
        y: One finite number a sample.
        weights: One positive number a sample; uniform if left out.
        delta: Ask for the fewest segments with an error of at most this.
        segments: Ask for the least error with at most this many. With neither: the best line.
        kind: "disjoint" (each sample in one segment), "overlapping" (neighbours share a sample),
            "continuous" (no jumps), "integer" (no jumps, knots on samples and on a grid) or
            "subset" (no jumps, and every knot is a sample, unchanged).
        refine: With `delta`, go on to the least error for that many segments.
        y_step: The grid of the integer kind.
        limits: (low, high) for every value; either may be None. This constraint and the next
            three are for the continuous and integer kinds.
        through: "ends", or points (x, y) that the function takes; each x is a sample's.
        monotone: "increasing" or "decreasing"; flat stretches are allowed.
        knots: The knots' x; or "even" or "pow2" for equal steps from the first sample.
        round_output: For the integer kind on whole x: the function is the line rounded to a
            `y_step`, halves upward, which is what the exported code computes.

    Raises:
        ValueError: For bad input, naming the argument, the first bad index and the remedy; and
            for a request that nothing meets, naming the conflict.
    """
    constraints = Constraints(limits, cast(Any, through), monotone, cast(Any, knots), round_output)
    question = Question(kind, delta, segments, refine, y_step, constraints)
    return solve(check_samples(x, y, weights), question)


def solve(samples: Samples, question: Question) -> Fit:
    solver, constraints = _SOLVERS[question.kind], question.constraints
    if not constraints:
        return solver(samples, question)
    cut = confine(samples, constraints, question.y_step if question.kind == "integer" else None)
    found = fit_on_fixed_knots(cut, question) if constraints.knots else solver(cut, question)
    return replace(found, constraints=cut.constraints)
