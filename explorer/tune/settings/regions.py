"""Stretches of x that have a tolerance, or a factor on the weights, of their own."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from algorithms.validation import LARGEST, SMALLEST
from explorer.plots.coordinates import Plotted
from explorer.shell import query
from explorer.widgets.numbers import exact

MOST_REGIONS = 50
WIDEN_TOO = "The regions' tolerances must grow by the same factor as δ."
_ROUND_TIMES_MS = (0.001, 1, 1000, 60_000, 3_600_000, 86_400_000)

_positive = query.number(SMALLEST, LARGEST)


@dataclass(frozen=True)
class Region:
    """From `start` to `end` of the plot's x, both included."""

    start: float
    end: float
    size: float
    is_factor: bool = False
    """Whether `size` multiplies the weights; otherwise it stands in for δ."""

    def __post_init__(self) -> None:
        if self.start > self.end:
            raise ValueError("a region must not end before it starts")

    def samples(self, plotted: Plotted) -> slice:
        # A date's milliseconds are rounded, which must not drop the sample that it names.
        slack = 2 * math.ulp(max(abs(self.start), abs(self.end))) * plotted.dates
        return slice(*plotted.samples_in(self.start - slack, self.end + slack))

    @property
    def size_text(self) -> str:
        return f"{'x' * self.is_factor}{exact(self.size)}"


Regions = tuple[Region, ...]


def any_tolerance(regions: Regions) -> bool:
    return not all(each.is_factor for each in regions)


def with_tolerances(regions: Regions, resize: Callable[[float], float]) -> Regions:
    """Factors stay as they are."""
    return tuple(r if r.is_factor else replace(r, size=resize(r.size)) for r in regions)


def parse_regions(text: str, plotted: Plotted) -> Regions:
    def parse(part: str) -> Region:
        ends, _, size = part.rpartition(":")
        start, dots, end = ends.partition("..")
        if not dots:
            raise ValueError("each region must be like 0..70:0.1 (a tolerance) or 0..70:x2")
        return Region(parse_x(start, plotted), parse_x(end, plotted), *parse_size(size))

    return tuple(query.list_of(parse, MOST_REGIONS)(text))


def regions_text(regions: Regions, plotted: Plotted) -> str:
    return ",".join(
        f"{x_text(each.start, plotted)}..{x_text(each.end, plotted)}:{each.size_text}"
        for each in regions
    )


def parse_size(text: str) -> tuple[float, bool]:
    """A tolerance, such as 0.1, or a factor, such as x2; and whether it is the latter."""
    number = text.strip().lstrip("x×*")
    return _positive(number), number != text.strip()


def parse_x(text: str, plotted: Plotted) -> float:
    if not plotted.dates:
        return query.number()(text)
    return int(parse_time(text).astype("M8[us]").astype(np.int64)) / 1000


def parse_time(text: str) -> np.datetime64:
    with suppress(ValueError):
        if not np.isnat(time := np.datetime64(text.strip().removesuffix("Z"))):
            return time
    raise ValueError("it must be a date, such as 2024-03-01 or 2024-03-01T12:30")


def x_text(x: float, plotted: Plotted) -> str:
    if not plotted.dates:
        return exact(x)
    return str(np.datetime_as_string(np.datetime64(round(x * 1000), "us"), "auto"))


def rounded_x(x: float, detail: float, plotted: Plotted) -> float:
    """A round number, or time, within `detail` of x: a pointer means no more digits than that."""
    if not plotted.dates:
        return round(x, -math.floor(math.log10(detail))) + 0.0
    step = max((each for each in _ROUND_TIMES_MS if each <= detail), default=_ROUND_TIMES_MS[0])
    return parse_x(x_text(round(x / step) * step, plotted), plotted)


def parse_selection(text: str, factor: float, plotted: Plotted) -> Regions:
    """The regions that the keys `select` and `boost` name, by the indices of samples."""
    index, last = query.integer(0, len(plotted.x)), len(plotted.x) - 1

    def stretch(part: str) -> tuple[int, int]:
        first, _, stop = part.partition(":")
        return index(first), index(stop)

    def edge(at: int) -> float:
        """Halfway between a sample and the one before it."""
        x = float(plotted.to_plot(plotted.x[[max(at - 1, 0), min(at, last)]].mean()))
        return parse_x(x_text(x, plotted), plotted)

    merged: list[tuple[int, int]] = []  # so that no sample has the factor twice
    for first, stop in sorted(query.list_of(stretch, MOST_REGIONS)(text)):
        if merged and first <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], stop))
        elif first < stop:
            merged.append((first, stop))
    return tuple(Region(edge(first), edge(stop), factor, True) for first, stop in merged)
