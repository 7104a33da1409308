"""Programs that run the exports. CI must have them; elsewhere a test without one is skipped."""

import os
import shutil

import pytest

PACKAGES = {
    "gcc": "gcc",
    "avr-gcc": "gcc-avr and avr-libc",
    "simavr": "simavr",
    "iverilog": "iverilog",
    "ngspice": "ngspice",
}


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up(f"{program} is missing: install Debian's {PACKAGES[program]}.")
