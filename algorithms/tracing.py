"""Runs one stage and keeps its steps."""

import inspect
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from algorithms.stages import STAGES
from algorithms.stages.shared.base import STEP_LIMIT, Stage, Step
from algorithms.validation import Samples, check_choice, check_count, check_number, check_samples

_OPTION_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "delta": check_number,
    "alpha": check_number,
    "y_step": partial(check_number, zero_allowed=False),
    "segments": check_count,
    "degree": partial(check_count, least=0),
    "radius": partial(check_count, least=0),
}


class TraceTooLong(ValueError):
    """The run could pass the step limit. The first `size` samples would not (0: none would)."""

    def __init__(self, message: str, size: int = 0) -> None:
        super().__init__(message)
        self.size = size


@dataclass(frozen=True, repr=False)
class Trace:
    """The steps of one run, and its result."""

    name: str
    steps: tuple[Step, ...]
    result: Any

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: Any) -> Any:
        return self.steps[index]

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __repr__(self) -> str:
        return f"Trace({self.name}, {len(self):,} steps)"


def trace(name: str, x: ArrayLike, y: ArrayLike, **options: Any) -> Trace:
    """Run the stage `name` step by step. `STAGES` lists the stages and their options."""
    stage = STAGES[check_choice("name", name, tuple(STAGES))]
    weights = options.pop("weights", None)
    if weights is not None and not stage.weighted:
        raise ValueError(f"{name} takes no weights: leave them out, or use the exchange stage.")
    samples = check_samples(x, y, weights)
    options = _checked_options(stage, options)
    _refuse_if_too_long(stage, samples, options)
    steps = []
    run = stage.run(samples, **options)
    while True:
        try:
            steps.append(next(run))
        except StopIteration as end:
            return Trace(name, tuple(steps), end.value)


def _checked_options(stage: Stage, given: dict[str, Any]) -> dict[str, Any]:
    for name in given:
        if name not in stage.options:
            known = ", ".join([*stage.options, *["weights"] * stage.weighted]) or "none"
            raise ValueError(f"{stage.name} has no option {name!r}. Its options: {known}.")
    options = stage.options | given
    for name, value in options.items():
        if value is inspect.Parameter.empty:
            raise ValueError(f"{stage.name} needs the option {name}: pass {name}=...")
        if name in _OPTION_CHECKS:
            options[name] = _OPTION_CHECKS[name](name, value)
    return options


def _refuse_if_too_long(stage: Stage, samples: Samples, options: dict[str, Any]) -> None:
    def bound(size: int) -> int:
        return stage.step_bound(samples[:size], **options)

    # No stage shows more samples than steps, which also keeps the search for a size quick.
    if len(samples) <= STEP_LIMIT and bound(len(samples)) <= STEP_LIMIT:
        return
    size = bisect_right(range(1, min(len(samples), STEP_LIMIT + 1)), STEP_LIMIT, key=bound)
    remedy = f"use at most {size:,} samples" if size else "choose cheaper options"
    raise TraceTooLong(
        f"{stage.name} on {len(samples):,} samples could pass the limit of {STEP_LIMIT:,} steps: "
        f"{remedy}.",
        size,
    )
