"""A bounded load test on loopback: a class of visitors, a heavy neighbour, and many visits.

`python -m benchmarks.classroom [PART...]` runs some of: arrival, moves, neighbour, memory.
"""

import asyncio
import random
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import quote

import numpy as np
import psutil

from benchmarks.measuring import duration, require, table, verdict
from benchmarks.visitor import Visitor
from explorer.readers import MAX_FORMULA_SAMPLES
from explorer.tune.state.tuner import REST_SECONDS
from tests.browser.serving import Server, wait_for

CLASS_SIZE = 30
MOVES = 10
PAUSE = 2.0
VISITS = 200
AT_ONCE = 10
FROZEN = 1.0
ARRIVAL_TARGETS = {"Learn": ("learn", 2), "Tune": ("", 3)}
STEPS = (1, 1, -1, -1, -1, -1, 1, 1)
HEAVY = {
    f"{MAX_FORMULA_SAMPLES:,} samples, 100 continuous segments": (
        f"?formula={quote('sin(x)+sin(x*x)')}&range=0,300&samples={MAX_FORMULA_SAMPLES}"
        "&segments=100&kind=continuous&compare=1"
    ),
    "an integer table of a million samples": "?signal=walk&kind=integer&segments=100&compare=1",
}


async def open_page(server: Server, link: str) -> Visitor:
    visitor = await Visitor().open(server.url + link)
    await visitor.wait_until(lambda: visitor.has_picture)
    return visitor


class Student:
    """Looks at a stretch of the ECG that nobody else does, and moves δ."""

    def __init__(self, seat: int) -> None:
        self.start, self.end = 9 * seat + 1, 9 * seat + 6
        self.times: list[float] = []
        self.refining_times: list[float] = []

    async def arrive(self, server: Server) -> "Student":
        self.visitor = await open_page(server, f"?signal=ecg&view={self.start},{self.end}")
        return self

    async def move(self, pause: float) -> None:
        began = time.perf_counter()
        self.times.append(await self.visitor.move("δ", STEPS[len(self.times) % len(STEPS)]))
        shown = np.nanmedian(self.visitor.columns("fit")["x"])
        require(self.start < shown < self.end, "a visitor got another's picture")
        require(not self.visitor.notices, f"a visitor was told {self.visitor.notices}")
        with suppress(TimeoutError):
            async with asyncio.timeout(began + pause - time.perf_counter()):
                await self.visitor.wait_until(lambda: not self.visitor.busy)
        self.refining_times.append(time.perf_counter() - began)

    async def work(self, moves: int, pause: float, wait: float = 0.0) -> list[float]:
        await asyncio.sleep(wait)
        for _ in range(moves):
            await asyncio.gather(self.move(pause), asyncio.sleep(pause))
        self.visitor.close()
        return self.times


async def last_arrival(server: Server, path: str | None) -> tuple[float, float]:
    """The longest wait when a class opens a page at once, and the server's CPU time a visit.

    `path` is None for the bare page, which comes with its picture.
    """

    async def arrive() -> Visitor:
        return await (Visitor().open(server.url) if path is None else open_page(server, path))

    process = psutil.Process(server.process.pid)
    (await arrive()).close()
    began, used = time.perf_counter(), sum(process.cpu_times()[:2])
    visitors = await asyncio.gather(*(arrive() for _ in range(CLASS_SIZE)))
    wait, used = time.perf_counter() - began, sum(process.cpu_times()[:2]) - used
    for visitor in visitors:
        require(path is None or not visitor.notices, "a visitor met an error on arriving")
        visitor.close()
    return wait, used / CLASS_SIZE


async def lesson_times(server: Server, size: int, moves: int, pause: float) -> list[float]:
    """The 95th percentiles of the time from a move to its picture, and to the refined one."""
    students = await asyncio.gather(*(Student(seat).arrive(server) for seat in range(size)))
    phases = random.Random(0)
    work = (each.work(moves, pause, PAUSE + phases.uniform(0, pause)) for each in students)
    times = await asyncio.gather(*work), [each.refining_times for each in students]
    return [float(np.percentile(each, 95)) for each in times]


async def beside(server: Server, link: str) -> float:
    """One visitor's longest wait while another opens `link`."""
    student = await Student(0).arrive(server)
    heavy = asyncio.create_task(Visitor().open(server.url + link))
    times = await student.work(MOVES, pause=0.6)
    (await heavy).close()
    return max(times)


async def visit(server: Server, number: int) -> None:
    """Brings a signal of its own, at a height that tells it from everyone else's."""
    formula = quote(f"{10 * number}+sin(x)")
    visitor = await open_page(server, f"?formula={formula}&range=0,100&samples=100000")
    await visitor.move("δ", 1)
    heights = np.asarray(visitor.columns("samples")["y"], dtype=float)
    require(np.nanmax(abs(heights - 10 * number)) < 2, "a visitor got another's signal")
    visitor.close()


