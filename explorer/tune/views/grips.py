"""Grips on the main plot, by which the edges of each region's tube are dragged."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import panel as pn
import param
from panel.custom import JSComponent

from explorer.tune.settings.regions import Region
from explorer.tune.state.picture import Picture
from explorer.tune.state.tuner import Tuner
from explorer.tune.state.verdict import region_name
from explorer.widgets.components import read_asset
from explorer.widgets.numbers import rounded

LEAST_SCALE, MOST_SCALE = 0.02, 50


class Grips(JSComponent):
    content = param.String("[]")

    _esm = read_asset("grips.js", Path(__file__).parent / "web")

    def __init__(self, tuner: Tuner) -> None:
        super().__init__(width=0, height=0, margin=0)
        self._tuner = tuner

    def place(self, picture: Picture) -> None:
        regions = picture.answer.request.weighting.regions
        self.content = json.dumps([_grip(picture, region) for region in regions])

    def bring_plot_into_view(self) -> None:
        self._send_msg("scroll")

    def _handle_msg(self, data: Any) -> None:
        state, index = self._tuner.state, int(data["region"])
        if not 0 <= index < len(state.regions):
            return
        region = state.regions[index]
        if data["edge"] == "start":
            region = replace(region, start=min(state.pointed_at(data["x"]), region.end))
        elif data["edge"] == "end":
            region = replace(region, end=max(state.pointed_at(data["x"]), region.start))
        else:
            wider = min(max(data["scale"], LEAST_SCALE), MOST_SCALE)
            size = data["size"] / wider if region.is_factor else data["size"] * wider
            region = replace(region, size=rounded(size, 2))
        with pn.io.hold(), self._tuner.history.gesture(data["gesture"]):
            state.set_region(index, region)


def _grip(picture: Picture, region: Region) -> dict[str, Any]:
    """The region, and its tube at a sample in the middle of what is seen of it."""
    answer, window, plotted = picture.answer, picture.window, picture.window.plotted
    name = region_name(answer.request, region)
    grip = {"start": region.start, "end": region.end, "size": region.size, "name": name}
    start, end = max(region.start, window.view[0]), min(region.end, window.view[1])
    first, stop = plotted.samples_in(start, end)
    if first >= stop:
        return grip
    middle = np.sqrt(start * end) if "x" in window.log else (start + end) / 2
    at = min(plotted.samples_in(middle, end)[0], stop - 1)
    half = answer.bound / (1.0 if answer.weights is None else answer.weights[at])
    return grip | {"x": plotted.to_plot(plotted.x[at]), "y": plotted.y[at], "half": half}
