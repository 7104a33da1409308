"""Keeps the picture in step with the state: a draft at once, and the rest when controls rest."""

from collections.abc import Callable, Generator
from functools import partial
from typing import Any, TypeVar

import param

from algorithms import Fit, baselines
from explorer.plots.coordinates import Range
from explorer.plots.layers import Window
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.state import links, tradeoff, verdict
from explorer.tune.state.choices import TuneState, set_on_opening
from explorer.tune.state.picture import Picture, draw
from explorer.tune.state.segment_table import segment_table
from explorer.tune.state.solving import Answer, Request, Solver
from explorer.tune.state.weights import Base

Result = TypeVar("Result")

REST_SECONDS = 0.3
RIVALS = {
    "least squares": baselines.least_squares,
    "even knots": baselines.evenly_spaced,
    "Deville": baselines.deville,
}


class Tuner(param.Parameterized):
    """Views set `state`, and show what appears here."""

    pixels = param.Integer(1000, doc="The width of the plots.")
    picture = set_on_opening(Picture, "The newest, which may be of a draft.")
    settled = set_on_opening(Picture, "The newest that the controls rested on.")
    table = param.Parameter(doc="The caption and the rows of the segment table.")
    notices = param.List(doc="What the reader of a file chose and changed.")
    curve = param.ClassSelector(class_=tradeoff.Tradeoff)
    busy = param.Boolean(True)

    def __init__(self, visit: Visit, start: Work | None = None) -> None:
        super().__init__()
        self.visit, self.state, self.solver = visit, TuneState(), Solver()
        self._start = start
        self._curve_of: Request | None = None
        self._compared: tuple[Answer | None, dict[str, Fit]] = None, {}
        # Last of the watchers, so that the views are ready for the picture.
        choices = [name for name in TuneState.param if name != "name"]
        self.state.param.watch(self._follow, choices, precedence=1)
        self.param.watch(self._follow, "pixels")
        visit.on_close(self._release)

    def open_link(self) -> None:
        self._open(partial(links.values_of_link, self.visit.query, self._start))

    def open(
        self,
        make: Callable[[], Work],
        done: Callable[[Work], None] | None = None,
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        """Turn to the work that `make` returns. If it raises, nothing changes."""
        self._open(lambda warn: links.values_of_work(make(), warn), done, failed)

    def rebase(self, name: str, formula: str, failed: Callable[[Exception], None]) -> None:
        work = self.state.work

        def done(base: Base) -> None:
            if self.state.work is work:
                self.state.rebase(base)

        self.visit.worker.submit(partial(Base.of, work, name, formula), done, failed, key="base")

    def with_answer(
        self,
        job: Callable[[Answer], Result],
        done: Callable[[Result], None],
        failed: Callable[[Exception], None] | None = None,
        *,
        key: str,
    ) -> None:
        """Run `job` on the refined answer to the present request, even if a draft is shown."""
        request = self.state.request
        self.visit.worker.submit(lambda: job(self.solver.answer(request)), done, failed, key=key)

    def _open(
        self,
        values: Callable[[links.Warn], links.Values],
        done: Callable[[Work], None] | None = None,
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        warnings: list[str] = []

        def opened(found: links.Values) -> None:
            for key in ("picture", "rest", "curve"):
                self.visit.worker.cancel(key)
            self.curve = self._curve_of = self.table = None
            self.state.param.update(**found)
            for warning in warnings:
                self.visit.notify(warning, "warning")
            if done is not None:
                done(self.state.work)

        self.visit.worker.submit(partial(values, warnings.append), opened, failed, key="open")

    def _follow(self, *events: param.parameterized.Event) -> None:
        state, submit = self.state, self.visit.worker.submit
        if state.work is None:
            return
        self.busy = True
        draw_it = partial(self._draw, state.request, state.view, self.pixels, state.compare)
        submit(partial(draw_it, rested=False), self._show, self._fail, key="picture")
        rest = partial(_at_rest, draw_it, state.work)
        submit(rest, self._settle, self._fail, key="rest", delay=REST_SECONDS, gives_way=True)

    def _draw(
        self, request: Request, view: Range, pixels: int, compare: bool, *, rested: bool
    ) -> Picture:
        answer = self.solver.answer(request, draft=not rested)
        if compare and rested and answer is not self._compared[0]:
            self._compared = answer, _rivals(answer)
        rivals = self._compared[1] if compare and answer is self._compared[0] else {}
        return draw(answer, Window(answer.plotted, view, pixels), rivals)

    def _show(self, picture: Picture) -> None:
        self.picture = picture
        self.visit.remember(links.link_of(self.state, self._start))

    def _settle(self, values: dict[str, Any]) -> None:
        request = values["settled"].answer.request
        self.param.update(**values, busy=request != self.state.request)
        if (subject := tradeoff.subject_of(request)) != self._curve_of:
            self._curve_of = subject
            self.visit.worker.cancel("curve")
            self.visit.worker.submit(partial(self._measure, subject), self._take_curve, key="curve")

    def _measure(self, subject: Request) -> Generator[tradeoff.Tradeoff | None, None, None]:
        try:
            yield from tradeoff.measure(subject)
        except ValueError:
            return  # The headline already gives the reason why these weights have no fit.

    def _take_curve(self, curve: tradeoff.Tradeoff | None) -> None:
        if curve is not None:
            self.curve = curve

    def _fail(self, error: Exception) -> None:
        self.busy = False
        self.visit.report(error)

    def _release(self) -> None:
        self.solver.forget()
        self._curve_of, self._compared = None, (None, {})
        with (
            param.parameterized.discard_events(self),
            param.parameterized.discard_events(self.state),
        ):
            self.param.update(picture=None, settled=None)
            self.state.param.update(work=None, base=None)


def _at_rest(draw_it: Callable[..., Picture], work: Work) -> dict[str, Any]:
    """Values for the tuner's parameters: all that is not worth redoing during a drag."""
    picture = draw_it(rested=True)
    return {
        "picture": picture,
        "settled": picture,
        "table": segment_table(picture),
        "notices": verdict.notices(work, picture.answer.fit),
    }


def _rivals(answer: Answer) -> dict[str, Fit]:
    if answer.fit is None:
        return {}
    signal = answer.request.signal
    return {
        name: rival(answer.fit, signal.x, signal.y, answer.weights)
        for name, rival in RIVALS.items()
    }
