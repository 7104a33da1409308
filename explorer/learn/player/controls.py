"""The controls beside the picture, as plain data: the options, the weights and the signal."""

import numpy as np

import sample_signals
from explorer.learn.drawing.frames import Data
from explorer.learn.model import edits
from explorer.learn.model.options import Choice, Option, Slider, setting_for
from explorer.learn.player.setups import Setup
from explorer.widgets.bands import FACTORS
from explorer.widgets.numbers import ladder
from sample_signals import Signal

YOURS = "yours"  # In the signal menu: the learner's own samples.


def controls(setup: Setup, yours: Signal | None) -> Data:
    lesson = setup.lesson
    options = {name: _option(each, setup) for name, each in lesson.all_options.items()}
    if not lesson.has_stepper:
        return {"options": options}
    is_cut = not setup.is_lessons_own or setup.stretch.count < len(setup.source)
    return {
        "options": options,
        "stepper": [each.name for each in lesson.options],
        "heights": setup.samples.y,
        "weights": _weights(setup) if lesson.stage.weighted else None,
        "signal": {
            "value": YOURS if setup.name is None else setup.name,
            "choices": _signals(setup, yours),
        },
        "stretch": setup.stretch if is_cut else None,
    }


def _option(option: Option, setup: Setup) -> Data:
    value = setup.options[option.name]
    data = {"kind": type(option).__name__, "label": option.label, "value": value}
    if isinstance(option, Slider):
        data["stops"] = sorted({*_stops(option, setup.unedited), value})
    elif isinstance(option, Choice):
        data["choices"] = [*option.choices.items()]
    return data


def _stops(option: Slider, signal: Signal) -> list[float]:
    low, high = setting_for(option.low, signal), setting_for(option.high, signal)
    if option.whole:
        return list(range(int(low), int(high) + 1))
    if option.log:
        return ladder(low, high)
    even = np.linspace(low, high, 201).tolist()
    return sorted({edits.rounded(value, (high - low) or 1.0) for value in even})


def _weights(setup: Setup) -> Data:
    signal, usual = setup.samples, setup.unedited.weights
    typical = 1.0 if usual is None else float(f"{np.median(usual):.1g}")
    weights = np.ones(len(signal)) if signal.weights is None else signal.weights
    return {
        "bands": setup.bands,
        "factors": FACTORS,
        "stops": [float(f"{typical * factor:.3g}") for factor in FACTORS],
        "values": [float(f"{weight:.3g}") for weight in weights],
    }


def _signals(setup: Setup, yours: Signal | None) -> list[tuple[str, str]]:
    titles, own = sample_signals.titles(), setup.lesson.signal
    choices = {own: titles[own]} if isinstance(own, str) else {"": "The lesson's own"}
    choices |= setup.lesson.other_signals
    if yours:
        choices[YOURS] = f"Yours: {yours.title}"
    return [*choices.items(), *(pair for pair in titles.items() if pair[0] not in choices)]
