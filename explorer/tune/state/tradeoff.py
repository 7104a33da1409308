"""The fewest segments at each δ: what accuracy costs on this signal, under these weights."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from algorithms import fit
from algorithms.arrays import Floats
from algorithms.question import Question
from explorer.tune.settings.choices import Request
from sample_signals import Signal

POINTS_IF_SHORT, POINTS_IF_LONG = 60, 20
MOST_SAMPLES_OF_A_SHORT_SIGNAL = 10_000


@dataclass(frozen=True, eq=False)
class Tradeoff:
    deltas: Floats
    counts: Floats
    is_floor: bool
    """The integer search is too slow to run at every δ; the continuous counts lie below its."""


# Visitors share the curves of a bundled signal. Those of any other go when the signal does.
_KNOWN: "WeakKeyDictionary[Signal, dict[tuple[str, str], Tradeoff]]" = WeakKeyDictionary()


def subject_of(request: Request) -> Request:
    """The part of a request that its curve depends on."""
    weighting = request.weighting
    if request.question.delta is not None:  # Tolerances stay as they are, while δ runs along it.
        weighting = replace(weighting, elsewhere=None)
    return Request(request.signal, weighting, Question(request.question.kind))


def measure(request: Request) -> Generator[Tradeoff | None, None, None]:
    """Yields `None` after each fit, where newer work may step in, and then the curve."""
    signal, weighting = request.signal, request.weighting
    is_plain = not (weighting.shaped or weighting.base.formula or weighting.base.floor)
    known = _KNOWN.setdefault(signal, {}) if is_plain else {}
    key = (request.question.kind, weighting.base.name)
    if key not in known:
        is_floor, is_short = (
            request.question.kind == "integer",
            len(signal) <= MOST_SAMPLES_OF_A_SHORT_SIGNAL,
        )
        kind = "continuous" if is_floor else request.question.kind
        follows_delta = weighting.has_tolerances and weighting.elsewhere is None
        weights = None if follows_delta else weighting.on(signal)
        deltas = _spread(weighting.scale.stops, POINTS_IF_SHORT if is_short else POINTS_IF_LONG)
        counts = []
        for delta in deltas:
            if follows_delta:
                weights = replace(weighting, elsewhere=delta).on(signal)
            found = fit(signal.x, signal.y, weights=weights, delta=delta, kind=kind, refine=False)
            counts.append(found.n_segments)
            if not is_short:
                yield None
        known[key] = Tradeoff(deltas, np.array(counts, float), is_floor)
    yield known[key]


def _spread(stops: list[float], count: int) -> Floats:
    return np.unique(np.array(stops)[np.linspace(0, len(stops) - 1, count).round().astype(int)])
