"""A node's fan and the layers of a search, for the lesson's parts and its stepper alike."""

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.beyond.lattice import Cone, Reached
from explorer.learn.model.scene import Picture, Role

MOST_DOTS = 400  # more nodes than this are thinned out: they would merge on the screen anyway
MOST_LARGE = 80  # with more nodes or lines than this, they are drawn plainly


def thinned(chosen: np.ndarray, most: int) -> np.ndarray:
    """The positions where `chosen` is true, or `most` of them, evenly spread."""
    positions = np.flatnonzero(chosen)
    return positions[np.linspace(0, len(positions) - 1, min(len(positions), most), dtype=int)]


def draw_layers(main: Picture, x: Floats, reached: Reached, newest: int) -> None:
    """Each node with its layer's number. The newest layer, and the one before it, stand out."""
    across, layers = x[reached.samples], reached.layers
    is_crowded = len(reached) > MOST_LARGE
    for chosen, role, legend in (
        (layers < newest - 1, Role.TUBE, "older"),
        (layers == newest - 1, Role.STRUCTURE, "layer before"),
        (layers == newest, Role.CANDIDATE, "new layer"),
    ):
        dots = thinned(chosen, MOST_DOTS)
        main.points(across[dots], reached.ordinates[dots], role, legend, small=is_crowded)
        if not is_crowded:
            numbers = [*map(str, layers[dots])]
            main.labels(across[dots], reached.ordinates[dots], numbers, role, side="right")


def draw_fan(main: Picture, x: Floats, y: Floats, reached: Reached, cone: Cone) -> None:
    source, ordinate = reached.samples[cone.node], reached.ordinates[cone.node]
    seen = x[source : source + len(cone.low) + 1]
    # Between two samples the fan is the one that left the first; the second then cuts it down.
    wider = (seen[2:] - seen[0]) / (seen[1:-1] - seen[0])

    def edge(heights: Floats) -> Floats:
        arriving = np.append(heights[0], ordinate + (heights[:-1] - ordinate) * wider)
        return np.append(ordinate, np.column_stack([arriving, heights]))

    across, low, high = np.repeat(seen, 2)[1:], edge(cone.low), edge(cone.high)
    if cone.closed_at is not None:
        stretch = (x[cone.closed_at] - seen[0]) / (seen[-1] - seen[0])
        across = np.append(across, x[cone.closed_at])
        low, high = (
            np.append(each, ordinate + (each[-1] - ordinate) * stretch) for each in (low, high)
        )
        main.points(x[cone.closed_at], y[cone.closed_at], Role.VIOLATION, "missed")
    main.band(across, low, high, Role.CANDIDATE, "fan")
    if len(seen) <= MOST_LARGE:
        for side in (low, high):
            main.curve(across, side, Role.CANDIDATE, thin=True)
    main.points(seen[0], ordinate, Role.FOCUS)
