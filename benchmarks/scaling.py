"""Ten times the samples, on ordinary signals and on the shapes that break such solvers."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from algorithms import fit
from benchmarks.jobs import GENERATED, JOBS, check, generated
from benchmarks.measuring import best_times, duration, table, verdict

Case = tuple[str, np.ndarray, np.ndarray, np.ndarray | None, float]


def ordinary(n: int) -> Iterator[Case]:
    for name, delta in GENERATED:
        yield f"{name}, δ = {delta:g}", *generated(name, n), None, delta


def hard(n: int) -> Iterator[Case]:
    x, walk = generated("walk", n)
    yield "convex", x, (x / n) ** 2, None, 1e-3
    yield "constant", x, np.ones(n), None, 0.0
    yield "zigzag", x, x % 2.0, None, 0.25
    yield "weights 1e-6 to 1e6", x, walk, 10 ** np.random.default_rng(1).uniform(-6, 6, n), 1.0


def peak_memory(job: Callable[[], Any]) -> int:
    tracemalloc.start()
    job()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def growth(
    cases: Callable[[int], Iterator[Case]], n: int
) -> Iterator[tuple[list[str], float, float]]:
    """For each case and job: its row, and the ratios of time and of memory at 10 n samples."""
    for small, large in zip(cases(n), cases(10 * n), strict=True):
        for job in JOBS:
            calls = []
            for _, x, y, weights, delta in (small, large):
                calls.append(partial(fit, x, y, weights=weights, **job.question(delta)))
                check(calls[-1](), x, y, weights)
            before, after = best_times(*calls, rounds=5)
            given = sum(values.nbytes for values in large[1:4] if values is not None)
            slower, memory = after / before, peak_memory(calls[1]) / given
            row = [small[0], job.title, duration(before), duration(after)]
            yield [*row, f"{slower:.1f}×", f"{memory:.1f}×"], slower, memory


def continuous_memory() -> str:
    rows = []
    for name, x, y, weights, delta in hard(2_000_000):
        job = partial(fit, x, y, weights=weights, delta=delta, kind="continuous", refine=False)
        f = check(job(), x, y, weights)
        result = sum(each.nbytes for each in vars(f).values() if isinstance(each, np.ndarray))
        given = sum(values.nbytes for values in (x, y, weights) if values is not None)
        memory = (peak_memory(job) - result) / given
        rows.append([name, f"{result / given:.1f}×", f"{memory:.1f}×", verdict(memory <= 4)])
    return table(["Signal", "Result", "Memory besides", "≤ 4×"], rows)


def run() -> str:
    headers = ["Signal", "Job", "n", "10 n", "Time ratio", "Memory"]
    rows = [
        [*row, verdict(slower <= 12 and memory <= 3)]
        for row, slower, memory in growth(ordinary, 1_000_000)
    ]
    return f"""## Ten times the samples

From n = 1,000,000 to ten times that. Memory is the peak allocated during the larger call
(`tracemalloc`, which sees NumPy's and Numba's arrays), over the size of the input.

{table([*headers, "≤ 12× and ≤ 3×"], rows)}

The hard shapes, from n = 200,000. Quadratic growth would show as 100×. The zigzag and the wild
weights need a segment for every few samples, so there the result itself outweighs the input.

{table(headers, [row for row, _, _ in growth(hard, 200_000)])}

The continuous kind on them at n = 2,000,000, with `refine=False` and its result counted apart:

{continuous_memory()}"""


if __name__ == "__main__":
    print(run())
