"""The parts of the lesson on Deville's search for breaks: bisect for one, then for several."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.stages.shared.break_search import BreakSearch, Loop, Probe
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.lower_levels import LINE, Segment
from algorithms.validation import check_samples
from explorer.learn.model.axes import Axes, Scale
from explorer.learn.model.figure import Figure, Picks, State, Task, quiz
from explorer.learn.model.scene import Picture, Role, Scene

_X = np.arange(18.0)
_Y = 1 + 11 * (_X / 17) ** 3
_ACROSS = Scale("channel", -0.5, 17.5, whole=True)
_SIGNAL = Axes(_ACROSS, Scale("voltage (V)", -2.2, 13.5))
_PLACES = {p - 0.5: f"P{p}" for p in range(3, 17, 2)}
_ERRORS = Axes(
    Scale("break at", _ACROSS.low, _ACROSS.high, ticks=_PLACES),
    Scale("error (V)", -0.1, 2.1),
    height=0.9,
)


def _search(segments: int, search: str) -> BreakSearch:
    return BreakSearch(check_samples(_X, _Y, None), segments, LINE, search)


def _draw(picture: Picture, segments: Sequence[Segment], role: Role) -> None:
    first, last, ends, errors = zip(
        *((s.start, s.stop - 1, (s.first, s.last), s.error) for s in segments), strict=True
    )
    starts, stops = np.transpose(ends)
    picture.segments((first, starts), (last, stops), role)
    middles = np.add(first, last) / 2
    texts = [f"error {number(error if error > 1e-9 else 0, 2)}" for error in errors]
    picture.labels(middles, 13.5, texts, role, side="below")


def _tried(probe: Probe, *lower: Axes) -> Scene:
    """The segments to each side of one place, each under its error."""
    assert probe.right
    scene, right = Scene([_SIGNAL, *lower]), probe.right.segments()
    _draw(scene.main, [probe.middle], Role.CANDIDATE)
    _draw(scene.main, right, Role.FIT)
    scene.main.walls(probe.position - 0.5, Role.FOCUS)
    scene.main.walls([each.start - 0.5 for each in right[1:]], Role.MUTED)
    scene.show("place", f"P{probe.position}")
    for name, error in (("left", probe.middle.error), ("right", probe.e_right)):
        scene.show(name, error, 2)
    scene.show("worst", probe.error, 2)
    return scene


def _chart(picture: Picture, probes: Sequence[Probe], *, joined: bool = False) -> None:
    x = [probe.position - 0.5 for probe in probes]
    draw = picture.curve if joined else picture.points
    draw(x, [probe.middle.error for probe in probes], Role.CANDIDATE)
    draw(x, [probe.e_right for probe in probes], Role.FIT)


def _bisected(probes: Sequence[Probe]) -> list[Scene]:
    """A scene for each try, with the places that the tries so far rule out in grey."""
    scenes, low, high = [], _ACROSS.low, _ACROSS.high
    for count, probe in enumerate(probes, 1):
        if probe.middle.error < probe.e_right:
            low = probe.position - 1
        else:
            high = probe.position
        scene = _tried(probe, _ERRORS)
        scene.second.spans([_ACROSS.low, high], [low, _ACROSS.high], Role.MUTED)
        _chart(scene.second, probes[:count])
        scenes.append(scene)
    return scenes


def _by_hand(every: Sequence[Probe], bisection: Sequence[Probe]) -> Figure:
    places = [probe.position for probe in every]
    rows = [
        [(s.start, s.stop - 1, s.first, s.last, s.error) for s in (p.middle, *p.right.segments())]
        for p in every
        if p.right
    ]

    def measure(state: State) -> float:
        return min((every[index].error for index in state["tries"]), default=-1.0)

    task = Task(
        script="probe",
        handles={"tries": Picks([f"Break at P{p}" for p in places], np.array(places) - 0.5, -1.1)},
        answer={"tries": [places.index(probe.position) for probe in bisection]},
        measure=measure,
        data={"places": places, "fits": rows, "par": min(probe.error for probe in every)},
    )
    values = {"tries": len(bisection), "places": len(places)}
    return Figure(Scene([_SIGNAL, _ERRORS]), (_X, _Y), named=False, values=values, task=task)


def _crossing(every: Sequence[Probe], best: Probe) -> Figure:
    scenes = [_tried(probe, _ERRORS) for probe in (every[3], every[-2], best)]
    for scene, probe in zip(scenes, (every[3], every[-2], best), strict=True):
        _chart(scene.second, every, joined=True)
        scene.second.walls(probe.position - 0.5, Role.FOCUS)
    scenes[-1].second.points(best.position - 0.5, best.error, Role.WITNESS)
    return Figure(scenes, (_X, _Y), named=False)


def _check() -> Figure:
    scene = Scene([Axes(Scale("break at sample", 0, 100), Scale("error (V)", 0, 1))])
    for errors, role, name in (
        ((0.7, 0.2), Role.CANDIDATE, "left"),
        ((0.3, 0.5), Role.FIT, "right"),
    ):
        scene.main.points([50, 25], errors, role)
        scene.main.labels([50, 25], errors, [f"{name} {each}" for each in errors], role)
    choices = {"early": "P12", "between": "P37", "late": "P75"}
    return Figure(scene, task=quiz("Try next", choices, right="between"))


def _nested(three: Loop) -> list[Scene]:
    """The first break's tries, each with the second break placed to suit it."""
    chart = replace(
        _ERRORS, x=replace(_ERRORS.x, label="first break at"), y=Scale("error (V)", 0, 0.52)
    )
    first, held = three.probes[0], Scene([_SIGNAL, chart])
    _draw(held.main, [first.middle], Role.CANDIDATE)
    held.main.walls(first.position - 0.5, Role.FOCUS)
    held.main.spans(first.position - 0.5, _ACROSS.high, Role.TUBE)
    held.second.points(first.position - 0.5, first.middle.error, Role.CANDIDATE)
    held.show("place", f"P{first.position}")
    held.show("left", first.middle.error, 2)
    scenes = [held]
    for probe, count in ((first, 1), (three.probes[1], 2), (three.best, len(three.probes))):
        scenes.append(scene := _tried(probe, chart))
        scene.second.walls(probe.position - 0.5, Role.FOCUS)
        _chart(scene.second, three.probes[:count])
    return scenes


def figures() -> dict[str, Figure]:
    scan, two = _search(2, "complete").solve(), _search(2, "dichotomy").solve()
    three = _search(3, "dichotomy").solve()
    counts = {"fits": three.calls, "all": _search(3, "complete").solve().calls}

    def figure(scenes: Scene | list[Scene], **values: object) -> Figure:
        return Figure(scenes, (_X, _Y), named=False, values=values)

    return {
        "job": Figure(_tried(scan.probes[3]), (_X, _Y), values={"places": len(scan.probes)}),
        "by_hand": _by_hand(scan.probes, two.probes),
        "crossing": _crossing(scan.probes, scan.best),
        "bisect": figure(_bisected(two.probes)),
        "check": _check(),
        "nested": figure(_nested(three), **counts),
        "keep": figure(_tried(three.best)),
    }
