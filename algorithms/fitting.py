"""The one entry point to the solvers."""

from numpy.typing import ArrayLike

from algorithms.result import KINDS, Fit
from algorithms.solvers.lattice.integer import fit_integer
from algorithms.solvers.lines.piecewise import fit_piecewise
from algorithms.solvers.tube.continuous import fit_continuous
from algorithms.validation import check_choice, check_count, check_number, check_samples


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
        x: Strictly increasing numbers or `datetime64`.
        y: One finite number a sample.
        weights: One positive number a sample; uniform if left out.
        delta: Ask for the fewest segments with an error of at most this.
        segments: Ask for the least error with at most this many. With neither: the best line.
        kind: "disjoint" (each sample in one segment), "overlapping" (neighbours share a sample),
            "continuous" (no jumps) or "integer" (no jumps, knots on samples and on a grid).
        refine: With `delta`, go on to the least error for that many segments.
        y_step: The grid of the integer kind.

    Raises:
        ValueError: For bad input, naming the argument, the first bad index and the remedy.
    """
    check_choice("kind", kind, KINDS)
    y_step = check_number("y_step", y_step, zero_allowed=False)
    if delta is not None and segments is not None:
        raise ValueError("Both delta and segments were given: give one, and the other follows.")
    if delta is not None:
        delta = check_number("delta", delta)
    else:
        segments = 1 if segments is None else check_count("segments", segments)
    samples = check_samples(x, y, weights)
    if kind == "continuous":
        return fit_continuous(samples, delta, segments, refine)
    if kind == "integer":
        return fit_integer(samples, delta, segments, refine, y_step)
    return fit_piecewise(samples, kind, delta, segments, refine)
