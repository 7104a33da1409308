"""One algorithm a file, in plain Python, as a generator of steps."""

from collections.abc import Mapping
from types import MappingProxyType

from algorithms.stages.beyond import exchange, lattice, remez, tube
from algorithms.stages.dalai_leonardi import dp_table, hull_growth, opposite_vertex, partitions
from algorithms.stages.deville import (
    continuous,
    couple_search,
    decomposition,
    quantized,
    triplet_max,
    triplet_search,
)
from algorithms.stages.shared.base import Stage

_IN_ORDER: tuple[Stage, ...] = (
    # in the order of the papers
    hull_growth.STAGE,
    opposite_vertex.STAGE,
    partitions.STAGE,
    dp_table.STAGE,
    triplet_search.STAGE,
    triplet_max.STAGE,
    couple_search.STAGE,
    exchange.STAGE,
    decomposition.STAGE,
    continuous.STAGE,
    quantized.STAGE,
    tube.STAGE,
    lattice.STAGE,
    remez.STAGE,
)

STAGES: Mapping[str, Stage] = MappingProxyType({stage.name: stage for stage in _IN_ORDER})
