"""What exports say about a fit, and how users' names are kept harmless."""

import numpy as np

from algorithms import Fit
from algorithms.axis import Axis
from algorithms.result.columns import TICK_NAMES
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
    ]
    if signal.licence and not signal.generated:
        lines.insert(1, f"Source: {quoted(signal.source)}; licence: {quoted(signal.licence)}.")
    return lines


def error_line(fit: Fit, signal: Signal) -> str:
    """Measured on code that computes just what `fit` does."""
    weights = 1.0 if signal.weights is None else np.asarray(signal.weights, float)
    error = float(np.max(weights * np.abs(np.asarray(signal.y, float) - fit(signal.x))))
    return f"{error_name(signal).capitalize()} on the samples: {error!r}"
