"""The tube, and the light in it, for the lesson's parts and its stepper alike."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.beyond.tube import Point, Stroke, TubeStep, height_at
from algorithms.stages.shared.captions import number
from explorer.learn.model.scene import Picture, Role


def xy(points: Sequence[Sequence[float]]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def point_text(point: Point) -> str:
    return f"({number(point[0])}, {number(point[1])})"


def draw_strokes(main: Picture, strokes: Sequence[Stroke], role: Role, legend: str = "") -> None:
    starts, ends = xy([each[0] for each in strokes]), xy([each[1] for each in strokes])
    main.segments(starts, ends, role, legend)


def draw_tube(main: Picture, x: Floats, low: Floats, high: Floats, legend: str = "") -> None:
    main.band(x, low, high, Role.TUBE, legend)
    for wall in (low, high):
        main.curve(x, wall, Role.TUBE, thin=True)


def light(
    x: Floats, low: Floats, high: Floats, steps: Sequence[TubeStep], until: int
) -> tuple[Floats, Floats, Floats]:
    """What one lamp lights up to sample `until`, as x, bottom and top.

    `steps` are those of that lamp. Past each bar, the light is the fan that got through it.
    """
    passed = [step for step in steps if step.action == "pass"]
    (touch, height), (hit, _) = lamp = passed[0].windows[-1]
    near = np.union1d(x[(x >= touch) & (x <= x[passed[0].sample])], [hit])
    bottom, top = np.interp(near, x, low), np.interp(near, x, high)
    # Up to its far end, a window stands in for the wall that it hits.
    grazes_low = height - bottom[0] < top[0] - height
    beside = near < hit
    (top if grazes_low else bottom)[beside] = [height_at(lamp, at) for at in near[beside]]
    rows = [np.array([near, bottom, top])]
    for step in passed:
        if step.flattest and step.steepest and step.sample < min(until, len(x) - 1):
            ends = slice(step.sample, step.sample + 2)
            edges = [[height_at(e, at) for at in x[ends]] for e in (step.flattest, step.steepest)]
            rows.append(_overlap(x[ends], np.array([low[ends], high[ends], *edges])))
    across, bottom, top = np.hstack(rows)
    return across, bottom, top


def _overlap(ends: Floats, lines: Floats) -> Floats:
    """Of two bands between two x. `lines` holds each one's bottom and top, at both ends."""
    gaps = (lines[:2, None] - lines[None, 2:]).reshape(-1, 2)
    crossings = [a / (a - b) for a, b in gaps.tolist() if min(a, b) < 0 < max(a, b)]
    stops = sorted({0.0, 1.0, *crossings})

    def at(share: float) -> tuple[float, float, float]:
        heights = lines @ [1 - share, share]
        return float(ends @ [1 - share, share]), heights[::2].max(), heights[1::2].min()

    is_open = [pair for pair in pairwise(stops) if np.diff(at(sum(pair) / 2)[1:]) > 0]
    return np.reshape([at(share) for share in np.unique(is_open)], (-1, 3)).T
