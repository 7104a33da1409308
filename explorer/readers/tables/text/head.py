"""What the first lines of a stretch say about its table: separator, layout and header."""

from dataclasses import dataclass

from explorer.readers.options import SEPARATOR_MARKS, Options
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.headers import Header, read_header
from explorer.readers.tables.grid.layout import HEAD_ROWS, Layout, Row, find_layout
from explorer.readers.tables.text import separators
from explorer.readers.tables.text.alignment import Alignment
from explorer.readers.tables.text.lines import WORDS, Lines
from explorer.readers.tables.text.separators import NONE, SPACE, split_line

_EXAMPLES = 300


@dataclass(frozen=True, kw_only=True)
class Head:
    first: int
    """The index in the file of the first of these lines; all other indices count from it."""
    lines: list[str]
    rows: list[list[str]]
    separator: str
    doubts: tuple[str, ...]
    layout: Layout
    header: Header
    examples: list[Row]
    """The first rows of data."""
    alignment: Alignment | None

    @property
    def top(self) -> int:
        return self.first + self.header.top

    @property
    def start(self) -> int:
        return self.first + self.layout.start


def read_head(text: Lines, first: int, stop: int, options: Options) -> Head:
    numbered = first + int((text.marks[first:stop] > WORDS).argmax())
    first = max(first, numbered - HEAD_ROWS // 2)
    lines = text.head(first, min(numbered + HEAD_ROWS, stop))
    separator, doubts = separator_of(lines, options)
    rows = [split_line(line, separator) for line in lines]
    layout = find_layout(rows)
    following = range(layout.start, len(rows))[:_EXAMPLES]
    data = [index for index in following if layout.is_data(rows[index])] or [layout.start]
    alignment = None
    if separator == SPACE:
        alignment = Alignment.of([lines[index] for index in data])
        rows[: layout.start] = map(alignment.header_row, lines[: layout.start])
    return Head(
        first=first,
        lines=lines,
        rows=rows,
        separator=separator,
        doubts=doubts,
        layout=layout,
        header=read_header(rows, layout, wrapped=separator == SPACE),
        examples=[rows[index] for index in data],
        alignment=alignment,
    )


def separator_of(lines: list[str], options: Options) -> tuple[str, tuple[str, ...]]:
    if options.separator:
        return SEPARATOR_MARKS[options.separator], ()
    separator = separators.find_separator(lines)
    if separator != "," or options.decimal == "point":
        return separator, ()
    if options.decimal == "comma" and all(
        cells.is_number(line.strip()) for line in lines if "," in line
    ):
        return NONE, ()
    single = separators.is_one_column_with_commas(lines)
    if single:
        return NONE, ("Read one column with decimal commas; if it is two, use --separator comma.",)
    doubt = "Read two columns of whole numbers; if they are one, use --decimal comma."
    return separator, (doubt,) * (single is False)
