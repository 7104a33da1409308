"""What a user may say about a file in place of letting it be detected."""

from collections.abc import Callable
from dataclasses import dataclass

from explorer.readers.errors import ReadError
from explorer.readers.phrases import quoted

SEPARATOR_MARKS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
DECIMAL_MARKS = {"point": ".", "comma": ","}
SEPARATORS = tuple(SEPARATOR_MARKS)
DECIMALS = tuple(DECIMAL_MARKS)
DATE_ORDERS = ("day-first", "month-first", "year-first")

Progress = Callable[[float], object]


@dataclass(frozen=True, kw_only=True)
class Options:
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    dates: str | None = None
    sheet: str | int | None = None
    max_bytes: int | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        known = {"separator": SEPARATORS, "decimal": DECIMALS, "dates": DATE_ORDERS}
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
