"""The controls of a lesson, described without any widget."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.validation import LARGEST
from explorer.shell import query
from sample_signals import Signal

_LONGEST_TEXT = 200
_FEW = 4

Setting = float | Callable[[Signal], float]
"""A number, or a function that suits it to the signal."""


def setting_for(setting: Setting, signal: Signal) -> float:
    return setting(signal) if callable(setting) else setting


@dataclass(frozen=True)
class Slider:
    name: str
    label: str
    low: Setting
    high: Setting
    default: Setting
    log: bool = False
    whole: bool = False
    signed: bool = False
    """Whether a value may be negative."""

    def initial(self, signal: Signal) -> float:
        value = setting_for(self.default, signal)
        return int(value) if self.whole else float(value)

    def parse(self, text: str) -> float:
        """Any sensible number, also one past the slider's ends: the stage has the last word."""
        read = query.integer if self.whole else query.number
        return read(-LARGEST if self.signed else 0, LARGEST)(text)

    def text(self, value: float) -> str:
        return f"{value:.4g}"

    def few(self, value: float, signal: Signal) -> list[float]:
        """`value`, and others that a page with no server can offer."""
        low, high = setting_for(self.low, signal), setting_for(self.high, signal)
        others = (value / 2, value * 2) if self.log else np.linspace(low, high, _FEW).tolist()
        plain = (round(each) if self.whole else float(f"{each:.2g}") for each in others)
        return [*{self.text(each): each for each in (*plain, value)}.values()]


@dataclass(frozen=True)
class Choice:
    name: str
    label: str
    choices: Mapping[str, str]
    """Each value, with what the menu calls it."""
    default: str

    def initial(self, signal: Signal) -> str:
        return self.default

    def parse(self, text: str) -> str:
        return query.one_of(self.choices)(text)

    def text(self, value: str) -> str:
        return self.choices[value]

    def few(self, value: str, signal: Signal) -> list[str]:
        return [*self.choices]


@dataclass(frozen=True)
class Switch:
    name: str
    label: str
    default: bool

    def initial(self, signal: Signal) -> bool:
        return self.default

    def parse(self, text: str) -> bool:
        return query.flag(text)

    def text(self, value: bool) -> str:
        return "on" if value else "off"

    def few(self, value: bool, signal: Signal) -> list[bool]:
        return [False, True]


@dataclass(frozen=True)
class Typed:
    """A line of text, such as a formula."""

    name: str
    label: str
    default: str
    check: Callable[[str], object]
    """Raises a `ValueError` that says what is wrong."""
    examples: tuple[str, ...] = ()
    """What a page with no server offers besides the default."""

    def initial(self, signal: Signal) -> str:
        return self.default

    def parse(self, text: str) -> str:
        if len(text) > _LONGEST_TEXT:
            raise ValueError(f"it may have at most {_LONGEST_TEXT} characters")
        self.check(text)
        return text

    def text(self, value: str) -> str:
        return value

    def few(self, value: str, signal: Signal) -> list[str]:
        return [*dict.fromkeys((value, self.default, *self.examples))]


Option = Slider | Choice | Switch | Typed
Options = Mapping[str, Any]


def spread(signal: Signal) -> float:
    """The weighted height of the signal: no useful δ is larger."""
    typical_weight = 1.0 if signal.weights is None else float(np.median(signal.weights))
    return (float(np.ptp(signal.y.astype(float))) or 1.0) * typical_weight


def _opening_delta(signal: Signal) -> float:
    return float(f"{spread(signal) / 10:.2g}") if signal.delta is None else signal.delta


DELTA = Slider(
    "delta",
    "Tolerance δ",
    low=lambda signal: spread(signal) / 200,
    high=lambda signal: spread(signal) / 1.5,
    default=_opening_delta,
    log=True,
)
