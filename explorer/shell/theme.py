"""One colour for each meaning.

The hues follow Okabe and Ito's palette for colour-blind readers, moved to a lightness that has
3:1 contrast on both the light and the dark page. Colour is never the only cue: marks that share
a plot also differ in shape, dash or label.
"""

SAMPLE = "#7b8490"
FIT = "#1f7fd6"
TUBE = "#4a9bc9"
TUBE_ALPHA = 0.2
WITNESS = "#c2569b"
CANDIDATE = "#c28400"
"""What a step is looking at or trying."""
ACCEPTED = "#009e73"
REJECTED = "#d9480f"
HULL = "#8a6fe8"
"""Scaffolding that an algorithm builds: hulls, windows, cones."""
LEAST_SQUARES = "#a9743a"
EVEN_KNOTS = "#5f9488"
HEURISTIC = "#9061c2"
"""Deville's result, beside the optimum."""
HEAT = ("#d6e8f7", "#b3d3ee", "#8dbce5", "#66a4db", "#428bcd", "#2a71b5", "#1d5894")
"""From low to high, for tables drawn as heat maps."""

# A figure swaps these for their dark twins wherever a glyph or label has one as its constant.
INK = "#1c2128"
MUTED = "#59626d"
PAPER = "#ffffff"
RULE = "#d5dae0"
GRID = "#e9ecef"

FONT = 'system-ui, -apple-system, "Segoe UI", "Helvetica Neue", "Noto Sans", Arial, sans-serif'
MONOSPACE = 'ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace'

# CSS variables, as (light, dark).
SURFACES = {
    "ink": (INK, "#e6e9ed"),
    "muted": (MUTED, "#a2abb6"),
    "paper": (PAPER, "#15181d"),
    "panel": ("#f4f6f8", "#1e232a"),
    "rule": (RULE, "#39414b"),
    "grid": (GRID, "#272d35"),
    "accent": ("#1668b3", "#6cb4f5"),
    "highlight": ("#fdf0cf", "#473a14"),
}


def css_variables(dark: bool) -> str:
    """Declarations of `--ink`, `--paper` and the rest, for a CSS rule."""
    return " ".join(f"--{name}: {pair[dark]};" for name, pair in SURFACES.items())


def page_css() -> str:
    """The variables for a whole page, dark when its root has `data-theme="dark"`."""
    return (
        f":root {{ {css_variables(False)} --font: {FONT}; color-scheme: light; }}\n"
        f':root[data-theme="dark"] {{ {css_variables(True)} color-scheme: dark; }}'
    )
