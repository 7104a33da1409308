"""The parts of the lesson on the fewest segments: cut by hand, then greedily from either end."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from algorithms import fit, trace
from algorithms.stages.dalai_leonardi.partitions import PartitionStep
from explorer.learn.lessons.figures.segment_marks import (
    WAVE,
    cut_wave,
    draw_strip,
    thermistor_scene,
    wave,
    wave_gaps,
    wave_line,
)
from explorer.learn.model import thermistor
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, State, Task, quiz
from explorer.learn.model.scene import Picture, Role, Scene

_DELTA = 1.5
_OTHER = (0, 5, 11, 16)  # the first three segments of another fit within δ


def _by_hand(greedy: Sequence[int]) -> Figure:
    x, y = wave()

    def measure(state: State) -> float:
        places = [0, *sorted(pick + 1 for pick in state["cuts"]), len(x)]
        return max(fit(x[a:b], y[a:b]).error for a, b in pairwise(places))

    lines = {a: {b: wave_line(a, b) for b in range(a + 1, len(x) + 1)} for a in range(len(x))}
    par = len(greedy) - 1
    task = Task(
        script="cut",
        handles={"cuts": wave_gaps()},
        answer={"cuts": [place - 1 for place in greedy[1:-1]]},
        measure=measure,
        data={"size": len(x), "lines": lines, "delta": _DELTA, "par": par},
    )
    return Figure(Scene([WAVE]), (x, y), values={"delta": _DELTA, "par": par}, task=task)


def _growing(greedy: Sequence[int]) -> Figure:
    stop = greedy[1]
    scenes = [Scene([WAVE]) for _ in range(3)]
    for scene, end in zip(scenes, (3, stop, stop + 1), strict=True):
        draw_strip(scene.main, 0, end, Role.VIOLATION if end > stop else Role.FIT)
        scene.main.points(end - 1, wave()[1][end - 1], Role.FOCUS)
        scene.show("last", f"P{end - 1}")
        scene.show("error", wave_line(0, end)[2], 3)
    values = {"delta": _DELTA, "next": f"P{stop}", "count": len(greedy) - 1}
    return Figure([*scenes, cut_wave(greedy)], wave(), values=values)


def _two_rows(top: str, bottom: str) -> list[Axes]:
    return [WAVE, Axes(WAVE.x, Scale("", -0.7, 1.7, ticks={1.0: top, 0.0: bottom}), height=0.36)]


def _draw_row(rows: Picture, row: int, places: Sequence[int], role: Role) -> None:
    for first, stop in pairwise(places):
        rows.boxes((first - 0.3, row - 0.25), (stop - 0.7, row + 0.25), role, style="solid")


def _ahead(greedy: Sequence[int]) -> Figure:
    scenes = []
    for count in range(1, len(_OTHER)):
        first, stop = greedy[count - 1 : count + 1]
        scene = Scene(_two_rows("greedy", "other"))
        draw_strip(scene.main, first, stop + 1, Role.VIOLATION)
        for picture in scene.pictures:
            picture.walls(stop - 0.5, Role.FOCUS)
        _draw_row(scene.second, 1, greedy[: count + 1], Role.FIT)
        _draw_row(scene.second, 0, _OTHER[: count + 1], Role.RIVAL)
        scene.show("stretch", f"P{first} to P{stop}")
        scene.show("error", wave_line(first, stop + 1)[2], 3)
        scene.show("last", f"P{stop - 1}")
        scenes.append(scene)
    return Figure(scenes, wave(), values={"count": len(greedy) - 1})


def _check() -> Figure:
    x, y, delta = np.arange(6.0), np.array([1.0, 2, 5, 4, 5, 2]), 1.2
    stop = fit(x, y, delta=delta, refine=False).starts[1]
    axes = Axes(Scale("x", -0.5, 5.5, whole=True), Scale("y", -0.5, 6.7, whole=True))
    asked, solved = Scene([axes]), Scene([axes])
    for scene in (asked, solved):
        scene.main.error_bars(x, y, delta)
    kept = fit(x[:stop], y[:stop])
    ends = [0, stop - 1]
    solved.main.curve(x[ends], y[ends], Role.CANDIDATE)
    solved.main.curve(x[2], [y[2], np.interp(x[2], x[ends], y[ends])], Role.VIOLATION)
    solved.main.fit(kept, x[:stop])
    solved.main.walls(stop - 0.5, Role.FOCUS)
    lasts = {"spike": 1, "early": stop - 2, "kept": stop - 1, "all": len(x) - 1}
    task = quiz("It ends on", {key: f"P{last}" for key, last in lasts.items()}, "kept")
    errors = {"spike": fit(x[:3], y[:3]).error, "kept": kept.error, "all": fit(x, y).error}
    return Figure(asked, (x, y), True, {"delta": delta, **errors}, task, solved)


def _zones(greedy: Sequence[int], zones: Sequence[tuple[int, int]]) -> Figure:
    axes = _two_rows("left", "right")
    backward = [0, *(earliest for earliest, _ in zones), greedy[-1]]
    scenes = [cut_wave(greedy, axes=axes), cut_wave(backward, Role.RIVAL, axes), Scene(axes)]
    for beat, scene in enumerate(scenes):
        _draw_row(scene.second, 1, greedy, Role.FIT)
        _draw_row(scene.second, 0, backward if beat else (), Role.RIVAL)
    earliest, latest = np.transpose(zones)
    for picture in scenes[-1].pictures:
        picture.spans(earliest - 1, latest, Role.STRUCTURE)
    scenes[-1].main.walls(np.concatenate([np.arange(a, b + 1) for a, b in zones]) - 0.5, Role.MUTED)
    names = [f"P{place}" for place in range(earliest[0], latest[0] + 1)]
    values = {"count": len(greedy) - 1, "places": f"{', '.join(names[:-1])} or {names[-1]}"}
    return Figure(scenes, wave(), values=values)


def figures() -> dict[str, Figure]:
    last: PartitionStep = trace("partitions", *wave(), delta=_DELTA)[-1]
    greedy = [*(segment.first for segment in last.rightward), len(wave()[0])]
    curve, job = thermistor.curve(), {"tolerance": thermistor.TOLERANCE}
    few = [thermistor_scene(fit(*curve, segments=count)) for count in (1, 2, 3)]
    enough = fit(*curve, delta=thermistor.TOLERANCE, refine=False)
    return {
        "job": Figure(few, values=job),
        "by_hand": _by_hand(greedy),
        "growing": _growing(greedy),
        "ahead": _ahead(greedy),
        "check": _check(),
        "zones": _zones(greedy, last.windows),
        "keep": Figure(thermistor_scene(enough, 1.5 * thermistor.TOLERANCE), values=job),
    }
