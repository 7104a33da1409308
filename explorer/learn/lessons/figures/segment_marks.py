"""What the figures about many segments share: a cut signal, and the thermistor with its errors."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

import sample_signals
from algorithms import Fit, fit
from algorithms.arrays import Floats
from algorithms.stages.shared.captions import number
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Picks
from explorer.learn.model.scene import Picture, Role, Scene

WAVE = Axes(Scale("x", -1, 20, whole=True), Scale("y", 1, 27))
"""The samples of `wave` lie at x = 0, 1, …, so the break before sample p is at x = p − ½."""
READINGS = Scale(thermistor.X_LABEL, 100, 4000)
THERMISTOR = Axes(READINGS, Scale(thermistor.Y_LABEL, -45, 125))
_DRAWN_EVERY = 5  # readings: finer than the screen


def samples_of(name: str) -> tuple[Floats, Floats]:
    signal = sample_signals.load(name)
    return signal.x.astype(float), signal.y.astype(float)


def wave() -> tuple[Floats, Floats]:
    return samples_of("rough_wave")


@cache
def wave_line(first: int, stop: int) -> tuple[float, float, float]:
    """The left end, the right end and the error of the minimax line of these samples."""
    x, y = (column[first:stop] for column in wave())
    best = fit(x, y)
    return float(best(x[0])), float(best(x[-1])), best.error


def wave_gaps() -> Picks:
    """Pick i is the break before sample i + 1."""
    places = np.arange(1, len(wave()[0]))
    return Picks([f"Break before P{place}" for place in places], places - 0.5, 3.0)


def draw_strip(picture: Picture, first: int, stop: int, role: Role = Role.FIT) -> None:
    """One segment of the wave, in its strip, under its error."""
    *ends, error = wave_line(first, stop)
    strip, tone = (role, role) if role is Role.VIOLATION else (Role.TUBE, Role.SAMPLE)
    picture.band([first, stop - 1], np.subtract(ends, error), np.add(ends, error), strip)
    picture.curve([first, stop - 1], ends, role)
    text = number(round(error, 9))
    picture.labels((first + stop - 1) / 2, WAVE.y.high, text, tone, side="below")


def cut_wave(places: Sequence[int], role: Role = Role.FIT, axes: Sequence[Axes] = (WAVE,)) -> Scene:
    """The segments between these places, and their breaks."""
    scene = Scene(axes)
    for first, stop in pairwise(places):
        draw_strip(scene.main, first, stop, role)
    scene.main.walls([at - 0.5 for at in places if 0 < at < len(wave()[0])], Role.FOCUS)
    return scene


def thinned(x: ArrayLike, y: ArrayLike, kept: ArrayLike = ()) -> tuple[Floats, Floats]:
    """Few enough of the thermistor's points to send, with the ends and the indices `kept`."""
    x, y = np.asarray(x), np.asarray(y)
    shown = np.union1d(np.arange(0, len(x), _DRAWN_EVERY), np.append(kept, len(x) - 1)).astype(int)
    return x[shown], y[shown]


def error_axes(reach: float, across: Scale = READINGS, height: float = 0.6) -> Axes:
    return Axes(across, Scale("error (°C)", -reach, reach), height=height)


def thermistor_scene(best: Fit, reach: float = 0.0, delta: float = thermistor.TOLERANCE) -> Scene:
    """The curve and a fit of it. With `reach`, its errors up to that size stand below, in ±δ."""
    x, y = thermistor.curve()
    scene = Scene([THERMISTOR, error_axes(reach)] if reach else [THERMISTOR])
    scene.main.curve(*thinned(x, y), Role.SAMPLE)
    scene.main.fit(best, x)
    if best.knots is None:
        scene.main.walls(best.x_starts[1:], Role.FOCUS)
    if reach:
        scene.second.band([x[0], x[-1]], -delta, delta, Role.TUBE)
        ends = np.append(best.starts, best.starts[1:] - 1)
        scene.second.curve(*thinned(x, y - best(x), ends), Role.FIT, thin=True)
    scene.show("worst", best.error, 3)
    scene.show("count", best.n_segments)
    return scene
