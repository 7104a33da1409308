"""One algorithm a file, in plain Python, as a generator of steps."""

from collections.abc import Mapping
from types import MappingProxyType

from algorithms.stages import (
    hull_growth,
)
from algorithms.stages.base import Stage

_IN_ORDER: tuple[Stage, ...] = (
    # in the order of the papers
    hull_growth.STAGE,
)

STAGES: Mapping[str, Stage] = MappingProxyType({stage.name: stage for stage in _IN_ORDER})
