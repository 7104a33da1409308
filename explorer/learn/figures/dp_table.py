"""The parts of the lesson on dynamic programming: three segments, and their small table."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

import sample_signals
from algorithms import fit, trace
from algorithms.stages.dalai_leonardi.dp_table import Cell, TableStep
from algorithms.stages.shared.captions import number
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Grip, Span, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

_DELTA = 2.5
_TRIED = (6, 14)  # q and p of the cell that the reader fills
_SIGNAL = Axes(Scale("x", -1, 20, whole=True), Scale("y", 2, 26))


class _Example:
    """The samples lie at x = 0, 1, …, so the break at place p is at x = p − ½."""

    def __init__(self) -> None:
        signal = sample_signals.load("rough_wave")
        self.samples = x, y = signal.x.astype(float), signal.y.astype(float)
        self.last: TableStep = trace("dp_table", x, y, delta=_DELTA)[-1]
        _, self.firsts, self.seconds, (self.end,) = self.last.windows
        self.cells = {(cell.previous, cell.place): cell for cell in self.last.table}
        self.lines = {
            q: {p: self._line(q, p) for p in range(q + 1, self.end + 1)} for q in range(self.end)
        }
        columns = [*self.firsts, *self.seconds, self.end]
        rows = [0, *self.firsts, *self.seconds]
        self.column = {p: float(i) for i, p in enumerate(columns)}
        self.row = {q: float(i) for i, q in enumerate(rows)}
        across = {at: "end" if p == self.end else str(p) for p, at in self.column.items()}
        down = {at: str(q) if q else "start" for q, at in self.row.items()}
        self.table = Axes(
            Scale("place p of a break", -0.6, len(columns) - 0.4, ticks=across),
            Scale(
                "break before, q", len(rows) + 0.9, -0.6, ticks={**down, len(rows) + 0.3: "e(p)"}
            ),
            height=1.25,
        )

    def _line(self, q: int, p: int) -> tuple[float, float, float]:
        x, y = (column[q:p] for column in self.samples)
        best = fit(x, y)
        return float(best(x[0])), float(best(x[-1])), best.error

    def error(self, places: Sequence[int]) -> float:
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
            is_worst = self.error((q, p)) == self.error(places)
            self.segment(scene, q, p, Role.FIT, worst if is_worst else Role.TUBE)
        scene.main.walls(np.subtract(places[1:-1], 0.5), Role.FOCUS)
        return scene

    def tabled(self, cells: Sequence[Cell], decided: int, *marked: Cell, role: Role) -> Scene:
        """The table with these cells and e(p) up to place `decided`; the marked cells' segments."""
        scene = Scene([_SIGNAL, self.table])
        table, kept_row = scene.second, len(self.row) + 0.3
        for q, p in self.cells:
            x, y = self.column[p], self.row[q]
            table.boxes((x - 0.48, y - 0.45), (x + 0.48, y + 0.45), Role.MUTED)
        known = [(cell, self.row[cell.previous]) for cell in cells]
        known += [(cell, kept_row) for cell in self.last.winners if cell.place <= decided]
        values = np.array([float(cell.value) for cell, _ in known])
        spots = [self.column[cell.place] for cell, _ in known], [row for _, row in known]
        table.cells(*spots, values / (2 * _DELTA), [*map(number, values)])
        for cell in marked:
            x, y = self.column[cell.place], self.row[cell.previous]
            table.boxes((x - 0.5, y - 0.5), (x + 0.5, y + 0.5), role, style="outlined")
            look = Role.CANDIDATE if role is Role.CANDIDATE else Role.FIT
            self.segment(scene, cell.previous, cell.place, look)
        return scene

    def trial(self, cells: Sequence[Cell], decided: int, cell: Cell, role: Role) -> Scene:
        """One cell, with the breaks and the segments that it stands for."""
        scene, q, p = self.tabled(cells, decided, cell, role=role), cell.previous, cell.place
        named = {q: "q", p: "p"} if q else {p: "p"}
        if q:
            self.segment(scene, 0, q, Role.FIT)
        walls = np.subtract([*named], 0.5)
        scene.main.walls(walls, Role.FOCUS)
        texts = [f"{name} = {place}" for place, name in named.items()]
        scene.main.labels(walls, _SIGNAL.y.low, texts, side="above")
        for name, value in (
            ("place", p),
            ("error", float(cell.value)),
            ("cell", float(cell.value)),
        ):
            scene.show(name, value, 3)
        return scene


