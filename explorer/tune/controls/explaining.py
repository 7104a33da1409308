"""Takes the visible samples to the Learn page."""

from explorer.learn.player.links import Explanation, explain
from explorer.plots.coordinates import Range
from explorer.tune.state.solving import Answer
from explorer.tune.state.tuner import Tuner
from explorer.widgets.components import Text
from explorer.widgets.material import FULL, Dialog


def link_for(view: Range, answer: Answer) -> Explanation:
    question = answer.question
    return explain(
        answer.weighted_signal,
        *answer.plotted.samples_in(*view),
        delta=answer.bound,
        kind=question.kind,
        y_step=question.y_step if question.kind == "integer" else None,
    )


class StretchDialog(Dialog):
    """Says that the window holds too many samples, and offers a stretch that fits."""

    def __init__(self, tuner: Tuner) -> None:
        self._visit = tuner.visit
        self._text = Text(tone="notice", **FULL)
        super().__init__("Explain this window", self._text, width=420, accept="Open in Learn")

    def offer(self, link: Explanation) -> None:
        self._link, self._text.lines = link, [link.notice]

    def accept(self) -> None:
        self._visit.open("learn", self._link.values)
        self.close()
