"""Weights on the Tune page: a base, shaped by the bands of x and by regions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algorithms.arrays import Floats, frozen
from explorer.plots.coordinates import Plotted
from explorer.readers import formula_weights, relative_weights
from explorer.shell.saved_work import Work
from explorer.tune.settings.regions import Regions, any_tolerance
from explorer.tune.settings.scales import DeltaScale
from explorer.widgets.bands import FLAT, band_slices
from sample_signals import Signal

BASES = ("uniform", "relative", "column", "formula")


@dataclass(frozen=True, eq=False)
class Base:
    """The weights before any slider has moved, and the values of δ that suit them."""

    name: str
    values: Floats | None
    """`None` is uniform, which costs a solver nothing."""
    scale: DeltaScale
    formula: str = ""
    floor: float | None = None
    """Under relative weights, a |y| below this counts as this."""

    @classmethod
    def of(cls, work: Work, name: str, formula: str = "", floor: float | None = None) -> "Base":
        """Raises a `ValueError` that says why the signal cannot have these weights."""
        formula, floor = formula * (name == "formula"), floor if name == "relative" else None
        values = base_values(work, name, formula, floor)
        return cls(name, values, DeltaScale.of(work.signal, values), formula, floor)


def bases_for(signal: Signal) -> list[str]:
    return [name for name in BASES if name != "column" or signal.weights is not None]


def base_values(work: Work, name: str, formula: str, floor: float | None) -> Floats | None:
    signal = work.signal
    if name == "formula":
        return frozen(formula_weights(formula, signal, work.columns))
    if name != "relative":
        return signal.weights if name == "column" else None
    if floor is not None:
        return frozen(1 / np.maximum(np.abs(Plotted.of(signal).y), floor))
    if not signal.y.all():
        zero = int(np.argmin(signal.y != 0))
        place = (
            f"in row {work.reading.row_of(zero)}"
            if work.reading and not work.preparation
            else f"at x = {signal.x[zero]}"
        )
        raise ValueError(f"y is 0 {place}, so it has no relative weight 1/|y|: give it a floor.")
    return frozen(relative_weights(signal))


class Step(NamedTuple):
    """Multiplies the factor of some samples or, for a tolerance, replaces it."""

    samples: slice
    factor: float
    replaces: bool = False


@dataclass(frozen=True)
class Weighting:
    base: Base
    bands: tuple[float, ...] = FLAT
    regions: Regions = ()
    elsewhere: float | None = None
    """The δ outside the regions, if any of them has a tolerance of its own."""

    @property
    def shaped(self) -> bool:
        """Whether any weight differs from the base's."""
        return self.bands != FLAT or any(not r.is_factor or r.size != 1 for r in self.regions)

    @property
    def has_tolerances(self) -> bool:
        return any_tolerance(self.regions)

    @property
    def scale(self) -> DeltaScale:
        factors = [*self.bands, *(region.size for region in self.regions if region.is_factor)]
        return self.base.scale.widened(factors)

    def on(self, signal: Signal) -> Floats | None:
        if not self.shaped:
            return self.base.values
        return shaped(signal, self.base.values, self.bands, self.regions, self.elsewhere)


def steps(
    plotted: Plotted, bands: tuple[float, ...], regions: Regions, elsewhere: float | None
) -> Iterator[Step]:
    """Factors multiply. A tolerance means what it says, and of two the tighter holds."""
    for samples, factor in zip(band_slices(plotted.x), bands, strict=True):
        if factor != 1:
            yield Step(samples, factor)
    for region in sorted(regions, key=lambda each: (not each.is_factor, -each.size)):
        if region.is_factor:
            yield Step(region.samples(plotted), region.size)
        elif elsewhere:
            yield Step(region.samples(plotted), elsewhere / region.size, replaces=True)
        else:
            raise ValueError("Beside a region with a tolerance of its own, δ must be above 0.")


def shaped(
    signal: Signal,
    base: Floats | None,
    bands: tuple[float, ...],
    regions: Regions,
    elsewhere: float | None,
) -> Floats:
    weights = np.ones(len(signal))
    for samples, factor, replaces in steps(Plotted.of(signal), bands, regions, elsewhere):
        weights[samples] = factor if replaces else weights[samples] * factor
    return frozen(weights if base is None else weights * base)
