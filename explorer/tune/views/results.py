"""The answer in words and numbers: the headline and the segment table."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import param
from panel.custom import JSComponent

from algorithms.solvers.confining import UnreachableDelta
from explorer.plots.layered import RIVAL_LOOKS
from explorer.plots.layers import PINNED
from explorer.tune.state import verdict
from explorer.tune.state.picture import Picture
from explorer.tune.state.solving import Answer
from explorer.tune.state.tuner import Tuner
from explorer.widgets.components import TextTable, read_asset
from explorer.widgets.material import FULL, follow
from explorer.widgets.numbers import exact

_WEB = Path(__file__).parent / "web"
_EMPTY: dict[str, object] = {"tone": "", "main": [], "more": [], "caveats": [], "offer": ""}


class Headline(JSComponent):
    content = param.Dict(_EMPTY | {"main": ["Fitting…"]})
    busy = param.Boolean()
    on_accept: Callable[[], None]
    """Called when the visitor takes the offer."""

    _esm, _stylesheets = read_asset("headline.js", _WEB), [read_asset("headline.css", _WEB)]

    def _handle_msg(self, data: Any) -> None:
        self.on_accept()


class Results:
    def __init__(self, tuner: Tuner) -> None:
        self._tuner = tuner
        self.headline = Headline(busy=tuner.param.busy, styles={"grid-area": "headline"}, **FULL)
        self.headline.on_accept = self._take_working_delta
        self.table = TextTable(
            label="Segments",
            styles={
                "padding": "0 var(--table-end, 36px) 6px 8px",
                "grid-area": "table",
                "min-width": "0",
            },
            sizing_mode="stretch_both",
            margin=0,
        )
        follow(tuner.state, "work", self._clear)
        follow(tuner, "picture caveats unconstrained", self._show_headline)
        follow(tuner, "failure", self._show_failure)
        follow(tuner, "table", self._show_table)

    def _clear(self) -> None:
        self.headline.content = Headline.content

    def _show_headline(self) -> None:
        picture = self._tuner.picture
        if picture is not None and picture.answer.request.signal is self._tuner.state.work.signal:
            request, free = self._tuner.unconstrained or (None, None)
            free = free if request == picture.answer.request else None
            self.headline.content = headline_content(picture, self._tuner.caveats, free)

    def _show_failure(self) -> None:
        if failure := self._tuner.failure:
            self.headline.content = _EMPTY | {"tone": "refused", "main": [failure]}

    def _show_table(self) -> None:
        self.table.fill(*self._tuner.table or ("", [], []))

    def _take_working_delta(self) -> None:
        if isinstance(refusal := self._tuner.picture.answer.refusal, UnreachableDelta):
            self._tuner.state.widen(refusal.delta)


def headline_content(
    picture: Picture, caveats: list[str], free: Answer | None = None
) -> dict[str, object]:
    """Each line below the main one is a list of details: words, and the look of their line."""
    answer = picture.answer
    if (fit := answer.fit) is None:
        works = answer.refusal.delta if isinstance(answer.refusal, UnreachableDelta) else None
        offer = "" if works is None else f"Use δ = {exact(works)}"
        return _EMPTY | {"tone": "refused", "main": [verdict.refusal(answer)], "offer": offer}
    rivals = [
        [verdict.comparison(answer, fit, name, rival), *RIVAL_LOOKS[name]]
        for name, rival in picture.rivals.items()
    ]
    more: list[Any] = [rivals or [[verdict.proof(answer, fit)]]]
    if picture.pinned is not None:
        words = verdict.against_pin(answer, fit, picture.pinned, picture.pinned_error)
        more.append([[words, *RIVAL_LOOKS[PINNED]]])
    main, tone = verdict.headline(answer, fit, free), "proved" if fit.optimal else ""
    return _EMPTY | {"tone": tone, "main": main, "more": more, "caveats": caveats}
