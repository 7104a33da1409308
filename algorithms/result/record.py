"""What a fit consists of. `Fit` adds what it can do."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from algorithms.arrays import Floats, Indices, frozen
from algorithms.axis import Axis
from algorithms.constraints import NO_CONSTRAINTS, Constraints

KINDS = ("disjoint", "overlapping", "continuous", "integer", "subset")
KINDS_WITH_KNOTS = ("continuous", "integer", "subset")


def no_triplets() -> Indices:
    return np.empty((0, 3), np.int64)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Record:
    """Segment s is `y_starts[s] + slopes[s] * (x - x_starts[s])`, with x as an offset on `axis`."""

    kind: str
    error: float
    optimal: bool
    lower_bound: float
    starts: Indices
    x_starts: Floats
    y_starts: Floats
    slopes: Floats
    x_end: float
    y_end: float
    axis: Axis = field(default_factory=Axis)
    delta: float | None = None
    y_step: float | None = None
    constraints: Constraints = NO_CONSTRAINTS
    witnesses: Indices = field(default_factory=no_triplets)
    count_witnesses: Indices = field(default_factory=no_triplets)

    def __post_init__(self) -> None:
        for name in ("starts", "witnesses", "count_witnesses"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.int64))
        for name in ("x_starts", "y_starts", "slopes"):
            object.__setattr__(self, name, frozen(getattr(self, name)))
        for name in ("error", "lower_bound", "x_end", "y_end"):
            object.__setattr__(self, name, float(getattr(self, name)))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.__post_init__()  # pickle forgets that an array was read-only

    @property
    def n_segments(self) -> int:
        return len(self.starts)

    @property
    def knots(self) -> Floats | None:
        """`n_segments + 1` rows (x, y), or `None` for the kinds that jump."""
        if self.kind not in KINDS_WITH_KNOTS:
            return None
        x = np.append(self.x_starts, self.x_end) + float(self.axis.origin)
        return frozen(np.column_stack([x, np.append(self.y_starts, self.y_end)]))
