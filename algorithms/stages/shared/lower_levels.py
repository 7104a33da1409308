"""Deville §3.1: what fits one segment, under the search that places the breaks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from algorithms.arrays import Floats, frozen
from algorithms.curves import Curve, Polynomial, minimax_polynomial
from algorithms.solvers.lines.line import best_line
from algorithms.validation import Samples, check_count


@dataclass(frozen=True)
class Segment:
    """A curve on the samples `start` to `stop - 1`, its measured error and its two end values."""

    start: int
    stop: int
    curve: Curve
    error: float
    first: float
    last: float


@dataclass(frozen=True)
class LowerLevel:
    """A sort of segment for the `decomposition` stage.

    `fit(x, y, w)` gets one segment's samples, at least `width` of them, with x measured from the
    first. It returns a function of such x. Set `exact` if that function always has the least
    weighted error of its sort, and none on `width` samples: only then is a result called optimal.
    """

    name: str
    width: int
    fit: Callable[[Floats, Floats, Floats], Curve]
    exact: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", check_count("width", self.width))
        if not callable(self.fit):
            raise ValueError(f"fit is {self.fit!r}: give a function of x, y and the weights.")


def fit_segment(lower_level: LowerLevel, samples: Samples, start: int, stop: int) -> Segment:
    """One lower-level call. The error is measured here, so a lower level cannot misstate it."""
    x = frozen(samples.x[start:stop] - samples.x[start])
    y, w = samples.y[start:stop], samples.w[start:stop]
    curve = lower_level.fit(x, y, w)
    values = np.asarray(curve(x) if callable(curve) else np.nan, dtype=float)
    if values.shape not in ((), x.shape) or not np.isfinite(error := (w * abs(y - values)).max()):
        raise ValueError(
            f"The lower level {lower_level.name!r} failed on samples {start} to {stop - 1}: "
            "its fit must return a function that gives a finite value for each x."
        )
    return Segment(start, stop, curve, float(error), float(values.flat[0]), float(values.flat[-1]))


def _line(x: Floats, y: Floats, w: Floats) -> Polynomial:
    value, slope, *_ = best_line(x, y, w, 0, len(x))
    return Polynomial((value, slope), (0.0,))


LINE = LowerLevel("line", 2, _line, exact=True)
LOWER_LEVELS = {
    each.name: each
    for each in (
        LINE,
        LowerLevel("constant", 1, partial(minimax_polynomial, degree=0), exact=True),
        LowerLevel("parabola", 3, partial(minimax_polynomial, degree=2), exact=True),
    )
}


def check_lower_level(choice: Any) -> LowerLevel:
    if isinstance(choice, LowerLevel):
        return choice
    if isinstance(choice, str) and choice in LOWER_LEVELS:
        return LOWER_LEVELS[choice]
    names = ", ".join(LOWER_LEVELS)
    raise ValueError(f"lower_level is {choice!r}: choose one of {names}, or give a LowerLevel.")
