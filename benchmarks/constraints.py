"""Constrained tables: what a constraint costs, and the result beside the rules in common use."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import sample_signals
from algorithms import fit
from algorithms.arrays import Floats
from benchmarks.measuring import best_times, duration, require, table, verdict

INT16 = np.arange(-32768.0, 32768.0)
Curve = Callable[[Floats], Floats]
ACTIVATIONS: dict[str, Curve] = {
    "sigmoid": lambda x: 32768 / (1 + np.exp(-x / 4096)),
    "tanh": lambda x: 32767 * np.tanh(x / 4096),
    "GELU": lambda x: x / 2 * (1 + np.vectorize(math.erf)(x / 4096 / math.sqrt(2))),
    "exp": lambda x: 32767 * np.exp((x - 32768) * 10 / 65536),
}
GOALS: tuple[dict[str, Any], ...] = (
    {"kind": "continuous", "delta": 2},
    {"kind": "continuous", "segments": 16},
    {"kind": "integer", "delta": 2},
    {"kind": "integer", "segments": 16},
)


def thermistor_rows() -> list[list[object]]:
    signal = sample_signals.load("thermistor")
    x, y = signal.x.astype(float), 10 * signal.y
    constraints = {
        "limits": (math.floor(y.min()), math.ceil(y.max())),
        "through": "ends",
        "monotone": "increasing" if y[-1] > y[0] else "decreasing",
        "round_output": True,
    }
    options = [*constraints.items(), ("knots", "even"), ("knots", "pow2")]
    rows: list[list[object]] = []
    for name, value in options:
        ratios: list[float | None] = []
        for goal in GOALS:
            if name == "round_output" and goal["kind"] != "integer":
                ratios.append(None)
                continue
            free, bound = partial(fit, x, y, **goal), partial(fit, x, y, **goal, **{name: value})
            f = bound()
            require(f.optimal and np.abs(f(x) - y).max() <= f.error + 1e-9, f"{name} gave {f}")
            without, within = best_times(free, bound, rounds=9)
            ratios.append(within / without)
        label = f'`knots="{value}"`' if name == "knots" else f"`{name}`"
        cells = ["" if ratio is None else f"{ratio:.2f}×" for ratio in ratios]
        rows.append([label, *cells, verdict(max(filter(None, ratios)) <= 2)])
    return rows


def rule_of_thumb_error(curve: Curve) -> float:
    """TensorFlow Lite's rule: each entry on the curve, less half the error at mid-segment."""
    knots = np.arange(-32768.0, 32769.0, 128)
    on_curve = np.rint(curve(knots))
    middles = np.rint((curve(knots[1:]) + on_curve[:-1]) / 2)
    bias = np.rint((middles - np.rint(curve(knots[:-1] + 64))) / 2)
    entries = np.clip(on_curve - np.append(bias, 0), -32768, 32767)
    return float(np.abs(np.floor(np.interp(INT16, knots, entries) + 0.5) - curve(INT16)).max())


def activation_row(name: str, curve: Curve) -> list[object]:
    y = curve(INT16)
    options = {"knots": "pow2", "round_output": True, "limits": (-32768, 32767)}
    even = partial(fit, INT16, y, kind="integer", segments=512, **options)
    free = partial(fit, INT16, y, kind="continuous", segments=512)
    sixteen = partial(fit, INT16, y, kind="integer", segments=16)
    f, few = even(), sixteen()
    require(f.optimal and np.abs(f(INT16) - y).max() == f.error, f"{name} gave {f}")
    ours, theirs, searched = best_times(even, free, sixteen, rounds=3)
    timing = f"{duration(ours)}, {ours / theirs:.2f}×", verdict(ours <= 10 * theirs)
    proof = f"{few.error:.4f} in {duration(searched)}", verdict(few.optimal)
    return [name, f"{f.error:.4f}", f"{rule_of_thumb_error(curve):.4f}", *timing, *proof]


def quarter_sine_points() -> int:
    x = np.arange(2**14 + 1)
    y = np.sin(2 * np.pi * x / 2**16)
    f = fit(x, y, kind="integer", y_step=2.0**-14, delta=2.0**-10, round_output=True, refine=False)
    require(f.optimal and np.abs(f(x) - y).max() <= 2.0**-10, f"the sine gave {f}")
    return f.n_segments + 1


def run() -> str:
    goals = ["Continuous, δ = 2", "16 segments", "Integer, δ = 2", "16 segments"]
    columns = ["513 entries", "Their rule", "Time", "≤ 10×", "16 free segments", "Proved"]
    return "\n\n".join(
        [
            "## Constraints",
            "The time with a constraint over the time without it, on the 12-bit thermistor in "
            "tenths of a degree.",
            table(["Constraint", *goals, "≤ 2×"], thermistor_rows()),
            "Activations on all 65,536 int16 inputs. The table has power-of-two knots and rounded "
            "output, and is proved; its worst error stands beside that of TensorFlow Lite's rule "
            "(with ties rounded to even), and its time is compared with the free continuous fit "
            "of 512 segments.",
            table(["y", *columns], [activation_row(*each) for each in ACTIVATIONS.items()]),
            f"A quarter sine within 2⁻¹⁰, x in steps of 2⁻¹⁶ and y of 2⁻¹⁴, takes "
            f"{quarter_sine_points()} points, proved. MathWorks' example for this job takes 16.",
        ]
    )


if __name__ == "__main__":
    print(run())
