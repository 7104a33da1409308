"""The parts of the lesson on the proof: three triplets that two breaks cannot all split."""

import math
from collections.abc import Sequence

import numpy as np

from algorithms import fit, trace
from algorithms.stages.shared.captions import number
from explorer.learn.lessons.figures.segment_marks import WAVE, cut_wave, wave, wave_gaps
from explorer.learn.model.figure import Figure, State, Task, quiz
from explorer.learn.model.scene import Role, Scene

SEGMENTS = 3
_LAST_DELTA = 2.5  # of the lesson before
_TRIED = ((), (5, 13), (5, 18))  # breaks, each before one of these samples

Triplet = Sequence[int]


def _floor(triplet: Triplet) -> float:
    x, y = wave()
    return fit(x[[*triplet]], y[[*triplet]]).error


def _is_split(triplet: Triplet, places: Sequence[int]) -> bool:
    return any(triplet[0] < place <= triplet[-1] for place in places)


def _chained(chain: Sequence[Triplet], places: Sequence[int] = ()) -> Scene:
    """Each triplet with its floor, unless a break before one of `places` splits it."""
    scene = Scene([WAVE])
    for triplet in chain:
        x, y = (column[[*triplet]] for column in wave())
        is_split = _is_split(triplet, places)
        role = Role.MUTED if is_split else Role.WITNESS
        scene.main.polygon(x, y, role)
        scene.main.points(x, y, role)
        text = "split" if is_split else f"≥ {number(_floor(triplet))}"
        scene.main.labels((x[0] + x[-1]) / 2, WAVE.y.high, text, role, side="below")
    scene.main.walls(np.subtract(places, 0.5), Role.FOCUS)
    return scene


def _one_triplet(triplet: Triplet) -> Figure:
    x, y = (column[[*triplet]] for column in wave())
    chord = np.interp(x, x[::2], y[::2])
    gap = y[1] - chord[1]
    scenes = [Scene([WAVE]), Scene([WAVE]), _chained([triplet], [triplet[1] + 1])]
    for scene, line in zip(scenes, (chord, chord + gap / 2), strict=False):
        scene.main.points(x, y, Role.WITNESS)
        scene.main.curve(x, line, Role.CANDIDATE)
        scene.main.segments((x, y), (x, line), Role.VIOLATION)
    names = dict(zip(("left", "middle", "right"), (f"P{at}" for at in triplet), strict=True))
    return Figure(scenes, wave(), values={**names, "gap": gap, "floor": _floor(triplet)})


def _by_hand(chain: Sequence[Triplet], least: float) -> Figure:
    def measure(state: State) -> float:
        return sum(_is_split(each, [pick + 1 for pick in state["cuts"]]) for each in chain)

    task = Task(
        script="split",
        handles={"cuts": wave_gaps()},
        answer={"cuts": [middle - 1 for _, middle, _ in chain]},
        measure=measure,
        data={"y": wave()[1], "chain": chain, "floors": [*map(_floor, chain)]},
    )
    return Figure(Scene([WAVE]), wave(), values={"least": least}, task=task)


def _check() -> Figure:
    chain = fit(*wave(), segments=SEGMENTS + 1).witnesses.tolist()
    floors = [*map(_floor, chain)]
    options = {"sum": sum(floors), "most": max(floors), "least": min(floors)}
    task = quiz("It is off by at least", {key: number(at) for key, at in options.items()}, "least")
    places = [each[1] for each in chain if _floor(each) > min(floors)]
    return Figure(_chained(chain), wave(), True, options, task, solved=_chained(chain, places))


def figures() -> dict[str, Figure]:
    best, size = fit(*wave(), segments=SEGMENTS), len(wave()[0])
    # Several fits tie for the least error: show the one that the reader has just found.
    last = trace("dp_table", *wave(), delta=_LAST_DELTA).result
    chain, places = best.witnesses.tolist(), [*last.starts.tolist(), size]
    values = {
        "least": best.error,
        "pairs": math.comb(size - 1, SEGMENTS - 1),
        "witnesses": len(np.unique(chain)),
    }
    met = cut_wave(places)
    x, y = (column[np.unique(chain)] for column in wave())
    met.main.points(x, y, Role.WITNESS)
    return {
        "claim": Figure(cut_wave(places), wave(), values=values),
        "triplet": _one_triplet(chain[0]),
        "by_hand": _by_hand(chain, best.error),
        "proof": Figure(
            [*(_chained(chain, tried) for tried in _TRIED), met], wave(), values=values
        ),
        "check": _check(),
        "keep": Figure(_chained(chain), wave(), values=values),
    }
