"""What is asked of a solver. One record carries it from `fit`, the command line and the page."""

from dataclasses import dataclass

from algorithms.constraints import NO_CONSTRAINTS, Constraints
from algorithms.result import KINDS
from algorithms.validation import check_choice, check_count, check_number


@dataclass(frozen=True)
class Question:
    """The options of `fit`, checked. Without `delta` or `segments` it asks for the best line."""

    kind: str = "disjoint"
    delta: float | None = None
    segments: int | None = None
    refine: bool = True
    y_step: float = 1.0
    constraints: Constraints = NO_CONSTRAINTS

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, KINDS)
        self.constraints.check_kind(self.kind)
        self._set("y_step", check_number("y_step", self.y_step, zero_allowed=False))
        if self.delta is not None and self.segments is not None:
            raise ValueError("Both delta and segments were given: give one, and the other follows.")
        if self.delta is not None:
            self._set("delta", check_number("delta", self.delta))
        if self.segments is not None:
            self._set("segments", check_count("segments", self.segments))

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)
