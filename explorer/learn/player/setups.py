"""Everything that decides a lesson's trace: what the address holds, and what undo restores."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from threading import Lock

import numpy as np

import sample_signals
from algorithms import TraceTooLong
from explorer.learn.drawing.story import story_json
from explorer.learn.model.lesson import Lesson, Run
from explorer.learn.model.options import Options
from explorer.learn.player.stretches import Stretch
from explorer.widgets.bands import FLAT, band_weights
from sample_signals import Signal

FIRST_STRETCH = 60  # samples: enough of a long signal to show its shape, few enough to follow

# A class that opens a lesson together shares one run, and waits while the first comer makes it.
_FIRST_RUNS: dict[str, Run] = {}
_MAKING: dict[str, Lock] = {}


@dataclass(frozen=True, eq=False)
class Setup:
    lesson: Lesson
    source: Signal
    """The whole signal, of any length."""
    name: str | None
    """Its name, if it is bundled; empty if the lesson makes it."""
    stretch: Stretch
    edited: Signal | None = None
    """The stretch as the learner has changed it."""
    chosen: Options = field(default_factory=dict)
    """The options that the learner has set."""
    bands: tuple[float, ...] = FLAT

    @classmethod
    def on(cls, lesson: Lesson, signal: Signal | str | None = None) -> "Setup":
        """The lesson on a signal, on a bundled one by name, or on its own."""
        if signal is None or signal == "":
            name: str | None = lesson.signal if isinstance(lesson.signal, str) else ""
            source = lesson.own_signal({})
        else:
            name = signal if isinstance(signal, str) else None
            source = sample_signals.load(signal) if isinstance(signal, str) else signal
        most = len(source) if len(source) <= lesson.most_samples else FIRST_STRETCH
        return cls(lesson, source, name, Stretch.suiting(source, min(most, lesson.most_samples)))

    def choosing(self, chosen: Options) -> "Setup":
        """With these options in place of the chosen ones. A signal made from them follows."""
        if self.name == "":
            made = self.lesson.own_signal(chosen)
            if not (
                np.array_equal(made.x, self.source.x) and np.array_equal(made.y, self.source.y)
            ):
                return replace(
                    Setup.on(self.lesson, made), name="", chosen=chosen, bands=self.bands
                )
        return replace(self, chosen=chosen)

    @cached_property
    def unedited(self) -> Signal:
        return self.stretch.of(self.source)

    @property
    def samples(self) -> Signal:
        return self.edited or self.unedited

    @cached_property
    def options(self) -> Options:
        """Defaults follow the unedited samples, so that they hold still during a drag."""
        return {
            name: self.chosen.get(name, each.initial(self.unedited))
            for name, each in self.lesson.all_options.items()
        }

    @property
    def is_lessons_own(self) -> bool:
        return self.name in ("", self.lesson.signal, *self.lesson.other_signals)

    @property
    def is_untouched(self) -> bool:
        """Whether this is the lesson as every visitor first sees it."""
        return (
            self.name in ("", self.lesson.signal)
            and not (self.edited or self.chosen or self.bands != FLAT)
            and self.stretch == Setup.on(self.lesson).stretch
        )

    def run(self) -> Run:
        """The trace. Options that the figures cannot be made for are refused here too."""
        if not self.is_untouched:
            return self._run()
        with _MAKING.setdefault(self.lesson.name, Lock()):
            if self.lesson.name not in _FIRST_RUNS:
                _FIRST_RUNS[self.lesson.name] = self._run()
        return _FIRST_RUNS[self.lesson.name]

    def _run(self) -> Run:
        story_json(self.lesson, self.options)
        signal, most = self.samples, self.lesson.most_samples
        if len(signal) > most:
            raise TraceTooLong(f"This lesson shows at most {most:,} samples.", most)
        if self.bands != FLAT:
            factors = band_weights(signal.x.astype(float), self.bands)
            weights = factors if signal.weights is None else factors * signal.weights
            signal = replace(signal, weights=weights)
        return Run(self.lesson, signal, self.options)

    def for_lesson(self, lesson: Lesson) -> "Setup":
        """A signal that the learner brought goes along, with its δ. A lesson's own stays behind."""
        if self.is_lessons_own:
            return Setup.on(lesson)
        chosen = {name: self.chosen[name] for name in ("delta", "y_step") if name in self.chosen}
        return replace(self, lesson=lesson, chosen=chosen)


def shortened_to_fit(setup: Setup) -> tuple[Setup, Run]:
    """The setup, with fewer samples if its stage would pass the step limit, and its run."""
    while True:
        try:
            return setup, setup.run()
        except TraceTooLong as refusal:
            if refusal.size < 3:
                raise
            most = min(refusal.size, len(setup.samples) - 1)
        if setup.edited:
            setup = replace(setup, source=setup.edited, name=None, edited=None)
        setup = replace(setup, stretch=Stretch.suiting(setup.source, most))


def opened(setup: Setup, warnings: list[str]) -> tuple[Setup, Run]:
    """Like `shortened_to_fit`, but gives up as little as it must to show something, and says so."""
    try:
        return shortened_to_fit(setup)
    except ValueError as refusal:
        reason = str(refusal)
    *retreats, last = _retreats(setup)
    for loss, simpler in retreats:
        try:
            result = shortened_to_fit(simpler)
        except ValueError:
            continue
        warnings.append(f"{reason} {loss}")
        return result
    warnings.append(f"{reason} {last[0]}")
    return shortened_to_fit(last[1])


def _retreats(setup: Setup) -> Iterator[tuple[str, Setup]]:
    for name in setup.chosen:
        others = {other: value for other, value in setup.chosen.items() if other != name}
        yield f"Ignored {name}.", setup.choosing(others)
    if len(setup.chosen) > 1:
        yield "Ignored the options.", setup.choosing({})
    yield "The lesson opens on its own signal.", Setup.on(setup.lesson)
