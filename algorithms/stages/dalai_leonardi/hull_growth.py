"""The convex hull, grown from left to right (Dalai and Leonardi §2, step 1)."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from algorithms.arrays import Indices, frozen
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import counted
from algorithms.stages.shared.exact import LOWER, UPPER, ExactSamples
from algorithms.validation import Samples

PSEUDOCODE = (
    "for each sample, left to right:",
    "  for the lower hull, then the upper:",
    "    test the turn at its last corner",
    "    if wrong: drop that corner, test again",
    "    add the sample",
    "join the two hulls",
)
_LINES = {"test": 2, "pop": 3, "push": 4, "done": 5}
_NAMES = {LOWER: "lower", UPPER: "upper"}

Action = Literal["test", "pop", "push", "done"]


@dataclass(frozen=True, kw_only=True)
class HullStep(Step):
    action: Action
    sample: int
    """The sample being added."""
    chain: str
    """Which hull is being worked on: "lower" or "upper"."""
    lower: tuple[int, ...]
    upper: tuple[int, ...]
    corner: tuple[int, int, int] | None
    """Of a test or a pop: the hull's last two vertices, and the new sample."""
    turn: float | None
    """Their cross product, an integer for integer samples: positive for a left turn."""
    convex: bool


def run(samples: Samples) -> Generator[HullStep, None, Indices]:
    exact = ExactSamples(samples)
    hulls: dict[int, tuple[int, ...]] = {LOWER: (), UPPER: ()}
    tests = 0

    def step(action: Action, caption: str, corner: tuple[int, int, int] | None = None) -> HullStep:
        turn = corner and exact.turn(*corner)
        return HullStep(
            caption=caption,
            line=_LINES[action],
            work=tests,
            milestone=action == "done" or (action == "push" and side == UPPER),
            action=action,
            sample=sample,
            chain=_NAMES[side],
            lower=hulls[LOWER],
            upper=hulls[UPPER],
            corner=corner,
            turn=None if turn is None else exact.area(turn),
            convex=turn is None or side * turn > 0,
        )

    for sample in range(len(samples)):
        for side in (LOWER, UPPER):
            while len(hulls[side]) >= 2:
                corner = (hulls[side][-2], hulls[side][-1], sample)
                turn = exact.turn(*corner)
                tests += 1
                yield step("test", _tested(corner, turn, side), corner)
                if side * turn > 0:
                    break
                hulls[side] = hulls[side][:-1]
                yield step("pop", _popped(corner, turn, side), corner)
            hulls[side] += (sample,)
            yield step("push", _pushed(hulls[side], side))
    vertices = hulls[LOWER] + hulls[UPPER][-2:0:-1]
    yield step(
        "done",
        f"The hull has {counted(len(vertices), 'corner')} among {counted(len(samples), 'sample')}, "
        f"after {counted(tests, 'turn test')}. A line's worst error is always found at a corner, "
        "so the rest can go.",
    )
    return frozen(vertices, np.int64)


def _tested(corner: tuple[int, int, int], turn: int, side: int) -> str:
    u, v, p = corner
    path = "runs straight on" if turn == 0 else f"turns {'left' if turn > 0 else 'right'}"
    verdict = "stays" if side * turn > 0 else "must go"
    return (
        f"The walk P{u} → P{v} → P{p} {path}. The {_NAMES[side]} hull must turn "
        f"{'left' if side == LOWER else 'right'} at every corner, so P{v} {verdict}."
    )


def _popped(corner: tuple[int, int, int], turn: int, side: int) -> str:
    u, v, p = corner
    place = "on" if turn == 0 else "above" if side == LOWER else "below"
    return (
        f"Drop P{v} from the {_NAMES[side]} hull: it lies {place} the shortcut from P{u} to P{p}, "
        "and no later sample can bring it back."
    )


def _pushed(hull: tuple[int, ...], side: int) -> str:
    if len(hull) == 1:
        return f"Start the {_NAMES[side]} hull with P0: the leftmost sample is always a corner."
    return (
        f"Add P{hull[-1]} to the {_NAMES[side]} hull, which now has {len(hull)} corners: "
        "the rightmost sample so far is always one of them."
    )


STAGE = Stage(
    name="hull_growth",
    title="Hull growth",
    source="Dalai and Leonardi §2, step 1",
    pseudocode=PSEUDOCODE,
    work_unit="turn tests",
    run=run,
    # On each hull a sample is pushed once and popped at most once, each after at most one test.
    step_bound=lambda samples: 8 * len(samples),
    weighted=False,
)
