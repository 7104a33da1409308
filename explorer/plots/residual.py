"""The weighted error of each sample between its two bounds, with the witnesses marked."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from bokeh.core.properties import value
from bokeh.models import CustomJSTickFormatter, FixedTicker, Line, Range1d, Scatter

from explorer.plots.base import as_label
from explorer.plots.layered import LayeredPlot, show_rivals
from explorer.plots.layers import Data, points
from explorer.shell import theme

HEADROOM = 1.25
# A rival that errs by more than this many bounds is squeezed, so that the fit stays readable.
MOST_BOUNDS = 2.5
# Zero is padded to be the widest label, since each new width of the axis costs a layout.
_TICK_LABEL = r"""
return tick === 0 ? "0".padStart(7, "\u2007") : `${+tick.toPrecision(3)}`.replace("-", "−")
"""


class ResidualPlot(LayeredPlot):
    def __init__(self, x_range: Range1d) -> None:
        super().__init__(
            "Each sample's error, between its bounds",
            name="errors",
            x_range=x_range,
            min_border_bottom=4,
            min_border_top=0,
        )
        plot = self.figure
        plot.xaxis.visible = plot.xgrid.visible = False
        self._ticker, self._labelled = FixedTicker(ticks=[0]), FixedTicker(ticks=[0])
        self._rivals, self._is_squeezed = self.add_rivals("errors of rivals"), False
        plot.yaxis.update(ticker=self._labelled, formatter=CustomJSTickFormatter(code=_TICK_LABEL))
        # The grid lines of the outer ticks are the bounds.
        plot.ygrid.update(ticker=self._ticker, grid_line_color=theme.TUBE, grid_line_dash="dashed")
        errors = self.add_layer("residual", Line(line_color=theme.FIT))
        diamond = partial(Scatter, marker="diamond", line_color=theme.WITNESS)
        self.add_layer("other witnesses", diamond(size=8, fill_color=None))
        deciding = self.add_layer("witnesses", diamond(size=13, fill_color=theme.WITNESS))
        self._errors = self.key("error", errors)
        self._witnesses = self.key("witnesses", deciding)
        self.set_legend(self._errors, self._witnesses)

    def show(self, layers: Mapping[str, Data], rivals: Mapping[str, Data], bound: float) -> None:
        self.fill(layers)
        # With δ = 0, the bounds give way to what rounding leaves.
        bound = bound or _worst(layers.get("residual")) or 1.0
        worst = max(map(_worst, rivals.values()), default=0.0)
        reach, ticks = min(worst, MOST_BOUNDS * bound), [-bound, 0, bound]
        labels: dict[float | str, Any] = {}
        if worst > reach:
            rivals = {name: _squeezed(line, bound, worst) for name, line in rivals.items()}
            labels = {-reach: f"−{worst:.3g}", reach: f"{worst:.3g}"}
        show_rivals(self._rivals, rivals)
        self._is_squeezed = bool(labels)
        self._ticker.ticks = ticks
        self._labelled.ticks = [-reach, *ticks, reach] if labels else ticks
        self.figure.yaxis.major_label_overrides = labels
        reach = max(HEADROOM * bound, 1.08 * reach)
        self.figure.y_range.update(start=-reach, end=reach)

    def name_layers(self, *, weighted: bool, by_delta: bool, witnessed: bool, unit: str) -> None:
        residual = "w·(y − fit)" if weighted else "y − fit"
        beyond = ", log scale beyond" * self._is_squeezed
        self._errors.label = value(f"{residual} in ±{'δ' if by_delta else 'error'}{beyond}")
        name = "w·error" if weighted else "error"
        self.figure.yaxis.axis_label = as_label(f"{name} ({unit})" if unit else name)
        # A phone's legend has room for only one of the two remarks.
        self._witnesses.label = value("witnesses" + " (filled: deciding)" * (not beyond))
        self._witnesses.visible = witnessed


def _worst(line: Data | None) -> float:
    return float(np.abs(line["y"]).max(initial=0)) if line else 0.0


def _squeezed(line: Data, bound: float, worst: float) -> Data:
    """As it is within the bounds; beyond them logarithmic, up to `MOST_BOUNDS` at `worst`."""
    size = np.abs(line["y"])
    beyond = np.log(np.maximum(size, bound) / bound) / np.log(worst / bound)
    squeezed = np.minimum(size, bound) + (MOST_BOUNDS - 1) * bound * beyond
    return points(line["x"], np.copysign(squeezed, line["y"]))
