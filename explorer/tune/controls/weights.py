"""The controls that say which samples matter most: a base, and bands along x."""

from functools import partial

import numpy as np

from explorer.tune.controls.desk import Desk
from explorer.tune.settings.choices import TuneState
from explorer.tune.settings.keys import parse_positive
from explorer.tune.settings.weights import bases_for
from explorer.widgets.bands import BAND_COUNT, FACTORS, FLAT, band_edges
from explorer.widgets.form import Part, button, field, group, menu, slider, text
from explorer.widgets.numbers import exact, rounded

FLOORED = "floored"
BASE_NAMES = {
    "uniform": "Uniform",
    "relative": "Relative: 1/|y|",
    FLOORED: "Relative, with a floor",
    "column": "The signal's column",
    "formula": "Formula",
}
FIRST_FORMULA = "1/(1+abs(y))"
FIRST_FLOOR = 0.05
"""As a share of the largest |y|."""
MOST_COLUMNS_NAMED = 6


def weight_controls(desk: Desk) -> list[Part | None]:
    state, base = desk.state, desk.state.base
    offered = (*bases_for(state.work.signal), FLOORED)
    names = {name: words for name, words in BASE_NAMES.items() if name in offered}

    def rebase(name: str, formula: str | None = None, floor: float | None = None) -> None:
        if name == FLOORED:
            largest = float(np.abs(state.plotted.y).max())
            name, floor = "relative", floor or rounded(FIRST_FLOOR * largest) or 1.0
        if formula is None:
            formula = desk.tuner.last_formula or FIRST_FORMULA
        desk.tuner.rebase(name, formula, desk.report, floor)

    choice = menu("Weights", names, FLOORED if base.floor else base.name, rebase)
    floor = formula = None
    if base.floor:
        floor = field(
            "Floor of |y|",
            exact(base.floor),
            lambda typed: rebase(FLOORED, floor=parse_positive(typed)),
            look="narrow",
        )
    if base.name == "formula":
        box = field("Weight of x, y", base.formula, partial(rebase, "formula"))
        formula = group("column tight", box, _column_hint(state), key="formula")
    return [group("row", choice, floor), formula, _bands(state)]


def _column_hint(state: TuneState) -> Part | None:
    names = [f'"{name}"' for name in state.work.unprepared.columns]
    listed = ", ".join(names[:MOST_COLUMNS_NAMED]) + ", …" * (len(names) > MOST_COLUMNS_NAMED)
    return text(f"It may name a column: {listed}") if names else None


def _bands(state: TuneState) -> Part:
    inner_edges = state.plotted.to_plot(band_edges(state.plotted.x)[1:-1])
    first, last = np.searchsorted(inner_edges, state.view).tolist()

    def set_band(at: int, factor: float) -> None:
        state.bands = (*state.bands[:at], factor, *state.bands[at + 1 :])

    sliders = (
        slider(
            f"Weight of band {at + 1}",
            FACTORS,
            factor,
            partial(set_band, at),
            "×{:g}".format,
            home=FACTORS.index(1),
            marked=first <= at <= last and last - first + 1 < BAND_COUNT,
        )
        for at, factor in enumerate(state.bands)
    )
    hint = "Along x: raise a band to fit it closer"
    if state.bands == FLAT:
        heading = group("row", text(hint))
    else:
        flatten = partial(setattr, state, "bands", FLAT)
        heading = group("row", text("Along x"), button("Reset the bands", flatten, "link snug"))
    bands = group("row bands", *sliders, label="Weights along x")
    return group("column tight", heading, bands, key="bands")
