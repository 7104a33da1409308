"""Everything that the plots draw for one answer in one window. Made off the page's thread."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from algorithms import Fit
from algorithms.validation import SMALLEST
from explorer.exports.description import worst
from explorer.plots.coordinates import Range
from explorer.plots.layers import PINNED, Data, Window, points
from explorer.tune.settings.constraints import pinned_samples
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
    pinned: Answer | None = None
    pinned_error: float = 0.0


def draw(
    answer: Answer,
    window: Window,
    rivals: Mapping[str, Fit],
    pinned: Answer | None = None,
    last: Picture | None = None,
) -> Picture:
    layers, others = {"samples": window.samples}, dict(rivals)
    if window.sparse:
        layers["dots"] = window.samples
    if (fit := answer.fit) is not None:
        layers["tube"] = window.tube(answer.bound, answer.weights)
        layers["fit"], layers["breaks"] = window.line(fit), window.breaks(fit)
        layers["residual"] = window.residual(fit, answer.weights)
        layers["witnesses"], layers["other witnesses"] = window.witnesses(fit, answer.weights)
    if answer.question.constraints:
        layers |= _constraints(answer, window, layers.get("tube"))
    pinned_error = 0.0
    if pinned is not None and pinned.fit is not None:
        others[PINNED] = pinned.fit
        if pinned.weights is None and answer.weights is None:
            pinned_error = pinned.fit.error
        elif last and last.pinned is pinned and last.answer.weights is answer.weights:
            pinned_error = last.pinned_error  # A zoom or a new δ needs no pass over all samples.
        else:
            pinned_error = worst(pinned.fit(answer.request.signal.x), answer.weighted_signal)
    for name, other in others.items():
        layers[name] = window.line(other)
        layers[RESIDUAL_OF + name] = window.residual(other, answer.weights)
    y_range = _log_range(layers) if "y" in window.log else _y_range(layers, window.view)
    for name in layers.keys() & {"samples", "tube", "fit", *others} if window.log else ():
        layers[name] = window.bent(layers[name])
        if "y" in window.log:  # What is not above 0 runs off the bottom.
            layers[name]["y"] = np.maximum(layers[name]["y"], y_range[0] / 1e3)
    return Picture(answer, window, layers, y_range, rivals, pinned, pinned_error)


def _constraints(answer: Answer, window: Window, tube: Data | None) -> dict[str, Data]:
    """They are drawn even if nothing meets them, so that the conflict can be seen."""
    question, plotted = answer.question, answer.plotted
    y_step = question.y_step if question.kind == "integer" else None
    values = pinned_samples(question.constraints.through, plotted, y_step)
    pins = points(plotted.to_plot(plotted.x[list(values)]), np.array(list(values.values())))
    bounds = question.constraints.bounds
    layers = {"pins": pins, "limits": window.levels(np.array(bounds)[np.isfinite(bounds)])}
    return layers if tube is None else layers | {"tube": window.cut(tube, bounds, pins)}


def _y_range(layers: dict[str, Data], view: Range = (0, 0)) -> Range:
    y = layers["samples"]["y"]
    low, high = float(y.min()), float(y.max())
    if "tube" in layers:
        # A very light sample has a tube so wide that it would flatten all else.
        top, bottom = np.split(layers["tube"]["y"], 2)
        reach = max((high - low) / 4, float(np.min(top - bottom[::-1])))
        low, high = max(float(bottom.min()), low - reach), min(float(top.max()), high + reach)
    if "pins" in layers:
        x, y = layers["pins"].values()
        seen = y[(view[0] <= x) & (x <= view[1])]
        low, high = seen.min(initial=low), seen.max(initial=high)
    room = ROOM * (high - low) or abs(high) * ROOM or 1.0
    return low - room, high + room


def _log_range(layers: dict[str, Data]) -> Range:
    logs = {
        name: points(y=np.log10(np.maximum(layers[name]["y"], SMALLEST)))
        for name in layers.keys() & {"samples", "tube"}
    }
    shown = logs["samples"]["y"][layers["samples"]["y"] > 0]
    low, high = _y_range(logs | {"samples": points(y=shown)}) if len(shown) else (0, 1)
    if len(shown):  # A tube that comes down to 0 has no bottom on this axis.
        low = max(low, shown.min() - 1 - np.ptp(shown) / 4)
    return 10 ** max(low, -200), 10 ** min(high, 200)
