"""The lesson on placing the breaks by dynamic programming.

Each column of the heat map stands under its break's place on the signal.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from algorithms.stages.dalai_leonardi.dp_table import Cell, TableStep
from algorithms.stages.shared.captions import number
from explorer.learn.drawing.hull_marks import axes_with_breaks, before, draw_segments, draw_windows
from explorer.learn.lessons.figures.dp_table import figures
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.options import DELTA
from explorer.learn.model.scene import Picture, Role, Scene

_MOST_NUMBERED = 30  # samples; with more, a cell has no room for its value
_MOST_CHOICES = 5
_LEAST_ROW = -0.4  # The row of e(p), a little apart from rows 1, 2, ... of the cells.
_ARROW_ROW = -1.3


def _nth(row: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(row % 10, "th")
    return f"{row}{'th' if 10 < row % 100 < 14 else ending}"


def axes(run: Run) -> list[Axes]:
    rows = max(len(window) for window in run.trace[0].windows[:-1])
    ticks = {float(row): _nth(row) for row in range(1, rows + 1, 1 + rows // 8)}
    table = Axes(
        Scale("place p of a break (sample index)", -1.1, len(run.x) + 0.1, whole=True),
        Scale("break before, q", _ARROW_ROW - 0.4, rows + 0.7, ticks={_LEAST_ROW: "e(p)", **ticks}),
        title="max(e(q), ε(q, p))",
        height=0.9,
    )
    return [axes_with_breaks(run), table]


def _spot(step: TableStep, cell: Cell) -> tuple[float, float]:
    return cell.place - 0.5, cell.previous - step.windows[cell.ordinal - 1][0] + 1


def _extremes(run: Run) -> tuple[float, float]:
    """The values of the faintest and the boldest cell. Far past δ, all are equally bad."""
    values = [float(cell.value) for cell in run.trace[0].table]
    return min(values), min(max(values), 2 * run.options["delta"])


def _shade(table: Picture, run: Run, cells: Sequence[Cell], x: ArrayLike, y: ArrayLike) -> None:
    values = [float(cell.value) for cell in cells]
    is_numbered = len(run.x) <= _MOST_NUMBERED
    texts = [number(value, 3 if value >= 1 else 2) for value in values if is_numbered]
    low, high = run.once(_extremes)
    table.cells(x, y, (np.array(values) - low) / (high - low or 1.0), texts, "bolder is worse")


def _outline(table: Picture, spots: Sequence[tuple[float, float]], role: Role, legend: str) -> None:
    x, y = np.reshape(spots, (-1, 2)).T
    table.boxes((x - 0.5, y - 0.5), (x + 0.5, y + 0.5), role, legend, style="outlined")


def _draw_table(table: Picture, run: Run, step: TableStep) -> None:
    for earlier, window in zip(step.windows, step.windows[1:], strict=False):
        corner, opposite = (window[0] - 1, 0.5), (window[-1], len(earlier) + 0.5)
        table.boxes(corner, opposite, Role.MUTED)
        if window is not step.windows[-1]:
            table.spans(window[0] - 1, window[-1], Role.STRUCTURE)
    for _, members in groupby(step.table[: step.filled], lambda cell: cell.place):
        column = list(members)
        _shade(table, run, column, *np.transpose([_spot(step, cell) for cell in column]))
    known = step.winners[: step.decided]
    _shade(table, run, known, [cell.place - 0.5 for cell in known], _LEAST_ROW)


def _draw_path(scene: Scene, run: Run, step: TableStep, cells: list[Cell], role: Role) -> None:
    """The cells' segments, and on the table each cell with an arrow to the e(q) that it uses."""
    is_trial, table = role is Role.CANDIDATE, scene.second
    segments = [cell.segment for cell in cells]
    draw_segments(scene.main, run, segments, role, "this cell" if is_trial else "best so far")
    role, legend = (role, "this cell") if is_trial else (Role.FOCUS, "winner")
    for cell in cells:
        spots = [_spot(step, cell)]
        if cell.before:
            spots.append((cell.previous - 0.5, _LEAST_ROW))
            table.arrows((cell.place - 0.5, _ARROW_ROW), (cell.previous - 0.5, _ARROW_ROW), role)
        _outline(table, spots, role, legend)


def _show_values(scene: Scene, step: TableStep) -> None:
    is_filling = step.action in ("cell", "choose")
    cell = step.cell if is_filling else None
    earlier = cell.before if cell else None
    scene.show("e(q), the error before", float(earlier.value) if earlier else None)
    scene.show("ε(q, p), this segment's", float(cell.segment.error) if cell else None)
    scene.show("the worse of the two", float(cell.value) if cell else None)
    is_known = step.action in ("back", "done")
    scene.show("least error", float(step.winners[-1].value) if is_known else None)


def draw(run: Run, step: TableStep) -> Scene:
    scene, cell = run.scene(), step.cell
    main = scene.main
    inner = [(window[0], window[-1]) for window in step.windows[1:-1]]
    draw_windows(main, run, inner, Role.STRUCTURE, "zone of a break")
    _draw_table(scene.second, run, step)
    if cell and step.action in ("back", "done"):
        found = [each for each in step.winners[-1].path() if each.ordinal >= cell.ordinal]
        _draw_path(scene, run, step, found, Role.FIT)
        main.walls(before(run, [each.previous for each in found if each.before]), Role.FIT)
    elif cell:
        _draw_path(scene, run, step, [cell], Role.CANDIDATE if step.action == "cell" else Role.FIT)
        draw_segments(
            main, run, [each.segment for each in cell.path()][1:], Role.FIT, "best so far"
        )
        breaks = before(run, [cell.previous, cell.place])
        main.walls(breaks, Role.FOCUS, "breaks q and p")
        main.labels(breaks, main.axes.y.high, ["q", "p"])
    _show_values(scene, step)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: TableStep = run.trace[index]
    if step.action != "choose" or step.cell is None:
        return None
    winner = step.cell
    # Cells that tie with the winner would be right answers too.
    rivals = [
        each for each in step.table if each.place == winner.place and each.value > winner.value
    ]
    if not rivals:
        return None
    offered = sorted([winner, *rivals[: _MOST_CHOICES - 1]], key=lambda cell: cell.previous)
    choices = [f"{_nth(int(_spot(step, cell)[1]))}: q = {cell.previous}" for cell in offered]
    prompt = "The column is full. Which of these cells wins, and becomes e(p)?"
    return Question(prompt, choices, [cell is winner for cell in offered].index(True))


LESSON = Lesson(
    name="dp_table",
    figures=figures,
    signal="rough_wave",
    options=(DELTA,),
    draw=draw,
    axes=axes,
    ask=ask,
)
