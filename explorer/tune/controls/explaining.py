"""Takes the visible samples to the Learn page."""

from dataclasses import replace
from functools import partial

from explorer.learn.player.links import Explanation, explain
from explorer.plots.coordinates import Range
from explorer.tune.controls.desk import Desk
from explorer.tune.state.solving import Answer
from explorer.widgets.form import Part, button, dialog, text

UNCONSTRAINED = "The lesson fits these samples without the constraints."


def link_for(view: Range, answer: Answer) -> Explanation:
    question = answer.question
    link = explain(
        answer.weighted_signal,
        *answer.plotted.samples_in(*view),
        delta=answer.bound,
        kind=question.kind,
        y_step=question.y_step if question.kind == "integer" else None,
    )
    if question.constraints:
        return replace(link, notice=f"{link.notice} {UNCONSTRAINED}".lstrip())
    return link


def explain_window(desk: Desk) -> None:
    """If the lesson cannot show just what the page does, say so first."""

    def go(link: Explanation) -> None:
        desk.close_dialog()
        desk.tuner.visit.open("learn", link.values)

    def offer(link: Explanation) -> Part:
        going = button("Open in Learn", partial(go, link), "main end")
        words = text(link.notice, tone="notice")
        return dialog("Explain this window", desk.close_dialog, words, going, width=460)

    def found(link: Explanation) -> None:
        if link.notice:
            desk.open_dialog(partial(offer, link))
        else:
            go(link)

    desk.tuner.with_answer(partial(link_for, desk.tuner.state.view), found, key="explain")
