"""The C header on a simulated ATmega328P, where an int has 16 bits and flash is read apart."""

import pytest

from benchmarks.avr import digest, run_on_avr
from explorer.exports import export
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
