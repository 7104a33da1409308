"""The best integer table for a thermistor, beside a plain search of every node."""

import time
from functools import partial
from typing import Any

import numpy as np

import sample_signals
from algorithms import fit
from algorithms.arrays import Floats
from algorithms.solvers.compiling import kernel
from benchmarks.measuring import best_times, duration, require, table, verdict

# The scale of y, the goal, the segments that it takes, and the target in seconds.
JOBS: tuple[tuple[int, dict[str, Any], int, float], ...] = (
    (10, {"delta": 1}, 18, 0.3),
    (10, {"delta": 2}, 13, 0.3),
    (10, {"segments": 16}, 16, 2.0),
    (100, {"segments": 16}, 16, 2.0),
    (100, {"delta": 50}, 8, 2.0),
)
HAIR = 1e-7


@kernel
def plain_search(x: Floats, y: Floats, delta: float) -> int:
    """The fewest links, found by visiting every node that each node sees. 0 if there is no way."""
    n, width = len(x), int(2 * delta) + 1
    links, queue = np.full((n, width), -1), np.empty((n * width, 2), np.int64)
    lowest = np.ceil(y - delta)
    head = tail = 0
    for rank in range(int(np.floor(y[0] + delta) - lowest[0]) + 1):
        links[0, rank], queue[tail, 0], queue[tail, 1] = 0, 0, rank
        tail += 1
    while head < tail:
        source, rank = queue[head, 0], queue[head, 1]
        head += 1
        ordinate, flattest, steepest = lowest[source] + rank, -np.inf, np.inf
        for sample in range(source + 1, n):
            run = x[sample] - x[source]
            flattest = max(flattest, (y[sample] - delta - ordinate) / run)
            steepest = min(steepest, (y[sample] + delta - ordinate) / run)
            if flattest > steepest:
                break
            bottom = int(np.ceil(ordinate + flattest * run) - lowest[sample])
            top = int(np.floor(ordinate + steepest * run) - lowest[sample])
            for seen in range(max(bottom, 0), min(top + 1, width)):
                if links[sample, seen] < 0:
                    links[sample, seen] = links[source, rank] + 1
                    if sample == n - 1:
                        return int(links[sample, seen])
                    queue[tail, 0], queue[tail, 1] = sample, seen
                    tail += 1
    return 0


def row(scale: int, goal: dict[str, Any], count: int, target: float) -> list[object]:
    thermistor = sample_signals.load("thermistor")
    x, y = thermistor.x.astype(float), scale * thermistor.y
    solve = partial(fit, x, y, kind="integer", **goal)
    best = solve()
    job = f"y = {scale} T, " + (f"δ = {goal['delta']}" if "delta" in goal else f"{count} segments")
    require(best.optimal and best.n_segments == count, f"{job} gave {best}")
    require(np.abs(y - best(x)).max() <= best.error + HAIR, f"{job} understates its error")
    require(plain_search(x, y, best.error - HAIR) > count, f"{job} is not the least error")
    began = time.perf_counter()
    plain_count = plain_search(x, y, goal.get("delta", best.error) + HAIR)
    plain = time.perf_counter() - began
    require(plain_count == count, f"{job} takes {plain_count} segments in the plain search")
    (ours,) = best_times(solve, rounds=3)
    outcome = [
        count,
        f"{best.error:.6g}",
        duration(ours),
        duration(target),
        verdict(ours <= target),
    ]
    return [job, *outcome, duration(plain), f"{ours / plain:.2g}×"]


def run() -> str:
    headers = ["Job", "Segments", "Error", "`fit`", "Target", "", "One plain search", "Ratio"]
    return (
        "## Integer tables\n\n"
        "The 12-bit thermistor (3,700 samples, T in °C). `fit` is the whole default call: the "
        "count and the least error, both proved. The plain search is a compiled node-by-node "
        "search for one δ, which gives the count only; for a number of segments it is handed the "
        "least error. It also confirms each count and each error.\n\n"
        + table(headers, [row(*job) for job in JOBS])
    )


if __name__ == "__main__":
    print(run())
