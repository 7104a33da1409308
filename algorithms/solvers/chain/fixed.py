"""The least error on fixed knots, by a search on δ; and the fewest evenly spaced knots for a δ."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algorithms.arrays import Floats
from algorithms.question import Question
from algorithms.result import Fit
from algorithms.solvers.assembly import fit_from_knots
from algorithms.solvers.chain.carrying import (
    PASSED,
    Chain,
    carry,
    open_gates,
    walk_back,
    walk_levels,
)
from algorithms.solvers.chain.layouts import given_knots, spacing, spacings
from algorithms.solvers.confining import Confined, UnreachableDelta, rounded_up
from algorithms.solvers.earning import keeps
from algorithms.solvers.lattice.nodes import Grid
from algorithms.solvers.refusals import roomy_deltas
from algorithms.solvers.tube.narrowest import attempt

_PRECISION = 1e-9
# A table's knot tries this many levels over the number of samples; more are thinned out.
_LEVELS_BY_SAMPLES, _LEAST_LEVELS, _MOST_LEVELS = 20_000_000, 8, 1024


def fit_on_fixed_knots(samples: Confined, question: Question) -> Fit:
    if len(samples) < 2:
        raise ValueError("knots needs two samples or more: leave it out.")
    solver = _Solver(samples, question)
    is_table, delta = solver.grid is not None, question.delta
    if not isinstance(samples.constraints.knots, str):
        knots = given_knots(samples, is_table)
        if (question.segments or math.inf) < len(knots) - 1:
            raise ValueError(
                f"knots makes {len(knots) - 1:,} segments, but segments is {question.segments:,}: "
                "leave segments out."
            )
        layouts = iter([knots])
    elif delta is None:
        layouts = iter([spacing(samples, question.segments or 1, is_table).knots()])
    else:
        layouts = solver.promising(delta)
    if delta is None:
        return solver.least(next(layouts))

    for knots in layouts if keeps(samples, samples.least_delta, delta) else ():
        found = solver.within(knots, delta)
        if found is not None:
            is_fewest = not solver.has_doubts
            found = solver.least(knots, found) if question.refine else replace(found, optimal=True)
            return replace(found, delta=delta, optimal=found.optimal and is_fewest)
    raise solver.unreachable(delta)


class _Solver:
    def __init__(self, samples: Confined, question: Question) -> None:
        self.samples, self.kind = samples, question.kind
        self.grid = Grid(samples, question.y_step) if question.kind == "integer" else None
        self.unit = self.grid.step if self.grid else 1.0
        self.has_doubts = False
        """True once a δ was neither met nor shown to be out of reach."""

    def promising(self, delta: float) -> Iterator[Floats]:
        """Even knots that may meet δ, fewest first. More can err more, so none is passed over."""
        samples, intervals = self.samples, self._intervals(delta)
        # Between samples these knots need not keep to a cut tube, so only the plain one is a guide.
        least = 1 if samples.constraints.round_output else len(attempt(samples.plain, delta).links)
        trouble = None
        for each in spacings(samples, least, self.grid is not None):
            # Most spacings fail where the last one did.
            if (
                trouble is None
                or carry(self._chain(each.near(trouble), delta, intervals)) == PASSED
            ):
                chain = self._chain(each.knots(), delta, intervals)
                if (closed := carry(chain)) == PASSED:
                    yield chain.knots
                trouble = chain.knots[closed]

    def within(self, knots: Floats, delta: float) -> Fit | None:
        y = self._ordinates(knots, delta)
        found = None if y is None else self._measured(knots, y)
        if found is not None and not keeps(self.samples, found.error, delta):
            found, self.has_doubts = None, True
        return found

    def least(self, knots: Floats, best: Fit | None = None) -> Fit:
        samples = self.samples
        best = best or self._any(knots)
        search = self._closed_on_levels if self.grid else self._closed_on_reals
        floor, best = search(knots, samples.least_delta, best)
        floor = best.error if keeps(samples, best.error, floor) and self.grid else floor
        is_least = samples.is_least(best.error, floor)
        return replace(best, optimal=is_least, lower_bound=min(floor, best.error))

    def unreachable(self, delta: float) -> UnreachableDelta:
        samples, is_table = self.samples, self.grid is not None
        if isinstance(name := samples.constraints.knots, str):
            knots, what = (
                spacing(samples, sys.maxsize, is_table).knots(),
                f'No knots="{name}" meet',
            )
        else:
            knots, what = given_knots(samples, is_table), "These knots cannot meet"
        works = rounded_up(self.least(knots).error * (1 - 1e-12))
        others = [name for name in samples.constraints.in_use if name != "knots"]
        others += [f"y_step = {self.unit:.12g}"] if is_table else []
        remedy = "other knots"
        if samples.least_delta > delta:
            others[-1], remedy = f"{others[-1]}, since {samples.conflict}", "change that constraint"
        return UnreachableDelta(
            f"{what} δ = {delta:.12g}{' with ' if others else ''}{' and '.join(others)}: "
            f"use δ = {works:g} or more, or {remedy}.",
            works,
        )

    def _any(self, knots: Floats) -> Fit:
        samples = self.samples
        wishes = samples.obeying(knots, self._wishes(knots))
        near = self._measured(knots, np.rint(wishes / self.unit) if self.grid else wishes)
        tries = (self.within(knots, delta) for delta in roomy_deltas(samples, self.unit))
        found = near if near.error < math.inf else next(filter(None, tries), None)
        if found is None:
            others = [
                name for name in samples.constraints.in_use if name not in ("knots", "through")
            ]
            raise ValueError(
                f"No function on these {len(knots):,} knots takes all {len(samples.pins)} values "
                f"of through{''.join(' and obeys ' + name for name in others)}: "
                "put a knot on each pin, or drop a pin."
            )
        return found

    def _closed_on_reals(self, knots: Floats, floor: float, best: Fit) -> tuple[float, Fit]:
        high = best.error
        while high - floor > _PRECISION * high + self.samples.rounding / 4:
            probe = (floor + high) / 2
            if carry(self._chain(knots, probe, self._intervals(probe))) == PASSED:
                high = probe
            else:
                floor = probe
        # At the very edge, rounding on the way back can cost more than a little room does.
        for room in (0.0, 1e-7, 1e-4):
            if (y := self._ordinates(knots, high * (1 + room))) is not None:
                best = min(best, self._measured(knots, y), key=lambda each: each.error)
            if keeps(self.samples, best.error, high):
                break
        return floor, best

    def _closed_on_levels(self, knots: Floats, floor: float, best: Fit) -> tuple[float, Fit]:
        """Bisect; but after each table that is found near the floor, ask for any better at all."""
        low, was_found = floor, False
        while (just_below := best.error * (1 - _PRECISION) - 2 * self.samples.rounding) > low:
            is_near = was_found and best.error - low < self.unit * self.samples.w.min() / 16
            probe = just_below if is_near else min((low + best.error) / 2, just_below)
            self.has_doubts = False
            found = self.within(knots, probe)
            if found is not None and found.error < best.error:
                best, was_found = found, True
            else:
                floor = floor if self.has_doubts or found is not None else probe
                low, was_found = probe, not is_near
        return floor + 2 * self.samples.rounding * (low == floor), best

    def _intervals(self, delta: float) -> tuple[Floats, Floats]:
        if self.grid is None:
            return self.samples.intervals(delta)
        nodes = self.grid.nodes(delta)
        return nodes.low / self.unit, nodes.high / self.unit

    def _chain(self, knots: Floats, delta: float, intervals: tuple[Floats, Floats]) -> Chain:
        samples, gates = self.samples, np.empty((2, len(knots)))
        direction, is_table = samples.constraints.direction, self.grid is not None
        chain = Chain(samples.x, *intervals, knots, gates[0], gates[1], direction, is_table)
        open_gates(chain, samples.y, samples.weights, float(delta), self.unit, samples.bounds)
        return chain

    def _wishes(self, knots: Floats) -> Floats:
        return np.interp(knots, self.samples.x, self.samples.y)

    def _ordinates(self, knots: Floats, delta: float) -> Floats | None:
        """For a table, its levels."""
        chain = self._chain(knots, delta, self._intervals(delta))
        if carry(chain) != PASSED:
            return None
        wishes = self._wishes(knots) / self.unit
        if self.grid is None:
            return walk_back(chain, wishes)
        # Where a weight is tiny a gate is vast, and a knot far out in it would overflow the code.
        near = np.ceil(4 * self.grid.size / self.unit) + 1
        if chain.bottoms.min() < -near or chain.tops.max() > near:
            bottoms, tops = np.maximum(chain.bottoms, -near), np.minimum(chain.tops, near)
            nearer, had_doubts = chain._replace(bottoms=bottoms, tops=tops), self.has_doubts
            levels = self._levels(nearer, wishes) if carry(nearer) == PASSED else None
            self.has_doubts = had_doubts
            if levels is not None:
                return levels
        return self._levels(chain, wishes)

    def _levels(self, chain: Chain, wishes: Floats) -> Floats | None:
        if carry(back := chain.mirrored()) != PASSED:
            return None
        chain.bottoms[:], chain.tops[:] = back.bottoms[::-1], back.tops[::-1]
        widths = chain.tops - chain.bottoms + 1
        affordable = np.clip(_LEVELS_BY_SAMPLES // len(self.samples), _LEAST_LEVELS, _MOST_LEVELS)
        bases = np.append(0, np.cumsum(np.minimum(widths, affordable).astype(np.int64)))
        if len(levels := walk_levels(chain, bases, wishes, False)):
            return levels
        if widths.max() > affordable and len(walk_levels(chain, bases, wishes, True)):
            self.has_doubts = True
        return None

    def _measured(self, knots: Floats, y: Floats) -> Fit:
        samples, y_step = self.samples, self.grid and self.grid.y_step
        y = samples.obeying(knots, y * self.unit)
        return fit_from_knots(samples, self.kind, knots, y, y_step=y_step)
