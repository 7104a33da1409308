"""The controls that say what is wanted: δ or a count of segments, and the kind of fit."""

from functools import partial

from algorithms.result import KINDS
from explorer.tune.controls.desk import Desk
from explorer.tune.settings import keys
from explorer.tune.settings.choices import TuneState
from explorer.tune.settings.scales import segment_stops
from explorer.tune.state.verdict import error_unit
from explorer.widgets.form import Part, button, field, group, menu, slider
from explorer.widgets.numbers import exact

GOALS = {"delta": "Largest error δ", "segments": "Segment count"}
KIND_NAMES = {
    "disjoint": "Disjoint: may jump",
    "overlapping": "Overlapping: shared ends",
    "continuous": "Continuous: no jumps",
    "integer": "Integer table",
    "subset": "Subset: keeps samples",
}


def goal_controls(desk: Desk, constraints: Part) -> Part:
    state = desk.state
    goals = (
        button(words, partial(_set_goal, desk, goal), pressed=goal == state.goal)
        for goal, words in GOALS.items()
    )
    kinds = {kind: KIND_NAMES[kind] for kind in KINDS}
    y_step = field(
        "y step",
        exact(state.y_step),
        lambda text: setattr(state, "y_step", keys.parse_positive(text)),
        look="narrow",
    )
    return group(
        "column first",
        group("row toggle", *goals, label="Goal"),
        group("row", *(_delta(state) if state.goal == "delta" else _count(state))),
        group(
            "row",
            menu("Kind", kinds, state.kind, partial(setattr, state, "kind")),
            y_step if state.kind == "integer" else None,
        ),
        constraints,
    )


def without_percent(text: str, state: TuneState) -> str:
    """Under relative weights, 1% is 0.01."""
    if text.endswith("%") and state.base.name == "relative":
        return f"{keys.parse_delta(text[:-1]) / 100:.15g}"
    return text


def read_delta(state: TuneState, text: str) -> None:
    state.delta = keys.parse_delta(without_percent(text, state))


def _delta(state: TuneState) -> list[Part]:
    unit = error_unit(state.work.signal, state.base)
    label = f"δ in {unit}" if unit else "Exact δ"
    return [
        slider("δ", state.weighting.scale.stops, state.delta, partial(setattr, state, "delta")),
        field(label, exact(state.delta), partial(read_delta, state), look="narrow"),
    ]


def _count(state: TuneState) -> list[Part]:
    set_count = partial(setattr, state, "segments")
    return [
        slider("Segments", segment_stops(len(state.work.signal)), state.segments, set_count),
        field(
            "Exact count",
            str(state.segments),
            lambda text: set_count(keys.parse_segments(text)),
            look="narrow",
        ),
    ]


def _set_goal(desk: Desk, goal: str) -> None:
    # The count starts where δ left it, so the picture stays.
    fit = desk.tuner.picture.answer.fit if desk.tuner.picture else None
    if goal != desk.state.goal:
        count = fit.n_segments if fit and goal == "segments" else desk.state.segments
        desk.state.param.update(goal=goal, segments=count)
