"""The weighted error of each sample between its two bounds, with the witnesses marked."""

from collections.abc import Mapping

from bokeh.models import CustomJSTickFormatter, FixedTicker, LegendItem, Range1d

from explorer import theme
from explorer.plots.base import add_legend
from explorer.plots.layered import LayeredPlot, as_label
from explorer.plots.layers import Data, points

LAYERS = ("residual", "other witnesses", "witnesses")
HEADROOM = 1.25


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
        short = CustomJSTickFormatter(code="return String(Number(tick.toPrecision(3)))")
        plot.yaxis.update(ticker=self._ticker, formatter=short)
        # The grid lines of the outer ticks are the bounds.
        plot.ygrid.update(ticker=self._ticker, grid_line_color=theme.TUBE, grid_line_dash="dashed")
        errors = plot.line(**self.layer("residual"), color=theme.SAMPLE)
        diamond = {"marker": "diamond", "line_color": theme.WITNESS}
        others = plot.scatter(**self.layer("other witnesses"), size=8, fill_color=None, **diamond)
        deciding = plot.scatter(**self.layer("witnesses"), size=13, color=theme.WITNESS, **diamond)
        self._errors = LegendItem(label={"value": "residual"}, renderers=[errors])
        self._witnesses = [
            LegendItem(label={"value": "triplet that sets the error"}, renderers=[deciding]),
            LegendItem(label={"value": "other witnesses"}, renderers=[others]),
        ]
        add_legend(plot, items=[self._errors, *self._witnesses])

    def show(self, layers: Mapping[str, Data], bound: float) -> None:
        self.fill(layers, *LAYERS)
        # With δ = 0, the bounds give way to what rounding leaves.
        bound = bound or float(abs(layers.get("residual", points())["y"]).max(initial=0)) or 1.0
        self._ticker.ticks = [-bound, 0, bound]
        self.figure.y_range.update(start=-HEADROOM * bound, end=HEADROOM * bound)

    def name_layers(self, *, weighted: bool, by_delta: bool, witnessed: bool, unit: str) -> None:
        residual = "w·(y − fit)" if weighted else "y − fit"
        self._errors.label = {"value": f"{residual}, within ±{'δ' if by_delta else 'error'}"}
        self.figure.yaxis.axis_label = as_label(f"error ({unit})" if unit else "error")
        for item in self._witnesses:
            item.visible = witnessed
