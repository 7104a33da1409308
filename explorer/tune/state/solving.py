"""One request to the solvers, and its answer. Both are immutable, so they can cross threads."""

from dataclasses import dataclass, replace

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.fitting import solve
from algorithms.question import Question
from algorithms.validation import check_samples
from explorer.plots.coordinates import Plotted
from explorer.tune.settings.choices import Request
from sample_signals import Signal

# Up to this size, refining takes less time than painting a second picture would.
MOST_SAMPLES_TO_REFINE_AT_ONCE = 5000


def has_draft(request: Request) -> bool:
    """Whether to show the one-pass fit first, and refine it once the controls rest."""
    slow = (
        request.question.kind == "integer" or len(request.signal) > MOST_SAMPLES_TO_REFINE_AT_ONCE
    )
    return request.question.delta is not None and slow


@dataclass(frozen=True, eq=False)
class Answer:
    request: Request
    weights: Floats | None = None
    fit: Fit | None = None
    draft: bool = False
    """The count is final, but the error is not yet the least for that count."""
    refusal: ValueError | None = None

    @property
    def question(self) -> Question:
        return self.request.question

    @property
    def plotted(self) -> Plotted:
        return Plotted.of(self.request.signal)

    @property
    def bound(self) -> float:
        """The half-width of the tube at weight 1: δ, or else the error that was reached."""
        if self.question.delta is not None:
            return self.question.delta
        return self.fit.error if self.fit else 0.0

    @property
    def weighted_signal(self) -> Signal:
        return replace(self.request.signal, weights=self.weights)


class Solver:
    """Answers one visitor's requests, and keeps the last answer so that a zoom costs no fit."""

    def __init__(self) -> None:
        self._last: Answer | None = None

    def answer(self, request: Request, *, draft: bool = False) -> Answer:
        """A request that has no fit does not raise: its answer holds the refusal."""
        last = self._last
        if last is None or last.request != request or (last.draft and not draft):
            self._last = last = self._solve(request, draft and has_draft(request))
        return last

    def weights(self, request: Request) -> Floats | None:
        last = self._last
        if last is not None and last.fit and last.request.weighting == request.weighting:
            return last.weights
        return request.weighting.on(request.signal)

    def forget(self) -> None:
        self._last = None

    def _solve(self, request: Request, draft: bool) -> Answer:
        weights = None
        try:
            weights = self.weights(request)
            samples = check_samples(request.signal.x, request.signal.y, weights)
            found = solve(samples, replace(request.question, refine=not draft))
        except ValueError as refusal:
            # A traceback would keep the solver's arrays alive.
            return Answer(request, weights, refusal=refusal.with_traceback(None))
        return Answer(request, weights, found, draft)
