"""A curve above its error, as both lessons on polynomials draw it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Chebyshev

from algorithms.arrays import Floats
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.scene import Role, Scene

Function = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Target:
    """What a polynomial is to follow, and the frames in which to show it and the error."""

    x: Floats
    y: Floats
    axes: Axes
    errors: Scale

    def scene(self) -> Scene:
        scene = Scene([self.axes, Axes(self.axes.x, self.errors, height=0.9)])
        scene.main.curve(self.x, self.y, Role.SAMPLE)
        scene.second.levels(0, Role.MUTED)
        return scene

    def followed_by(self, polynomial: Function, role: Role = Role.CANDIDATE) -> Scene:
        scene, heights = self.scene(), polynomial(self.x)
        scene.main.curve(self.x, _near(heights, self.axes.y), role)
        scene.second.curve(self.x, _near(self.y - heights, self.errors), role)
        scene.show("worst", np.abs(self.y - heights).max(), 3)
        return scene


def _near(values: Floats, scale: Scale) -> Floats:
    """A polynomial can soar; far outside the view, its height no longer matters."""
    room = 3 * (scale.high - scale.low)
    return np.clip(values, scale.low - room, scale.high + room)


def thermistor_target(x: Floats, most_error: float) -> Target:
    axes = Axes(Scale(thermistor.X_LABEL, 0, 4096), Scale(thermistor.Y_LABEL, -45, 125))
    return Target(x, thermistor.at(x), axes, Scale("error (°C)", -most_error, most_error))


def chebyshev_points(count: int, low: float = -1.0, high: float = 1.0) -> Floats:
    angles = (np.arange(count) + 0.5) * np.pi / count
    return (low + high) / 2 - (high - low) / 2 * np.cos(angles)


def through(function: Function, pins: Floats) -> Chebyshev:
    return Chebyshev.fit(pins, function(pins), len(pins) - 1)


def thermistor_error(pins: Floats) -> float:
    """Of the polynomial through these pins, at every reading."""
    x, y = thermistor.curve()
    return float(np.abs(y - through(thermistor.at, pins)(x)).max())
