"""How far Deville's two heuristics and an evenly spaced table are from the optimum."""

from statistics import median

import numpy as np

import sample_signals
from algorithms import fit
from algorithms.baselines import deville, evenly_spaced
from algorithms.solvers.heuristics import quantize
from algorithms.validation import check_samples
from benchmarks.measuring import require, table

CURVES = ("thermocouple", "thermistor", "tuner", "gamma")
COUNTS = (4, 8, 16)


def run() -> str:
    return "\n\n".join(
        [
            "## Heuristics against the optimum",
            "The least worst error on the bundled calibration curves, and how much more each other "
            "method errs with as many segments. Deville's methods start from the best overlapping "
            "fit. Evenly spaced knots lie on the curve.",
            "Continuous:",
            _compared("continuous", ["Deville §5", "Evenly spaced"]),
            "Integer tables, each on its curve's `y_step`:",
            _compared("integer", ["Deville §6, rounded", "Deville §6, ±1", "Evenly spaced"]),
        ]
    )


def _compared(kind: str, methods: list[str]) -> str:
    rows, excesses = [], []
    for name in CURVES:
        for count in COUNTS:
            least, excess = _excesses(sample_signals.load(name), kind, count)
            excesses.append(excess)
            rows.append([name, count, least, *map(_percent, excess)])
    for summary, title in ((median, "**median**"), (max, "**worst**")):
        rows.append(
            [title, "", "", *(_percent(summary(each)) for each in zip(*excesses, strict=True))]
        )
    return table(["Curve", "Segments", "Optimum", *methods], rows)


def _excesses(signal: sample_signals.Signal, kind: str, count: int) -> tuple[str, list[float]]:
    x, y, weights, y_step = signal.x, signal.y, signal.weights, signal.y_step or 1.0
    samples = check_samples(x, y, weights)
    best = fit(x, y, weights=weights, segments=count, kind=kind, y_step=y_step)
    rivals = [method(best, x, y, weights) for method in (deville, evenly_spaced)]
    if kind == "integer":
        overlapping = fit(x, y, weights=weights, segments=best.n_segments, kind="overlapping")
        rivals.insert(0, quantize(samples, overlapping, radius=0, y_step=y_step))
    for each in (best, *rivals):
        measured = np.max(samples.w * np.abs(y - each(x)))
        require(
            measured <= each.error + samples.rounding, f"{signal.title}: an error is understated"
        )
        require(each.error >= best.lower_bound, f"{signal.title}: an error is below the floor")
    least = f"{best.error:.4g}"
    if best.n_segments < count:
        least += f" (with {best.n_segments})"
    if not best.optimal:
        least += f" (best found; at least {best.lower_bound:.4g})"
    return least, [each.error / best.error - 1 for each in rivals]


def _percent(excess: float) -> str:
    return f"{round(100 * excess):+,}%"


if __name__ == "__main__":
    print(run())
