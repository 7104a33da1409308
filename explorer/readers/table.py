"""What every format is read into, before any column is chosen."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError
from explorer.readers.phrases import listed, quoted, spelled

Kind = Literal["number", "time", "text", "empty"]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
LARGEST_EXACT_INTEGER = 2**53
MISSING_INTEGER = np.iinfo(np.int64).min
PREVIEW_ROWS = 50
MOST_ODD_TEXTS = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class Heading:
    """What stands above a column."""

    name: str = ""
    unit: str = ""
    spellings: tuple[str, ...] = ()
    """Every header cell as it was written; each of them finds the column."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Column:
    position: int
    """Counted from 1."""
    kind: Kind
    heading: Heading = field(default_factory=Heading)
    values: NDArray[Any] = field(default_factory=lambda: np.empty(0))
    """One a row for numbers and times. Gaps are NaN, NaT or `MISSING_INTEGER`."""
    first_texts: tuple[str, ...] = ()
    texts: Any = None
    """On request, every cell as Arrow text, unless `values` says it all."""
    odd_texts: Mapping[int, str] = field(default_factory=dict)
    """By index, the first cells that hold neither a value nor a usual word for a gap."""
    labels: tuple[str, ...] = ()
    """Some of the different texts of a text column."""
    aside: bool = False
    """It holds settings, or a part of a time that another column holds whole."""
    notices: tuple[str, ...] = ()
    problem: ReadError | None = None
    """Like the notices, this counts only once the column is chosen."""

    @property
    def name(self) -> str:
        return self.heading.name or f"Column {self.position}"

    @property
    def unit(self) -> str:
        return self.heading.unit

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def mention(self) -> str:
        """The column as a notice names it."""
        return quoted(self.label) if self.heading.name else f"column {self.position}"

    @property
    def holds_numbers(self) -> bool:
        """Clock times and durations do too, as seconds."""
        return self.kind == "number" or (self.kind == "time" and self.values.dtype.kind == "f")

    @cached_property
    def present(self) -> Mask:
        if self.values.dtype.kind == "f":
            return np.isfinite(self.values)
        return self.values.view(np.int64) != MISSING_INTEGER

    def cell(self, index: int) -> str:
        if len(self.values) and self.present[index] and self.problem is None:
            return spelled(self.values[index])
        return self.first_texts[index] if index < len(self.first_texts) else ""

    def __repr__(self) -> str:
        return f"Column({self.position}, {self.label!r}, {self.kind})"


@dataclass(frozen=True)
class Timebase:
    """Evenly spaced x that a header gives in place of a column: start + count * step / per."""

    start: float
    step: float
    per: float = 1.0
    """A rate divides, so that sample 3 at 10 Hz is at 0.3 s exactly."""
    unit: str = ""

    def at(self, counts: NDArray[Any]) -> NDArray[np.float64]:
        start = Fraction(repr(self.start))
        step = Fraction(repr(self.step)) / Fraction(repr(float(self.per)))
        # Over a common denominator, each x is the float nearest to the decimal that was meant.
        scale = math.lcm(start.denominator, step.denominator)
        if scale * max(Fraction(1), abs(start), abs(step)) > LARGEST_EXACT_INTEGER:
            return self.start + counts * self.step / self.per
        return (float(start * scale) + counts * float(step * scale)) / scale


@dataclass(frozen=True)
class Strays:
    """Numbers that belong to no table, and the rows where most of them are."""

    count: int = 0
    first: int = 0
    last: int = 0


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Table:
    columns: tuple[Column, ...]
    rows: range | NDArray[np.int64]
    """Each row's number in the file: its line in an editor, or its row in a spreadsheet."""
    in_lines: bool = False
    """Each row is one line of a text file."""
    in_rows: bool = False
    """It was found among the rows of a text or a sheet, where other readings are possible."""
    folded: bool = False
    """A row of the file holds several of its rows."""
    skipped: int = 0
    """The rows before its first that were left unread."""
    name: str = ""
    timebase: Timebase | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    sheet_is_guess: bool = False
    guessed_encoding: str | None = None
    notices: tuple[str, ...] = ()
    tables: tuple["Table", ...] = ()
    """Every table of the file or sheet, if there are several."""
    strays: Strays = Strays()
    again: Callable[..., "Table"] | None = None
    """Reads the file again, with some options changed."""

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"Table({self.name!r}, {len(self):,} rows, {len(self.columns)} columns)"

    @property
    def first_row(self) -> int:
        return self.rows[0] if isinstance(self.rows, range) else int(self.rows.min())

    @property
    def last_row(self) -> int:
        return self.rows[-1] if isinstance(self.rows, range) else int(self.rows.max())

    @property
    def span(self) -> str:
        """Its rows, as --rows takes them."""
        return f"{self.first_row}:{self.last_row}"

    @property
    def summary(self) -> str:
        """Its rows and its first names."""
        names = listed((each.heading.name for each in self.columns if each.heading.name), 5)
        return self.span + f" ({names})" * bool(names)

    @property
    def values(self) -> int:
        return sum(int(np.count_nonzero(each.present)) for each in self.columns)

    @cached_property
    def measurements(self) -> int:
        """Its values, less those of the columns that never change."""
        filled = (each.values[each.present] for each in self.columns)
        return sum(len(values) for values in filled if (values != values[:1]).any())

    def each(self, change: Callable[["Table"], "Table"]) -> "Table":
        """With a change made to it and to the file's other tables."""
        return replace(change(self), tables=tuple(map(change, self.tables)))

    def noting(self, *notices: str) -> "Table":
        return self.each(lambda table: replace(table, notices=notices + table.notices))

    def only(self, kept: Mask) -> "Table":
        columns = (
            replace(
                each,
                values=each.values[kept] if len(each.values) else each.values,
                texts=each.texts and each.texts.filter(kept),
                odd_texts={},
            )
            for each in self.columns
        )
        return replace(self, columns=tuple(columns), rows=np.asarray(self.rows)[kept])

    def preview(self, count: int = 8) -> list[tuple[int, list[str]]]:
        """The first rows as they were understood: (row number, one text a column)."""
        return [
            (int(self.rows[index]), [column.cell(index) for column in self.columns])
            for index in range(min(count, len(self), PREVIEW_ROWS))
        ]


def foremost(tables: Sequence[Table]) -> Table:
    """The one with the most measurements, knowing of the others."""
    tables = [table for table in tables if len(table)] or tables[:1]
    if len(tables) == 1:
        return tables[0]
    return replace(max(tables, key=lambda table: table.measurements), tables=tuple(tables))


def row_numbers(rows: range | NDArray[np.int64], indices: Any) -> Any:
    """`rows[indices]`, without making an array of a long range."""
    return rows.start + indices if isinstance(rows, range) else rows[indices]


def as_index(places: range | NDArray[np.int64]) -> slice | NDArray[np.int64]:
    return slice(places.start, places.stop) if isinstance(places, range) else places
