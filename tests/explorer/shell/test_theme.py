import numpy as np
import pytest
from bokeh.colors import RGB

from explorer.shell import theme

MARKS = (
    *("SAMPLE", "FIT", "TUBE", "WITNESS", "CANDIDATE", "ACCEPTED", "REJECTED", "HULL"),
    *("LEAST_SQUARES", "EVEN_KNOTS", "HEURISTIC"),
)


def luminance(colour):
    rgb = RGB.from_hex_string(colour)
    channels = np.array([rgb.r, rgb.g, rgb.b]) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def contrast(*colours):
    """As WCAG 2 defines it."""
    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("dark", [False, True])
def test_marks_and_text_stand_out_in_both_themes(dark):
    surface = {name: pair[dark] for name, pair in theme.SURFACES.items()}
    for name in MARKS:
        assert contrast(getattr(theme, name), surface["paper"]) >= 3, name
    for text in ("ink", "muted", "accent"):
        for ground in ("paper", "panel", "highlight"):
            assert contrast(surface[text], surface[ground]) >= 4.5, (text, ground)


def test_one_colour_has_one_meaning():
    colours = [getattr(theme, name) for name in MARKS]
    colours += [colour for pair in theme.SURFACES.values() for colour in pair]
    assert len(set(colours)) == len(colours)
