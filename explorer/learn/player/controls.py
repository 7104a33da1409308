"""The Material widgets beside the picture: a lesson's options, the weights, and the signal."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import panel_material_ui as pmui

import sample_signals
from algorithms.validation import LARGEST
from explorer.learn.model import edits
from explorer.learn.model.lesson import Lesson
from explorer.learn.model.options import Choice, Option, Slider, setting_for
from explorer.learn.player.setups import Setup
from explorer.learn.player.study import Study
from explorer.shell import query
from explorer.shell.saved_work import Work
from explorer.widgets.bands import FACTORS
from explorer.widgets.components import Equaliser, Text
from explorer.widgets.file_dialog import FileDialog
from explorer.widgets.material import (
    FULL,
    Input,
    NumberBox,
    StopSlider,
    button,
    column,
    follow,
    menu,
    row,
)
from explorer.widgets.numbers import ladder
from sample_signals import Signal

_CHANGES = "shown refusals"
_BOX = {"width": 84, "sizing_mode": "fixed", "align": "center"}
_OWN = ""  # In the signal menu: the learner's own samples.


def slider_stops(option: Slider, signal: Signal) -> list[float]:
    low, high = setting_for(option.low, signal), setting_for(option.high, signal)
    if option.whole:
        return list(range(int(low), int(high) + 1))
    if option.log:
        return ladder(low, high)
    even = np.linspace(low, high, 201).tolist()
    return sorted({edits.rounded(value, (high - low) or 1.0) for value in even})


class OptionControl:
    def __init__(self, study: Study, option: Option) -> None:
        self._option = option
        self._box: NumberBox | None = None
        change = partial(study.set_option, option.name)
        if isinstance(option, Slider):
            self._input: Input = StopSlider(option.label, change)
        elif isinstance(option, Choice):
            choices = {text: value for value, text in option.choices.items()}
            self._input = Input(menu(option.label, choices, margin=(5, 0, 0, 0)), change)
        else:
            self._input = Input(pmui.Switch(label=option.label, size="small", **FULL), change)
        self.view = self._input.widget
        if option.name == "delta":
            warn = partial(study.visit.notify, level="warning")
            self._box = NumberBox("Exact δ", lambda text: change(option.parse(text)), warn, **_BOX)
            self.view = row(self.view, self._box.widget, gap=14)

    def show(self, setup: Setup) -> None:
        value = setup.options[self._option.name]
        if isinstance(self._input, StopSlider) and isinstance(self._option, Slider):
            self._input.place(sorted({*slider_stops(self._option, setup.unedited), value}), value)
        else:
            self._input.show(value=value)
        if self._box:
            self._box.place(value)


class Settings:
    """The lesson's options, the weights along x, and the selected sample."""

    def __init__(self, study: Study, mark_sample: Callable[[int], None]) -> None:
        self._study, self._mark_sample = study, mark_sample
        self._lesson: Lesson | None = None
        self._options: list[OptionControl] = []
        warn = partial(study.visit.notify, level="warning")
        self._bands = Input(Equaliser(height=62, **FULL), study.set_bands, "factors")
        self._sample = Input(menu("Sample", {"P0": 0}, **_BOX), self._select)
        self._height = NumberBox("Its y", self._set_height, warn, **{**_BOX, "width": 64})
        self._weight = StopSlider("Its weight", self._set_weight)
        title = Text(lines=["Weights along x"], height=16, **FULL)
        self._band_rows = column(title, self._bands.widget, gap=0)
        self._option_rows = column(gap=4)
        sample = row(self._sample.widget, self._height.widget, self._weight.widget)
        self.view = column(self._option_rows, self._band_rows, sample, gap=8)
        follow(study, f"{_CHANGES} selected", self._show)

    def _select(self, index: int) -> None:
        self._study.selected = index
        self._mark_sample(index)

    def _set_height(self, text: str) -> None:
        y, index = query.number(-LARGEST, LARGEST)(text), self._study.selected
        self._study.edit(lambda signal: edits.with_height(signal, index, y))

    def _set_weight(self, weight: float) -> None:
        index = self._study.selected
        self._study.edit(lambda signal: edits.reweighted(signal, index, weight), f"weight {index}")

    def _show(self) -> None:
        setup = self._study.setup
        if setup.lesson is not self._lesson:
            self._lesson = setup.lesson
            self._options = [OptionControl(self._study, each) for each in setup.lesson.options]
            self._band_rows.visible = self._weight.widget.visible = setup.lesson.stage.weighted
        for control in self._options:
            control.show(setup)
        if list(self._option_rows) != (views := [each.view for each in self._options]):
            self._option_rows[:] = views
        self._bands.show(factors=list(setup.bands))
        self._show_sample(setup)

    def _show_sample(self, setup: Setup) -> None:
        signal, usual = setup.samples, setup.unedited.weights
        index = min(self._study.selected, len(signal) - 1)
        self._sample.show(options={f"P{each}": each for each in range(len(signal))}, value=index)
        self._height.place(float(signal.y[index]))
        typical = 1.0 if usual is None else float(f"{np.median(usual):.1g}")
        weight = 1.0 if signal.weights is None else float(f"{signal.weights[index]:.3g}")
        stops = {float(f"{typical * factor:.3g}") for factor in FACTORS}
        self._weight.place(sorted({*stops, weight}), weight)


