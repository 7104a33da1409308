"""The whole signal in one low strip, with the visible range as a box that can be dragged."""

import numpy as np
from bokeh.core.properties import value
from bokeh.models import ColumnDataSource, Line, Range1d, RangeTool, Scatter, Text

from algorithms.arrays import Floats
from explorer.plots.coordinates import Plotted
from explorer.plots.layered import LayeredPlot, number_formatter, weighted_stretch
from explorer.plots.layers import Window, points
from explorer.shell import theme

COLUMNS = 600


class StripPlot(LayeredPlot):
    def __init__(self, visible: Range1d) -> None:
        super().__init__(
            "The whole signal: drag the box to move along it",
            name="strip",
            min_border_top=4,
            min_border_bottom=28,
        )
        plot = self.figure
        plot.grid.visible = False
        plot.xaxis.formatter = number_formatter()
        self.keep_tools_in_sight(56)
        plot.yaxis.update(
            axis_label="all", major_label_text_font_size="0px", major_tick_line_color=None
        )
        self._bands = ColumnDataSource({"x0": [], "x1": [], "text": []}, name="bands")
        self.add_layer("whole signal", Line(line_color=theme.SAMPLE))
        plot.add_glyph(self._bands, weighted_stretch())
        font = {"text_color": theme.INK, "text_font": value(theme.FONT), "text_font_size": "11px"}
        plate = {"padding": 2, "background_fill_color": theme.PAPER}
        plot.add_glyph(self._bands, Text(x="x0", y=1, anchor="top_left", **font, **plate))
        diamond = Scatter(marker="diamond", size=11, fill_color=theme.WITNESS, line_color=None)
        self.add_layer("deciding", diamond)
        box = RangeTool(x_range=visible, start_gesture="pan", visible=False)
        box.overlay.update(
            fill_color=theme.FIT, fill_alpha=0.1, line_color=theme.FIT, line_dash="solid"
        )
        box.overlay.update(line_alpha=1, line_width=1.5, use_handles=False)
        plot.add_tools(box)

    def open(self, plotted: Plotted, log: str) -> None:
        self.lay_x(plotted, "x" in log)
        start, end = plotted.extent(log)
        self.figure.x_range.update(start=start, end=end)
        whole = Window(plotted, (start, end), COLUMNS, log).samples
        y = whole["y"]
        if "y" in log:
            y = np.log(np.maximum(y, y[y > 0].min(initial=plotted.y.max())))
        heights = np.interp(y, [y.min(), y.max()], [0.05, 0.95])
        self.fill({"whole signal": points(whole["x"], heights)}, "whole signal")

    def point_at(self, x: Floats) -> None:
        """Mark where the error is set, since that may lie far outside the visible range."""
        self.fill({"deciding": points(x, np.full(len(x), 0.16))}, "deciding")

    def mark(self, edges: Floats, factors: tuple[float, ...]) -> None:
        """Shade the bands whose weight was changed, each with its factor."""
        changed = np.flatnonzero(np.not_equal(factors, 1))
        texts = [f"×{factors[band]:g}" for band in changed]
        self._bands.data = {"x0": edges[changed], "x1": edges[changed + 1], "text": texts}
