"""All that a visitor has chosen on the Tune page. It holds no widget: views read and set it."""

import math
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import param

from algorithms.constraints import KINDS_WITH_CONSTRAINTS, NO_CONSTRAINTS, Constraints
from algorithms.question import Question
from algorithms.result import KINDS
from algorithms.solvers.confining import rounded_up
from explorer.plots.coordinates import Plotted
from explorer.shell.saved_work import Work
from explorer.tune.settings.constraints import MOST_PINS, on_grid, pinned_samples, sample_x
from explorer.tune.settings.regions import MOST_REGIONS, Region, rounded_x, with_tolerances
from explorer.tune.settings.weights import Base, Weighting
from explorer.widgets.bands import FLAT
from explorer.widgets.numbers import rounded
from sample_signals import Signal

Value = TypeVar("Value")

# A pointer is placed to about this share of the plot's width.
POINTING = 1 / 300
# And a click within this share of it is on a pin.
CATCHING = 1 / 80


def set_on_opening(kind: type[Value], doc: str | None = None) -> Value:
    """A parameter that is `None` only until the first signal opens; no view acts before that."""
    return cast(Value, param.ClassSelector(class_=kind, doc=doc))


@dataclass(frozen=True)
class Request:
    """A question about one signal under one weighting."""

    signal: Signal
    weighting: Weighting
    question: Question


class TuneState(param.Parameterized):
    """Every value is immutable, so that the history can keep it."""

    work = set_on_opening(Work)
    goal: param.Selector[str] = param.Selector(objects=["delta", "segments"])
    delta = param.Number(1.0, bounds=(0, None))
    segments = param.Integer(8, bounds=(1, None))
    kind: param.Selector[str] = param.Selector(objects=list(KINDS))
    y_step = param.Number(1.0, bounds=(0, None), inclusive_bounds=(False, True))
    limits = param.Parameter(doc="This and the next four wait while the kind takes none.")
    through = param.Parameter()
    monotone = param.Parameter()
    knots = param.Parameter()
    round_output = param.Boolean(False)
    base = set_on_opening(Base)
    bands = param.NumericTuple(FLAT, doc="A factor on the weights in each band of x.")
    regions = param.Parameter((), doc="Stretches of x with a tolerance or a factor of their own.")
    compare = param.Boolean(False)
    pin = param.String(doc="The settings of the pinned fit, as a query string.")
    log = param.String(doc="The logarithmic axes: x, y, xy or none.")
    view = param.Range((0.0, 1.0), doc="The visible stretch, in the plot's x.")

    @property
    def plotted(self) -> Plotted:
        return Plotted.of(self.work.signal)

    @property
    def weighting(self) -> Weighting:
        weighting = Weighting(self.base, self.bands, self.regions)
        return replace(weighting, elsewhere=self.delta) if weighting.has_tolerances else weighting

    @property
    def constraints(self) -> Constraints:
        return self.request.question.constraints

    @property
    def request(self) -> Request:
        return self.request_for(self.kind)

    def request_for(self, kind: str) -> Request:
        # A step that changes no fit must not make a new request.
        constraints = NO_CONSTRAINTS
        if kind in KINDS_WITH_CONSTRAINTS:
            rounds = self.round_output and kind == "integer"
            constraints = Constraints(self.limits, self.through, self.monotone, self.knots, rounds)
        question = Question(
            kind=kind,
            delta=self.delta if self.goal == "delta" else None,
            segments=self.segments if self.goal == "segments" else None,
            y_step=self.y_step if kind == "integer" else 1.0,
            constraints=constraints,
        )
        return Request(self.work.signal, self.weighting, question)

    def constrain(self, **values: Any) -> None:
        kind = self.kind if self.kind in KINDS_WITH_CONSTRAINTS else KINDS_WITH_CONSTRAINTS[0]
        self.param.update(kind=kind, **values)

    def toggle_pin(self, x: float) -> None:
        """Free the pin at this x of the plot, or else pin the nearest sample."""
        plotted, y_step = self.plotted, self.y_step if self.kind == "integer" else None
        pins, at = (
            pinned_samples(self.through, plotted, y_step),
            plotted.nearest(plotted.to_offsets(x)),
        )
        distances = {each: abs(plotted.to_plot(plotted.x[each]) - x) for each in pins}
        closest = min(distances, key=distances.__getitem__, default=None)
        if closest is not None and (at in pins or distances[closest] < CATCHING * self._width(x)):
            del pins[closest]
        elif len(pins) >= MOST_PINS:
            raise ValueError(f"There can be at most {MOST_PINS} pins: free one.")
        else:
            low, high = Constraints(self.limits).bounds
            pins[at] = on_grid(min(max(float(plotted.y[at]), low), high), y_step)
        self.constrain(through=tuple((sample_x(plotted, i), pins[i]) for i in sorted(pins)) or None)

    def rebase(self, base: Base) -> None:
        """New weights give δ a new scale. A δ that the visitor chose stays if it is on it."""
        chosen = self.delta != self.base.scale.suggested
        if chosen and base.scale.low <= self.delta <= base.scale.high:
            self.base = base
            return
        ratio = base.scale.suggested / (self.delta or self.base.scale.suggested)
        regions = self.regions
        if ratio != 1:
            regions = with_tolerances(regions, lambda size: rounded(size * ratio, 2))
        self.param.update(base=base, delta=base.scale.suggested, regions=regions)

    def widen(self, delta: float) -> None:
        """The tolerances grow with δ, since it is under the present weights that it works."""
        ratio = delta / (self.delta or delta)
        regions = with_tolerances(self.regions, lambda size: rounded_up(size * ratio))
        self.param.update(delta=delta, regions=regions)

    def add_region(self, start: float, end: float) -> None:
        """Between two of the plot's x, with a tolerance that is tight enough to be seen."""
        if len(self.regions) >= MOST_REGIONS:
            raise ValueError(f"There can be at most {MOST_REGIONS} regions: remove one.")
        ends = sorted(map(self.pointed_at, (start, end)))
        size = rounded((self.delta or self.base.scale.suggested) / 4, 2)
        self.regions = (*self.regions, Region(ends[0], ends[1], size))

    def set_region(self, index: int, region: Region | None) -> None:
        self.regions = (*self.regions[:index], *filter(None, [region]), *self.regions[index + 1 :])

    def pointed_at(self, x: float) -> float:
        x = min(max(x, self.view[0]), self.view[1])
        return rounded_x(x, self._width(x) * POINTING, self.plotted)

    def _width(self, x: float) -> float:
        """Of the plot, at the scale that it has around x."""
        start, end = self.view
        return x * math.log(end / start) if "x" in self.log else end - start

    def set_log(self, axis: str, is_on: bool) -> None:
        """A view of the whole signal stays one; any other stays where it can."""
        log = "".join(each for each in "xy" if (is_on if each == axis else each in self.log))
        before, after = self.plotted.extent(self.log), self.plotted.extent(log)
        start, end = max(self.view[0], after[0]), min(self.view[1], after[1])
        view = after if self.view == before or start >= end else (start, end)
        self.param.update(log=log, view=view)


NAMES = [name for name in TuneState.param if name != "name"]
