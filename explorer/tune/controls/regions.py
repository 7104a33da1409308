"""The door to the regions: "0.1 °C from 0 to 70, and 0.5 elsewhere"."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from algorithms.stages.shared.captions import counted
from explorer.tune.controls.desk import Desk
from explorer.tune.controls.goal import read_delta, without_percent
from explorer.tune.settings.regions import Region, parse_size, parse_x, x_text
from explorer.tune.state.verdict import error_unit, region_name
from explorer.widgets.form import Door, Part, Parts, button, field, group, text
from explorer.widgets.numbers import exact

HELP = "A region has its own tolerance, such as 0.1, or a factor on its weights, such as x2."


class RegionControls:
    def __init__(self, desk: Desk, start_drawing: Callable[[], None]) -> None:
        self._desk, self._state, self._start_drawing = desk, desk.state, start_drawing
        self._door = Door("Regions")

    def part(self) -> Part:
        return self._door.part(self._summary(), self._inside)

    def _summary(self) -> str:
        state = self._state
        if len(state.regions) != 1:
            return counted(len(state.regions), "region") if state.regions else ""
        [region] = state.regions
        start, end = (x_text(x, state.plotted) for x in (region.start, region.end))
        return f"{region_name(state.request, region)} from {start} to {end}"

    def _inside(self) -> Parts:
        state = self._state
        yield from map(self._row, range(len(state.regions)), state.regions)
        if state.weighting.has_tolerances:
            yield field("Elsewhere, within", exact(state.delta), partial(read_delta, state))
        drawing = button("Draw on the plot", self._start_drawing)
        yield group("row", button("Add a region", self._add), drawing, key="adding")
        yield text(HELP)

    def _add(self) -> None:
        """The middle third of the plot, to be typed over or dragged."""
        start, end = self._state.view
        if "x" in self._state.log:
            third = end ** (1 / 3) / start ** (1 / 3)
            self._state.add_region(start * third, end / third)
        else:
            self._state.add_region(start + (end - start) / 3, end - (end - start) / 3)

    def _row(self, index: int, region: Region) -> Part:
        state, plotted, name = self._state, self._state.plotted, f"Region {index + 1}"

        def set_end(edge: str, typed: str) -> None:
            # Ends are typed one by one, so the first may pass the other: that one gives way.
            x, now = parse_x(typed, plotted), state.regions[index]
            ends = (x, max(x, now.end)) if edge == "from" else (min(x, now.start), x)
            state.set_region(index, replace(now, start=ends[0], end=ends[1]))

        def set_size(typed: str) -> None:
            size, is_factor = parse_size(without_percent(typed, state))
            state.set_region(index, replace(state.regions[index], size=size, is_factor=is_factor))

        look = "whole" if plotted.dates else ""
        ends = (
            field(
                f"{name} {edge}",
                x_text(x, plotted),
                partial(set_end, edge),
                caption=edge,
                look=look,
            )
            for edge, x in (("from", region.start), ("to", region.end))
        )
        unit = error_unit(state.work.signal, state.base)
        caption = "weight" if region.is_factor else f"± {unit}" if unit else "within"
        size = field(f"{name} within", region.size_text, set_size, caption=caption)
        remove = partial(state.set_region, index, None)
        removing = button(f"Remove region {index + 1}", remove, "quiet snug", caption="×")
        errors = self._desk.tuner.region_errors
        measured = text(errors[index] if len(errors) == len(state.regions) else "…")
        row = group("row wrap small", *ends, size, removing)
        return group("column tight", row, measured, key=name)
