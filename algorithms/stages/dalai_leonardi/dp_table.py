"""The least error for the fewest segments, by dynamic programming (Dalai and Leonardi §4).

A break is named by the sample that follows it. Break 0 is before the first sample, and the last
break after the last one.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from algorithms.result import Fit
from algorithms.stages.shared.base import STEP_LIMIT, Stage, Step
from algorithms.stages.shared.captions import counted, number
from algorithms.stages.shared.exact import ExactSamples
from algorithms.stages.shared.growing import Segment, fit_of, greedy, growing_line
from algorithms.validation import Samples

PSEUDOCODE = (
    "sweep both ways to find the zones",
    "for each place p in the next zone:",
    "  for each place q in the zone before:",
    "    cell = max(e(q), ε(q, p))",
    "  e(p) = the least cell; remember its q",
    "from the end, follow the q's back",
    "return the segments between them",
)
_LINES = {"windows": 0, "cell": 3, "choose": 4, "back": 5, "done": 6}
MOST_SAMPLES = 1000  # Past this, even finding the windows is no longer quick.

Action = Literal["windows", "cell", "choose", "back", "done"]


@dataclass(frozen=True)
class Cell:
    """One term of equation (3): the last segment runs from `previous` up to `place`."""

    ordinal: int
    """Which break `place` is, from 1."""
    place: int
    previous: int
    segment: Segment
    before: "Cell | None"
    """The winning cell of `previous`."""
    value: Fraction

    def path(self) -> Iterator["Cell"]:
        """This cell and the winners that lead to it, from right to left."""
        cell: Cell | None = self
        while cell:
            yield cell
            cell = cell.before

    def __repr__(self) -> str:
        return f"Cell({self.previous} to {self.place}: {float(self.value):.6g})"


@dataclass(frozen=True, kw_only=True)
class TableStep(Step):
    action: Action
    windows: tuple[range, ...]
    """The places of each break, the two fixed ones at the ends included."""
    table: tuple[Cell, ...]
    """Every cell, in the order of filling. The first `filled` are known at this step."""
    winners: tuple[Cell, ...]
    """The least cell of each place. The first `decided` are known."""
    filled: int
    decided: int
    cell: Cell | None


def run(samples: Samples, *, delta: float) -> Generator[TableStep, None, Fit]:
    exact = ExactSamples(samples)
    windows = _windows(exact, delta)
    columns = list(_columns(exact, windows))
    table = tuple(cell for column in columns for cell in column)
    winners = tuple(map(_least, columns))
    filled = decided = 0

    def step(action: Action, caption: str, cell: Cell | None = None) -> TableStep:
        return TableStep(
            caption=caption,
            line=_LINES[action],
            work=filled,
            milestone=action != "cell",
            action=action,
            windows=windows,
            table=table,
            winners=winners,
            filled=filled,
            decided=decided,
            cell=cell,
        )

    yield step("windows", _opening(windows, len(table), delta))
    for column, winner in zip(columns, winners, strict=True):
        for cell in column:
            filled += 1
            decided += len(column) == 1  # nothing to choose from
            yield step("cell", _filled(cell), cell)
        if len(column) > 1:
            decided += 1
            yield step("choose", _chosen(winner, len(column), len(samples)), winner)
    path = list(winners[-1].path())
    for cell in path[:-1]:
        yield step("back", _traced(cell), cell)
    error = winners[-1].value
    yield step("done", _closing(len(path), error, delta), path[-1])
    # Any segment that stays below the least error ends on a triplet that reaches it.
    witnesses = greedy(exact, error.__le__)[1][: len(path)] if error else []
    return fit_of(
        samples,
        [cell.segment for cell in reversed(path)],
        delta=delta,
        witnesses=witnesses,
        count_witnesses=greedy(exact, Fraction(delta).__lt__)[1],
    )


def _windows(exact: ExactSamples, delta: float) -> tuple[range, ...]:
    size, exceeds = len(exact), Fraction(delta).__lt__
    latest = greedy(exact, exceeds)[0][1:]
    earliest = [size - start for start in greedy(exact.mirrored(), exceeds)[0][:0:-1]]
    inner = (range(low, high + 1) for low, high in zip(earliest, latest, strict=True))
    return (range(1), *inner, range(size, size + 1))


def _columns(exact: ExactSamples, windows: tuple[range, ...]) -> Iterator[list[Cell]]:
    """Equation (3). As the paper advises, one line grows from each q through all the places p."""
    best: dict[int, Cell] = {}
    for ordinal, (before, window) in enumerate(pairwise(windows), 1):
        lines = [growing_line(exact, previous) for previous in before]
        for place in window:
            column = []
            for line in lines:
                while line.last < place - 1:
                    line.grow()
                earlier = best.get(line.first)
                value = max(earlier.value if earlier else Fraction(0), line.error)
                column.append(Cell(ordinal, place, line.first, line.segment(), earlier, value))
            best[place] = _least(column)
            yield column


def _least(column: list[Cell]) -> Cell:
    """Of equal cells, the one whose own segment errs least."""
    return min(column, key=lambda cell: (cell.value, cell.segment.error))


def _span(cell: Cell) -> str:
    return f"P{cell.previous} to P{cell.place - 1}"


def _opening(windows: tuple[range, ...], cells: int, delta: float) -> str:
    if len(windows) == 2:
        return f"One segment is enough for δ = {number(delta)}, so the table has a single cell."
    return (
        f"δ = {number(delta)} takes {len(windows) - 1} segments, and the two sweeps confine "
        "each break to a zone. Pairs of places in neighbouring zones make a table of "
        f"{cells:,} cells."
    )


def _filled(cell: Cell) -> str:
    own = f"{_span(cell)} has error ε = {number(float(cell.segment.error))}"
    if cell.before is None:
        return f"The first segment has nothing before it. {own}, so that is e for this place."
    return (
        f"The segment {own}, and the best fit of the samples before it has e = "
        f"{number(float(cell.before.value))}. The worse of the two counts: "
        f"{number(float(cell.value))}."
    )


def _chosen(cell: Cell, rivals: int, size: int) -> str:
    reach = "the whole signal" if cell.place == size else f"P0 to P{cell.place - 1}"
    return (
        f"The least of this column's {rivals} cells is {number(float(cell.value))}: for {reach}, "
        f"segment {cell.ordinal} should start on P{cell.previous}. Only this cell is kept."
    )


def _traced(cell: Cell) -> str:
    return (
        f"The way back: the winner of this column makes segment {cell.ordinal} run from "
        f"{_span(cell)}. So look next at the column of the break before P{cell.previous}."
    )


def _closing(count: int, error: Fraction, delta: float) -> str:
    return (
        f"The least error with {counted(count, 'segment')} is {number(float(error))}, where δ "
        f"allowed {number(delta)}. No place outside the zones could do better: it would pass δ."
    )


def step_bound(samples: Samples, *, delta: float) -> int:
    """A step for each cell, column and break; growing long segments counts as steps too."""
    if len(samples) > MOST_SAMPLES:
        return STEP_LIMIT + len(samples) ** 2
    windows = _windows(ExactSamples(samples), delta)
    steps, growth = 2, 0
    for before, window in pairwise(windows):
        steps += (len(before) + 1) * len(window) + 1
        length = window[-1] - before[0]
        growth += len(before) * length * (10 + length if samples.weights.size else 10)
    return max(steps, growth // 100)


STAGE = Stage(
    name="dp_table",
    title="The table of breaks",
    source="Dalai and Leonardi §4",
    pseudocode=PSEUDOCODE,
    work_unit="cells",
    run=run,
    step_bound=step_bound,
)
