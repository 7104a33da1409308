"""The piecewise-linear function that every solver and stage returns."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats, Indices, frozen
from algorithms.axis import Axis
from algorithms.summary import html_summary

KINDS = ("disjoint", "overlapping", "continuous", "integer")
KINDS_WITH_KNOTS = ("continuous", "integer")


def no_triplets() -> Indices:
    return np.empty((0, 3), np.int64)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit:
    """A piecewise-linear function, its measured error, and the proof that none is better.

    Segment s is `y_starts[s] + slopes[s] * (x - x_starts[s])`, with x as an offset on `axis`.
    """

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

    def __call__(self, x: ArrayLike) -> Any:
        """Values at any x: an array of x's shape, or a float for a single x."""
        values = self._at_offsets(self.axis.offsets(x))
        return values if np.ndim(values) else float(values)

    def to_json(self) -> str:
        """This fit as JSON, which `Fit.from_json` turns back into an equal one."""
        from algorithms.serialization import to_json

        return to_json(self)

    @staticmethod
    def from_json(text: str | bytes) -> "Fit":
        """Load what `to_json`, or the JSON export of the page or the command, wrote."""
        from algorithms.serialization import from_json

        return from_json(text)

    def _at_offsets(self, offsets: Floats) -> Floats:
        segment = np.searchsorted(self.x_starts[1:], offsets, side="right")
        values = self.y_starts[segment] + self.slopes[segment] * (offsets - self.x_starts[segment])
        return np.where(offsets == self.x_end, self.y_end, values)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(getattr(self, each.name), getattr(other, each.name))
            for each in fields(self)
        )

    def __hash__(self) -> int:
        return hash((self.kind, self.n_segments, self.error))

    def __repr__(self) -> str:
        count = f"{self.n_segments:,} segment{'' if self.n_segments == 1 else 's'}"
        status = "optimal" if self.optimal else f"lower bound {self.lower_bound:.6g}"
        return f"Fit({self.kind}, {count}, error {self.error:.6g}, {status})"

    def _repr_html_(self) -> str:
        return html_summary(self)
