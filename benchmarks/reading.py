"""Reading a file and fitting it, against `pyarrow.csv.read_csv` and the same fit."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from algorithms import Fit, fit
from benchmarks.measuring import best_times, duration, require, table, verdict
from explorer.readers import Reading, read_file
from sample_signals import Signal

SIZES = (10**6, 10**7)
TARGET = 2.0
DELTA = 20.0
EXPORT_BYTES = 200_000_000
PREAMBLE = b"Model,Bench scope\nRecord Length,many\nSample Interval,1e-06\n\nTime,CH1\ns,V\n"
EXPORTS: dict[str, Callable[[bytes], bytes]] = {
    "preamble, units row, trailing commas, CRLF": lambda text: text.replace(b"\n", b",\r\n"),
    "preamble, semicolons, decimal commas": lambda text: text.translate(
        bytes.maketrans(b",.", b";,")
    ),
    "preamble, spaces": lambda text: text.replace(b",", b"  "),
}
PEAK_MEMORY = """
import pathlib, sys, psutil, threading, time, explorer.readers.tables.formats.text
process = psutil.Process()
before = peak = process.memory_info().rss
worker = threading.Thread(target=explorer.readers.read_file, args=[pathlib.Path(sys.argv[1])])
worker.start()
while worker.is_alive():
    peak = max(peak, process.memory_info().rss)
    time.sleep(0.002)
print(peak - before)
"""


def run() -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "signal.csv"
        clean = [_clean_row(path, size) for size in SIZES]
        exports = _export_rows(path)
    return "\n\n".join(
        [
            "## Reading files",
            "A random walk in a clean two-column CSV file is read and fitted, by `read_file` with "
            "nothing specified and by `pyarrow.csv.read_csv`. Memory is the peak that reading adds "
            "to a new process.",
            table(
                ["Rows", "File", "pyarrow + fit", "Reader + fit", "Ratio", "Target", "Memory"],
                clean,
            ),
            "The same samples as instruments export them, read in a thread. The stall is the "
            "longest that another Python thread, such as the server's, was kept waiting.",
            table(["Export", "File", "Read in", "Progress reports", "Longest stall"], exports),
        ]
    )


def _walk(size: int) -> tuple[np.ndarray, np.ndarray, bytes]:
    x = np.arange(size) / 1e6
    y = np.random.default_rng(0).normal(size=size).cumsum().round(5)
    sink = pa.BufferOutputStream()
    pyarrow.csv.write_csv(
        pa.table({"x": x, "y": y}), sink, pyarrow.csv.WriteOptions(include_header=False)
    )
    return x, y, sink.getvalue().to_pybytes()


def _clean_row(path: Path, size: int) -> list[str]:
    path.write_bytes(b"time,value\n" + _walk(size)[2])

    def by_arrow() -> Fit:
        columns = pyarrow.csv.read_csv(path).columns
        return fit(*(column.to_numpy() for column in columns), delta=DELTA)

    def by_reader() -> Fit:
        signal = read_file(path).signal
        return fit(signal.x, signal.y, delta=DELTA)

    require(by_reader() == by_arrow(), "the reader and pyarrow lead to different fits")
    theirs, ours = best_times(by_arrow, by_reader, rounds=7)
    memory = int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, path]))
    return [
        f"{size:,}",
        _megabytes(path),
        duration(theirs),
        duration(ours),
        f"{ours / theirs:.2f}×",
        f"≤ {TARGET:g}×, {verdict(ours <= TARGET * theirs)}",
        f"{memory / size:.0f} bytes a row",
    ]


def _export_rows(path: Path) -> list[list[str]]:
    x, y, text = _walk(EXPORT_BYTES // 19)
    rows = []
    for name, respell in EXPORTS.items():
        path.write_bytes(respell(PREAMBLE + text))
        reports: list[float] = []
        began = time.perf_counter()
        signal, stall = _with_longest_stall(partial(read_file, path, progress=reports.append))
        took = time.perf_counter() - began
        require(np.array_equal(signal.x, x) and np.array_equal(signal.y, y), f"misread: {name}")
        rows.append([name, _megabytes(path), duration(took), str(len(reports)), duration(stall)])
    return rows


def _with_longest_stall(read: Callable[[], Reading]) -> tuple[Signal, float]:
    stall, last = 0.0, time.perf_counter()
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read)
        while not reading.done():
            time.sleep(0.001)
            now = time.perf_counter()
            stall, last = max(stall, now - last), now
    return reading.result().signal, stall


def _megabytes(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.0f} MB"


if __name__ == "__main__":
    print(run())
