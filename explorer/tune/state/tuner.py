"""Keeps the picture in step with the state: a draft at once, and the rest when controls rest."""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import param

from algorithms import Fit, baselines
from algorithms.constraints import NO_CONSTRAINTS
from explorer.plots.layers import Window
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.settings import links
from explorer.tune.settings.choices import NAMES, Request, TuneState, set_on_opening
from explorer.tune.settings.history import History
from explorer.tune.settings.keys import pinned_state
from explorer.tune.settings.weights import Base
from explorer.tune.state import tradeoff, verdict
from explorer.tune.state.picture import Picture, draw
from explorer.tune.state.segment_table import segment_table
from explorer.tune.state.solving import Answer, Solver

Result = TypeVar("Result")

REST_SECONDS = 0.3
RESCALED = "These weights have another scale, so δ and the regions' tolerances have moved onto it."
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
    table = param.Parameter(doc="The caption, the header and the rows of the segment table.")
    notices = param.List(doc="What the reader of a file chose and changed.")
    caveats = param.List(doc="Where what is shipped errs by more than the headline says.")
    region_errors = param.List()
    unconstrained = param.Parameter(doc="A request, and the answer to it without its constraints.")
    curve = param.ClassSelector(class_=tradeoff.Tradeoff)
    busy = param.Boolean(True)
    failure = param.String(doc="Why there is no picture of the present state, if there is none.")

    def __init__(self, visit: Visit, start: Work | None = None) -> None:
        super().__init__()
        self.visit, self.state, self.solver = visit, TuneState(), Solver()
        self.history = History(self.state)
        self.start = start
        self.awaited = links.file_link(visit.query)
        """A link whose file has not come. It stays in the address until a setting changes."""
        self.last_formula = ""
        self._curve_of: Request | None = None
        self._compared: tuple[Answer | None, dict[str, Fit]] = None, {}
        self._pinned: tuple[object, Answer | None] = None, None
        self.state.param.watch(self._turn, "work")
        # Last of the watchers, so that the views are ready for the picture.
        self.state.param.watch(self._follow, NAMES, precedence=2)
        self.param.watch(self._follow, "pixels")
        visit.on_close(self._release)

    @property
    def link(self) -> links.Link:
        if self.awaited and self.state.work.origin is None:
            return self.awaited
        return links.link_of(self.state, self.start)

    def open_link(self) -> None:
        read = partial(links.state_of_link, self.visit.query, self.start)
        self._open(read, failed=self._fail)

    def open(
        self,
        make: Callable[[], Work],
        done: Callable[[Work], None] | None = None,
        failed: Callable[[Exception], None] | None = None,
        settings: links.Link | None = None,
    ) -> None:
        """Turn to the work that `make` returns, with these settings or else its own.

        If it raises, nothing changes.
        """
        self._open(lambda warn: links.state_of_work(make(), warn, settings), done, failed)

    def rebase(
        self,
        name: str,
        formula: str,
        failed: Callable[[Exception], None],
        floor: float | None = None,
    ) -> None:
        work = self.state.work

        def done(base: Base) -> None:
            if self.state.work is not work:
                return
            regions, self.last_formula = self.state.regions, self.state.base.formula or formula
            self.state.rebase(base)
            if self.state.regions != regions:
                self.visit.notify(RESCALED, "warning")

        make = partial(Base.of, work, name, formula, floor)
        self.visit.worker.submit(make, done, failed, key="base")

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
        read: Callable[[links.Warn], TuneState],
        done: Callable[[Work], None] | None = None,
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        warnings: list[str] = []

        def opened(found: TuneState) -> None:
            self.state.param.update(**{name: getattr(found, name) for name in NAMES})
            for warning in warnings:
                self.visit.notify(warning, "warning")
            if done is not None:
                done(self.state.work)

        self.visit.worker.submit(partial(read, warnings.append), opened, failed, key="open")

    def _turn(self, event: param.parameterized.Event) -> None:
        """Nothing that was found for the last signal holds for this one."""
        for key in ("picture", "rest", "curve", "cost"):
            self.visit.worker.cancel(key)
        self._curve_of, self.last_formula = None, ""
        self.param.update(curve=None, table=None, notices=[], caveats=[], region_errors=[])
        if event.old is not None and event.new.origin is None:
            self.awaited = None

    def _follow(self, *events: param.parameterized.Event) -> None:
        state, submit = self.state, self.visit.worker.submit
        if state.work is None:
            return
        changed = {event.name for event in events}
        if "work" not in changed and changed - {"view", "pixels"}:
            self.awaited = None
        self.param.update(busy=True, failure="")
        window = partial(Window, state.plotted, state.view, self.pixels, state.log)
        draw_it = partial(self._draw, state.work, state.request, window, state.compare, state.pin)
        submit(partial(draw_it, rested=False), self._show, self._fail, key="picture")
        rest = partial(self._at_rest, draw_it, state.work)
        submit(rest, self._settle, self._fail, key="rest", delay=REST_SECONDS, gives_way=True)

    def _draw(
        self,
        work: Work,
        request: Request,
        window: Callable[[], Window],
        compare: bool,
        pin: str,
        *,
        rested: bool,
    ) -> Picture:
        answer = self.solver.answer(request, draft=not rested)
        if compare and rested and answer is not self._compared[0]:
            self._compared = answer, _rivals(answer)
        if (work, pin) != self._pinned[0]:
            pinned = Solver().answer(pinned_state(work, pin).request) if pin else None
            self._pinned = (work, pin), pinned
        rivals = self._compared[1] if compare and answer is self._compared[0] else {}
        return draw(answer, window(), rivals, self._pinned[1], self.picture)

    def _at_rest(self, draw_it: Callable[..., Picture], work: Work) -> dict[str, Any]:
        """Values for the parameters: all that is not worth redoing during a drag."""
        picture = draw_it(rested=True)
        values = {"picture": picture, "settled": picture, "table": segment_table(picture)}
        if self.table is not None and self.settled.answer is picture.answer:
            return values  # Only the window has moved.
        return values | {
            "notices": verdict.notices(work, picture.answer.fit),
            "caveats": verdict.caveats(work, picture.answer),
            "region_errors": verdict.region_errors(picture.answer),
        }

    def _show(self, picture: Picture) -> None:
        self.picture = picture
        self.visit.remember(self.link)

    def _settle(self, values: dict[str, Any]) -> None:
        request = values["settled"].answer.request
        self.param.update(**values, busy=request != self.state.request)
        if request.question.constraints and request != (self.unconstrained or [None])[0]:
            take = partial(setattr, self, "unconstrained")
            self.visit.worker.submit(partial(_unconstrained, request), take, key="cost")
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
        reason = str(error) if isinstance(error, ValueError) else "The fit could not be shown."
        self.param.update(busy=False, failure=reason)
        self.visit.report(error)

    def _release(self) -> None:
        self.solver.forget()
        self.history.forget()
        self._curve_of, self._compared, self._pinned = None, (None, {}), (None, None)
        with (
            param.parameterized.discard_events(self),
            param.parameterized.discard_events(self.state),
        ):
            self.param.update(picture=None, settled=None, unconstrained=None)
            self.state.param.update(work=None, base=None)


def _unconstrained(request: Request) -> tuple[Request, Answer]:
    question = replace(request.question, constraints=NO_CONSTRAINTS)
    return request, Solver().answer(replace(request, question=question), draft=True)


def _rivals(answer: Answer) -> dict[str, Fit]:
    if answer.fit is None:
        return {}
    signal = answer.request.signal
    return {
        name: rival(answer.fit, signal.x, signal.y, answer.weights)
        for name, rival in RIVALS.items()
    }
