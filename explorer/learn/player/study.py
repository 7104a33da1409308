"""One learner's state, with no widget in it. A change counts only once its trace has run."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import param

from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import Data, frame, outline, to_json
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Run
from explorer.learn.player import links
from explorer.learn.player.saving import LessonExport
from explorer.learn.player.setups import Setup, opened
from explorer.learn.player.stretches import Stretch
from explorer.shell import query
from explorer.shell.query import Query
from explorer.shell.visit import Visit
from explorer.widgets.bands import FLAT
from sample_signals import Signal

MOST_UNDOS = 100
GESTURE_SECONDS = 1.0  # Moves of one control that follow this closely are undone together.
SLICE_SECONDS = 0.04  # Drawing gives way to newer work after this long.


@dataclass(frozen=True)
class Shown:
    setup: Setup
    run: Run
    data: Data
    """The run's outline, with the frame of the current step."""


class Study(param.Parameterized):
    shown: Any = param.ClassSelector(class_=Shown, doc="None until the first trace has run.")
    refusals = param.Integer(0, doc="Counts the changes that failed: controls then go back.")

    def __init__(self, visit: Visit) -> None:
        super().__init__()
        self.visit = visit
        self.wanted: Setup | None = None
        self.place: int | None = None
        """The step's index, kept when a trace gets shorter. `None` follows the last step."""
        self.part: int | None = 0
        """The index of the part that was last opened. `None` is the contents."""
        self.history: deque[Setup] = deque(maxlen=MOST_UNDOS)
        self._opening = 0
        self._gesture: tuple[str, float] = ("", 0.0)
        self._held_axes: Axes | None = None
        visit.on_close(self._release)

    def open_link(self, link: Query, start: Signal | None) -> None:
        self.open(partial(links.setup_of, link, start), link=link)

    def open(
        self,
        make: Callable[[], Setup],
        done: Callable[[], None] = lambda: None,
        failed: Callable[[Exception], None] | None = None,
        *,
        link: Query | None = None,
    ) -> None:
        """Turn to another lesson or signal, cut down to what its stage can take.

        `link` says at which part and step. Without one, that is the stepper.
        """
        warnings: list[str] = []

        def job() -> tuple[Shown, int | None, int | None]:
            setup, run = opened(make(), warnings)
            part, place = links.start_of(link, setup, run, warnings)
            return _shown(setup, run, place), place, part

        def arrive(result: tuple[Shown, int | None, int | None]) -> None:
            self.visit.worker.cancel("run")
            shown, self.place, self.part = result
            self._arrive(shown)
            for warning in warnings:
                self.visit.notify(warning, "warning")
            done()

        self.visit.worker.submit(job, arrive, failed or self._refuse, key="open")

    def open_lesson(self, name: str) -> None:
        first_part = Query({"part": "1"}, self.visit.notify)
        self.open(partial(self.setup.for_lesson, LESSONS[name]), link=first_part)

    def open_signal(self, signal: Signal | str) -> None:
        self.open(partial(Setup.on, self.setup.lesson, signal))

    @property
    def setup(self) -> Setup:
        """The newest that was asked for."""
        return self.wanted or self.shown.setup

    def set_option(self, name: str, value: Any) -> None:
        self._change(name, self.setup.choosing({**self.setup.chosen, name: value}))

    def set_bands(self, bands: Iterable[float]) -> None:
        self._change("bands", replace(self.setup, bands=tuple(bands)))

    def set_stretch(self, stretch: Stretch) -> None:
        self._change(
            "", replace(self.setup, stretch=stretch.within(self.setup.source), edited=None)
        )

    def edit(self, change: Callable[[Signal], Signal], gesture: str = "") -> None:
        """Changes with the same `gesture`, one right after the other, are undone as one."""
        try:
            self._change(gesture, replace(self.setup, edited=change(self.setup.samples)))
        except ValueError as refusal:
            self._refuse(refusal)

    def hold_axes(self) -> None:
        """During a drag the view must not rescale under the pointer."""
        self._held_axes = self._held_axes or self.shown.run.axes[0]

    def release_axes(self) -> None:
        self._held_axes, self._gesture = None, ("", 0.0)
        self._rerun(self.setup)

    def reset(self) -> None:
        self._change("", replace(self.setup.choosing({}), edited=None, bands=FLAT))

    def undo(self) -> None:
        if self.history:
            self._gesture = ("", 0.0)
            self._rerun(self.history.pop())

    def go_to(self, index: int, opening: int) -> None:
        """The browser has moved to a step, in the lesson that it knows as `opening`."""
        if opening == self._opening:
            self.place = index if index < len(self.shown.run.trace) - 1 else None

    def draw(self, indices: list[int], done: Callable[[str], None]) -> None:
        """As many of these frames as one slice of time allows. The browser asks again for more."""
        shown = self.shown

        def job() -> str:
            deadline, frames = time.monotonic() + SLICE_SECONDS, []
            for position, index in enumerate(indices):
                frames.append((index, frame(shown.run, index)))
                if position and time.monotonic() > deadline:
                    break
            return to_json({"id": shown.data["id"], "frames": frames})

        self.visit.worker.submit(job, done, key="frames")

    def export(self, part: int, done: Callable[[str, str], None]) -> None:
        """Calls `done(file name, HTML)`."""
        setup, run = self.shown.setup, self.shown.run
        place = _index(run, self.place)

        def job() -> Generator[float | str, None, None]:
            export = LessonExport(setup, run)
            while (share := export.gather(10 * SLICE_SECONDS)) < 1:
                yield share
            yield export.html(part, place)

        def report(result: float | str) -> None:
            if isinstance(result, str):
                self.visit.withdraw("export")
                done(f"{run.lesson.name}.html", result)
            else:
                self.visit.notify(f"Drawing every step of the lesson: {result:.0%}", key="export")

        self.visit.worker.submit(job, report, key="export")

    def _change(self, gesture: str, setup: Setup) -> None:
        (last, when), now = self._gesture, time.monotonic()
        goes_on = gesture == last != "" and (self._held_axes or now - when < GESTURE_SECONDS)
        if not goes_on:
            self.history.append(self.setup)
        self._gesture = gesture, now
        self._rerun(setup)

    def _rerun(self, setup: Setup) -> None:
        self.wanted, place, held = setup, self.place, self._held_axes

        def job() -> Shown:
            run = setup.run()
            if held is not None and not setup.is_untouched:  # Visitors share an untouched run.
                run.axes = [held, *run.axes[1:]]
            return _shown(setup, run, place)

        self.visit.worker.submit(job, self._show, partial(self._refuse, setup=setup), key="run")

    def _arrive(self, shown: Shown) -> None:
        setup, before = shown.setup, self.shown and self.shown.setup
        if before and before.lesson is setup.lesson:
            self.history.append(before)
        else:
            self.history.clear()
        self.wanted = self._held_axes = None
        self._opening += 1
        self._show(shown)
        self.visit.withdraw("stretch")
        is_cut = setup.stretch.count < len(setup.source) and not setup.edited
        if is_cut and setup.lesson.has_stepper and self.part == setup.lesson.words.stepper:
            whole = f"“{setup.source.title}” has {len(setup.source):,} samples, too many here."
            self.visit.notify(f"{whole} Showing {setup.stretch.describe()}.", key="stretch")

    def _show(self, shown: Shown) -> None:
        shown.data.update(
            id=self.shown.data["id"] + 1 if self.shown else 0,
            opening=self._opening,
            part=self.part,
            can_undo=bool(self.history),
        )
        self.visit.withdraw("refused")
        self.shown = shown

    def _refuse(self, error: Exception, setup: Setup | None = None) -> None:
        if isinstance(error, ValueError):
            self.visit.notify(f"{error} Nothing was changed.", "error", key="refused")
        else:
            self.visit.report(error)
        if self.shown and setup in (None, self.wanted):
            if self.history and self.history[-1] is self.shown.setup:
                self.history.pop()
                self._gesture = ("", 0.0)
            self.wanted = None
            self.refusals += 1

    def _release(self) -> None:
        self.history.clear()
        self.wanted = None
        with param.parameterized.discard_events(self):
            self.shown = None


def _index(run: Run, place: int | None) -> int:
    last = max(len(run.trace) - 1, 0)
    return last if place is None else min(place, last)


def _shown(setup: Setup, run: Run, place: int | None) -> Shown:
    index = _index(run, place)
    data = {
        **(run.once(outline) if setup.is_untouched else outline(run)),
        "place": place,
        "frames": [(index, frame(run, index))] if setup.lesson.has_stepper else [],
        "link": query.encode(links.link_of(setup)),
        "is_untouched": setup.is_untouched,
    }
    return Shown(setup, run, data)
