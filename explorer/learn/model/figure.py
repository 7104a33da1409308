"""What a part of a lesson shows, and what the reader can do to it: all of it plain data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from explorer.learn.model.scene import Role, Scene

State = Mapping[str, Any]
"""The value of each handle, by its name."""


@dataclass(frozen=True)
class Span:
    """A number that the reader sets: `start` at first, and always `low` plus whole steps."""

    start: float
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Grip:
    """A point to drag. Its value is the coordinate that is a `Span`, or [x, y] if both are."""

    label: str
    x: float | Span
    y: float | Span
    view: int = 0
    role: Role = Role.CANDIDATE
    after: str = ""
    """Another grip, which this one stays at least a step beyond."""

    @property
    def spans(self) -> list[Span]:
        return [each for each in (self.x, self.y) if isinstance(each, Span)]

    @property
    def start(self) -> Any:
        starts = [span.start for span in self.spans]
        return starts if len(starts) > 1 else starts[0]


@dataclass(frozen=True)
class Dial:
    """A slider under the picture. Its value is a number."""

    label: str
    span: Span

    @property
    def start(self) -> float:
        return self.span.start


@dataclass(frozen=True)
class Picks:
    """Spots to click. Its value lists their indices in the order of picking; a click undoes one."""

    labels: Sequence[str]
    x: ArrayLike
    y: ArrayLike
    most: int | None = None
    """One more pick than this drops the oldest."""
    view: int = 0
    start: Sequence[int] = ()


@dataclass(frozen=True)
class Buttons:
    """A row of choices under the picture. Its value is an index, or `start` until one is chosen."""

    label: str
    choices: Sequence[str]
    start: int | None = None


Handle = Grip | Dial | Picks | Buttons


@dataclass(frozen=True, kw_only=True)
class Task:
    """Work by hand. In the browser, a function of the handles' values draws and judges it."""

    script: str
    """That function's name in the lesson's script. "quiz" is built in."""
    handles: Mapping[str, Handle]
    answer: State
    """Values that finish the task."""
    measure: Callable[[State], float]
    """The script's score, worked out independently: the tests compare the two."""
    data: Mapping[str, Any] = field(default_factory=dict)
    """Numbers and arrays for the script, such as the samples and the solver's par."""

    @property
    def start(self) -> State:
        return {name: handle.start for name, handle in self.handles.items()}


def quiz(label: str, choices: Mapping[str, str], right: str) -> Task:
    """A choice among texts, by key. A wrong one is met with the part's note "say KEY"."""
    keys = [*choices]
    return Task(
        script="quiz",
        handles={"choice": Buttons(label, [*choices.values()])},
        answer={"choice": keys.index(right)},
        measure=lambda state: float(state["choice"] == keys.index(right)),
        data={"keys": keys, "right": right},
    )


@dataclass(frozen=True)
class Download:
    label: str
    file_name: str
    text: str
    """The task's script fills each `{{name}}` in it, so the file is the reader's own work."""


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    """Relative to the Learn page: Tune is "./?signal=…"."""


@dataclass(frozen=True)
class Figure:
    """One scene, or several that turn into each other as the part's numbered list is read."""

    scenes: Scene | Sequence[Scene]
    samples: tuple[ArrayLike, ...] | None = None
    """x, y and perhaps weights, to draw in the first view."""
    named: bool = True
    """Whether the samples carry their names."""
    values: Mapping[str, Any] = field(default_factory=dict)
    """What {{name}} stands for in the words. A scene's values, and a script's, come on top."""
    task: Task | None = None
    solved: Scene | None = None
    """Takes the place of the scene while the task is done."""
    controls: Sequence[str] = ()
    """The lesson's `part_options` that are offered here."""
    offers: Sequence[Download | Link] = ()

    @property
    def beats(self) -> Sequence[Scene]:
        return [self.scenes] if isinstance(self.scenes, Scene) else self.scenes
