"""The scripts that draw every lesson, live and offline alike, and what each role looks like."""

import json
from pathlib import Path
from typing import NamedTuple

from explorer.learn.model.scene import Role
from explorer.shell import theme

_WEB = Path(__file__).parents[1] / "web"
_SHARED_FOLDERS = ("picture", "parts", "stepper")


class Look(NamedTuple):
    colour: str
    """A hex colour, or the name of one that follows the theme."""
    dash: str
    width: float
    marker: str
    size: int
    symbol: str
    """The marker as a character, for legends."""
    hollow: bool = False


_LOOKS = {
    Role.SAMPLE: Look(theme.SAMPLE, "solid", 1.5, "circle", 8, "●"),
    Role.MUTED: Look(theme.SAMPLE, "dotted", 1.5, "circle", 7, "○", hollow=True),
    Role.FIT: Look(theme.FIT, "solid", 3, "square", 9, "■"),
    Role.TUBE: Look(theme.TUBE, "solid", 1.5, "circle", 7, "●"),
    Role.STRUCTURE: Look(theme.ACCEPTED, "solid", 2, "hex", 13, "⬢"),
    Role.CANDIDATE: Look(theme.CANDIDATE, "dashed", 2.5, "triangle", 14, "▲"),
    Role.FOCUS: Look("ink", "solid", 2, "circle", 22, "◯", hollow=True),
    Role.VIOLATION: Look(theme.REJECTED, "solid", 2.5, "x", 17, "✕", hollow=True),
    Role.WITNESS: Look(theme.WITNESS, "solid", 2.5, "diamond", 18, "◆"),
    Role.RIVAL: Look(theme.HEURISTIC, "dashdot", 2.5, "inverted_triangle", 11, "▼"),
    Role.LEAST_SQUARES: Look(theme.LEAST_SQUARES, "dotted", 2.5, "inverted_triangle", 11, "▼"),
}


def web_file(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


def styles() -> str:
    return "\n".join(web_file(f"styles/{name}.css") for name in ("board", "stepper", "screens"))


def script(page: str) -> str:
    """The looks, the shared scripts, then those of the "live" or "offline" page."""
    kit = {
        "looks": {role.value: look._asdict() for role, look in _LOOKS.items()},
        "heat": {"ramp": theme.HEAT, "text": (theme.INK, theme.PAPER)},
        "markup": web_file("board.html"),
    }
    shared = [path for folder in _SHARED_FOLDERS for path in sorted((_WEB / folder).glob("*.js"))]
    paths = [*shared, _WEB / "board.js", *sorted((_WEB / page).glob("*.js"))]
    texts = [path.read_text(encoding="utf-8") for path in paths]
    return "\n".join([f"const KIT = {json.dumps(kit)}", *texts])
