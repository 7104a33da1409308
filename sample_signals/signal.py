"""The type that every bundled signal, file and formula is turned into."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, kw_only=True)
class Signal:
    """Samples with what a person needs to read them. Every text may come from a user's file."""

    x: NDArray[Any]
    """Strictly increasing floats, integers or `datetime64`."""
    y: NDArray[Any]
    weights: NDArray[np.float64] | None = None
    title: str = "Signal"
    x_name: str = "x"
    y_name: str = "y"
    x_unit: str = ""
    y_unit: str = ""
    delta: float | None = None
    """A δ that gives a telling fit (under `weights`, if there are any)."""
    y_step: float | None = None
    """A grid step that suits an integer table of this signal."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """What Tune opens it with, spelled as in a link, if it is made for a kind or constraints."""
    view: tuple[float, float] | None = None
    """The stretch of x to show first, when the whole is too dense to read."""
    source: str = ""
    licence: str = ""
    generated: bool = False
    notices: tuple[str, ...] = ()
    """What a reader chose, dropped, sorted or merged."""
    preparation: tuple[str, ...] = ()
    """The formulas and the resampling that made these samples, a sentence each."""

    def __len__(self) -> int:
        return len(self.y)

    def __repr__(self) -> str:
        return f"Signal({self.title!r}, {len(self):,} samples)"

    @property
    def x_label(self) -> str:
        return f"{self.x_name} ({self.x_unit})" if self.x_unit else self.x_name

    @property
    def y_label(self) -> str:
        return f"{self.y_name} ({self.y_unit})" if self.y_unit else self.y_name
