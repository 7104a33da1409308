"""The main figure: the samples, their tube, the fit and what it is compared with."""

from collections.abc import Mapping

import numpy as np
from bokeh.models import (
    BoxSelectTool,
    ColumnDataSource,
    CustomAction,
    CustomJS,
    LegendItem,
    PanTool,
    WheelZoomTool,
    ZoomInTool,
    ZoomOutTool,
)

from explorer import theme
from explorer.plots.base import add_legend
from explorer.plots.coordinates import Plotted, Range
from explorer.plots.layered import LayeredPlot, as_label, send
from explorer.plots.layers import NOTHING, Data

RIVAL_LOOKS = {
    "least squares": (theme.LEAST_SQUARES, "dashed"),
    "even knots": (theme.EVEN_KNOTS, "dotted"),
    "Deville": (theme.HEURISTIC, "dashdot"),
}
# Past this many points, a thick line hides the samples and is slow to paint.
MOST_POINTS_OF_A_THICK_LINE = 600
LAYERS = ("grid", "tube", "samples", "dots", *RIVAL_LOOKS, "fit", "breaks")


class SignalPlot(LayeredPlot):
    def __init__(self) -> None:
        super().__init__("The samples, their tube and the fit", name="signal", min_border_bottom=0)
        self._add_tools()
        self._legend = add_legend(self.figure)
        self._selected = ColumnDataSource({"x0": NOTHING, "x1": NOTHING}, name="selection")
        self._items = self._add_glyphs()
        self._legend.items = list(self._items.values())
        self.figure.grid.visible = False

    def open(self, plotted: Plotted) -> None:
        self.label_x(plotted)
        self.figure.xaxis.axis_label = as_label(plotted.x_label)
        self.figure.yaxis.axis_label = as_label(plotted.y_label)
        start, end = plotted.whole
        # Closer than this, floats cannot tell the pixels apart.
        closest = min(max(abs(start), abs(end)) * 1e-12, end - start)
        self.figure.x_range.update(bounds=(start, end), min_interval=closest)

    def show(self, layers: Mapping[str, Data]) -> None:
        self.fill(layers, *LAYERS)
        for name in ("fit", *RIVAL_LOOKS):
            is_dense = len(self.sources[name].data["x"]) > MOST_POINTS_OF_A_THICK_LINE
            self._items[name].renderers[0].glyph.line_width = 1 if is_dense else 2
        self._items["grid"].visible = bool(len(self.sources["grid"].data["x"]))

    def name_layers(self, *, weighted: bool, by_delta: bool, compared: bool) -> None:
        width = f"{'δ' if by_delta else 'error'}{'/w' if weighted else ''}"
        self._items["tube"].label = {"value": f"tube ±{width}"}
        for name in RIVAL_LOOKS:
            self._items[name].visible = compared

    def mark(self, stretches: list[Range]) -> None:
        starts, ends = np.reshape(stretches, (-1, 2)).T
        send(self._selected, {"x0": starts, "x1": ends})
        self._items["selected"].visible = bool(stretches)

    def _add_glyphs(self) -> dict[str, LegendItem]:
        plot = self.figure
        shade = {"color": theme.CANDIDATE, "fill_alpha": 0.14, "line_alpha": 0.7}
        selected = plot.vstrip("x0", "x1", source=self._selected, **shade)
        grid = plot.line(**self.layer("grid"), color=theme.HULL, alpha=0.35)
        tube = plot.patch(
            **self.layer("tube"), color=theme.TUBE, fill_alpha=theme.TUBE_ALPHA, line_color=None
        )
        samples = plot.line(**self.layer("samples"), color=theme.SAMPLE)
        plot.scatter(**self.layer("dots"), color=theme.SAMPLE, size=4, line_color=None)
        rivals = {
            name: [plot.line(**self.layer(name), color=colour, line_dash=dash)]
            for name, (colour, dash) in RIVAL_LOOKS.items()
        }
        fit = plot.line(**self.layer("fit"), color=theme.FIT, line_join="round")
        breaks = plot.scatter(
            **self.layer("breaks"), size=5, line_color=theme.FIT, fill_color=theme.PAPER
        )
        always = {"samples": [samples], "tube": [tube], "fit": [fit, breaks]}
        at_times = {**rivals, "grid": [grid], "selected": [selected]}
        return {
            name: LegendItem(label={"value": name}, renderers=renderers, visible=name in always)
            for name, renderers in (always | at_times).items()
        }

    def _add_tools(self) -> None:
        self.pan = PanTool(dimensions="width", description="Drag along x")
        self.select = BoxSelectTool(dimensions="width", renderers=[], description="Select samples")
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
