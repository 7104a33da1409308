"""The best line, from a side of the hull and its opposite vertex (Dalai and Leonardi §2).

The sides of the lower hull get steeper from left to right, so their opposite vertex only ever
moves left along the upper hull: the two pointers cross once, and the scan is O(M).
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, Literal

from algorithms.result import Fit
from algorithms.stages.shared.base import Stage, Step
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.exact import LOWER, UPPER, ExactSamples, Line
from algorithms.stages.shared.growing import Segment, fit_of
from algorithms.validation import Samples

PSEUDOCODE = (
    "build the hull; C = the last sample",
    "for each lower edge AB, left to right:",
    "  move C left while that takes it farther from AB",
    "  if C is between A and B: stop",
    "  if C is left of A: use the upper edge over A; stop",
    "return the line midway between AB and C",
)
_LINES = {"hull": 0, "side": 1, "compare": 2, "test": 3, "cross": 4, "done": 5}

Action = Literal["hull", "side", "compare", "test", "cross", "done"]
Place = Literal["left", "between", "right"]


@dataclass(frozen=True, kw_only=True)
class ScanStep(Step):
    action: Action
    lower: tuple[int, ...]
    upper: tuple[int, ...]
    side: tuple[int, int] | None
    """A and B."""
    vertex: int | None
    """C, after this step."""
    compared: tuple[int, int] | None = None
    """The vertex that was C, and the next one."""
    place: Place | None = None
    """Where C lies in x, seen from the side."""
    fitted: Line | None = None
    error: float | None = None


class _Scan:
    def __init__(self, exact: ExactSamples) -> None:
        self.exact = exact
        self.lower, self.upper = exact.hull(LOWER), exact.hull(UPPER)
        self.side: tuple[int, int] | None = None
        self.vertex: int | None = None
        self.products = 0

    def step(self, action: Action, caption: str, **more: Any) -> ScanStep:
        return ScanStep(
            caption=caption,
            line=_LINES[action],
            work=self.products,
            milestone=action in ("test", "cross", "done"),
            action=action,
            lower=self.lower,
            upper=self.upper,
            side=self.side,
            vertex=self.vertex,
            **more,
        )

    def height(self, a: int, b: int, c: int) -> int:
        """C's distance from the side AB, times a factor that all vertices share."""
        self.products += 1
        return self.exact.turn(a, b, c)

    def search(self) -> Generator[ScanStep, None, None]:
        """Ends with `vertex` strictly between the ends of `side`."""
        top = len(self.upper) - 1
        for a, b in zip(self.lower, self.lower[1:], strict=False):
            self.side, self.vertex = (a, b), self.upper[top]
            yield self.step(
                "side",
                f"Rest the strip on the edge from A = P{a} to B = P{b}. Which upper corner is "
                f"farthest from it? Start at C = P{self.vertex}, and look left: a steeper edge "
                "never needs a corner farther right.",
            )
            top = yield from self._climb(a, b, top)
            c = self.upper[top]
            place: Place = "right" if c >= b else "between" if c > a else "left"
            yield self.step("test", _tested(a, b, c, place), place=place)
            if place == "left":
                yield self._cross(a)
            if place != "right":
                return

    def _climb(self, a: int, b: int, top: int) -> Generator[ScanStep, None, int]:
        here = self.height(a, b, self.upper[top])
        while top:
            c, following = self.upper[top], self.upper[top - 1]
            there = self.height(a, b, following)
            # Of the two ends of a parallel side, take the left only if the right is of no use.
            moves = there > here or (there == here and c >= b)
            self.vertex = following if moves else c
            caption = _compared(c, following, there == here, moves)
            yield self.step("compare", caption, compared=(c, following))
            if not moves:
                break
            top, here = top - 1, there
        return top

    def _cross(self, corner: int) -> ScanStep:
        """C has jumped from the right of `corner` to its left, as in the paper's proof."""
        after = next(at for at, vertex in enumerate(self.upper) if vertex > corner)
        a, b = self.side = self.upper[after - 1], self.upper[after]
        self.vertex = corner
        return self.step(
            "cross",
            f"So turn the strip over: rest it on the upper edge that passes over P{corner}, from "
            f"A = P{a} to B = P{b}. Its opposite corner is C = P{corner}, between A and B.",
            place="between",
        )


def run(samples: Samples) -> Generator[ScanStep, None, Fit]:
    exact = ExactSamples(samples)
    scan = _Scan(exact)
    last, sides = len(samples) - 1, len(scan.lower) + len(scan.upper) - 2
    if sides <= 2:
        best = Segment.of(exact, 0, last, None)
        caption = (
            "One sample has no hull: any line through it has error 0, so take the level one."
            if last == 0
            else "The samples lie on one line, so their hull has no area. That line has error 0."
        )
    else:
        yield scan.step(
            "hull",
            f"The hull has {sides} edges. We want the one whose opposite corner, the corner "
            "farthest from it, lies between its two ends.",
        )
        yield from scan.search()
        assert scan.side is not None and scan.vertex is not None
        (a, b), c = scan.side, scan.vertex
        best = Segment.of(exact, 0, last, (a, c, b))
        caption = (
            f"The best line is parallel to AB, half way to C. It misses P{a}, P{c} and P{b} by "
            f"{number(float(best.error))} on alternating sides: moving it towards one takes it "
            "from another."
        )
    yield scan.step("done", caption, fitted=best.line, error=float(best.error))
    return fit_of(samples, [best], witnesses=[best.triplet] if best.triplet else [])


def _compared(c: int, following: int, tie: bool, moves: bool) -> str:
    outcome = f"C moves to P{following}" if moves else f"C stays at P{c}, the opposite corner"
    if tie:
        reason = "is too far right to lie between A and B" if moves else "is already left of B"
        return (
            f"P{following} is just as far above the line AB as P{c}: their edge is parallel "
            f"to AB. P{c} {reason}, so {outcome}."
        )
    relation = "farther above" if moves else "nearer to"
    return f"P{following} is {relation} the line AB than P{c}, so {outcome}."


def _tested(a: int, b: int, c: int, place: Place) -> str:
    if place == "between":
        return f"C = P{c} lies between A = P{a} and B = P{b}, so no tilt makes the strip thinner."
    if place == "right":
        return (
            f"C = P{c} lies to the right of the edge from P{a} to P{b}. A greater slope would "
            "make the strip thinner, so try the next edge."
        )
    return (
        f"C = P{c} lies to the left of the edge from P{a} to P{b}, so this slope is too great, "
        "while the one before was too small. The best lies between them, on the upper hull."
    )


STAGE = Stage(
    name="opposite_vertex",
    title="Opposite vertex",
    source="Dalai and Leonardi §2, steps 2-3",
    pseudocode=PSEUDOCODE,
    work_unit="distances measured",
    run=run,
    # Three steps for a lower side, one for an upper vertex; only the ends are on both hulls.
    step_bound=lambda samples: 3 * len(samples) + 3,
    weighted=False,
)
