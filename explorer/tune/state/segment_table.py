"""The segments that are on the plot, as rows of text."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms import Fit
from algorithms.arrays import Floats, Indices
from algorithms.stages.shared.captions import counted
from explorer.plots.coordinates import Plotted
from explorer.plots.layers import segment_ends
from explorer.tune.state.picture import Picture

MOST_ROWS = 100
TIME_TYPES = ("M8[D]", "M8[m]", "M8[s]", "M8[ms]", "M8[us]")
HEADER = ["#", "from x", "to x", "from y", "to y", "samples"]
UNEVEN_WEIGHTS = 1000


def segment_table(picture: Picture) -> tuple[str, list[str], list[list[str]]]:
    """A caption, the header and the rows."""
    fit, window = picture.answer.fit, picture.window
    weights = picture.answer.weights
    header = [*HEADER, "worst error" if weights is None else "worst w·error"]
    if fit is None:
        return "No segments", header, []
    first, last = np.searchsorted(fit.x_starts[1:], [window.start, window.end], side="right")
    shown = range(first, min(last + 1, first + MOST_ROWS))
    plotted, chosen = window.plotted, slice(shown.start, shown.stop)
    x_ends, y_ends = segment_ends(fit, plotted.x, chosen)
    stops = np.append(fit.starts[1:] + (fit.kind == "overlapping"), len(plotted.x))[chosen]
    own = np.ones(len(shown)) if weights is None else weights.take(fit.starts[chosen], mode="clip")
    details = np.minimum(picture.answer.bound / own / 100, fit.y_step or math.inf)
    x_texts = _x_texts(plotted, np.append(fit.x_starts[chosen], x_ends))
    y_texts = _y_texts(np.append(fit.y_starts[chosen], y_ends), np.tile(details, 2))
    columns = (
        [f"{segment + 1:,}" for segment in shown],
        x_texts[: len(shown)],
        list(map(_without_same_day, x_texts[len(shown) :], x_texts)),
        y_texts[: len(shown)],
        y_texts[len(shown) :],
        [f"{count:,}" for count in stops - fit.starts[chosen]],
        _error_texts(picture, fit, chosen, stops),
    )
    rows = [list(row) for row in zip(*columns, strict=True)]
    return _caption(shown, fit.n_segments), header, rows


def _caption(shown: range, count: int) -> str:
    if len(shown) == count:
        return counted(count, "segment")
    which = f"s {shown.start + 1:,} to" if len(shown) > 1 else ""
    return f"Segment{which} {shown.stop:,} of {count:,}: the table follows the plot"


def _error_texts(picture: Picture, fit: Fit, chosen: slice, stops: Indices) -> list[str]:
    """Between two knots that lie close together there may be no sample."""
    plotted, counts = picture.window.plotted, stops - fit.starts[chosen]
    firsts = np.cumsum(counts) - counts

    def by_sample(values: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(values, counts)

    own = np.arange(counts.sum()) + by_sample(fit.starts[chosen] - firsts)
    rise = by_sample(fit.slopes[chosen]) * (plotted.x[own] - by_sample(fit.x_starts[chosen]))
    errors = np.abs(plotted.y[own] - (by_sample(fit.y_starts[chosen]) + rise))
    if fit.constraints.round_output:
        errors = np.abs(plotted.y[own] - fit(picture.answer.request.signal.x[own]))
    if picture.answer.weights is not None:
        errors *= picture.answer.weights[own]
    worst = np.maximum.reduceat(np.append(errors, 0.0), firsts)
    return [f"{error:.4g}" if count else "–" for error, count in zip(worst, counts, strict=True)]


def _x_texts(plotted: Plotted, offsets: Floats) -> list[str]:
    if plotted.axis.time_unit is not None:
        times = plotted.axis.positions(offsets)
        exact = (each for each in map(times.astype, TIME_TYPES) if np.array_equal(each, times))
        return [str(time).replace("T", " ") for time in next(exact, times)]
    if plotted.axis.origin:
        return [str(x) for x in plotted.axis.positions(offsets).tolist()]
    return _texts(offsets, (plotted.x[-1] - plotted.x[0]) / len(plotted.x) / 10)


def _y_texts(y: Floats, details: Floats) -> list[str]:
    """Over many decades, the finest row's decimals would bury the others in digits."""
    if details.max() <= UNEVEN_WEIGHTS * details.min():
        return _texts(y, details.min())
    return [_texts(y[[at]], detail)[0] for at, detail in enumerate(details)]


def _without_same_day(end: str, start: str) -> str:
    """Two whole timestamps would push the last column out of sight."""
    day, _, time = end.partition(" ")
    return time if time and start.startswith(day) else end


def _texts(values: Floats, detail: float) -> list[str]:
    """With the digits that it takes to show a difference of `detail`, and no more."""
    if detail > 0:
        values = np.round(values, -math.floor(math.log10(detail))) + 0.0  # + 0.0 turns -0 into 0
    texts = [f"{value:.{15 if detail > 0 else 7}g}" for value in values.tolist()]
    if any("e" in text for text in texts):
        return texts
    decimals = max(len(text.partition(".")[2]) for text in texts)
    return [f"{Decimal(text):.{decimals}f}" for text in texts]  # so that the points line up
