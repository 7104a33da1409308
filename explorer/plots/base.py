"""The one way in which a Bokeh figure is made."""

import re
from importlib.resources import files
from typing import Any

from bokeh.models import CustomJS, SaveTool
from bokeh.models.annotations import Legend, Title
from bokeh.plotting import figure

from explorer.shell import theme

_SCRIPT = (files("explorer.shell") / "web" / "figure.js").read_text(encoding="utf-8")
_TWINS = dict(theme.SURFACES.values())

# The script runs after the first paint, which would otherwise flash white on a dark page.
_BACKGROUND = {
    f"--bk-{part}-fill-color": f"var(--paper, {theme.PAPER})" for part in ("background", "border")
}


def make_figure(
    description: str, x_label: str = "", y_label: str = "", *, tools: str = "", **options: Any
) -> figure:
    """A figure that follows the theme, fills its space and can be saved as an image.

    `description` is its name for screen readers; `options` go to `bokeh.plotting.figure`.
    """
    options = {"sizing_mode": "stretch_both", "toolbar_location": "right", **options}
    plot = figure(
        tools=tools, x_axis_label=as_label(x_label), y_axis_label=as_label(y_label), **options
    )
    plot.add_tools(SaveTool(filename="minimax-explorer", description="Save as an image"))
    plot.toolbar.logo = None
    plot.update(
        outline_line_color=theme.RULE,
        css_variables=_BACKGROUND,
        html_attributes={"role": "figure", "aria-label": description},
    )
    plot.grid.grid_line_color = theme.GRID
    for axis in plot.axis:
        axis.update(
            axis_line_color=theme.RULE,
            axis_label_text_color=theme.INK,
            major_label_text_color=theme.MUTED,
            major_tick_line_color=theme.RULE,
            axis_label_text_font=theme.FONT,
            axis_label_text_font_size="12px",
            axis_label_text_font_style="normal",
            axis_label_standoff=4,
            major_label_text_font=theme.FONT,
            major_label_text_font_size="11px",
            major_tick_in=0,
            major_tick_out=4,
            minor_tick_line_color=None,
        )
    if isinstance(plot.title, Title):
        plot.title.update(text_color=theme.INK, text_font=theme.FONT, text_font_size="13px")
    script = CustomJS(args={"twins": _TWINS}, code=_SCRIPT)
    # Bokeh has no event for "shown", but a figure learns its width then.
    for change in ("inner_width", "renderers"):
        plot.js_on_change(change, script)
    return plot


def add_legend(plot: figure, **options: Any) -> Legend:
    """A one-row legend above the plot, where it covers nothing. Call before `legend_label=`."""
    look = {
        "orientation": "horizontal",
        "location": "left",
        "label_text_color": theme.INK,
        "label_text_font": theme.FONT,
        "label_text_font_size": "12px",
        "border_line_color": None,
        "background_fill_alpha": 0,
        "glyph_height": 14,
        "label_height": 14,
        "margin": 0,
        "padding": 2,
        "spacing": 12,
    }
    legend = Legend(**{**look, **options})
    plot.add_layout(legend, "above")
    return legend


def as_label(text: str) -> str:
    """Bokeh takes what stands between $$, \\[ \\] or \\( \\) for TeX; word joiners keep it text."""
    return re.sub(r"(?<=\$)(?=\$)|(?<=\\)(?=[\[(])", "\u2060", text)
