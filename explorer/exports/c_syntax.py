"""The pieces of C that both kinds of header are made of."""

import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

DEFAULT_PREFIX = "minimax"

# Between the characters of "*/", "/*" and the "??" that starts a trigraph.
_INSIDE_A_TOKEN = re.compile(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)")

# Follows the clamps, so {x} lies inside the table and the segment that it finds has a width.
SEARCH = """\
    while (high - low > 1) {{
        const size_t middle = low + (high - low) / 2;
        if ({x} < {name}_x[middle]) {{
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

    def holds(self, low: int, high: int) -> bool:
        least = -(2 ** (self.bits - 1)) if self.signed else 0
        return least <= low and high < least + 2**self.bits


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


def array(element: object, name: str, size: str, literals: Iterable[str]) -> str:
    indent = " " * 4
    rows = textwrap.fill(
        ", ".join(literals),
        96,
        initial_indent=indent,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )
    return f"static const {element} {name}[{size}] = {{\n{rows}\n}};"


def header(name: str, comment: list[str], *blocks: str) -> str:
    guard = f"{name.upper()}_LOOKUP_H"
    lines = (f" * {_INSIDE_A_TOKEN.sub(' ', line)}".rstrip() for line in comment)
    opening = "\n".join(["/*", *lines, " */", f"#ifndef {guard}", f"#define {guard}"])
    includes = "#include <stddef.h>\n#include <stdint.h>"
    return "\n\n".join([opening, includes, *blocks, f"#endif /* {guard} */\n"])
