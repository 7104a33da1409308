"""Runs the benchmarks, each in a process of its own, and prints one Markdown page."""

import os
import platform
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

SECTIONS = (
    "solvers",
    "scaling",
    "subsets",
    "integer_tables",
    "constraints",
    "avr",
    "heuristics",
    "reading",
    "page",
    "classroom",
)
_LIBRARIES = ("numpy", "numba", "scipy", "fastrdp", "pwlf", "pyarrow", "panel", "bokeh")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def heading() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return f"""# Benchmarks

`make bench` prints this page, and `make bench ARGS=solvers` one section of it. Every answer is
checked before it is timed. Each ratio comes from one run; only the ratios carry to another machine.

Machine: {processor()}, {os.cpu_count()} cores, {platform.system()}.
Python {platform.python_version()}, {libraries}."""


def main(sections: list[str]) -> None:
    for section in sections:
        if section not in SECTIONS:
            sys.exit(f"There is no benchmark {section!r}: choose from {', '.join(SECTIONS)}.")
    print(heading())
    for section in sections or SECTIONS:
        print(flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{section}"], check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