class SignalPicker:
    """A bundled signal or a file, and which stretch of it."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._own: Signal | None = None
        self._dialog: FileDialog | None = None
        self._boxes: dict[str, NumberBox] = {}
        self._menu = Input(menu("Signal", {"": _OWN}), self._choose)
        self._stretch = row(visible=False, margin=(10, 0, 0, 0))
        upload = button("File…", self._ask_for_file, **{**_BOX, "width": 64})
        self._overlay = column(height=0)
        self.view = column(row(self._menu.widget, upload), self._stretch, self._overlay, gap=0)
        follow(study, _CHANGES, self._show)
        study.visit.on_close(partial(setattr, self, "_own", None))

    def _choose(self, name: str) -> None:
        self._study.open_signal(name or self._own or self._study.setup.source)

    def _ask_for_file(self) -> None:
        if self._dialog is None:
            self._dialog = FileDialog(self._study.visit, self._open_work)
        self._dialog.open_in(self._overlay)

    def _open_work(
        self,
        make: Callable[[], Work],
        done: Callable[[Work], None],
        failed: Callable[[Exception], None],
    ) -> None:
        def read(work: Work) -> None:
            setup = partial(Setup.on, self._study.setup.lesson, work.signal)
            self._study.open(setup, partial(done, work), failed)

        self._study.visit.worker.submit(make, read, failed, key="file")

    def _set_stretch(self, field: str, text: str) -> None:
        setup = self._study.setup
        least = int(field != "start")
        most = setup.lesson.most_samples if field == "count" else len(setup.source) - 1 + least
        changes: dict[str, Any] = {field: query.integer(least, most)(text)}
        self._study.set_stretch(replace(setup.stretch, **changes))

    def _show(self) -> None:
        setup = self._study.setup
        if setup.name is None:
            self._own = setup.source
        titles = sample_signals.titles()
        choices = {titles[setup.lesson.signal]: setup.lesson.signal}
        choices |= {why: name for name, why in setup.lesson.other_signals.items()}
        if self._own:
            choices[f"Yours: {self._own.title}"] = _OWN
        choices |= {title: name for name, title in titles.items() if name not in choices.values()}
        self._menu.show(options=choices, value=setup.name or _OWN)
        self._show_stretch(setup)

    def _show_stretch(self, setup: Setup) -> None:
        is_needed = not setup.is_lessons_own or setup.stretch.count < len(setup.source)
        if is_needed and not self._boxes:
            warn = partial(self._study.visit.notify, level="warning")
            labels = {"start": "From index", "count": "Samples", "every": "One in"}
            for field, label in labels.items():
                self._boxes[field] = NumberBox(label, partial(self._set_stretch, field), warn)
            self._stretch[:] = [box.widget for box in self._boxes.values()]
        self._stretch.visible = is_needed
        for field, box in self._boxes.items():
            box.place(getattr(setup.stretch, field))
