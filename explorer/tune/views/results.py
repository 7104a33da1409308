"""The answer in words and numbers: the headline and the segment table."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import param
from panel.custom import JSComponent

from algorithms.solvers.lattice.integer import UnreachableDelta
from explorer.tune.state import verdict
from explorer.tune.state.picture import Picture
from explorer.tune.state.segment_table import HEADER
from explorer.tune.state.tuner import Tuner
from explorer.widgets.components import TextTable, read_asset
from explorer.widgets.material import FULL, follow
from explorer.widgets.numbers import exact

_WEB = Path(__file__).parent / "web"


class Headline(JSComponent):
    content = param.Dict({"tone": "", "main": ["Fitting…"], "more": [], "offer": ""})
    busy = param.Boolean()
    on_accept: Callable[[], None]
    """Called when the visitor takes the offer."""

    _esm, _stylesheets = read_asset("headline.js", _WEB), [read_asset("headline.css", _WEB)]

    def _handle_msg(self, data: Any) -> None:
        self.on_accept()


class Results:
    def __init__(self, tuner: Tuner) -> None:
        self._tuner = tuner
        self.headline = Headline(busy=tuner.param.busy, **FULL)
        self.headline.on_accept = self._take_working_delta
        self.table = TextTable(
            label="Segments",
            styles={"padding": "0 36px 6px 8px", "flex": "1.25 1 0"},
            sizing_mode="stretch_both",
            margin=0,
        )
        follow(tuner.state, "work", self._clear)
        follow(tuner, "picture", self._show_headline)
        follow(tuner, "table", self._show_table)

    def _clear(self) -> None:
        self.headline.content = Headline.content

    def _show_headline(self) -> None:
        self.headline.content = headline_content(self._tuner.picture)

    def _show_table(self) -> None:
        caption, rows = self._tuner.table or ("", [])
        self.table.fill(caption, HEADER, rows)

    def _take_working_delta(self) -> None:
        if isinstance(refusal := self._tuner.picture.answer.refusal, UnreachableDelta):
            self._tuner.state.delta = refusal.delta


def headline_content(picture: Picture) -> dict[str, object]:
    answer = picture.answer
    if (fit := answer.fit) is None:
        works = answer.refusal.delta if isinstance(answer.refusal, UnreachableDelta) else None
        offer = "" if works is None else f"Use δ = {exact(works)}"
        return {"tone": "refused", "main": [verdict.refusal(answer)], "more": [], "offer": offer}
    more = [verdict.comparison(answer, fit, *rival) for rival in picture.rivals.items()]
    return {
        "tone": "proved" if fit.optimal else "",
        "main": verdict.headline(answer, fit),
        "more": more or [verdict.proof(answer, fit)],
        "offer": "",
    }
