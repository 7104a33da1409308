"""Fits of every kind on every sort of x, and a way to run exported code."""

import subprocess

import numpy as np

from algorithms import fit
from algorithms.result import KINDS
from sample_signals import Signal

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
        name: [float.fromhex(word) if "x" in word else int(word) for word in line.split()]
        for name, line in zip(headers, printed.splitlines(), strict=True)
    }
