"""The one entry point to the solvers."""

from numpy.typing import ArrayLike

from algorithms.question import Question
from algorithms.result import Fit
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

    Raises:
        ValueError: For bad input, naming the argument, the first bad index and the remedy.
    """
    question = Question(kind, delta, segments, refine, y_step)
    return solve(check_samples(x, y, weights), question)


def solve(samples: Samples, question: Question) -> Fit:
    return _SOLVERS[question.kind](samples, question)
