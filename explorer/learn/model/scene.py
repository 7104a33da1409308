"""What one step looks like, as plain columns of numbers.

A lesson says what each mark means (its `Role`); the renderer alone knows how that looks. Every
mark comes down to one of six shapes: areas, cells, lines, arrows, points and labels.
"""

from collections.abc import Sequence
from enum import StrEnum, auto
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.stages.shared.captions import number
from explorer.learn.model.axes import Axes


class Role(StrEnum):
    """What a mark means. Each has one colour, and a marker and a dash of its own."""

    SAMPLE = auto()
    """The data itself, and plain text."""
    MUTED = auto()
    """Done with, ruled out, or a guide."""
    FIT = auto()
    """The answer, or the best one so far."""
    TUBE = auto()
    """What the error bound allows."""
    STRUCTURE = auto()
    """What the algorithm keeps: a hull, a window, the reachable nodes."""
    CANDIDATE = auto()
    """What is on trial in this step."""
    FOCUS = auto()
    """The one thing being looked at now."""
    VIOLATION = auto()
    """What fails, or is thrown out."""
    WITNESS = auto()
    """What fixes the error, and proves it."""
    RIVAL = auto()
    """Another method's answer, for comparison."""
    LEAST_SQUARES = auto()


def text_of(value: str | float | None, digits: int = 4) -> str:
    if isinstance(value, int | np.integer):
        return f"{value:,}".replace("-", "−")
    if isinstance(value, float):
        return number(value, digits)
    return "–" if value is None else str(value)


def _columns(*values: ArrayLike) -> tuple[Floats, ...]:
    arrays = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in values))
    return tuple(each.ravel() for each in arrays)


def _strokes(*corners: Floats) -> Floats:
    """One path through each row of `corners`, with the pen lifted between rows."""
    return np.column_stack([*corners, np.full(len(corners[0]), np.nan)]).ravel()[:-1]


