"""Weights along x, like a graphic equaliser: one factor for each of eight equal bands."""

from itertools import pairwise

import numpy as np

from algorithms.arrays import Floats
from explorer.shell import query

BAND_COUNT = 8
FLAT = (1.0,) * BAND_COUNT
FACTORS = (0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0)
"""The stops of a slider that scales weights."""

parse_factor = query.number(FACTORS[0], FACTORS[-1])


def parse_bands(text: str) -> tuple[float, ...]:
    factors = query.list_of(parse_factor, BAND_COUNT)(text)
    if len(factors) < BAND_COUNT:
        raise ValueError(f"it must have {BAND_COUNT} values")
    return tuple(factors)


def band_edges(x: Floats) -> Floats:
    return np.linspace(x[0], x[-1], BAND_COUNT + 1)


def band_slices(x: Floats) -> list[slice]:
    """The samples of each band. One on an edge belongs to the band on its right."""
    firsts = np.searchsorted(x, band_edges(x)[:-1]).tolist()
    return [slice(first, stop) for first, stop in pairwise([*firsts, len(x)])]


def band_weights(x: Floats, bands: tuple[float, ...]) -> Floats:
    return np.repeat(np.array(bands, float), [each.stop - each.start for each in band_slices(x)])
