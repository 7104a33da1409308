"""The fewest rows to keep, by trying every chord."""

from fractions import Fraction

import numpy as np


def chord_error(x, y, weights, first, last):
    """As a fraction."""
    xs, ys, ws = (
        [Fraction(each) for each in np.asarray(values)[first : last + 1].tolist()]
        for values in (x, y, np.ones(len(x)) if weights is None else weights)
    )
    slope = (ys[-1] - ys[0]) / (xs[-1] - xs[0])
    return max(w * abs(b - ys[0] - slope * (a - xs[0])) for a, b, w in zip(xs, ys, ws, strict=True))


def fewest_rows(x, y, weights, delta):
    """In exact arithmetic."""
    xs, ys, ws = (
        [Fraction(each) for each in np.asarray(values).tolist()]
        for values in (x, y, np.ones(len(x)) if weights is None else weights)
    )
    counts = list(range(1, len(x) + 1))
    for i in range(len(x)):
        low, high = -np.inf, np.inf
        for j in range(i + 1, len(x)):
            run, rise, width = xs[j] - xs[i], ys[j] - ys[i], Fraction(delta) / ws[j]
            if low <= rise / run <= high:
                counts[j] = min(counts[j], counts[i] + 1)
            low, high = max(low, (rise - width) / run), min(high, (rise + width) / run)
            if low > high:
                break
    return counts[-1]


def plain_search(x, y, widths, pins=()):
    """In floats, where small integers tie exactly. y may have several columns, and NaN."""
    y = np.reshape(y, (len(x), -1))
    widths = np.broadcast_to(widths if y.shape[1] > 1 else np.reshape(widths, (-1, 1)), y.shape)
    counts = np.arange(1, len(x) + 1)
    for i in range(len(x) - 1):
        ahead = slice(i + 1, min((pin for pin in pins if pin > i), default=len(x)) + 1)
        run, rise = (x[ahead] - x[i])[:, None], y[ahead] - y[i]
        low = np.maximum.accumulate((rise - widths[ahead]) / run)
        high = np.minimum.accumulate((rise + widths[ahead]) / run)
        fits = ~((rise / run < low) | (rise / run > high)).any(axis=1)
        counts[ahead] = np.where(fits, np.minimum(counts[ahead], counts[i] + 1), counts[ahead])
    return counts[-1]
