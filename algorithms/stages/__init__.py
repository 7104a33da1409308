"""One algorithm a file, in plain Python, as a generator of steps."""

from collections.abc import Mapping
from types import MappingProxyType

from algorithms.stages.base import Stage

_IN_ORDER: tuple[Stage, ...] = ()

STAGES: Mapping[str, Stage] = MappingProxyType({stage.name: stage for stage in _IN_ORDER})
