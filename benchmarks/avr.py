"""A lookup on an ATmega328P, in simavr's cycles. The tests run their headers the same way."""

import re
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import sample_signals
from algorithms import fit
from benchmarks.measuring import require, table, verdict
from explorer.exports import export, table_bytes

DELTA = 0.2
TARGET = 0.25
_COMPILE = "avr-gcc -mmcu=atmega328p -Os -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror"

# Timer 1 counts cycles. Two readings with only the load and the store between them are taken off.
_PROGRAM = """\
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include "table.h"

static void print(uint32_t n)
{
    int8_t place;
    for (place = 28; place >= -4; place = (int8_t)(place - 4)) {
        const uint8_t digit = place < 0 ? 0 : (uint8_t)(n >> place) & 15;
        while (!(UCSR0A & 1 << UDRE0)) {}
        UDR0 = (uint8_t)(place < 0 ? '\\n' : digit + (digit < 10 ? '0' : 'a' - 10));
    }
}

static __attribute__((noinline)) int32_t lookup(ARGUMENT x) { return (int32_t)minimax_lookup(x); }

int main(void)
{
    volatile ARGUMENT x = FIRST;
    volatile int32_t y;
    uint32_t left, digest = 0, cycles = 0;
    uint16_t began, idle, took, slowest = 0;
    UCSR0B = 1 << TXEN0;
    TCCR1B = 1 << CS10;
    began = TCNT1;
    y = (int32_t)x;
    idle = TCNT1 - began;
    for (left = COUNT; left; left--) {
        began = TCNT1;
        y = lookup(x);
        took = TCNT1 - began - idle;
        cycles += took;
        slowest = took > slowest ? took : slowest;
        digest = digest * 31 + (uint32_t)y;
        x += STRIDE;
    }
    print(digest);
    print(cycles);
    print(slowest);
    cli();
    sleep_mode();
    return 0;
}
"""


@dataclass(frozen=True)
class Run:
    digest: int
    mean_cycles: float
    most_cycles: int
    ram_bytes: int


def digest(results: Iterable[int]) -> int:
    """What the chip makes of its results, so that it need not print them all."""
    total = 0
    for result in results:
        total = (total * 31 + int(result)) % 2**32
    return total


def run_on_avr(header: str, inputs: range) -> Run:
    macros = {
        "ARGUMENT": re.findall(r"minimax_lookup\((\w+) x", header)[0],
        "FIRST": inputs.start,
        "STRIDE": inputs.step,
        "COUNT": len(inputs),
    }
    with tempfile.TemporaryDirectory() as folder:

        def output(*command: str) -> str:
            return subprocess.check_output(
                command, cwd=folder, stderr=subprocess.STDOUT, text=True, timeout=300
            )

        Path(folder, "table.h").write_text(header, "utf-8")
        Path(folder, "main.c").write_text(_PROGRAM)
        output(*_COMPILE.split(), *(f"-D{key}={value}" for key, value in macros.items()), "main.c")
        _, data, bss = map(int, output("avr-size", "a.out").splitlines()[1].split()[:3])
        printed = output("simavr", "-m", "atmega328p", "-f", "16000000", "a.out")
    total, cycles, slowest = (int(each, 16) for each in re.findall(r"[0-9a-f]{8}", printed))
    return Run(total, cycles / len(inputs), slowest, data + bss)


def measured(**options: Any) -> tuple[list[object], float]:
    signal = sample_signals.load("thermistor")
    f = fit(signal.x, signal.y, kind="integer", y_step=0.1, round_output=True, **options)
    chip = run_on_avr(export(f, signal, "c"), range(signal.x[0], signal.x[-1] + 1))
    require(chip.digest == digest(np.rint(f(signal.x) / 0.1)), f"the chip differs from {f}")
    sizes = [f.n_segments, table_bytes(f), chip.ram_bytes]
    return [*sizes, f"{chip.mean_cycles:.0f}", chip.most_cycles], chip.mean_cycles


def run() -> str:
    free, free_cycles = measured(delta=DELTA)
    even, even_cycles = measured(delta=DELTA, knots="pow2")
    ratio = even_cycles / free_cycles
    headers = ["Knots", "Segments", "Table, bytes", "RAM, bytes", "Mean cycles", "Most", "Ratio"]
    rows = [
        ["free", *free, "", "", ""],
        ["a power of two apart", *even, f"{ratio:.2f}×", f"{TARGET}×", verdict(ratio <= TARGET)],
    ]
    return (
        "## A lookup on an ATmega328P\n\n"
        f"The C export of the 12-bit thermistor, in tenths of a degree within {DELTA} °C, compiled "
        "by `avr-gcc -Os` and run in simavr on all 3,700 readings. The chip's own timer counts "
        "the cycles, the call included. Its results are checked against `f(x)`.\n\n"
        + table([*headers, "Target", ""], rows)
    )


if __name__ == "__main__":
    print(run())
