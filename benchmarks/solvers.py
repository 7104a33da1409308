"""The solvers beside fastrdp, HiGHS and pwlf, on three generated signals."""

from collections.abc import Callable
from functools import partial
from unittest.mock import patch

import fastrdp
import numpy as np
import pwlf
from scipy.optimize import linprog

from algorithms import fit
from algorithms.solvers.lines import partition
from benchmarks.counting import count_segments
from benchmarks.jobs import GENERATED, JOBS, check, generated
from benchmarks.measuring import best_times, duration, require, table, verdict

N = 1_000_000


def beside_fastrdp() -> str:
    rows = []
    for name, delta in GENERATED:
        x, y = generated(name, N)
        # fastrdp measures distance at right angles; stretching x makes that vertical.
        peer = partial(fastrdp.rdp, x * 1e6, y, delta)
        peer_segments = len(peer()[0]) - 1
        for job in JOBS:
            ours: Callable = partial(fit, x, y, **job.question(delta))
            result = check(ours(), x, y)
            our_time, peer_time = best_times(ours, peer, rounds=7)
            ratio = our_time / peer_time
            rows.append(
                [
                    f"{name}, δ = {delta:g}",
                    job.title,
                    f"{result.n_segments:,}",
                    duration(our_time),
                    f"{duration(peer_time)} ({peer_segments:,})",
                    f"{ratio:.2f}×",
                    f"≤ {job.target:g}×: {verdict(ratio <= job.target)}",
                ]
            )
    headers = ["Signal", "Job", "Segments", "Time", "fastrdp (segments)", "Ratio", "Target"]
    return table(headers, rows)


@patch.object(partition, "TWO_CORES_FROM", N + 1)
def beside_a_bare_count() -> str:
    rows = []
    for name, delta in GENERATED:
        x, y = (values.astype(float) for values in generated(name, N))
        ours = partial(fit, x, y, delta=delta, refine=False)
        peer = partial(count_segments, x, y, delta)
        require(check(ours(), x, y).n_segments == peer(), f"the count on the {name}")
        our_time, peer_time = best_times(ours, peer, rounds=7)
        ratio = our_time / peer_time
        target = f"≤ 1.2×: {verdict(ratio <= 1.2)}" if delta == 1 else ""
        times = duration(our_time), duration(peer_time), f"{ratio:.2f}×"
        rows.append([f"{name}, δ = {delta:g}", *times, target])
    return table(["Signal", "Time", "Count only", "Ratio", "Target"], rows)


def beside_highs() -> str:
    rows = []
    for name in ("walk", "sine"):
        x, y = generated(name, 100_000)
        line, ones = np.column_stack([x, np.ones(len(x))]), np.ones((len(x), 1))
        constraints = np.block([[line, -ones], [-line, -ones]])
        peer = partial(
            linprog, [0, 0, 1], constraints, np.concatenate([y, -y]), bounds=(None, None)
        )
        error = check(fit(x, y), x, y).error
        require(abs(peer().fun - error) < 1e-6, f"the best line on the {name}")
        (our_time,) = best_times(partial(fit, x, y), rounds=100)
        (peer_time,) = best_times(peer, rounds=3)
        speed = peer_time / our_time
        target = f"≥ 1,000×: {verdict(speed >= 1000)}"
        rows.append([name, duration(our_time), duration(peer_time), f"{speed:,.0f}×", target])
    return table(["Signal", "Time", "HiGHS", "Speed", "Target"], rows)


def beside_pwlf() -> str:
    x, y = generated("walk", 200)
    ours = partial(fit, x, y, segments=5, kind="continuous")
    error = check(ours(), x, y).error
    peer = pwlf.PiecewiseLinFit(x, y, seed=0)
    (our_time,) = best_times(ours)
    (peer_time,) = best_times(partial(peer.fit, 5), rounds=1)
    peer_error = np.abs(y - peer.predict(x)).max()
    rows = [
        ["`fit`, continuous", duration(our_time), f"{error:.3f}"],
        ["pwlf (least squares)", duration(peer_time), f"{peer_error:.3f}"],
    ]
    return table(["Solver", "Time", "Worst error"], rows)


def run() -> str:
    return f"""## Solvers beside their peers

With `x = arange(n)` and `z = default_rng(0).standard_normal(n)`, the walk is `z.cumsum()` and the
sine is `sin(x / 500) + 0.05 * z`. A time is the whole `fit` call, validation and measured error
included, and the quickest of several. `fit` uses two cores; fastrdp (Douglas-Peucker in C++, not
optimal) uses one. At n = 1,000,000:

{beside_fastrdp()}

The fewest disjoint segments on one core, beside a compiled loop of the same method that only
counts: it checks no input, secures no tie, and gives no line, error or witness.

{beside_a_bare_count()}

The best line at n = 100,000, beside `scipy.optimize.linprog`:

{beside_highs()}

Five joined segments on a walk of 200 samples:

{beside_pwlf()}"""


if __name__ == "__main__":
    print(run())