def _by_hand(example: _Example, start: Sequence[int], best: Sequence[int]) -> Figure:
    def measure(state: State) -> float:
        x, y = example.samples
        places = (0, math.ceil(state["first"]), math.ceil(state["second"]), example.end)
        return max(fit(x[q:p], y[q:p]).error for q, p in pairwise(places))

    par, last = example.error(best), example.end - 1.5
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
    pairs = np.array([(q, each) for q in firsts for each in seconds]).T - 0.5
    scenes[1].main.segments((pairs[0], 4), (pairs[1], 24), Role.STRUCTURE, thin=True)
    scenes[2].main.spans(_SIGNAL.x.low, p - 0.5, Role.TUBE)
    scenes[2].main.walls(p - 0.5, Role.FOCUS)
    scenes[2].main.labels(p - 0.5, _SIGNAL.y.low, "p", side="above")
    values = {
        "first": f"{firsts[0]} to {firsts[-1]}",
        "second": f"{seconds[0]} to {seconds[-1]}",
        "pairs": len(firsts) * len(seconds),
    }
    return Figure(scenes, example.samples, values=values)


def _one_cell(example: _Example, known: Sequence[Cell]) -> Figure:
    (q, p), cell = _TRIED, example.cells[_TRIED]
    before, own = example.error((0, q)), example.error((q, p))
    options = {"least": before, "mean": (before + own) / 2, "most": own, "sum": before + own}
    task = quiz("The cell is", {key: number(value) for key, value in options.items()}, "most")
    scene = example.trial(known, example.firsts[-1], cell, Role.CANDIDATE)
    values = {"q": q, "p": p, "before": before, "own": own}
    return Figure(scene, example.samples, False, values, task)


def figures() -> dict[str, Figure]:
    example = _Example()
    samples, table, cells = example.samples, example.last.table, example.cells
    path = [*example.last.winners[-1].path()]
    best = [0, *(cell.place for cell in reversed(path))]
    greedy = [0, example.firsts[-1], example.seconds[-1], example.end]
    firsts = [cells[0, q] for q in example.firsts]
    p, done = _TRIED[1], example.firsts[-1]
    column = [cells[q, p] for q in example.firsts]
    winners = [cell for cell in example.last.winners if cell.place in example.seconds]
    winner = next(cell for cell in winners if cell.place == p)
    growing = [
        example.trial(firsts[: i + 1], firsts[i].place, firsts[i], Role.FOCUS)
        for i in (0, 1, len(firsts) - 1)
    ]
    choosing = [
        example.trial([*firsts, cells[_TRIED], column[0]], done, column[0], Role.CANDIDATE),
        example.trial([*firsts, *column], done, winner, Role.FOCUS),
        example.tabled(
            [cell for cell in table if cell.ordinal < 3], example.seconds[-1], role=Role.FOCUS
        ),
    ]
    for scene, kept in ((choosing[1], [winner]), (choosing[2], winners)):
        x = np.array([example.column[cell.place] for cell in kept])
        y = np.array([example.row[cell.previous] for cell in kept])
        scene.second.boxes((x - 0.5, y - 0.5), (x + 0.5, y + 0.5), Role.FOCUS, style="outlined")
    value = float(winner.value)
    choosing[1].second.cells(
        example.column[p], len(example.row) + 0.3, value / (2 * _DELTA), [number(value)]
    )
    back = [
        example.tabled(table, example.end, *path[:count], role=Role.FOCUS) for count in (1, 2, 3)
    ]
    result = {
        "par": example.error(best),
        "greedy": example.error(greedy),
        "q": best[1],
        "p": best[2],
    }
    opening = {"delta": _DELTA, "worst": example.error(greedy)}
    return {
        "greedy": Figure(example.whole_fit(greedy, Role.VIOLATION), samples, False, opening),
        "by_hand": _by_hand(example, greedy, best),
        "windows": _windows(example),
        "first": Figure(growing, samples, False),
        "cell": _one_cell(example, firsts),
        "column": Figure(choosing, samples, False, {"p": p}),
        "back": Figure(back, samples, False, result),
        "keep": Figure(example.whole_fit(best), samples, False, result),
    }
