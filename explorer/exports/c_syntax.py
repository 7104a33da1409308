"""The pieces of C that both kinds of header are made of."""

import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

DEFAULT_PREFIX = "minimax"

# Between the characters of "*/", "/*" and the "??" that starts a trigraph.
_INSIDE_A_TOKEN = re.compile(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)")

_INCLUDES = """\
#include <stddef.h>
#include <stdint.h>

/* An AVR copies an ordinary constant into RAM. This keeps the table in flash. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#define {flash} PROGMEM
#else
#define {flash}
#endif"""
_FLASH_PIECES = {"int8_t": "byte", "int16_t": "word", "int32_t": "dword"}

# Follows the clamps, so {x} lies inside the table and the segment that it finds has a width.
SEARCH = """\
    while (high - low > 1) {{
        const size_t middle = low + (high - low) / 2;
        if ({x} < {name}_x_at(middle)) {{
            high = middle;
        }} else {{
            low = middle;
        }}
    }}"""


@dataclass(frozen=True)
class IntegerType:
    bits: int
    signed: bool

    def __str__(self) -> str:
        return f"{'' if self.signed else 'u'}int{self.bits}_t"

    @property
    def ends(self) -> tuple[int, int]:
        least = -(2 ** (self.bits - 1)) if self.signed else 0
        return least, least + 2**self.bits - 1

    def holds(self, low: int, high: int) -> bool:
        return self.ends[0] <= low and high <= self.ends[1]


UNSIGNED = tuple(IntegerType(bits, False) for bits in (8, 16, 32, 64))
SIGNED = tuple(IntegerType(bits, True) for bits in (8, 16, 32, 64))
_BY_WIDTH = tuple(sorted(SIGNED + UNSIGNED, key=lambda each: each.bits))


def narrowest(low: int, high: int, among: Iterable[IntegerType] = _BY_WIDTH) -> IntegerType | None:
    return next((each for each in among if each.holds(low, high)), None)


def check_prefix(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise ValueError(
            f"The name {name!r} cannot start a C identifier: "
            "use a letter, then letters, digits or underscores."
        )
    return name


def integer_literal(value: int) -> str:
    if value == -(2**63):
        return "INT64_MIN"  # a minus sign is an operator, and 2**63 fits no signed type
    return f"{value}u" if value >= 2**63 else str(value)


@dataclass(frozen=True)
class Array:
    """A table, and the function `NAME_at(i)` through which the code reads it."""

    element: str
    name: str
    size: str
    literals: list[str]

    def definition(self, attribute: str) -> str:
        indent = " " * 4
        rows = textwrap.fill(
            ", ".join(self.literals),
            96,
            initial_indent=indent,
            subsequent_indent=indent,
            break_on_hyphens=False,
        )
        return f"static const {self.element} {self.name}[{self.size}] {attribute} = {{\n{rows}\n}};"

    def reader(self, *, from_flash: bool) -> str:
        item = f"{self.name}[i]"
        if not from_flash:
            body = f"return {item};"
        elif piece := _FLASH_PIECES.get(self.element.removeprefix("u")):
            body = f"return ({self.element})pgm_read_{piece}(&{item});"
        else:
            body = f"{self.element} v; memcpy_P(&v, &{item}, sizeof v); return v;"
        return f"static inline {self.element} {self.name}_at(size_t i) {{ {body} }}"


def header(name: str, comment: list[str], macros: str, arrays: list[Array], *functions: str) -> str:
    guard, flash = f"{name.upper()}_LOOKUP_H", f"{name.upper()}_FLASH"
    lines = (f" * {_INSIDE_A_TOKEN.sub(' ', line)}".rstrip() for line in comment)
    readers = (
        "\n".join(each.reader(from_flash=from_flash) for each in arrays)
        for from_flash in (True, False)
    )
    blocks = [
        "\n".join(["/*", *lines, " */", f"#ifndef {guard}", f"#define {guard}"]),
        _INCLUDES.format(flash=flash),
        macros,
        *(each.definition(flash) for each in arrays),
        "#ifdef __AVR__\n{}\n#else\n{}\n#endif".format(*readers),
        *functions,
        f"#endif /* {guard} */\n",
    ]
    return "\n\n".join(blocks)
