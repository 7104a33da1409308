"""Samples that were gathered from all over a section's cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.table import Floats, Heading
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.layout import Row, cell_at

Numbered = list[tuple[int, Row]]
"""Rows with their numbers in the file."""


@dataclass(frozen=True, kw_only=True)
class Samples:
    rows: Sequence[int]
    x: NDArray[Any] | None
    y: Sequence[str]
    how: str
    """Completes "Each row holds several samples: "."""
    x_heading: Heading = field(default_factory=lambda: Heading(name="x"))
    y_heading: Heading = field(default_factory=lambda: Heading(name="y"))
    y_factor: float = 1.0


def matrix_of(rows: Sequence[Row], places: Sequence[int]) -> Floats:
    values = [[cells.value_of(cell_at(row, place)) for place in places] for row in rows]
    return np.array(values).reshape(len(rows), len(places))


def rounded(x: Any) -> Floats:
    """Without the noise of adding decimals, so that 0.1 + 0.2 meets the next row's 0.3."""
    x = np.asarray(x, np.float64)
    size = np.abs(x[np.isfinite(x)]).max(initial=0)
    return x.round(int(np.clip(12 - np.log10(size), -300, 300))) + 0.0 if size else x
