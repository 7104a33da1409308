"""A page's state in its address: read value by value, and written back as it changes."""

import math
from collections.abc import Callable, Collection, Mapping
from typing import TypeVar
from urllib.parse import urlencode

Value = TypeVar("Value")
Default = TypeVar("Default")

# By default nginx takes 4 kB for all the headers of an answer, and 8 kB for a line of a request.
SHORT_LINK = 2000
"""Characters that fit in a redirect, or in a session's token."""
LONG_LINK = 7000
"""A longer link moves to the fragment, `?long-link#…`, and the page sends it once connected."""
LONG_LINK_MARK = "long-link"
LONGEST_LINK = 200_000

_LONGEST_QUOTE = 40


class Query:
    """The values of a link. A bad one falls back by itself, with a notice; the others stay."""

    def __init__(
        self, values: Mapping[str, str], warn: Callable[[str], None], place: str = "the link"
    ) -> None:
        self._values = dict(values)
        self._warn, self._place = warn, place

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def get(self, key: str, parse: Callable[[str], Value], default: Default) -> Value | Default:
        """`parse` raises a `ValueError` that says what is wrong, to refuse a value."""
        if key not in self._values:
            return default
        text = self._values[key]
        try:
            return parse(text)
        except (ValueError, OverflowError) as error:
            reason = str(error).rstrip(".")
            stop = "" if reason.endswith("?") else "."
            self._warn(f"Ignored {key}={_shortened(text)} in {self._place}: {reason}{stop}")
            return default


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in choices:
            raise ValueError(f"it must be one of {', '.join(choices)}")
        return text

    return parse


def number(low: float = -math.inf, high: float = math.inf) -> Callable[[str], float]:
    """A finite number from `low` to `high`, both included."""
    return lambda text: _bounded(text, float, "a number", low, high)


def integer(low: float = -math.inf, high: float = math.inf) -> Callable[[str], int]:
    return lambda text: int(_bounded(text, int, "a whole number", low, high))


def flag(text: str) -> bool:
    return one_of(("1", "0", "true", "false"))(text.lower()) in ("1", "true")


def list_of(parse: Callable[[str], Value], longest: int) -> Callable[[str], list[Value]]:
    """At most `longest` values, with commas between them."""

    def parse_all(text: str) -> list[Value]:
        parts = text.split(",") if text else []
        if len(parts) > longest:
            raise ValueError(f"it may have at most {longest:,} values")
        return [parse(part) for part in parts]

    return parse_all


def encode(values: Mapping[str, object]) -> str:
    """The query string that the parsers above read back exactly. `None` leaves a key out."""
    texts = {key: _text(value) for key, value in values.items() if value is not None}
    return urlencode(texts, safe=",:/*()")


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, list | tuple):
        return ",".join(map(_text, value))
    return str(value)


def _bounded(
    text: str, convert: Callable[[str], float], noun: str, low: float, high: float
) -> float:
    try:
        value = convert(text)
    except ValueError:
        raise ValueError(f"it must be {noun}") from None
    if not math.isfinite(value):
        raise ValueError("it must be finite")
    if value < low:
        raise ValueError(f"it must be at least {_text(low)}")
    if value > high:
        raise ValueError(f"it must be at most {_text(high)}")
    return value


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
