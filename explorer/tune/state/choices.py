"""All that a visitor has chosen on the Tune page. It holds no widget: views read and set it."""

from typing import TypeVar, cast

import param

from algorithms.question import Question
from algorithms.result import KINDS
from explorer.plots.coordinates import Plotted
from explorer.shell.saved_work import Work
from explorer.tune.state.solving import Request
from explorer.tune.state.weights import Base, Weighting, merged
from explorer.widgets.bands import FLAT

Value = TypeVar("Value")

MOST_STRETCHES = 50


def set_on_opening(kind: type[Value], doc: str | None = None) -> Value:
    """A parameter that is `None` only until the first signal opens; no view acts before that."""
    return cast(Value, param.ClassSelector(class_=kind, doc=doc))


class TuneState(param.Parameterized):
    work = set_on_opening(Work)
    goal: param.Selector[str] = param.Selector(objects=["delta", "segments"])
    delta = param.Number(1.0, bounds=(0, None))
    segments = param.Integer(8, bounds=(1, None))
    kind: param.Selector[str] = param.Selector(objects=list(KINDS))
    y_step = param.Number(1.0, bounds=(0, None), inclusive_bounds=(False, True))
    base = set_on_opening(Base)
    bands = param.NumericTuple(FLAT, doc="A factor on the weights in each band of x.")
    selection = param.Parameter((), doc="Stretches of samples, as (first, stop) pairs.")
    boost = param.Number(1.0, doc="A factor on the weights of the selected samples.")
    compare = param.Boolean(False)
    view = param.Range((0.0, 1.0), doc="The visible stretch, in the plot's x.")

    @property
    def plotted(self) -> Plotted:
        return Plotted.of(self.work.signal)

    @property
    def request(self) -> Request:
        # A selection or a step that changes no fit must not make a new request.
        boosted = (self.selection, self.boost) if self.selection and self.boost != 1 else ()
        question = Question(
            kind=self.kind,
            delta=self.delta if self.goal == "delta" else None,
            segments=self.segments if self.goal == "segments" else None,
            y_step=self.y_step if self.kind == "integer" else 1.0,
        )
        return Request(self.work.signal, Weighting(self.base, self.bands, *boosted), question)

    def rebase(self, base: Base) -> None:
        """New weights give δ a new scale. A δ that the visitor chose stays if it is on it."""
        chosen = self.delta != self.base.scale.suggested
        stays = chosen and base.scale.low <= self.delta <= base.scale.high
        self.param.update(base=base, delta=self.delta if stays else base.scale.suggested)

    def select(self, start: float, end: float) -> None:
        """Add the samples between two of the plot's x to the selection."""
        stretch = self.plotted.samples_in(min(start, end), max(start, end))
        selection = merged([*self.selection, stretch])
        if len(selection) > MOST_STRETCHES:
            raise ValueError(f"At most {MOST_STRETCHES} stretches can be selected: clear them.")
        self.selection = selection

    def reset_weights(self) -> None:
        self.param.update(bands=FLAT, selection=(), boost=1.0)
