"""The Bokeh figures that every lesson is drawn on, and what each role looks like.

They are built once and empty. The scripts in `web/` fill them, live and offline alike.
"""

from pathlib import Path
from typing import Any, NamedTuple

from bokeh.models import ColumnDataSource, Range1d
from bokeh.plotting import figure

from explorer.learn.model.scene import Role
from explorer.plots.base import make_figure
from explorer.shell import theme

VIEWS = {"main": "The signal at this step", "second": "Second view", "third": "Third view"}

_WEB = Path(__file__).parents[1] / "web"
_SHARED_SCRIPTS = ("labels.js", "drawing.js", "view.js", "image.js", "player.js", "board.js")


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


def script(*last: str) -> str:
    """One module: the shared scripts, then those of the live page or of the export."""
    return "\n".join(web_file(name) for name in (*_SHARED_SCRIPTS, *last))


def kit() -> dict[str, Any]:
    """What the scripts need besides a lesson."""
    looks = {role.value: look._asdict() for role, look in _LOOKS.items()}
    heat = {"ramp": theme.HEAT, "text": (theme.INK, theme.PAPER)}
    return {"looks": looks, "heat": heat, "markup": web_file("board.html"), "views": [*VIEWS]}


def lesson_figures() -> list[figure]:
    return [_empty_figure(name, description) for name, description in VIEWS.items()]


def _empty_figure(name: str, description: str) -> figure:
    plot = make_figure(
        description,
        name=name,
        x_range=Range1d(),
        y_range=Range1d(),
        toolbar_location=None,
        min_border_left=62,  # the same in every view, so that stacked views line up
        min_border_right=10,
        min_border_top=4,
        margin=0,
    )

    def layer(glyph: str, layer_name: str, columns: str, **constants: Any) -> None:
        fields = {column: column for column in columns.split()}
        empty: dict[str, Any] = {column: [] for column in fields}
        source = ColumnDataSource(empty, name=f"{name}_{layer_name}")
        getattr(plot, glyph)(source=source, name=layer_name, **fields, **constants)

    markers = "x y marker size angle fill_color line_color line_width"
    layer("patches", "areas", "xs ys fill_color fill_alpha", line_color=None)
    layer("rect", "cells", "x y fill_color", width=1, height=1, line_color=theme.PAPER)
    layer("scatter", "dots", markers)
    layer("multi_line", "lines", "xs ys line_color line_width line_dash", line_join="round")
    layer("scatter", "points", markers)
    layer(
        "text",
        "labels",
        "x y text x_offset y_offset text_color text_font_size background_fill_alpha",
        text_align="center",
        text_baseline="middle",
        text_font={"value": theme.FONT},
        background_fill_color=theme.PAPER,
        border_radius=3,
    )
    # The browser owns these models from here on: nothing it draws goes back to the server.
    for model in plot.references():
        model.syncable = False
    return plot
