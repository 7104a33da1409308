"""Ties the four figures to the tuner: pictures go in; zooms, selections and clicks come out."""

from collections.abc import Callable

import numpy as np
from bokeh.events import SelectionGeometry, Tap

from explorer.plots.coordinates import Range
from explorer.plots.curve import CurvePlot
from explorer.plots.layered import RIVAL_LOOKS
from explorer.plots.layers import NOTHING, Window
from explorer.plots.residual import ResidualPlot
from explorer.plots.signal import SignalPlot
from explorer.plots.strip import StripPlot
from explorer.tune.state.picture import RESIDUAL_OF, Picture, draw
from explorer.tune.state.solving import Answer
from explorer.tune.state.tuner import Tuner
from explorer.tune.state.verdict import error_unit
from explorer.tune.views.grips import Grips
from explorer.widgets.bands import band_edges
from explorer.widgets.material import follow
from explorer.widgets.numbers import nearest

# The width is rounded up to this, so that most resizes need no new picture.
PIXEL_STEP, MOST_PIXELS = 250, 4000


class Figures:
    def __init__(self, tuner: Tuner) -> None:
        self._tuner, self._state = tuner, tuner.state
        self.signal, self.curve = SignalPlot(), CurvePlot()
        self._x_range = self.signal.figure.x_range
        self.residual, self.strip = ResidualPlot(self._x_range), StripPlot(self._x_range)
        self.grips = Grips(tuner)
        self.on_click: Callable[[float], None] = lambda x: None
        self._framed: object = None
        self._moving = False
        follow(self._state, "work log view", self._move)
        follow(self._state, "work log", self._open)
        follow(self._state, "work", lambda: self.curve.fill({}))
        follow(self._state, "regions", self._mark_regions)
        follow(self._state, "work bands", self._mark_bands)
        follow(tuner, "picture", lambda: self._show(tuner.picture))
        follow(tuner, "settled", self._show_settled)
        follow(tuner, "curve settled", self._show_curve)
        for edge in ("start", "end"):
            self._x_range.on_change(edge, self._on_zoom)
        self.signal.figure.on_change("inner_width", self._on_resize)
        self.signal.figure.on_event(SelectionGeometry, self._on_select)
        self.signal.figure.on_event(Tap, self._on_click)
        self.curve.figure.on_event(Tap, self._on_tap)

    def start_drawing(self) -> None:
        self.signal.figure.toolbar.active_drag = self.signal.select
        self.grips.bring_plot_into_view()
        self._tuner.visit.notify("Drag across the plot to draw a region.", key="select")

    def _open(self) -> None:
        """The samples appear at once, since the first fit may take a while."""
        plotted, log = self._state.plotted, self._state.log
        self.signal.open(plotted, log)
        self.strip.open(plotted, log)
        self.residual.set_scale("x", "x" in log)
        window = Window(plotted, self._state.view, self._tuner.pixels, log)
        self._show(draw(Answer(self._state.request), window, {}))

    def _move(self) -> None:
        self._moving = True
        self.signal.move(self._state.view, self._state.plotted, self._state.log)
        self._moving = False

    def _mark_regions(self) -> None:
        self.signal.mark([(region.start, region.end) for region in self._state.regions])

    def _mark_bands(self) -> None:
        plotted = self._state.plotted
        self.strip.mark(plotted.to_plot(band_edges(plotted.x)), self._state.bands)

    def _show(self, picture: Picture) -> None:
        answer, question = picture.answer, picture.answer.question
        if picture.window.log != self._state.log:
            return  # It was begun for other axes.
        y_range = self._frame(picture)
        grid = {"grid": picture.window.grid(question.y_step, y_range)}
        self.signal.show(picture.layers | (grid if question.kind == "integer" else {}))
        layers = picture.layers
        rivals = {name: layers[RESIDUAL_OF + name] for name in RIVAL_LOOKS if name in layers}
        self.residual.show(layers, rivals, answer.bound)
        self.grips.place(picture)
        names = {"weighted": answer.weights is not None, "by_delta": question.delta is not None}
        self.signal.name_layers(**names)
        self.residual.name_layers(
            **names,
            witnessed=question.kind in ("disjoint", "overlapping"),
            unit=error_unit(answer.request.signal, answer.request.weighting.base),
        )

    def _frame(self, picture: Picture) -> Range:
        """The y axis follows x, and otherwise holds still for as long as the fit is on it."""
        y_range, fit = self.signal.figure.y_range, picture.layers.get("fit")
        window = picture.window
        subject = (
            picture.answer.request.weighting.base.scale,
            window.view,
            window.log,
            fit is None,
        )
        low, high = picture.y_range
        leaves = fit is not None and (
            max(np.nanmin(fit["y"]), low) < y_range.start
            or min(np.nanmax(fit["y"]), high) > y_range.end
        )
        if subject != self._framed or leaves or y_range.end - y_range.start > 2 * (high - low):
            self._framed = subject
            y_range.update(start=low, end=high)
        return y_range.start, y_range.end

    def _show_settled(self) -> None:
        answer, layers = self._tuner.settled.answer, self._tuner.settled.layers
        self.strip.point_at(layers["witnesses"]["x"][1:2] if answer.fit else NOTHING)
        unit = error_unit(answer.request.signal, answer.request.weighting.base)
        self.curve.show_fit(answer.bound, answer.fit.n_segments if answer.fit else None, unit)

    def _show_curve(self) -> None:
        if (curve := self._tuner.curve) is not None:
            names = ("fewest segments", "lower bound")
            if self._state.constraints:
                names = ("unconstrained", "unconstrained bound")
            self.curve.show_curve(curve.deltas, curve.counts, names[curve.is_floor])

    def _on_zoom(self, attr: str, old: float, new: float) -> None:
        start, end = self._x_range.start, self._x_range.end
        # The two ends arrive one by one, and may cross on the way.
        if not self._moving and start < end and (start > 0 or "x" not in self._state.log):
            self._state.view = (start, end)

    def _on_resize(self, attr: str, old: int, new: int) -> None:
        self._tuner.pixels = min(max(-(-new // PIXEL_STEP), 1) * PIXEL_STEP, MOST_PIXELS)

    def _on_select(self, event: SelectionGeometry) -> None:
        if not event.final or event.geometry is None:
            return
        self._tuner.visit.withdraw("select")
        self.signal.figure.toolbar.active_drag = self.signal.pan
        try:
            self._state.add_region(event.geometry["x0"], event.geometry["x1"])
        except ValueError as refusal:
            self._tuner.visit.report(refusal)

    def _on_click(self, event: Tap) -> None:
        start, end = self._state.view
        if event.x is not None and start <= event.x <= end:
            try:
                self.on_click(event.x)
            except ValueError as refusal:
                self._tuner.visit.report(refusal)

    def _on_tap(self, event: Tap) -> None:
        curve = self._tuner.curve
        if curve is None or not event.x:
            return
        chosen = nearest(np.log(curve.deltas).tolist(), np.log(event.x))
        if self._state.goal == "delta":
            self._state.delta = float(curve.deltas[chosen])
        else:
            self._state.segments = int(curve.counts[chosen])
