"""The parts of the lesson on dynamic programming: three segments, and their small table."""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

import sample_signals
from algorithms import fit, trace
from algorithms.arrays import Floats
from algorithms.stages.dalai_leonardi.dp_table import Cell, TableStep
from algorithms.stages.shared.captions import number
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_DELTA = 2.5
_TRIED = (6, 14)  # q and p of the cell that the reader fills
_SIGNAL = Axes(Scale("x", -1, 20, whole=True), Scale("y", 1, 27))


class _Example:
    """The samples lie at x = 0, 1, …, so the break at place p is at x = p − ½."""

    def __init__(self) -> None:
        signal = sample_signals.load("rough_wave")
        self.samples = x, y = signal.x.astype(float), signal.y.astype(float)
        last: TableStep = trace("dp_table", x, y, delta=_DELTA)[-1]
        _, self.firsts, self.seconds, (self.end,) = last.windows
        self.cells = {(cell.previous, cell.place): cell for cell in last.table}
        self.winners = {cell.place: cell for cell in last.winners}
        self.lines = {
            q: {p: self._line(q, p) for p in range(q + 1, self.end + 1)} for q in range(self.end)
        }
        self.column = {p: float(i) for i, p in enumerate(self.winners)}
        self.row = {q: float(i) for i, q in enumerate([0, *self.firsts, *self.seconds])}
        self.kept_row = len(self.row) + 0.3
        places = {at: "end" if p == self.end else str(p) for p, at in self.column.items()}
        rows = {at: str(q) if q else "start" for q, at in self.row.items()}
        kept, bottom = {self.kept_row: "e(p)"}, self.kept_row + 0.6
        across = Scale("place p of a break", -0.6, len(places) - 0.4, ticks=places)
        self.table = Axes(
            across, Scale("break before, q", bottom, -0.6, ticks=rows | kept), height=1.3
        )
        self.one_row = Axes(across, Scale("", bottom, bottom - 1.2, ticks=kept), height=0.24)

    def _line(self, q: int, p: int) -> tuple[float, float, float]:
        x, y = (column[q:p] for column in self.samples)
        best = fit(x, y)
        return float(best(x[0])), float(best(x[-1])), best.error

    def error(self, *places: int) -> float:
        return max(self.lines[q][p][2] for q, p in pairwise(places))

    def segment(self, scene: Scene, q: int, p: int, role: Role, strip: Role = Role.TUBE) -> None:
        *ends, error = self.lines[q][p]
        scene.main.band([q, p - 1], np.subtract(ends, error), np.add(ends, error), strip)
        scene.main.curve([q, p - 1], ends, role)
        tone = Role.SAMPLE if strip is Role.TUBE else strip
        scene.main.labels((q + p - 1) / 2, _SIGNAL.y.high, number(error), tone, side="below")

    def whole_fit(self, places: Sequence[int], worst: Role = Role.TUBE) -> Scene:
        scene = Scene([_SIGNAL])
        for q, p in pairwise(places):
            is_worst = self.error(q, p) == self.error(*places)
            self.segment(scene, q, p, Role.FIT, worst if is_worst else Role.TUBE)
        scene.main.walls(np.subtract(places[1:-1], 0.5), Role.FOCUS)
        return scene

    def tabled(self, cells: Sequence[Cell] | None, decided: Sequence[int]) -> Scene:
        """The table with these cells, or with `None` only its last row: e(p) where decided."""
        scene = Scene([_SIGNAL, self.one_row if cells is None else self.table])
        if cells is not None:
            x, y = self._spots([*self.cells.values()])
            scene.second.boxes((x - 0.48, y - 0.45), (x + 0.48, y + 0.45), Role.MUTED)
        kept = [self.winners[p] for p in decided]
        x, y = self._spots([*kept, *(cells or ())])
        y[: len(kept)] = self.kept_row
        values = np.array([float(cell.value) for cell in (*kept, *(cells or ()))])
        scene.second.cells(x, y, values / (2 * _DELTA), [*map(number, values)])
        return scene

    def _spots(self, cells: Sequence[Cell]) -> Floats:
        return np.array([(self.column[cell.place], self.row[cell.previous]) for cell in cells]).T

    def outline(self, scene: Scene, cells: Sequence[Cell], role: Role = Role.FOCUS) -> Scene:
        x, y = self._spots(cells)
        scene.second.boxes((x - 0.5, y - 0.5), (x + 0.5, y + 0.5), role, style="outlined")
        return scene

    def explain(self, scene: Scene, cell: Cell, role: Role = Role.FOCUS) -> Scene:
        """Add the breaks and the segments that a cell stands for."""
        q, p = cell.previous, cell.place
        if q:
            self.segment(self.outline(scene, [cell], role), 0, q, Role.FIT)
        self.segment(scene, q, p, Role.FIT if role is Role.FOCUS else role)
        for name, place in {"q": q, "p": p}.items():
            if place:
                scene.main.walls(place - 0.5, Role.FOCUS)
                scene.main.labels(place - 0.5, 3.5, f"{name} = {place}", side="right")
        scene.show("place", p)
        scene.show("cell", float(cell.value), 3)
        return scene


