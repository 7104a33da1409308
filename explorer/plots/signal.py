"""The main figure: the samples, their tube, the fit and what it is compared with."""

from collections.abc import Mapping

import numpy as np
from bokeh.core.properties import value
from bokeh.models import (
    BoxSelectTool,
    ColumnDataSource,
    CustomAction,
    CustomJS,
    LegendItem,
    Line,
    PanTool,
    Patch,
    Scatter,
    WheelZoomTool,
    ZoomInTool,
    ZoomOutTool,
)

from explorer.plots.base import as_label
from explorer.plots.coordinates import Plotted, Range
from explorer.plots.layered import (
    RIVAL_LOOKS,
    LayeredPlot,
    number_formatter,
    send,
    show_rivals,
    weighted_stretch,
)
from explorer.plots.layers import NOTHING, Data
from explorer.shell import theme

# Past this many points, a thick line hides the samples and is slow to paint.
MOST_POINTS_OF_A_THICK_LINE = 600


class SignalPlot(LayeredPlot):
    def __init__(self) -> None:
        super().__init__("The samples, their tube and the fit", name="signal", min_border_bottom=0)
        self._add_tools()
        self._regions = ColumnDataSource({"x0": NOTHING, "x1": NOTHING}, name="regions")
        self._items = self._add_layers()
        self.set_legend(*self._items.values())
        self.figure.grid.visible = False
        self.figure.axis.formatter = number_formatter()
        self.keep_tools_in_sight(210)

    def open(self, plotted: Plotted, log: str) -> None:
        self.lay_x(plotted, "x" in log)
        self.set_scale("y", "y" in log)
        self.figure.xaxis.axis_label = as_label(plotted.x_label)
        self.figure.yaxis.axis_label = as_label(plotted.y_label)

    def move(self, view: Range, plotted: Plotted, log: str) -> None:
        start, end = plotted.extent(log)
        # Closer than this, floats cannot tell the pixels apart.
        closest = min((start if "x" in log else max(abs(start), abs(end))) * 1e-12, end - start)
        # In this order. The browser clips each end to the bounds that it has; and on a new least
        # interval it fits the view that it has to them, and sends that back as a zoom.
        self.figure.x_range.update(
            bounds=(start, end), start=view[0], end=view[1], min_interval=closest
        )

    def show(self, layers: Mapping[str, Data]) -> None:
        self.fill(layers)
        show_rivals(self._rivals, {name: layers[name] for name in RIVAL_LOOKS if name in layers})
        has_room = len(self.sources["breaks"].data["x"]) > 0
        is_thick = has_room or len(self.sources["fit"].data["x"]) <= MOST_POINTS_OF_A_THICK_LINE
        self._fit.glyph.line_width = 2 if is_thick else 1
        self._rivals.glyph.line_width = 1.5 if is_thick else 1
        for name in ("grid", "limits", "pins"):
            self._items[name].visible = bool(len(self.sources[name].data["x"]))

    def name_layers(self, *, weighted: bool, by_delta: bool) -> None:
        width = f"{'δ' if by_delta else 'error'}{'/w' if weighted else ''}"
        self._items["tube"].label = value(f"tube ±{width}")

    def mark(self, stretches: list[Range]) -> None:
        starts, ends = np.reshape(stretches, (-1, 2)).T
        send(self._regions, {"x0": starts, "x1": ends})

    def _add_layers(self) -> dict[str, LegendItem]:
        self.figure.add_glyph(self._regions, weighted_stretch())
        grid = self.add_layer("grid", Line(line_color=theme.HULL, line_alpha=0.25))
        shade = Patch(fill_color=theme.TUBE, fill_alpha=theme.TUBE_ALPHA, line_color=None)
        tube = self.add_layer("tube", shade)
        samples = self.add_layer("samples", Line(line_color=theme.SAMPLE))
        self.add_layer("dots", Scatter(fill_color=theme.SAMPLE, size=4, line_color=None))
        self._rivals = self.add_rivals("rivals")
        self._fit = self.add_layer("fit", Line(line_color=theme.FIT, line_join="round"))
        ring = Scatter(size=5, line_color=theme.FIT, fill_color=theme.PAPER)
        limits = self.add_layer("limits", Line(line_color=theme.INK, line_dash="dashed"))
        pin = Scatter(marker="square", size=9, fill_color=theme.INK, line_color=theme.PAPER)
        pins = self.add_layer("pins", pin)
        return {
            "samples": self.key("samples", samples),
            "tube": self.key("tube", tube),
            "fit": self.key("fit", self._fit, self.add_layer("breaks", ring)),
            "grid": LegendItem(label=value("grid"), renderers=[grid], visible=False),
            "limits": LegendItem(label=value("limits"), renderers=[limits], visible=False),
            "pins": LegendItem(label=value("pins"), renderers=[pins], visible=False),
        }

    def _add_tools(self) -> None:
        self.pan = PanTool(dimensions="width", description="Drag along x")
        self.select = BoxSelectTool(dimensions="width", renderers=[], description="Draw a region")
        wheel = WheelZoomTool(dimensions="width", maintain_focus=False, visible=False)
        show_all = CustomJS(
            args={"range": self.figure.x_range},
            code="range.setv({start: range.bounds[0], end: range.bounds[1]})",
        )
        self.figure.tools = [
            self.pan,
            self.select,
            wheel,
            ZoomInTool(dimensions="width", factor=0.5, description="Zoom in"),
            ZoomOutTool(
                dimensions="width", factor=0.5, maintain_focus=False, description="Zoom out"
            ),
            CustomAction(icon="maximize", description="Show the whole signal", callback=show_all),
            *self.figure.tools,
        ]
        self.figure.toolbar.update(active_drag=self.pan, active_scroll=wheel)