async def memory_after(server: Server, visits: int) -> int:
    for first in range(0, visits, AT_ONCE):
        await asyncio.gather(*(visit(server, first + each) for each in range(AT_ONCE)))
    while (await asyncio.to_thread(server.health))["visits"]:
        await asyncio.sleep(0.5)
    await asyncio.sleep(8)  # The server tidies up a few seconds after a visit.
    return psutil.Process(server.process.pid).memory_info().rss


async def measure_class(server: Server, title: str) -> list[list[str]]:
    alone, refined_alone = await lesson_times(server, 1, 2 * MOVES, 2 * REST_SECONDS)
    together, refined = await lesson_times(server, CLASS_SIZE, MOVES, PAUSE)
    ratio = together / alone
    measured = f"{duration(together)}, {ratio:.1f}× the {duration(alone)} of one alone"
    subject = f"95th percentile of {CLASS_SIZE} visitors, {title}"
    refining = duration(refined) if refined < PAUSE else "not before the next move"
    return [
        [subject, measured, "≤ 4×", verdict(ratio <= 4)],
        ["The same, to the refined fit", f"{refining}; {duration(refined_alone)} alone", "", ""],
    ]


async def measure_memory(server: Server) -> list[list[str]]:
    warm = await memory_after(server, 2 * AT_ONCE)
    after = await memory_after(server, VISITS)
    growth = after / warm - 1
    measured = f"{after / 1e6:.0f} MB, {growth:+.1%} on the warm {warm / 1e6:.0f} MB"
    return [[f"Memory after {VISITS} visits", measured, "≤ +10%", verdict(growth <= 0.1)]]


async def measure_neighbour(server: Server, title: str) -> list[list[str]]:
    longest = await beside(server, HEAVY[title])
    target = f"no freeze: ≤ {FROZEN:g} s"
    return [[f"Longest wait beside {title}", duration(longest), target, verdict(longest <= FROZEN)]]


def on_new_server(measure, *arguments, processes: int = 1) -> Any:
    with Server("--processes", processes) as server:
        wait_for(lambda: server.health()["ready"])
        rows = asyncio.run(measure(server, *arguments))
        require("Traceback" not in server.output, f"the server logged\n{server.output}")
    return rows


def arrival_rows() -> Iterator[list[str]]:
    with Server(command=("-m", "benchmarks.bare_page")) as server:
        bare, cost = asyncio.run(last_arrival(server, None))
    subject = f"The last of {CLASS_SIZE} who open {{}} at once"
    yield [
        subject.format("the bare page"),
        f"{duration(bare)}; {duration(cost)} of CPU each",
        "",
        "",
    ]
    for title, (path, target) in ARRIVAL_TARGETS.items():
        wait, cost = on_new_server(last_arrival, path)
        measured = f"{duration(wait)}, {wait / bare:.1f}× that; {duration(cost)} of CPU each"
        yield [subject.format(title), measured, f"≤ {target}×", verdict(wait <= target * bare)]


def move_rows() -> Iterator[list[str]]:
    yield from on_new_server(measure_class, "`--processes 2`", processes=2)
    yield from on_new_server(measure_class, "one process")


def neighbour_rows() -> Iterator[list[str]]:
    for title in HEAVY:
        yield from on_new_server(measure_neighbour, title)


PARTS = {
    "arrival": arrival_rows,
    "moves": move_rows,
    "neighbour": neighbour_rows,
    "memory": lambda: on_new_server(measure_memory),
}


def run(parts: Sequence[str] = tuple(PARTS)) -> str:
    rows = []
    for part in parts:
        for row in PARTS[part]():
            print(" | ".join(filter(None, row)), file=sys.stderr, flush=True)
            rows.append(row)
    return f"""## A classroom

One server process unless stated, and light clients on the same cores that speak Bokeh's protocol.
Each visitor views its own stretch of the ECG and moves δ every {PAUSE:g} s, {MOVES} times; a move
is timed until its one-pass picture has arrived, so no browser's time is in it. Refining starts
after a rest of {REST_SECONDS:g} s, and gives way to other visitors' moves. No fit is shared between
visitors. An arrival is timed until the page and its first picture have come. The {VISITS} visits
come {AT_ONCE} at a time, each with its own signal of 100,000 samples;
the warm level is the resident memory after {2 * AT_ONCE} such visits. The run fails on any error,
and if anyone gets another's picture.

{table(["", "Measured", "Target", ""], rows)}

The ratio depends on the machine's speed: once the class's 15 moves a second fill the cores that the
server has, they queue. A move's work is about one third solving, and most of the rest is Panel and
Bokeh passing the changes on, which one process can do on one core only.
"""


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"No part is called {unknown.pop()}: choose from {', '.join(PARTS)}.")
    print(run(sys.argv[1:] or tuple(PARTS)))
