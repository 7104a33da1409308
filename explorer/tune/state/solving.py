"""One question to the solvers, and its answer. Both are immutable, so they can cross threads."""

from dataclasses import dataclass, replace

from algorithms import Fit, fit
from algorithms.arrays import Floats
from explorer.plots.coordinates import Plotted
from explorer.tune.state.weights import Weighting
from sample_signals import Signal

# Up to this size, refining takes less time than painting a second picture would.
MOST_SAMPLES_TO_REFINE_AT_ONCE = 5000


@dataclass(frozen=True)
class Question:
    signal: Signal
    weighting: Weighting
    kind: str
    delta: float | None
    segments: int | None
    y_step: float

    @property
    def has_draft(self) -> bool:
        """Whether to show the one-pass fit first, and refine it once the controls rest."""
        slow = self.kind == "integer" or len(self.signal) > MOST_SAMPLES_TO_REFINE_AT_ONCE
        return self.delta is not None and slow


@dataclass(frozen=True, eq=False)
class Answer:
    question: Question
    weights: Floats | None = None
    fit: Fit | None = None
    draft: bool = False
    """The count is final, but the error is not yet the least for that count."""
    refusal: ValueError | None = None

    @property
    def plotted(self) -> Plotted:
        return Plotted.of(self.question.signal)

    @property
    def bound(self) -> float:
        """The half-width of the tube at weight 1: δ, or else the error that was reached."""
        if self.question.delta is not None:
            return self.question.delta
        return self.fit.error if self.fit else 0.0

    @property
    def weighted_signal(self) -> Signal:
        return replace(self.question.signal, weights=self.weights)


class Solver:
    """Answers one visitor's questions, and keeps the last answer so that a zoom costs no fit."""

    def __init__(self) -> None:
        self._last: Answer | None = None

    def answer(self, question: Question, *, draft: bool = False) -> Answer:
        """A question that has no fit does not raise: its answer holds the refusal."""
        last = self._last
        if last is None or last.question != question or (last.draft and not draft):
            self._last = last = self._solve(question, draft and question.has_draft)
        return last

    def weights(self, question: Question) -> Floats | None:
        last = self._last
        if last is not None and last.question.weighting == question.weighting:
            return last.weights
        return question.weighting.on(question.signal)

    def forget(self) -> None:
        self._last = None

    def _solve(self, question: Question, draft: bool) -> Answer:
        weights = self.weights(question)
        try:
            found = fit(
                question.signal.x,
                question.signal.y,
                weights=weights,
                delta=question.delta,
                segments=question.segments,
                kind=question.kind,
                refine=not draft,
                y_step=question.y_step,
            )
        except ValueError as refusal:
            # A traceback would keep the solver's arrays alive.
            return Answer(question, weights, refusal=refusal.with_traceback(None))
        return Answer(question, weights, found, draft)
