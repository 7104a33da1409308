"""Fits of every kind on every sort of x, and a way to run exported code."""

import re
import subprocess

import numpy as np

from algorithms import fit
from algorithms.result import KINDS
from sample_signals import Signal
from tests.tools import need

STEPS = np.random.default_rng(1).integers(1, 9, 60).cumsum()
Y = 3 * np.random.default_rng(2).standard_normal(60).cumsum()
AXES = {
    "floats": STEPS / 7 - 11,
    "integers": STEPS - 100,
    "epoch seconds": 1.7e9 + STEPS,
    "int64": 1_700_000_000_123_456_789 + STEPS,
    "negative int64": np.iinfo(np.int64).min + (STEPS - STEPS[0]),
    "uint64": np.uint64(2**64 - 1000) + STEPS.astype(np.uint64),
    "months": np.datetime64("1961-03") + STEPS,
    "days": np.datetime64("1969-11-20") + STEPS,
    "seconds": np.datetime64("2024-02-28T23:59:00") + STEPS,
    "nanoseconds": np.datetime64("2024-02-28T23:59:00.123456789") + STEPS * 1001,
}
CASES = [(axis, kind) for axis in AXES for kind in KINDS]

AWKWARD_NAMES = [
    "a */ int broken; /* b",
    "*//*/**/",
    "ends in a trigraph ??/",
    "*??/\n/ broken ???/",
    "ends in a backslash \\",
    "*\\\n/ broken",
    "\"\"\"'''\nraise SystemExit",
    "a\rraise SystemExit\x0c\x85\u2028\u2029\x00\x1a",
    "-*- coding: utf-7 -*- +AAo-raise SystemExit",
    "\u202egnirts \udcff {name} %s \\N{x}",
    "温度 °C",
]

_GCC = ["gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"]
_SANITIZE = ["-fsanitize=undefined", "-fno-sanitize-recover=all"]


def fitted(axis, kind):
    signal = Signal(x=AXES[axis], y=Y)
    return fit(signal.x, signal.y, delta=2, kind=kind, y_step=0.25), signal


def named(name):
    texts = ("title", "x_name", "y_name", "x_unit", "y_unit", "source", "licence")
    return Signal(x=STEPS, y=Y, **dict.fromkeys(texts, name))


def run_lookups(folder, headers, inputs):
    """Compile the headers (prefix -> text) into one program. Returns prefix -> printed results."""
    need("gcc")
    source = ["#include <stdio.h>"]
    calls = []
    for name, text in headers.items():
        (folder / f"{name}.h").write_text(text, "utf-8")
        source += [f'#include "{name}.h"'] * 2
        values = inputs[name]
        whole = isinstance(values[0], int)
        argument = text.split(f"{name}_lookup(")[-1].split()[0]
        read = f"({argument})strtoull(word, 0, 10)" if whole else "strtod(word, 0)"
        show = '"%a ", ' if f"double {name}_lookup" in text else '"%lld ", (long long)'
        calls.append(
            f'for (i = 0; i < {len(values)} && scanf("%63s", word) == 1; i++) '
            f'printf({show}{name}_lookup({read}));\nputs("");'
        )
    main = "int main(void) {\nchar word[64];\nlong i;\n" + "\n".join(calls) + "\nreturn 0;\n}\n"
    (folder / "main.c").write_text("\n".join([*source, "#include <stdlib.h>", main]))
    subprocess.run([*_GCC, *_SANITIZE, "main.c", "-o", "main"], cwd=folder, check=True)
    words = " ".join(repr(value) for name in headers for value in inputs[name])
    printed = subprocess.check_output([folder / "main"], input=words, text=True)
    return {
        name: [
            float.fromhex(word) if "x" in word or "n" in word else int(word)
            for word in line.split()
        ]
        for name, line in zip(headers, printed.splitlines(), strict=True)
    }


def approximation(text):
    names = {}
    exec(text.encode(), names)  # as bytes, so that a coding line would be obeyed
    return names["approximate"]


def stated_error(text):
    """The export's own figure: the weighted one, if there are two."""
    pattern = r"error (?:on the samples|of this code, rounding included): (\S+)"
    return float(re.findall(pattern, text)[-1])


def port_range(module):
    top = int(re.search(r"signed \[(\d+):0\] x,", module)[1])
    return range(-(2**top), 2**top)


def run_verilog(folder, modules, inputs):
    """Simulate the modules (prefix -> text) in one bench. Returns prefix -> results."""
    need("iverilog")
    parts, steps = [], []
    for name, text in modules.items():
        x_top, y_top = re.findall(r"wire signed \[(\d+):0\] [xy]\b", text)
        parts.append(
            f"reg signed [{x_top}:0] {name}_x; wire signed [{y_top}:0] {name}_y;\n"
            f"{name}_lookup {name}(.x({name}_x), .y({name}_y));"
        )
        steps.append(
            f'repeat ({len(inputs[name])}) begin got = $fscanf(32\'h80000000, "%d", {name}_x);\n'
            f'#1 $write("%0d ", {name}_y); end $display;'
        )
    bench = ["module bench; integer got;", *parts, "initial begin", *steps, "end endmodule"]
    (folder / "bench.v").write_text("\n".join([*modules.values(), *bench]), "utf-8")
    command = ["iverilog", "-g2005", "-Wall", "bench.v"]
    assert subprocess.check_output(command, cwd=folder, stderr=subprocess.STDOUT) == b""
    words = " ".join(str(x) for name in modules for x in inputs[name])
    printed = subprocess.check_output(["vvp", "a.out"], cwd=folder, input=words, text=True)
    rows = zip(modules, printed.splitlines(), strict=True)
    return {name: list(map(int, line.split())) for name, line in rows}


def run_spice(folder, source, stop):
    """The times that ngspice visits up to `stop`, and the source's voltage at each."""
    need("ngspice")
    (folder / "source.pwl").write_text(source, "utf-8")
    control = f"set numdgt=17\ntran {stop / 2000} {stop}\nwrdata out.txt v(out)\nquit"
    deck = f"A test\n.include source.pwl\nR1 out 0 1k\n.control\n{control}\n.endc\n.end\n"
    (folder / "test.cir").write_text(deck)
    (folder / "out.txt").unlink(missing_ok=True)
    done = subprocess.run(
        ["ngspice", "-b", "test.cir"], cwd=folder, capture_output=True, check=True
    )
    assert not re.search(rb"(?i)warning|error", done.stdout + done.stderr), done
    return np.loadtxt(folder / "out.txt").T
