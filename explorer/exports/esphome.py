"""A fit without jumps as the filters of an ESPHome sensor."""

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from explorer.exports.description import commented, description, error_line, knots
from sample_signals import Signal

_FILTER = """\
{comment}
- calibrate_linear:
    method: exact
    datapoints:
{points}
"""


def esphome_filters(fit: Fit, signal: Signal) -> str:
    comment = [
        *description(fit, signal),
        error_line(esphome_values(fit, signal), signal),
        "That is measured in 32-bit floats, as ESPHome computes.",
        "",
        "Give this list to a sensor, as in: filters: !include NAME.yaml",
    ]
    rows = zip(*(each.tolist() for each in _points(fit)), strict=True)
    points = "\n".join(f"      - {_number(x)} -> {_number(y)}" for x, y in rows)
    text = _FILTER.format(comment=commented("#", comment), points=points)
    # The filter extends its end segments, past any limit.
    ends = zip(("min", "max"), fit.constraints.limits or (), strict=False)
    bounds = [f"    {key}_value: {_number(end)}\n" for key, end in ends if end is not None]
    return text + "- clamp:\n" * bool(bounds) + "".join(bounds)


def esphome_values(fit: Fit, signal: Signal) -> Floats:
    """ESPHome stores each segment as a slope and a value at x = 0, and computes in 32 bits."""
    x, y = _points(fit)
    with np.errstate(all="ignore"):
        slopes = np.diff(y) / np.diff(x)
        slope, bias, breaks, at = (
            np.asarray(each, np.float32)
            for each in (slopes, y[:-1] - slopes * x[:-1], x[1:-1], signal.x)
        )
        segment = np.searchsorted(breaks, at, side="right")
        values = at * slope[segment] + bias[segment]
    if not np.isfinite(values).all():
        raise ValueError("These numbers overflow ESPHome's 32-bit floats: use larger units.")
    return values.clip(*np.array(fit.constraints.bounds, np.float32)).astype(float)


def _points(fit: Fit) -> tuple[Floats, Floats]:
    if fit.axis.time_unit or fit.axis.origin:
        raise ValueError(
            "An ESPHome filter maps a reading, but x is a timestamp: choose another x."
        )
    if fit.x_end == fit.x_starts[0]:
        raise ValueError("An ESPHome filter needs two samples or more.")
    return knots(fit)


def _number(value: float) -> str:
    """With a decimal point, without which YAML takes 1e-05 for text."""
    return np.format_float_positional(value, trim="0")
