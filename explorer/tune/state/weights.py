"""Weights on the Tune page: a base, times a factor for each band of x, times a boost."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from algorithms.arrays import Floats, frozen
from explorer.plots.coordinates import Plotted
from explorer.readers import formula_weights, relative_weights
from explorer.shell.saved_work import Work
from explorer.tune.state.scales import DeltaScale
from explorer.widgets.bands import FLAT, band_weights
from sample_signals import Signal

BASES = ("uniform", "relative", "column", "formula")

Selection = tuple[tuple[int, int], ...]
"""Stretches of samples, each as its first index and the one after its last."""


@dataclass(frozen=True, eq=False)
class Base:
    """The weights before any slider has moved, and the values of δ that suit them."""

    name: str
    values: Floats | None
    """`None` is uniform, which costs a solver nothing."""
    scale: DeltaScale
    formula: str = ""

    @classmethod
    def of(cls, work: Work, name: str, formula: str = "") -> "Base":
        """Raises a `ValueError` that says why the signal cannot have these weights."""
        values = _base_values(work, name, formula)
        scale = DeltaScale.of(work.signal, values)
        return cls(name, values, scale, formula if name == "formula" else "")


def bases_for(signal: Signal) -> list[str]:
    return [name for name in BASES if name != "column" or signal.weights is not None]


def _base_values(work: Work, name: str, formula: str) -> Floats | None:
    if name == "formula":
        return frozen(formula_weights(formula, work.signal))
    if name != "relative":
        return work.signal.weights if name == "column" else None
    if work.reading is not None and not work.signal.y.all():
        row = work.reading.row_of(int(np.argmin(work.signal.y != 0)))
        raise ValueError(
            f"y is 0 in row {row}, so it has no relative weight 1/|y|: "
            "try the formula 1/(1+abs(y))."
        )
    return frozen(relative_weights(work.signal))


@dataclass(frozen=True)
class Weighting:
    base: Base
    bands: tuple[float, ...] = FLAT
    selection: Selection = ()
    boost: float = 1.0

    @property
    def shaped(self) -> bool:
        """Whether a slider has changed any weight."""
        return self.bands != FLAT or (self.boost != 1 and bool(self.selection))

    def on(self, signal: Signal) -> Floats | None:
        if not self.shaped:
            return self.base.values
        weights = band_weights(Plotted.of(signal).x, self.bands)
        for first, stop in self.selection:
            weights[first:stop] *= self.boost
        if self.base.values is not None:
            weights *= self.base.values
        return frozen(weights)


def merged(stretches: Iterable[tuple[int, int]]) -> Selection:
    """In order, with none empty and none touching, so that no sample is boosted twice."""
    result: list[tuple[int, int]] = []
    for first, stop in sorted(stretches):
        if result and first <= result[-1][1]:
            result[-1] = (result[-1][0], max(result[-1][1], stop))
        elif first < stop:
            result.append((first, stop))
    return tuple(result)
