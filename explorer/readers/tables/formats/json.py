"""JSON and JSON Lines. Each list of records, of rows or of columns is a table."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import MAX_JSON_BYTES, byte_limit, check_shape, check_size
from explorer.readers.options import Options
from explorer.readers.phrases import counted, named_rows
from explorer.readers.raw.decoding import decode
from explorer.readers.table import Strays, Table, foremost
from explorer.readers.tables import arrow
from explorer.readers.tables.formats import text
from explorer.readers.tables.grid.columns import read_columns
from explorer.readers.tables.units import heading

Columns = dict[str, list[Any]]
_MOST_TABLES = 50
_NOT_JSON = re.compile(r"(?m)^(?://|#|```).*|,(?=\s*[}\]])")
"""What people add by hand: a comment, a code fence, a comma after the last item."""
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
"""Numbers stay text, and are read like those in quotes."""


def read(data: bytes, options: Options) -> Table:
    check_size(len(data), "As JSON, the file", min(byte_limit(options.max_bytes), MAX_JSON_BYTES))
    source = _NOT_JSON.sub("", b"".join(decode(data, options.encoding)[0]).decode())
    broken: list[int] = []
    with refusing_damage("JSON file"):
        try:
            document, lines = _DECODER.decode(source), None
        except ValueError:
            document, lines, broken = _records_by_line(source)
            whole_first = lines and lines[0] < min(broken, default=np.inf)
            if len(broken) >= len(lines) and not whole_first and re.match(r'[\s\[]*\{\s*"', source):
                raise
        found = list(islice(_tables_in(document), _MOST_TABLES))
    if lines is not None and len(broken) >= len(lines):
        return text.read(data, options)  # rows in brackets, or a table under a line of JSON
    if not found:
        raise ReadError("The JSON holds no list of numbers, of rows or of records.")
    tables, first = [], 1
    for columns in found:
        tables.append(_table(columns, first, options))
        first += len(tables[-1])
    if lines is not None and len(tables[0]) == first - 1 == len(lines):
        tables = [replace(tables[0], rows=np.array(lines))]
    if broken:
        notice = f"Skipped {counted(len(broken))} of broken JSON ({named_rows(broken)})."
        tables = [table.noting(notice) for table in tables]
    rest = len(re.findall(r"[\[,:]\s*\"?-?\d", source)) if len(found) == _MOST_TABLES else 0
    return foremost([replace(table, strays=Strays(rest, first, first)) for table in tables])


def _records_by_line(source: str) -> tuple[list[Any], list[int], list[int]]:
    """The records, their lines, and the lines that are no JSON."""
    records, lines, broken = [], [], []
    for number, line in enumerate(source.split("\n"), 1):
        try:
            if line := line.strip().removesuffix(","):
                records.append(_DECODER.decode(line))
                lines.append(number)
        except ValueError:
            broken.append(number)
    return records, lines, broken


def _tables_in(node: Any, name: str = "") -> Iterator[Columns]:
    if isinstance(node, dict):
        yield from _tables_in_object(node)
    elif isinstance(node, list) and node:
        if _is_flat(node):
            yield {name: node}
        elif all(isinstance(row, list) and _is_flat(row) for row in node):
            yield _of_rows(node, [])
        else:
            records = [dict(_leaves(each)) for each in node]
            inner = [table for each in node[:_MOST_TABLES] for table in _tables_in(each, name)]
            inner = [table for table in inner if _length(table) > max(len(node), 4)]
            yield from inner or [_of_records(records)]


def _tables_in_object(node: dict[str, Any]) -> Iterator[Columns]:
    values = list(node.values())
    if len(node) > 1 and all(key[:1].isdigit() for key in node):  # keyed by x or by an index
        yield {"": list(node)} | _of_records([dict(_leaves(each, "value")) for each in values])
        return
    if values and all(_is_keyed(each) and each.keys() == values[0].keys() for each in values):
        yield {"": list(values[0])} | {key: list(each.values()) for key, each in node.items()}
        return
    by_length: dict[int, Columns] = defaultdict(dict)
    names = node.get("columns") or node.get("fields")
    for key, value in node.items():
        if not (isinstance(value, list) and value) or value is names:
            yield from _tables_in(value, key) if isinstance(value, dict) else ()
        elif _is_flat(value):
            by_length[len(value)][key] = value
        elif isinstance(names, list) and _is_flat(names) and all(type(x) is list for x in value):
            by_length[len(value)] |= _of_rows(value, names)
        else:
            yield from _tables_in(value, key)
    yield from by_length.values()


def _is_flat(values: Any) -> bool:
    return not any(isinstance(each, list | dict) for each in values)


def _is_keyed(node: Any) -> bool:
    return isinstance(node, dict) and all(key[:1].isdigit() for key in node) and bool(node)


def _length(columns: Columns) -> int:
    return max(map(len, columns.values()), default=0)


def _leaves(node: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _leaves(value, key if path in ("", "value") else f"{path}.{key}")
    elif isinstance(node, list):
        for place, value in enumerate(node, 1):
            yield from _leaves(value, f"{path}.{place}" if path else f"Column {place}")
    else:
        yield path, node


def _of_records(records: list[dict[str, Any]]) -> Columns:
    names = dict.fromkeys(name for record in records for name in record)
    check_shape(len(records), len(names))
    return {name: [record.get(name) for record in records] for name in names}


def _of_rows(rows: list[list[Any]], names: list[Any]) -> Columns:
    if not names and len(rows) > 1 and all(str(cell)[:1].isalpha() for cell in rows[0]):
        names, *rows = rows
    if not names and len(rows) <= 3 and len(rows[0]) > 2 * len(rows):  # a list for each column
        rows = [list(row) for row in zip(*rows, strict=False)]
    keys = [*map(str, names), *(f"Column {n + 1}" for n in range(len(names), max(map(len, rows))))]
    return _of_records([dict(zip(keys, row, strict=False)) for row in rows])


def _table(columns: Columns, first: int, options: Options) -> Table:
    """Rows are counted on from `first`, so that each table has rows of its own."""
    check_shape(length := _length(columns), len(columns))
    texts = [
        pa.chunked_array([arrow.blank_as_null(arrow.strings(list(map(_spelled, values))))])
        for values in columns.values()
    ]
    headings = [heading(re.sub(r"^Column \d+$", "", name)) for name in columns]
    read = read_columns(headings, texts, options, ",") if length else []
    return Table(columns=tuple(read), rows=range(first, first + length))


def _spelled(value: Any) -> str:
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)
