"""The controls that say which samples matter most: a base, bands along x, and a selection."""

from collections.abc import Callable

import numpy as np

from explorer.tune.state.tuner import Tuner
from explorer.tune.state.weights import bases_for
from explorer.widgets.bands import FACTORS, FLAT, band_edges
from explorer.widgets.components import Equaliser, Text
from explorer.widgets.material import (
    FULL,
    Input,
    StopSlider,
    button,
    column,
    follow,
    menu,
    row,
    text_box,
)

BASE_NAMES = {
    "uniform": "Uniform",
    "relative": "Relative: 1/|y|",
    "column": "The signal's column",
    "formula": "Formula",
}
FIRST_FORMULA = "1/(1+abs(y))"


class WeightControls:
    def __init__(self, tuner: Tuner, start_selecting: Callable[[], None]) -> None:
        self._tuner, self._state = tuner, tuner.state
        state = tuner.state
        self._base = Input(menu("Weights", {BASE_NAMES["uniform"]: "uniform"}), self._rebase)
        box = text_box("Weight of x, y", value=FIRST_FORMULA, visible=False)
        self._formula = Input(box, lambda formula: self._rebase("formula"))
        equaliser = Equaliser(height=88, **FULL)
        self._bands = Input(equaliser, lambda new: setattr(state, "bands", tuple(new)), "factors")
        self._boost = StopSlider(
            "Weight of selected samples", lambda new: setattr(state, "boost", new), formatter="×%g"
        )
        self._boost.place(FACTORS, 1.0, disabled=True)
        self._select = button("Select on the plot", start_selecting, variant="text")
        self._reset = button("Reset weights", state.reset_weights, variant="text", disabled=True)
        self.view = column(
            row(self._base.widget, box),
            column(
                Text(lines=["Along x: raise a band to fit it closer"], **FULL),
                equaliser,
                gap=0,
            ),
            column(self._boost.widget, row(self._select, self._reset), gap=0),
        )
        follow(state, "work base", self._show_base)
        follow(state, "bands selection boost", self._show_factors)
        follow(state, "work view", self._show_bands_in_view)

    def _rebase(self, name: str) -> None:
        self._tuner.visit.withdraw("weights")
        self._tuner.rebase(name, self._formula.widget.value, self._refuse)

    def _refuse(self, error: Exception) -> None:
        self._tuner.visit.notify(str(error), "error", key="weights")
        self._base.show(value=self._state.base.name)
        if self._state.base.name != "formula":
            self._formula.show(value=FIRST_FORMULA)

    def _show_base(self) -> None:
        base = self._state.base
        options = {BASE_NAMES[name]: name for name in bases_for(self._state.work.signal)}
        self._base.show(options=options, value=base.name)
        self._formula.show(value=base.formula or FIRST_FORMULA, visible=base.name == "formula")

    def _show_factors(self) -> None:
        state = self._state
        self._bands.show(factors=list(state.bands))
        self._boost.place(FACTORS, state.boost, disabled=not state.selection)
        count = sum(stop - first for first, stop in state.selection)
        self._select.label = f"{count:,} selected: add" if count else "Select on the plot"
        self._reset.disabled = state.bands == FLAT and not state.selection

    def _show_bands_in_view(self) -> None:
        plotted = self._state.plotted
        inner_edges = plotted.to_plot(band_edges(plotted.x)[1:-1])
        self._bands.show(in_view=np.searchsorted(inner_edges, self._state.view).tolist())
