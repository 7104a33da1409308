"""What the figures of a signal have in common: named layers of data, and one kind of x axis."""

from collections.abc import Mapping

import numpy as np
from bokeh.models import (
    BasicTicker,
    BasicTickFormatter,
    ColumnDataSource,
    DatetimeTicker,
    DatetimeTickFormatter,
    Range1d,
)
from bokeh.plotting import figure

from explorer.plots.base import make_figure
from explorer.plots.coordinates import Plotted
from explorer.plots.layers import Data, points

# Fixed borders line the figures up, and spare the browser a new layout when tick labels change.
LEFT_BORDER, RIGHT_BORDER = 68, 32


class LayeredPlot:
    """A figure that is built once; after that only its data changes."""

    def __init__(self, description: str, **options: object) -> None:
        borders = {"min_border_left": LEFT_BORDER, "min_border_right": RIGHT_BORDER}
        ranges = {"x_range": Range1d(0, 1), "y_range": Range1d(0, 1)}
        self.figure: figure = make_figure(description, **{**borders, **ranges, **options})
        self.sources: dict[str, ColumnDataSource] = {}

    def layer(self, name: str) -> dict[str, object]:
        """The arguments that make a glyph draw the layer of this name."""
        self.sources[name] = ColumnDataSource(points(), name=name)
        return {"x": "x", "y": "y", "source": self.sources[name]}

    def fill(self, layers: Mapping[str, Data], *names: str) -> None:
        """Give these layers their data, or none. What has not changed is not sent again."""
        for name in names:
            send(self.sources[name], layers.get(name) or points())

    def label_x(self, plotted: Plotted) -> None:
        axis = self.figure.xaxis[0]
        if plotted.dates != isinstance(axis.ticker, DatetimeTicker):
            axis.ticker = DatetimeTicker() if plotted.dates else BasicTicker()
            axis.formatter = _date_formatter() if plotted.dates else BasicTickFormatter()
            self.figure.xgrid[0].ticker = axis.ticker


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
