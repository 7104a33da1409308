"""Timing and reporting, shared by every benchmark."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any


def best_times(*jobs: Callable[[], Any], rounds: int = 5) -> list[float]:
    """Each job's quickest run in seconds. Jobs take turns, so a busy spell hits them alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for position, job in enumerate(jobs):
            began = time.perf_counter()
            job()
            best[position] = min(best[position], time.perf_counter() - began)
    return best


def require(holds: Any, what: str) -> None:
    """A fast wrong answer is no result. Unlike `assert`, this survives `python -O`."""
    if not holds:
        raise SystemExit(f"Wrong answer: {what}")


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
