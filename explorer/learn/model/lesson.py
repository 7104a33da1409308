"""What every lesson is made of, and one run of it on one signal."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

import sample_signals
from algorithms import STAGES, Trace, trace
from algorithms.arrays import Floats
from algorithms.stages.shared.base import Stage
from algorithms.validation import check_samples
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure
from explorer.learn.model.options import Option, Options
from explorer.learn.model.scene import Scene
from explorer.learn.model.words import Words
from sample_signals import Signal

Result = TypeVar("Result")


@dataclass(frozen=True)
class Question:
    """Asked before a step is shown. That step's caption explains the answer."""

    prompt: str
    choices: Sequence[str]
    answer: int
    """An index into `choices`."""
    scene: Scene | None = None
    """What to show meanwhile, if the step before does not set the question up."""
    revealed_at: int | None = None
    """The index of a later step to jump to, if that is the one that gives the answer."""
    values: Mapping[str, str | float] = field(default_factory=dict)
    """What the reader needs in order to answer. No other value is listed meanwhile."""


def signal_view(run: "Run") -> Sequence[Axes]:
    return [run.signal_axes()]


def samples_alone(run: "Run", step: Any) -> Scene:
    return run.scene()


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """The figures of a lesson's parts and, if it has a stepper, how to draw a stage's steps."""

    name: str
    figures: Callable[..., Mapping[str, Figure]] = dict
    """The figures by the keys that the words give. Its keywords are the `part_options`."""
    part_options: tuple[Option, ...] = ()
    """Options that make the figures anew. One may be among the stepper's `options` too."""
    signal: str | Callable[[Options], Signal] = "stray_sample"
    """What the stepper opens on: a bundled signal, or one made from the `part_options`."""
    draw: Callable[["Run", Any], Scene] = samples_alone
    axes: Callable[["Run"], Sequence[Axes]] = signal_view
    """The signal's view, then up to two views that share the row below it."""
    ask: Callable[["Run", int], Question | None] | None = None
    """A question about `run.trace[index]`, if that step is a decision; `index` is at least 1."""
    options: tuple[Option, ...] = ()
    other_signals: Mapping[str, str] = field(default_factory=dict)
    """More bundled signals worth a try here, each with a few words on why."""
    opens_on_result: bool = True
    most_samples: int = 160
    """As many as the longest link can hold that proxies pass."""
    own_stage: Stage | None = None
    """For a lesson that follows no algorithm of the library."""

    @property
    def stage(self) -> Stage:
        return self.own_stage or STAGES[self.name]

    @cached_property
    def words(self) -> Words:
        return Words.read(self.name)

    @property
    def title(self) -> str:
        return self.words.title

    @property
    def has_stepper(self) -> bool:
        return self.words.stepper is not None

    @property
    def all_options(self) -> Mapping[str, Option]:
        return {each.name: each for each in (*self.options, *self.part_options)}

    def own_signal(self, chosen: Options) -> Signal:
        if isinstance(self.signal, str):
            return sample_signals.load(self.signal)
        return self.signal({n.name: chosen.get(n.name, n.default) for n in self.part_options})

    def run(self, **options: Any) -> "Run":
        """The stage on the lesson's own signal, for the figures to draw on."""
        return Run(self, self.own_signal(options), options)


class Run:
    """A lesson's trace on one signal. Scenes are drawn from it one at a time, on demand."""

    def __init__(self, lesson: Lesson, signal: Signal, options: Options | None = None) -> None:
        self.lesson = lesson
        self.signal = signal
        self.options: dict[str, Any] = {
            name: each.initial(signal) for name, each in lesson.all_options.items()
        }
        self.options.update(options or {})
        self.x: Floats = signal.x.astype(float)
        self.y: Floats = signal.y.astype(float)
        self.weights = signal.weights if lesson.has_stepper and lesson.stage.weighted else None
        self.w: Floats = np.ones(len(signal)) if self.weights is None else self.weights
        self._kept: dict[Callable[[Run], Any], Any] = {}
        self.trace = self.retrace() if lesson.has_stepper else Trace(lesson.name, (), None)

    def retrace(self, **changes: Any) -> Trace:
        """The stage's trace on these samples, with some options changed."""
        stage = self.lesson.stage
        options = {name: value for name, value in self.options.items() if name in stage.options}
        x, y = self.signal.x, self.signal.y
        if self.lesson.own_stage is None:
            return trace(stage.name, x, y, weights=self.weights, **options | changes)
        steps = stage.run(check_samples(x, y, self.weights), **options | changes)
        return Trace(stage.name, tuple(steps), None)

    def once(self, compute: Callable[["Run"], Result]) -> Result:
        """`compute(run)`, worked out only once: for what all steps share."""
        if compute not in self._kept:
            self._kept[compute] = compute(self)
        return self._kept[compute]

    @cached_property
    def axes(self) -> Sequence[Axes]:
        return self.lesson.axes(self)

    def signal_axes(self, *heights: ArrayLike) -> Axes:
        """A view of the samples that also has room for `heights`."""
        whole = self.signal.x.dtype.kind in "iu"
        across = Scale.around(self.signal.x_label, self.x, pad=0.05, whole=whole)
        return Axes(across, Scale.around(self.signal.y_label, self.y, *heights, pad=0.14))

    def scene(self) -> Scene:
        """An empty scene on this run's axes."""
        return Scene(self.axes)

    def at(self, indices: ArrayLike) -> tuple[Floats, Floats]:
        """The x and the y of some samples."""
        chosen = np.asarray(indices, dtype=np.int64)
        return self.x[chosen], self.y[chosen]
