"""Marks that the lessons on Dalai and Leonardi's algorithms share."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from algorithms.arrays import Floats
from algorithms.stages.shared.growing import Segment
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Run
from explorer.learn.model.scene import Picture, Role, Scene


def hull_scene(
    run: Run, lower: tuple[int, ...], upper: tuple[int, ...], *, filled: bool = True
) -> Scene:
    scene = run.scene()
    if filled:
        scene.main.polygon(*run.at(lower + upper[::-1]), Role.STRUCTURE)
    for hull in (lower, upper):
        scene.main.curve(*run.at(hull), Role.STRUCTURE, "hull")
        scene.main.points(*run.at(hull), Role.STRUCTURE)
    return scene


def draw_segments(
    picture: Picture, run: Run, segments: Iterable[Segment], role: Role, legend: str
) -> None:
    for segment in segments:
        x = run.x[[segment.first, segment.last]]
        if segment.first == segment.last:
            picture.points(x, segment.line(x), role)
        else:
            picture.curve(x, segment.line(x), role, legend)


def spacing(run: Run) -> float:
    """The mean distance between neighbouring samples."""
    return float(np.ptp(run.x)) / max(len(run.x) - 1, 1) or 1.0


def before(run: Run, samples: ArrayLike) -> Floats:
    """The x of a break before each of these samples; the index n is after the last."""
    padded = np.concatenate([[run.x[0] - spacing(run)], run.x, [run.x[-1] + spacing(run)]])
    return ((padded[:-1] + padded[1:]) / 2)[np.asarray(samples, dtype=np.int64)]


def axes_with_breaks(run: Run) -> Axes:
    """The signal's view, with room for a break at either end."""
    usual, room = run.signal_axes(), 1.1 * spacing(run)
    return Axes(
        Scale(usual.x.label, run.x[0] - room, run.x[-1] + room, whole=usual.x.whole), usual.y
    )


def draw_windows(
    picture: Picture, run: Run, windows: Iterable[tuple[int, int]], role: Role, legend: str
) -> None:
    """Each window as the gaps between samples in which its break may fall."""
    for earliest, latest in windows:
        picture.spans(run.x[earliest - 1], run.x[latest], role, legend)