class Picture:
    """The marks of one view. Numbers broadcast; a mark with a `legend` is listed above it."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.marks: list[dict[str, Any]] = []

    def _add(
        self, shape: str, x: ArrayLike, y: ArrayLike, role: Role, legend: str, **more: Any
    ) -> None:
        x, y = _columns(x, y)
        if x.size:
            columns = {"x": self.axes.x.column(x), "y": self.axes.y.column(y)}
            self.marks.append({"shape": shape, "role": role, "legend": legend, **columns, **more})

    def points(
        self, x: ArrayLike, y: ArrayLike, role: Role, legend: str = "", *, small: bool = False
    ) -> None:
        self._add("points", x, y, role, legend, small=small)

    def labels(
        self,
        x: ArrayLike,
        y: ArrayLike,
        texts: str | Sequence[str],
        role: Role = Role.SAMPLE,
        *,
        side: str = "",
    ) -> None:
        """Short texts beside their points, on whichever side is clear, or else on `side`.

        That is "above", "below", "left" or "right".
        """
        text = [texts] if isinstance(texts, str) else [*texts]
        self._add("labels", x, y, role, "", text=text, side=side)

    def curve(
        self, x: ArrayLike, y: ArrayLike, role: Role, legend: str = "", *, thin: bool = False
    ) -> None:
        """A polyline; a NaN leaves a gap."""
        self._add("lines", x, y, role, legend, thin=thin)

    def segments(
        self,
        start: tuple[ArrayLike, ArrayLike],
        end: tuple[ArrayLike, ArrayLike],
        role: Role,
        legend: str = "",
        *,
        thin: bool = False,
    ) -> None:
        """Separate straight pieces, from the points `start` = (x, y) to the points `end`."""
        x0, y0, x1, y1 = _columns(*start, *end)
        self.curve(_strokes(x0, x1), _strokes(y0, y1), role, legend, thin=thin)

    def arrows(
        self,
        start: tuple[ArrayLike, ArrayLike],
        end: tuple[ArrayLike, ArrayLike],
        role: Role,
        legend: str = "",
    ) -> None:
        x0, y0, x1, y1 = _columns(*start, *end)
        self._add("arrows", _strokes(x0, x1), _strokes(y0, y1), role, legend)

    def line(
        self, x: float, y: float, slope: float, role: Role, legend: str = "", *, thin: bool = False
    ) -> None:
        """The line through (x, y), across the whole view."""
        ends = np.array([self.axes.x.low, self.axes.x.high])
        self.curve(ends, y + slope * (ends - x), role, legend, thin=thin)

    def ray(self, x: float, y: float, slope: float, role: Role, legend: str = "") -> None:
        """A thin line from (x, y) to the right edge."""
        end = self.axes.x.high
        self.curve([x, end], [y, y + slope * (end - x)], role, legend, thin=True)

    def levels(self, y: ArrayLike, role: Role, legend: str = "") -> None:
        """Thin horizontal lines."""
        self.segments((self.axes.x.low, y), (self.axes.x.high, y), role, legend, thin=True)

    def walls(self, x: ArrayLike, role: Role, legend: str = "") -> None:
        """Thin vertical lines."""
        self.segments((x, self.axes.y.low), (x, self.axes.y.high), role, legend, thin=True)

    def grid(self, x: ArrayLike, y: ArrayLike, role: Role = Role.MUTED, legend: str = "") -> None:
        """A small dot at every pair of an x and a y."""
        across, up = np.meshgrid(np.asarray(x), np.asarray(y))
        self.points(across, up, role, legend, small=True)

    def error_bars(
        self, x: ArrayLike, y: ArrayLike, half: ArrayLike, role: Role = Role.TUBE, legend: str = ""
    ) -> None:
        """Capped bars from y − half to y + half."""
        x, y, half = _columns(x, y, half)
        xs, ys = _strokes(x, x), _strokes(y - half, y + half)
        self._add("lines", xs, ys, role, legend, capped=True)

    def polygon(self, x: ArrayLike, y: ArrayLike, role: Role, legend: str = "") -> None:
        """A shaded area; a NaN starts another."""
        self._add("areas", x, y, role, legend)

    def band(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, role: Role, legend: str = ""
    ) -> None:
        x, low, high = _columns(x, low, high)
        self.polygon(np.append(x, x[::-1]), np.append(low, high[::-1]), role, legend)

    def spans(self, left: ArrayLike, right: ArrayLike, role: Role, legend: str = "") -> None:
        """Shaded stretches of x, over the view's whole height."""
        self.boxes((left, self.axes.y.low), (right, self.axes.y.high), role, legend)

    def boxes(
        self,
        corner: tuple[ArrayLike, ArrayLike],
        opposite: tuple[ArrayLike, ArrayLike],
        role: Role,
        legend: str = "",
        *,
        style: str = "shaded",
    ) -> None:
        """Rectangles, which are "shaded", "solid" or "outlined"."""
        x0, y0, x1, y1 = _columns(*corner, *opposite)
        xs, ys = _strokes(x0, x1, x1, x0, x0), _strokes(y0, y0, y1, y1, y0)
        shape = "lines" if style == "outlined" else "areas"
        self._add(shape, xs, ys, role, legend, solid=style != "shaded")

    def bars(
        self, at: ArrayLike, length: ArrayLike, role: Role, legend: str = "", *, flat: bool = False
    ) -> None:
        """Bars from 0, 0.7 wide: upright at x = `at`, or lying `flat` at y = `at`."""
        at, length = _columns(at, length)
        corner, opposite = (at - 0.35, 0 * length), (at + 0.35, length)
        if flat:
            corner, opposite = (corner[1], corner[0]), (opposite[1], opposite[0])
        self.boxes(corner, opposite, role, legend, style="solid")

    def cells(
        self,
        x: ArrayLike,
        y: ArrayLike,
        shades: ArrayLike,
        texts: Sequence[str] = (),
        legend: str = "",
    ) -> None:
        """Heat-map cells, 1 by 1, shaded from 0 to 1. Texts show where they have room."""
        shade = np.round(np.clip(_columns(shades, x, y)[0], 0, 1), 2).tolist()
        self._add("cells", x, y, Role.STRUCTURE, legend, shade=shade, text=[*texts])

    def fit(self, fit: Fit, x: Floats, role: Role = Role.FIT, legend: str = "") -> None:
        """A `Fit` of samples at `x`, of any kind, with its knots if it has any."""
        if fit.knots is not None:
            self.curve(fit.knots[:, 0], fit.knots[:, 1], role, legend)
            self.points(fit.knots[:, 0], fit.knots[:, 1], role)
            return
        ends = x[np.append(fit.starts[1:] - (fit.kind == "disjoint"), len(x) - 1)]
        heights = fit.y_starts + fit.slopes * (ends - fit.x_starts)
        self.segments((fit.x_starts, fit.y_starts), (ends, heights), role, legend)
        alone = ends == fit.x_starts
        self.points(ends[alone], heights[alone], role)

    def handle(self, x: float, y: float, option: str, along: str, legend: str = "") -> None:
        """A grip that sets the lesson's `option` to its own x or y (`along`) when dragged."""
        self._add("points", x, y, Role.CANDIDATE, legend, option=option, along=along)


class Scene:
    """The pictures of one step, and the values in play."""

    def __init__(self, axes: Sequence[Axes]) -> None:
        self.pictures = [Picture(each) for each in axes]
        self.values: dict[str, str] = {}

    @property
    def main(self) -> Picture:
        """The signal's view. The renderer draws the samples on it."""
        return self.pictures[0]

    @property
    def second(self) -> Picture:
        return self.pictures[1]

    @property
    def third(self) -> Picture:
        return self.pictures[2]

    def show(self, name: str, value: str | float | None, digits: int = 4) -> None:
        """List a value beside the pseudocode. `None` keeps its row, so the rows stay put."""
        self.values[name] = text_of(value, digits)

    def data(self) -> dict[str, Any]:
        return {"marks": [each.marks for each in self.pictures], "values": [*self.values.items()]}
