"""What exports say about a fit, and how users' names are kept harmless."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.axis import Axis, as_array
from algorithms.constraints import Constraints
from algorithms.result.columns import TICK_NAMES, table_columns
from sample_signals import Signal

_LONGEST_NAME, _LONGEST_STEP = 200, 1000


def one_line(text: str) -> str:
    """Without line breaks, control codes, direction overrides or unpaired surrogates."""
    return "".join(each if each.isprintable() else " " for each in text).strip()


def quoted(name: str, longest: int = _LONGEST_NAME) -> str:
    """The closing quote also keeps a backslash off the end of a line."""
    return f'"{one_line(name)[:longest]}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def error_name(signal: Signal) -> str:
    return "worst error" if signal.weights is None else "worst weighted error"


def ticks(axis: Axis) -> str:
    """What a plain number means on a time axis."""
    return TICK_NAMES[axis.time_unit or "s"] + ("" if axis.durations else " since 1970")


def standing(fit: Fit) -> str:
    if fit.optimal:
        return "proved optimal"
    return f"not proved optimal (lower bound {fit.lower_bound:.6g})"


def description(fit: Fit, signal: Signal) -> list[str]:
    """The lines that head generated code."""
    lines = [
        f"Made by Minimax Explorer from {quoted(signal.title)}, {counted(len(signal), 'sample')}.",
        *(f"Prepared: {quoted(step, _LONGEST_STEP)}" for step in signal.preparation),
        f"x is {quoted(signal.x_label)}; y is {quoted(signal.y_label)}.",
        f"{counted(fit.n_segments, f'{fit.kind} segment')}, {standing(fit)}.",
        *(f"Constraint: {each}." for each in _constraints(fit.constraints)),
    ]
    if signal.licence and not signal.generated:
        lines.insert(1, f"Source: {quoted(signal.source)}; licence: {quoted(signal.licence)}.")
    return lines


def _constraints(constraints: Constraints) -> Iterator[str]:
    for side, limit in zip(("least", "most"), constraints.limits or (), strict=False):
        if limit is not None:
            yield f"y is at {side} {limit:.15g}"
    if isinstance(constraints.through, str):
        yield "it passes through the first and the last sample"
    else:
        yield from (f"y is {y:.15g} at x = {x!r}" for x, y in constraints.through or ())
    if constraints.monotone:
        yield f"it is monotone {constraints.monotone}"
    if constraints.knots:
        spacings: dict[object, str] = {"even": "evenly spaced", "pow2": "a power of two apart"}
        yield f"the knots are {spacings.get(constraints.knots, 'at given x')}"
    if constraints.round_output:
        yield "the error is that of the output rounded to whole steps"


def commented(mark: str, lines: list[str]) -> str:
    return "\n".join(f"{mark} {line}".rstrip() for line in lines)


def unweighted(signal: Signal) -> Signal:
    return replace(signal, weights=None)


def worst(values: Floats, signal: Signal) -> float:
    """The error of what an export gives at the samples."""
    weights = 1.0 if signal.weights is None else np.asarray(signal.weights, float)
    return float(np.max(weights * np.abs(np.asarray(signal.y, float) - values)))


def error_line(values: Floats, signal: Signal) -> str:
    return f"{error_name(signal).capitalize()} on the samples: {worst(values, signal)!r}"


def sample_range(fit: Fit, signal: Signal) -> tuple[float, float]:
    """As offsets. Fixed knots may reach beyond it."""
    first, last = fit.axis.offsets(as_array(signal.x)[[0, -1]]).tolist()
    return first, last


def knots(fit: Fit) -> tuple[Floats, Floats]:
    """x as offsets, and y as the CSV spells it."""
    return np.append(fit.x_starts, fit.x_end), table_columns(fit, lambda _, x: x)["y"]


def even_run(fit: Fit) -> float | None:
    """The spacing, if the knots were fixed and code can work out each one's x exactly."""
    if fit.constraints.knots is None:
        return None
    x = np.append(fit.x_starts, fit.x_end)
    run = float(x[1] - x[0])
    exact = (np.diff(x) == run).all() and np.array_equal(x, x[0] + run * np.arange(len(x)))
    return run if run and exact else None
