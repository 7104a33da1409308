"""What the figures of a signal have in common: named layers of data, and one kind of x axis."""

from collections.abc import Mapping

import numpy as np
from bokeh.models import (
    BasicTicker,
    BasicTickFormatter,
    ColumnDataSource,
    DatetimeTicker,
    DatetimeTickFormatter,
    GlyphRenderer,
    Range1d,
)
from bokeh.plotting import figure

from explorer import theme
from explorer.plots.base import make_figure
from explorer.plots.coordinates import Plotted
from explorer.plots.layers import Data, points

# Fixed borders line the figures up, and spare the browser a new layout when tick labels change.
LEFT_BORDER, RIGHT_BORDER = 68, 32
LARGEST_PLAIN_POWER = 13
RIVAL_LOOKS = {
    "least squares": (theme.LEAST_SQUARES, "dashed"),
    "even knots": (theme.EVEN_KNOTS, "dotted"),
    "Deville": (theme.HEURISTIC, "dashdot"),
}


class LayeredPlot:
    """A figure that is built once; after that only its data changes."""

    def __init__(self, description: str, **options: object) -> None:
        borders = {"min_border_left": LEFT_BORDER, "min_border_right": RIGHT_BORDER}
        ranges = {"x_range": Range1d(0, 1), "y_range": Range1d(0, 1)}
        self.figure: figure = make_figure(description, **{**borders, **ranges, **options})
        self.sources: dict[str, ColumnDataSource] = {}
        self._rivals: list[GlyphRenderer] = []

    def layer(self, name: str) -> dict[str, object]:
        """The arguments that make a glyph draw the layer of this name."""
        self.sources[name] = ColumnDataSource(points(), name=name)
        return {"x": "x", "y": "y", "source": self.sources[name]}

    def fill(self, layers: Mapping[str, Data], *names: str) -> None:
        """Give these layers, or else all, their data or none. Only what has changed is sent."""
        for name in names or self.sources:
            send(self.sources[name], layers.get(name) or points())

    def add_rivals(self, prefix: str = "") -> list[GlyphRenderer]:
        """A line for each method of Compare. They are made when first needed, to load quicker."""
        if not self._rivals:
            self._rivals = [
                self.figure.line(
                    **self.layer(prefix + name), color=colour, line_dash=dash, level="underlay"
                )
                for name, (colour, dash) in RIVAL_LOOKS.items()
            ]
        return self._rivals

    def label_x(self, plotted: Plotted) -> None:
        axis = self.figure.xaxis[0]
        if plotted.dates != isinstance(axis.ticker, DatetimeTicker):
            axis.ticker = DatetimeTicker() if plotted.dates else BasicTicker()
            axis.formatter = _date_formatter() if plotted.dates else BasicTickFormatter()
        if not plotted.dates:
            axis.formatter.power_limit_high = LARGEST_PLAIN_POWER


def send(source: ColumnDataSource, data: Data) -> None:
    if not all(np.array_equal(source.data[key], data[key], equal_nan=True) for key in data):
        source.data = dict(data)


def as_label(text: str) -> str:
    """Bokeh takes a label between $$ or \\[ \\] for TeX; a word joiner keeps it text."""
    return f"\u2060{text}" if text.lstrip().startswith(("$$", "\\[", "\\(")) else text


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
