"""Segments against δ on logarithmic axes, with the present fit marked."""

import numpy as np
from bokeh.core.properties import value
from bokeh.models import CustomJSTickFormatter, FixedTicker, HoverTool, Line, Scatter

from algorithms.arrays import Floats
from explorer.plots.base import as_label
from explorer.plots.layered import LayeredPlot
from explorer.plots.layers import points
from explorer.shell import theme

ROOM = 1.5
_PLAIN_NUMBERS = """
const size = Math.abs(tick)
if (size >= 1e7 || size < 1e-4) return Number(tick.toPrecision(3)).toExponential()
return tick.toLocaleString("en", {maximumSignificantDigits: 3})
"""


class CurvePlot(LayeredPlot):
    def __init__(self) -> None:
        super().__init__(
            "The fewest segments for each δ: click to choose",
            name="tradeoff",
            x_axis_type="log",
            y_axis_type="log",
            y_label="segments",
            min_border_top=0,
        )
        plot = self.figure
        for extent in (plot.x_range, plot.y_range):
            extent.update(start=1, end=10)
        plot.axis.formatter = CustomJSTickFormatter(code=_PLAIN_NUMBERS)
        plot.xaxis.ticker.desired_num_ticks = 4
        self._counts = FixedTicker(ticks=[1])
        plot.yaxis.ticker = plot.ygrid.ticker = self._counts
        curve = self.add_layer("curve", Line(line_color=theme.SAMPLE, line_width=1.5))
        here = self.add_layer("here", Scatter(fill_color=theme.FIT, line_color=None, size=9))
        self._label = self.key("fewest segments", curve)
        self.set_legend(self._label, self.key("now", here))
        tips = "δ = @x{%.3g}: @y{0,0} segments"
        plot.add_tools(
            HoverTool(
                renderers=[curve],
                tooltips=tips,
                formatters={"@x": "printf"},
                mode="vline",
                line_policy="nearest",
                visible=False,
            )
        )

    def show_curve(self, deltas: Floats, counts: Floats, name: str) -> None:
        self.fill({"curve": points(deltas, counts)}, "curve")
        self._label.label = value(f"{name}: click to choose")
        self._frame()

    def show_fit(self, delta: float, count: int | None, unit: str) -> None:
        """A δ of 0 has no place on a logarithmic axis."""
        here = {"here": points(np.array([delta]), np.array([count], float))}
        self.fill(here if delta and count else {}, "here")
        self.figure.xaxis.axis_label = as_label(f"δ ({unit})" if unit else "δ")
        self._frame()

    def _frame(self) -> None:
        for extent, column in ((self.figure.x_range, "x"), (self.figure.y_range, "y")):
            values = np.concatenate([source.data[column] for source in self.sources.values()])
            if len(values):
                extent.update(start=values.min() / ROOM, end=values.max() * ROOM)
        self._counts.ticks = _count_ticks(self.figure.y_range.start, self.figure.y_range.end)


def _count_ticks(low: float, high: float) -> list[int]:
    """Bokeh's own ticks on a short logarithmic axis are evenly spaced numbers, so they bunch."""
    digits = (1, 2, 5) if high / low < 60 else (1, 3) if high / low < 600 else (1,)
    powers = range(0, 9, 1 if high / low < 1e6 else 2)
    return [
        tick for power in powers for digit in digits if low <= (tick := digit * 10**power) <= high
    ]
