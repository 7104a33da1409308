"""Everything that the plots draw for one answer in one window. Made off the page's thread."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from algorithms import Fit
from explorer.plots.coordinates import Range
from explorer.plots.layers import Data, Window
from explorer.tune.state.solving import Answer

ROOM = 0.06
RESIDUAL_OF = "residual of "


@dataclass(frozen=True, eq=False)
class Picture:
    answer: Answer
    window: Window
    layers: dict[str, Data]
    """By the name of the source that takes each; one that is missing is empty."""
    y_range: Range
    """The heights that show the samples, the fit and, within reason, the tube."""
    rivals: Mapping[str, Fit] = field(default_factory=dict)


def draw(answer: Answer, window: Window, rivals: Mapping[str, Fit]) -> Picture:
    layers = {"samples": window.samples}
    if window.sparse:
        layers["dots"] = window.samples
    if (fit := answer.fit) is not None:
        layers["tube"] = window.tube(answer.bound, answer.weights)
        layers["fit"], layers["breaks"] = window.line(fit), window.breaks(fit)
        layers["residual"] = window.residual(fit, answer.weights)
        layers["witnesses"], layers["other witnesses"] = window.witnesses(fit, answer.weights)
    for name, rival in rivals.items():
        layers[name] = window.line(rival)
        layers[RESIDUAL_OF + name] = window.residual(rival, answer.weights)
    return Picture(answer, window, layers, _y_range(layers), rivals)


def _y_range(layers: dict[str, Data]) -> Range:
    y = layers["samples"]["y"]
    low, high = float(y.min()), float(y.max())
    if "tube" in layers:
        # A very light sample has a tube so wide that it would flatten all else.
        top, bottom = np.split(layers["tube"]["y"], 2)
        reach = max((high - low) / 4, float(np.min(top - bottom[::-1])))
        low, high = max(float(bottom.min()), low - reach), min(float(top.max()), high + reach)
    room = ROOM * (high - low) or abs(high) * ROOM or 1.0
    return low - room, high + room
