"""What the figures of a signal have in common: named layers of data, and one kind of x axis."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from bokeh.core.properties import value
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    CustomJSTickFormatter,
    DatetimeTicker,
    DatetimeTickFormatter,
    Glyph,
    GlyphRenderer,
    LegendItem,
    LinearScale,
    LogScale,
    LogTicker,
    MultiLine,
    Range1d,
    VStrip,
)
from bokeh.plotting import figure

from explorer.plots.base import add_legend, make_figure
from explorer.plots.coordinates import Plotted
from explorer.plots.layers import PINNED, Data, points
from explorer.shell import theme

# Fixed borders line the figures up.
LEFT_BORDER, RIGHT_BORDER = 84, 36
# Bokeh's own format would write a millisecond as 1.000e−3, and zero as 0.000e+0.
_SHORTEST_NUMBERS = """
const isLog = ticks[0] > 0 && ticks.at(-1) / ticks[0] > 99
const size = isLog ? tick : Math.max(...ticks.map(Math.abs)), number = Number(tick.toPrecision(15))
const text = number !== 0 && (size >= (isLog ? 1e6 : 1e13) || size < 1e-4)
  ? number.toExponential().replace("+", "")
  : number.toLocaleString("en", {maximumSignificantDigits: 15, useGrouping: size >= 1e4})
return text.replaceAll("-", "−")
"""
RIVAL_LOOKS = {
    "least squares": (theme.LEAST_SQUARES, "dashed"),
    "even knots": (theme.EVEN_KNOTS, "dotted"),
    "Deville": (theme.HEURISTIC, "dashdot"),
    PINNED: (theme.REJECTED, "solid"),
}


class LayeredPlot:
    """A figure that is built once; after that only its data changes.

    Bokeh's script can fail on a part that is added while it is laying the figure out.
    """

    def __init__(self, description: str, **options: Any) -> None:
        borders = {"min_border_left": LEFT_BORDER, "min_border_right": RIGHT_BORDER}
        ranges = {"x_range": Range1d(0, 1), "y_range": Range1d(0, 1)}
        self.figure: figure = make_figure(description, **{**borders, **ranges, **options})
        self.sources: dict[str, ColumnDataSource] = {}

    @cached_property
    def _nowhere(self) -> ColumnDataSource:
        """One point that is never drawn, for the legend's keys to stand on."""
        return ColumnDataSource(points(np.array([np.nan]), np.array([np.nan])))

    def add_layer(self, name: str, glyph: Glyph, **options: Any) -> GlyphRenderer:
        """Draw the layer of this name; the glyph finds its place in the columns x and y."""
        self.sources[name] = ColumnDataSource(points(), name=name)
        return self.figure.add_glyph(self.sources[name], glyph, **options)

    def key(self, label: str, *drawn: GlyphRenderer, **options: Any) -> LegendItem:
        """A legend entry. Bokeh builds a legend again whenever its renderers' data changes, which
        costs more than the plot: so the entry shows the same glyphs on data that never does."""
        keys = [self.figure.add_glyph(self._nowhere, each.glyph) for each in drawn]
        return LegendItem(label=value(label), renderers=keys, **options)

    def set_legend(self, *items: LegendItem) -> None:
        """A narrow page sets `--legend-shift`, to use the room above the y axis too."""
        add_legend(self.figure, items=list(items), styles={"translate": "var(--legend-shift, 0)"})

    def fill(self, layers: Mapping[str, Data], *names: str) -> None:
        """Give these layers, or else all, their data or none. Only what has changed is sent."""
        for name in names or self.sources:
            send(self.sources[name], layers.get(name) or points())

    def add_rivals(self, name: str) -> GlyphRenderer:
        """One line for each method of Compare, and for the pinned fit."""
        lines = MultiLine(line_color="colour", line_dash="dash", line_width=1.5)
        return self.figure.add_glyph(ColumnDataSource(rival_lines({}), name=name), lines)

    def lay_x(self, plotted: Plotted, is_log: bool) -> None:
        axis = self.figure.xaxis[0]
        if plotted.dates != isinstance(axis.formatter, DatetimeTickFormatter):
            axis.formatter = _date_formatter() if plotted.dates else number_formatter()
        self.set_scale("x", is_log, plotted.dates)

    def set_scale(self, name: str, is_log: bool, dates: bool = False) -> None:
        scale = LogScale if is_log else LinearScale
        if type(getattr(self.figure, f"{name}_scale")) is not scale:
            setattr(self.figure, f"{name}_scale", scale())
        ticker = LogTicker if is_log else DatetimeTicker if dates else BasicTicker
        for axis in getattr(self.figure, f"{name}axis"):
            if type(axis.ticker) is not ticker:
                axis.ticker = ticker()

    def keep_tools_in_sight(self, pixels: int) -> None:
        """Bokeh folds the tools that reach below the plot's frame into a menu."""
        self.figure.toolbar.styles = {"min-height": f"{pixels}px"}


def rival_lines(lines: Mapping[str, Data]) -> dict[str, Any]:
    """The columns for `add_rivals`, from the lines by their names."""
    return {
        "name": list(lines),
        "xs": [line["x"] for line in lines.values()],
        "ys": [line["y"] for line in lines.values()],
        "colour": [RIVAL_LOOKS[name][0] for name in lines],
        "dash": [RIVAL_LOOKS[name][1] for name in lines],
    }


def show_rivals(drawn: GlyphRenderer, lines: Mapping[str, Data]) -> None:
    if lines or drawn.data_source.data["name"]:
        drawn.data_source.data = rival_lines(lines)


def number_formatter() -> CustomJSTickFormatter:
    return CustomJSTickFormatter(code=_SHORTEST_NUMBERS)


def weighted_stretch() -> VStrip:
    """Shades a stretch of x, from column x0 to x1, whose weight the visitor can change."""
    colours = {"fill_color": theme.CANDIDATE, "line_color": theme.CANDIDATE}
    return VStrip(fill_alpha=0.14, line_alpha=0.7, **colours)


def send(source: ColumnDataSource, data: Data) -> None:
    if not all(np.array_equal(source.data[key], data[key], equal_nan=True) for key in data):
        source.data = dict(data)


def _date_formatter() -> DatetimeTickFormatter:
    return DatetimeTickFormatter(
        microseconds="%T.%f",
        milliseconds="%T.%3N",
        seconds="%T",
        minsec="%T",
        minutes="%H:%M",
        hourmin="%d %b %H:%M",
        hours="%d %b %H:%M",
        days="%F",
        months="%b %Y",
        boundary_scaling=False,
    )
