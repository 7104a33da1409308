"""The signals and questions that the solver benchmarks share, and the check on each answer."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from algorithms import Fit, check_witnesses
from algorithms.validation import check_samples
from benchmarks.measuring import require

GENERATED = (("walk", 1.0), ("walk", 10.0), ("sine", 0.25))


class Job(NamedTuple):
    title: str
    question: Callable[[float], dict[str, Any]]
    target: float
    """As a multiple of fastrdp's time."""


JOBS = (
    Job("fewest segments", lambda delta: {"delta": delta, "refine": False}, 0.6),
    Job("continuous", lambda delta: {"delta": delta, "refine": False, "kind": "continuous"}, 3),
    Job("refined", lambda delta: {"delta": delta}, 6),
    Job("100 segments", lambda _: {"segments": 100}, 15),
)


def generated(name: str, n: int) -> tuple[np.ndarray, np.ndarray]:
    x, z = np.arange(n), np.random.default_rng(0).standard_normal(n)
    return x, z.cumsum() if name == "walk" else np.sin(x / 500) + 0.05 * z


def check(f: Fit, x: np.ndarray, y: np.ndarray, weights: np.ndarray | None = None) -> Fit:
    """By its proof where it has one, and otherwise by its measured error."""
    if f.knots is None:
        require(check_witnesses(f, x, y, weights), f"the witnesses of {f}")
    else:
        w = 1.0 if weights is None else weights
        bound = f.error if f.delta is None else f.delta
        allowed = bound + check_samples(x, y, weights).allowance(bound)
        error = np.max(w * np.abs(y - np.interp(x, *f.knots.T)))
        require(f.optimal and error <= allowed, f"the error of {f}")
    return f
