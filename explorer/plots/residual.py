"""The weighted error of each sample between its two bounds, with the witnesses marked."""

from collections.abc import Mapping
from functools import partial

from bokeh.core.properties import value
from bokeh.models import CustomJSTickFormatter, FixedTicker, Line, Range1d, Scatter

from explorer.plots.base import add_legend, as_label
from explorer.plots.layered import LayeredPlot
from explorer.plots.layers import Data
from explorer.shell import theme

HEADROOM = 1.25
# A rival that errs by more than this many bounds is cut off, so that the fit stays readable.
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
        self._ticker = FixedTicker(ticks=[0])
        plot.yaxis.update(ticker=self._ticker, formatter=CustomJSTickFormatter(code=_TICK_LABEL))
        # The grid lines of the outer ticks are the bounds.
        plot.ygrid.update(ticker=self._ticker, grid_line_color=theme.TUBE, grid_line_dash="dashed")
        errors = self.add_layer("residual", Line(line_color=theme.FIT))
        diamond = partial(Scatter, marker="diamond", line_color=theme.WITNESS)
        self.add_layer("other witnesses", diamond(size=8, fill_color=None))
        deciding = self.add_layer("witnesses", diamond(size=13, fill_color=theme.WITNESS))
        self._errors = self.key("error", errors)
        self._witnesses = self.key("witnesses (filled: the deciding three)", deciding)
        add_legend(plot, items=[self._errors, self._witnesses])

    def show(self, layers: Mapping[str, Data], bound: float) -> None:
        self.fill(layers)
        worst = max(float(abs(each.data["y"]).max(initial=0)) for each in self.sources.values())
        # With δ = 0, the bounds give way to what rounding leaves.
        bound = bound or worst or 1.0
        reach = max(HEADROOM * bound, min(1.05 * worst, MOST_BOUNDS * bound))
        self._ticker.ticks = [-bound, 0, bound]
        self.figure.y_range.update(start=-reach, end=reach)

    def name_layers(self, *, weighted: bool, by_delta: bool, witnessed: bool, unit: str) -> None:
        residual = "w·(y − fit)" if weighted else "y − fit"
        self._errors.label = value(f"{residual} in ±{'δ' if by_delta else 'error'}")
        self.figure.yaxis.axis_label = as_label(f"error ({unit})" if unit else "error")
        self._witnesses.visible = witnessed
