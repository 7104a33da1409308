"""The flags that constrain a fit. `algorithms.constraints` checks their values."""

import re
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click

from explorer.cli.options import Command, NotingRepeats

if TYPE_CHECKING:
    from algorithms.constraints import Constraints

_POINT = re.compile(r"[-+.\d][^,]*,\s*[-+.\deE]+")
_OPTIONS = (
    click.option(
        "--limits",
        nargs=2,
        metavar="LOW HIGH",
        help="Keep every value within them; either may be 'none'.",
    ),
    click.option(
        "--through", multiple=True, metavar="ends|X,Y ...", help="Take these values exactly."
    ),
    click.option(
        "--monotone",
        type=click.Choice(("increasing", "decreasing"), case_sensitive=False),
        help="Never fall, or never rise.",
    ),
    click.option(
        "--knots", metavar="even|pow2|X0,X1,...", help="Fix the knots' x; pow2 needs no division."
    ),
    click.option(
        "--round-output", is_flag=True, help="Count the rounding of a table's code in its error."
    ),
)


def constraint_options(command: Command) -> Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


class TakingPoints(NotingRepeats):
    """Lets several points follow one --through, which Click has no option for."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        words: list[str] = []
        for word in args:
            if words[-2:-1] == ["--through"] and _POINT.fullmatch(word):
                words.append("--through")
            words.append(word)
        return super().parse_args(ctx, words)


def pop_constraints(options: dict[str, Any]) -> "Constraints":
    """Takes these flags out of the command's `options`."""
    from algorithms.constraints import Constraints

    limits, through, knots = (options.pop(name) for name in ("limits", "through", "knots"))
    return Constraints(
        limits=limits and (_limit(limits[0]), _limit(limits[1])),
        through=_pins(through),
        monotone=options.pop("monotone"),
        knots=None if knots is None else _knots(knots),
        round_output=options.pop("round_output"),
    )


def _limit(text: str) -> float | None:
    if text.lower() in ("none", "-", ""):
        return None
    with suppress(ValueError):
        return float(text)
    raise ValueError(f"--limits has {text!r}: give two numbers, or 'none' for either.")


def _pins(texts: tuple[str, ...]) -> Any:
    if {text.lower() for text in texts} == {"ends"}:
        return "ends"
    return tuple(map(_pin, texts)) or None


def _pin(text: str) -> tuple[Any, float]:
    with suppress(ValueError):
        x, y = text.split(",")
        return _x(x), float(y)
    raise ValueError(f"--through has {text!r}: give 'ends' alone, or points such as 3000,0.")


def _knots(text: str) -> Any:
    if text.lower() in ("even", "pow2"):
        return text.lower()
    with suppress(ValueError):
        if len(knots := tuple(map(_x, text.split(",")))) > 1:
            return knots
    raise ValueError(
        f"--knots is {text!r}: give even, pow2, or each knot's x, such as 0,10,50. "
        "For a number of even knots, add --segments."
    )


def _x(text: str) -> Any:
    """An integer keeps all its digits, and a date stays text for the library to read."""
    with suppress(ValueError):
        return int(text)
    return text.strip() if re.match(r"\s*\d{4}-\d\d", text) else float(text)
