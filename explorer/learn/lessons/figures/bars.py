"""Weighted samples with their bars, as the lessons on Deville's two searches draw them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.shared.triplets import TripletLine
from algorithms.validation import check_samples
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.scene import Role, Scene


@dataclass(frozen=True)
class Channels:
    """A tuner's measurements: sample i is channel i."""

    y: Floats
    w: Floats
    lowest: float
    highest: float

    @cached_property
    def x(self) -> Floats:
        return np.arange(len(self.y), dtype=float)

    @property
    def samples(self) -> tuple[Floats, Floats, Floats]:
        return self.x, self.y, self.w

    @property
    def data(self) -> dict[str, Floats]:
        return {"x": self.x, "y": self.y, "w": self.w}

    @property
    def across(self) -> Scale:
        return Scale("channel", -0.5, len(self.y) - 0.5, whole=True)

    def levelled(self, i: int, j: int, k: int) -> tuple[Floats, float]:
        """A triplet's line, as its height at each channel, and its E."""
        triplet = TripletLine.of(check_samples(*self.samples), i, j, k)
        return triplet.value + triplet.slope * self.x, triplet.error

    def errors(self, line: Floats) -> Floats:
        return self.w * (self.y - line)

    def scene(self, *lower: Axes, only: slice | list[int] = slice(None)) -> Scene:
        """With each weight written under its sample."""
        ticks = {x: f"w={w:g}" for x, w in zip(self.x[only], self.w[only], strict=True)}
        across = replace(self.across, label="channels, with their weights", ticks=ticks)
        return Scene([Axes(across, Scale("voltage (V)", self.lowest, self.highest)), *lower])

    def draw(
        self,
        scene: Scene,
        line: Floats,
        error: float,
        role: Role = Role.CANDIDATE,
        only: slice | list[int] = slice(None),
    ) -> Scene:
        """A line, the bars for this E, and a cross on each sample whose bar is missed."""
        x, y, w = (column[only] for column in self.samples)
        is_missed = np.abs(self.errors(line))[only] > error + 1e-9
        scene.main.error_bars(x, y, error / w)
        scene.main.line(0, line[0], line[1] - line[0], role)
        scene.main.points(x[is_missed], y[is_missed], Role.VIOLATION)
        scene.show("E", error, 3)
        return scene