def _by_hand(example: _Example, start: Sequence[int], best: Sequence[int]) -> Figure:
    def measure(state: State) -> float:
        x, y = example.samples
        places = (0, math.ceil(state["first"]), math.ceil(state["second"]), example.end)
        return max(fit(x[q:p], y[q:p]).error for q, p in pairwise(places))

    par, last = example.error(*best), example.end - 1.5
    first, second = Span(start[1] - 0.5, 0.5, last - 1, 1), Span(start[2] - 0.5, 1.5, last, 1)
    task = Task(
        script="breaks",
        handles={
            "first": Grip("First break", first, 3.5),
            "second": Grip("Second break", second, 3.5, after="first"),
        },
        answer={"first": best[1] - 0.5, "second": best[2] - 0.5},
        measure=measure,
        data={"x": example.samples[0], "lines": example.lines, "par": par},
    )
    return Figure(Scene([_SIGNAL]), example.samples, False, {"par": par}, task)


def _windows(example: _Example) -> Figure:
    scenes = [Scene([_SIGNAL]) for _ in range(3)]
    firsts, seconds, p = example.firsts, example.seconds, _TRIED[1]
    for scene in scenes[:2]:
        for window in (firsts, seconds):
            scene.main.spans(window[0] - 1, window[-1], Role.STRUCTURE)
            places = np.subtract(window, 0.5)
            scene.main.labels(places, _SIGNAL.y.low, [*map(str, window)], side="above")
    along = np.linspace(0, 1, 21)
    for left, right in product(firsts, seconds):
        arch = 22 + 1.4 * (right - left) * along * (1 - along)
        scenes[1].main.curve(left - 0.5 + (right - left) * along, arch, Role.STRUCTURE, thin=True)
    scenes[2].main.spans(_SIGNAL.x.low, p - 0.5, Role.TUBE)
    scenes[2].main.walls(p - 0.5, Role.FOCUS)
    scenes[2].main.labels(p - 0.5, 3.5, "p", side="right")
    values = {
        "first": f"{firsts[0]} to {firsts[-1]}",
        "second": f"{seconds[0]} to {seconds[-1]}",
        "pairs": len(firsts) * len(seconds),
    }
    return Figure(scenes, example.samples, values=values)


def _first(example: _Example) -> Figure:
    places = example.firsts
    scenes = [
        example.explain(example.tabled(None, places[:count]), example.winners[places[count - 1]])
        for count in (1, 2, len(places))
    ]
    return Figure(scenes, example.samples, named=False)


def _one_cell(example: _Example) -> Figure:
    (q, p), cell = _TRIED, example.cells[_TRIED]
    before, own = example.error(0, q), example.error(q, p)
    options = {"least": before, "mean": (before + own) / 2, "most": own, "sum": before + own}
    task = quiz("The cell is", {key: number(value) for key, value in options.items()}, "most")
    known = [example.winners[place] for place in example.firsts]
    empty, filled = (
        example.explain(example.tabled(cells, example.firsts), cell, Role.CANDIDATE)
        for cells in (known, [*known, cell])
    )
    values = {"q": q, "p": p, "before": before, "own": own}
    return Figure(empty, example.samples, False, values, task, solved=filled)


def _column(example: _Example) -> Figure:
    firsts, seconds, p = example.firsts, example.seconds, _TRIED[1]
    known = [example.winners[place] for place in firsts]
    column = [example.cells[q, p] for q in firsts]
    block = [example.cells[pair] for pair in product(firsts, seconds)]
    two = example.tabled([*known, example.cells[_TRIED], column[0]], firsts)
    scenes = [
        example.explain(two, column[0], Role.CANDIDATE),
        example.explain(example.tabled([*known, *column], [*firsts, p]), example.winners[p]),
        example.outline(
            example.tabled([*known, *block], [*firsts, *seconds]),
            [example.winners[place] for place in seconds],
        ),
    ]
    return Figure(scenes, example.samples, False, {"p": p})


def figures() -> dict[str, Figure]:
    example = _Example()
    samples, path = example.samples, [*example.winners[example.end].path()]
    best = [0, *(cell.place for cell in reversed(path))]
    greedy = [0, example.firsts[-1], example.seconds[-1], example.end]
    back = [example.tabled([*example.cells.values()], [*example.winners]) for _ in path]
    for count, scene in enumerate(back, 1):
        for cell in path[:count]:
            example.segment(example.outline(scene, [cell]), cell.previous, cell.place, Role.FIT)
    errors = {"par": example.error(*best), "greedy": example.error(*greedy)}
    values = {**errors, "delta": _DELTA, "q": best[1], "p": best[2]}
    return {
        "greedy": Figure(example.whole_fit(greedy, Role.VIOLATION), samples, False, values),
        "by_hand": _by_hand(example, greedy, best),
        "windows": _windows(example),
        "first": _first(example),
        "cell": _one_cell(example),
        "column": _column(example),
        "back": Figure(back, samples, False, values),
        "keep": Figure(example.whole_fit(best), samples, False, values),
    }
