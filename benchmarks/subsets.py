"""The subset kind beside fastrdp, and on the shapes where every chord fits."""

from functools import partial

import fastrdp
import numpy as np

from algorithms import fit
from benchmarks.jobs import GENERATED, check, generated
from benchmarks.measuring import best_times, duration, require, table, verdict
from benchmarks.scaling import peak_memory

N = 1_000_000
TARGETS = (1, 10, 10)
FEWEST = (245_761, 3_913, 1_274)
"""From a plain search of every chord."""


def beside_fastrdp() -> str:
    rows = []
    for (name, delta), target, fewest in zip(GENERATED, TARGETS, FEWEST, strict=True):
        x, y = generated(name, N)
        ours = partial(fit, x, y, delta=delta, kind="subset", refine=False)
        peer = partial(fastrdp.rdp, x * 1e6, y, delta)
        kept, peer_kept = check(ours(), x, y).n_segments + 1, len(peer()[0])
        require(kept == fewest, f"{kept} samples kept of the {name}")
        our_time, peer_time = best_times(ours, peer, rounds=7)
        ratio = our_time / peer_time
        rows.append(
            [
                f"{name}, δ = {delta:g}",
                f"{kept:,}",
                duration(our_time),
                f"{duration(peer_time)} ({peer_kept:,})",
                f"{ratio:.2f}×",
                f"≤ {target}×: {verdict(ratio <= target)}",
            ]
        )
    return table(["Signal", "Samples kept", "Time", "fastrdp (kept)", "Ratio", "Target"], rows)


def growth() -> str:
    shapes = {
        "constant": lambda x: np.ones(len(x)),
        "straight line": lambda x: 0.1 * x + 7,
        "two straight lines": lambda x: 0.1 * np.abs(x - len(x) // 3),
    }
    rows = []
    for name, shape in shapes.items():
        calls = []
        for x in (np.arange(N), np.arange(10 * N)):
            y = shape(x)
            calls.append(partial(fit, x, y, delta=0.5, kind="subset", refine=False))
            check(calls[-1](), x, y)
        before, after = best_times(*calls, rounds=3)
        slower, memory = after / before, peak_memory(calls[1]) / (x.nbytes + y.nbytes)
        times = duration(before), duration(after), f"{slower:.1f}×"
        rows.append([name, *times, f"{memory:.1f}×", verdict(slower <= 12 and memory <= 3)])
    return table(["Signal", "n", "10 n", "Time ratio", "Memory", "≤ 12× and ≤ 3×"], rows)


def run() -> str:
    return f"""## The fewest samples

`kind="subset"` with `refine=False`, proved fewest in every row, on up to two cores. At
n = 1,000,000:

{beside_fastrdp()}

Where every chord fits, a plain search is quadratic. From n = 1,000,000 to ten times that:

{growth()}"""


if __name__ == "__main__":
    print(run())
