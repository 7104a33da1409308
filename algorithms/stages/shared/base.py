"""What every stage is made of."""

import inspect
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

STEP_LIMIT = 20_000


@dataclass(frozen=True, kw_only=True)
class Step:
    """One moment of an algorithm. A stage's subclass adds all that is needed to draw it alone."""

    caption: str
    line: int
    """An index into the stage's `pseudocode`."""
    work: int = 0
    """Basic operations so far, counted in the stage's `work_unit`."""
    milestone: bool = False
    """An improvement or a finished part: where "skip ahead" stops."""


@dataclass(frozen=True, kw_only=True)
class Stage:
    """One algorithm, as a generator that yields its steps and returns its result."""

    name: str
    title: str
    source: str
    pseudocode: tuple[str, ...]
    work_unit: str
    run: Callable[..., Generator[Step, None, Any]]
    """`run(samples, *, option=default, ...)`; its keywords are the stage's options."""
    step_bound: Callable[..., int]
    """`step_bound(samples, **options)`: never below the run's length, and quick at any size."""
    weighted: bool = True

    @property
    def options(self) -> dict[str, Any]:
        """Each option but `weights`, with its default; `inspect.Parameter.empty` if it has none."""
        _, *options = inspect.signature(self.run).parameters.values()
        return {option.name: option.default for option in options}
