"""The piecewise-linear function that every solver and stage returns."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algorithms.arrays import Floats
from algorithms.result.columns import table_columns, typed_x
from algorithms.result.record import KINDS, KINDS_WITH_KNOTS, Record
from algorithms.result.serialization import fields_from_json, to_json
from algorithms.result.summary import html_summary

__all__ = ["KINDS", "KINDS_WITH_KNOTS", "Fit"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Record):
    """A piecewise-linear function, its measured error, and the proof that none is better.

    Segment s is `y_starts[s] + slopes[s] * (x - x_starts[s])`, with x as an offset on `axis`.
    Under `constraints.round_output`, that is then rounded to a `y_step`, halves upward.
    """

    def __call__(self, x: ArrayLike) -> Any:
        """Values at any x: an array of x's shape, or a float for a single x."""
        values = self._at_offsets(self.axis.offsets(x))
        return values if np.ndim(values) else float(values)

    def columns(self) -> dict[str, NDArray[Any]]:
        """The CSV export's columns, for a DataFrame: a row a knot, or a row a segment if it jumps.

        Times stay times; those that had a zone are in UTC.
        """
        return {name: values.copy() for name, values in table_columns(self, typed_x).items()}

    def to_json(self) -> str:
        """This fit as JSON, which `Fit.from_json` turns back into an equal one."""
        return to_json(self)

    @staticmethod
    def from_json(text: str | bytes) -> "Fit":
        """Load what `to_json`, or the JSON export of the page or the command, wrote."""
        return Fit(**fields_from_json(text))

    def _at_offsets(self, offsets: Floats) -> Floats:
        segment = np.searchsorted(self.x_starts[1:], offsets, side="right")
        runs = offsets - self.x_starts[segment]
        if self.constraints.round_output and self.y_step:
            return self._rounded(segment, runs, self.y_step)
        values = self.y_starts[segment] + self.slopes[segment] * runs
        return np.where(offsets == self.x_end, self.y_end, values)

    def _rounded(self, segment: Any, runs: Floats, y_step: float) -> Floats:
        """In whole numbers, as the exported code does it, so that a half is exactly a half."""
        levels = np.rint(np.append(self.y_starts, self.y_end) / y_step)
        widths = np.maximum(np.diff(self.x_starts, append=self.x_end), 1)[segment]
        rises = (2 * np.diff(levels)[segment] * runs + widths) // (2 * widths)
        return np.clip((levels[segment] + rises) * y_step, *self.constraints.bounds)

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
