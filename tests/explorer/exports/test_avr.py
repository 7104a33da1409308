"""The C header on a simulated ATmega328P, where an int has 16 bits and flash is read apart."""

import subprocess

import pytest

from algorithms import fit
from algorithms.result import KINDS
from benchmarks.avr import digest, run_on_avr
from explorer.exports import export
from sample_signals import Signal
from tests.explorer.exports.cases import STEPS, Y
from tests.explorer.exports.test_c_header import TABLES, exact_lookup, table_fit
from tests.tools import need


@pytest.fixture(autouse=True)
def tools():
    need("avr-gcc", "simavr")


@pytest.mark.parametrize("name", [name for name in TABLES if not name.endswith("int64")])
def test_every_type_is_read_from_flash_and_is_exact(name):
    x, y, _ = TABLES[name]
    stride = 1 + (x[-1] - x[0]) // 601
    inputs = range(
        max(x[0] - 2 * stride, -(2**31) + 1), x[-1] - stride * (name == "int32") + 1, stride
    )
    chip = run_on_avr(export(*table_fit(x, y), "c"), inputs)
    assert chip.digest == digest(exact_lookup(x, y, each) for each in inputs)
    assert chip.ram_bytes == 0


def test_every_sort_of_header_shares_a_sketch_in_cpp(tmp_path):
    options = {kind: {"kind": kind} for kind in KINDS}
    options |= {f"{kind}2": {"kind": kind, "knots": "pow2"} for kind in ("continuous", "integer")}
    headers = [
        export(fit(STEPS, Y, segments=6, **each), Signal(x=STEPS, y=Y), "c", name=name)
        for name, each in options.items()
    ]
    total = " + ".join(f"{name}_lookup(PINB)" for name in options)
    main = f"#include <avr/io.h>\nint main() {{ return (int)({total}); }}\n"
    (tmp_path / "sketch.cpp").write_text("".join([*headers, main]), "utf-8")
    command = "avr-g++ -mmcu=atmega328p -Os -Wall -Wextra -Werror sketch.cpp"
    subprocess.run(command.split(), cwd=tmp_path, check=True)
    sizes = subprocess.check_output(["avr-size", "a.out"], cwd=tmp_path).splitlines()[1].split()
    assert sizes[1:3] == [b"0", b"0"]
