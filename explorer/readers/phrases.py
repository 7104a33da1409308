"""How notices and refusals count, list and quote."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np


def counted(count: int, noun: str = "row") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shortened(text: str, length: int = 60) -> str:
    """One printable line, so that a file cannot send control codes to a terminal."""
    line = " ".join("".join(c if c.isprintable() else " " for c in text[: 4 * length]).split())
    return line if len(line) <= length else line[: length - 1] + "…"


def quoted(text: str) -> str:
    return f'"{shortened(text)}"'


def listed(items: Iterable[object], most: int = 4) -> str:
    shown = [str(item) for item in islice(items, most + 1)]
    return ", ".join(shown[:most] + ["…"] * (len(shown) > most))


def named_rows(rows: Any) -> str:
    return f"row{'' if len(rows) == 1 else 's'} {listed(rows)}"


def row_span(first: int, last: int) -> str:
    return f"row {first}" if first == last else f"rows {first}:{last}"


def spelled(value: Any) -> str:
    """A number or a timestamp, as a person would write it."""
    if isinstance(value, np.datetime64):
        return str(value).replace("T", " ")
    return str(value) if isinstance(value, int | np.integer) else f"{value:.15g}"
