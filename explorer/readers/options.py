"""What a user may say about a file in place of letting it be detected."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass

from explorer.readers.errors import ReadError
from explorer.readers.phrases import quoted

SEPARATOR_MARKS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
DECIMAL_MARKS = {"point": ".", "comma": ","}
SEPARATORS = tuple(SEPARATOR_MARKS)
DECIMALS = tuple(DECIMAL_MARKS)
DATE_ORDERS = ("day-first", "month-first", "year-first")
LAYOUTS = ("columns", "rows", "across")

Progress = Callable[[float], object]


@dataclass(frozen=True, kw_only=True)
class Options:
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    dates: str | None = None
    sheet: str | int | None = None
    layout: str | None = None
    rows: tuple[int, int] | None = None
    """The only rows to look at, ends included."""
    keep_texts: bool = False
    max_bytes: int | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        known = {
            "separator": SEPARATORS,
            "decimal": DECIMALS,
            "dates": DATE_ORDERS,
            "layout": LAYOUTS,
        }
        for option, choices in known.items():
            value = getattr(self, option)
            if value is not None and value not in choices:
                raise ReadError(
                    f"--{option} is {quoted(str(value))}: choose one of {', '.join(choices)}.",
                    option,
                )

    def report(self, fraction: float) -> None:
        if self.progress is not None:
            self.progress(fraction)


def row_range(rows: str | None, hint: str = "") -> tuple[int, int] | None:
    """From "A:B", "A:" or ":B"."""
    if rows is None or not rows.strip():
        return None
    ends = re.fullmatch(r"\s*([0-9]{0,18})\s*[-:–]\s*([0-9]{0,18})\s*", rows)
    if not ends or rows.lstrip().startswith("-"):
        raise ReadError(
            f"--rows is {quoted(rows)}: give a first and a last row, as A:B.{hint}", "rows"
        )
    return int(ends[1] or 0), int(ends[2] or sys.maxsize // 2)
