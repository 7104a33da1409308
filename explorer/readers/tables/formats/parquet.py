"""Parquet. Columns of text are read like those of a text file, as they often hold dates."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import UNPACKED, check_size
from explorer.readers.options import Options
from explorer.readers.phrases import quoted
from explorer.readers.table import MISSING_INTEGER, Column, Table
from explorer.readers.tables import arrow
from explorer.readers.tables.formats.typed import typed_column, wanted_rows
from explorer.readers.tables.grid.columns import read_column
from explorer.readers.tables.units import heading

_KIND = "Parquet file"
_BATCH_ROWS = 1 << 16
_PERIODS = {
    **dict.fromkeys("YA", ("M", 12)),
    **{"Q": ("M", 3), "M": ("M", 1), "W": ("D", 7), "D": ("D", 1)},
    **{name: (name.lower(), 1) for name in ("h", "H", "s", "S", "ms", "us", "ns")},
    **dict.fromkeys(("min", "T"), ("m", 1)),
}
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
_WEEKDAYS = "SUN MON TUE WED THU FRI SAT"
Named = list[tuple[Any, arrow.Chunked]]
"""Columns with their Arrow fields."""


def read(data: bytes, options: Options) -> Table:
    with refusing_damage(_KIND):
        layout = pq.read_metadata(pa.BufferReader(data))
        rows = wanted_rows(layout.num_rows, layout.num_columns, options)
        named = _cells(data, layout, rows, options.max_bytes)
        described = layout.schema.to_arrow_schema()
        named = [*_range_index(described.pandas_metadata or {}, rows), *named]
    columns = []
    for position, (field, cells) in enumerate(named, 1):
        columns.append(
            _periods(position, field, cells) or _column(position, field.name, cells, options)
        )
        options.report(position / len(named))
    return Table(columns=tuple(columns), rows=rows, skipped=rows.start - 1)


def _cells(data: bytes, layout: Any, rows: range, most: int | None) -> Named:
    """Every column in these rows; a struct gives a column for each of its fields."""
    ends = np.cumsum([layout.row_group(at).num_rows for at in range(layout.num_row_groups)])
    low, high = np.searchsorted(ends, [rows.start, rows[-1]])
    groups = range(low, high + 1)
    check_size(sum(layout.row_group(at).total_byte_size for at in groups), UNPACKED, most)
    leaves = [layout.schema.column(at) for at in range(layout.num_columns)]
    flat = [at for at, leaf in enumerate(leaves) if not leaf.max_repetition_level]
    # As dictionaries, repeated texts can be measured before they are written out.
    file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=flat)
    size, batches = 0, []
    ahead = rows.start - 1 - (int(ends[low - 1]) if low else 0)
    # By their indices, since the name "a.b" may be a column's and a struct's field's at once.
    for batch in file.reader.iter_batches(_BATCH_ROWS, groups, column_indices=flat):
        part = batch.slice(min(max(ahead, 0), len(batch)), len(rows) + min(ahead, 0))
        if len(part):
            part.validate(full=True)
            check_size(size := size + sum(map(_unpacked_size, part.columns)), UNPACKED, most)
            batches.append(part)
        if (ahead := ahead - len(batch)) <= -len(rows):
            break
    table = pa.Table.from_batches(batches)
    if table.num_rows != len(rows):
        raise ValueError("it has fewer rows than it says")
    read = iter(zip(table.schema, table.columns, strict=True))
    named: Named = []
    for field in file.schema_arrow:
        if field.name in table.schema.names and _has_flat_leaf(field.type):
            named += _flattened(*next(read))
        else:
            named.append((field, pa.chunked_array([pa.nulls(len(rows))])))
    return named


def _has_flat_leaf(kind: Any) -> bool:
    if pa.types.is_struct(kind := getattr(kind, "storage_type", kind)):
        return any(_has_flat_leaf(field.type) for field in kind)
    return not pa.types.is_nested(kind)


def _flattened(field: Any, cells: arrow.Chunked) -> Named:
    if not pa.types.is_struct(field.type):
        return [(field, cells)]
    parts = zip(field.flatten(), cells.flatten(), strict=True)
    return [each for part in parts for each in _flattened(*part)]


def _range_index(pandas: dict[str, Any], rows: range) -> Named:
    """pandas keeps an evenly spaced index in its metadata only. A plain count adds nothing."""
    named = []
    for index in pandas.get("index_columns", ()):
        if isinstance(index, dict) and (index["name"] or index["start"] or index["step"] != 1):
            values = index["start"] + index["step"] * np.arange(rows.start - 1, rows.stop - 1)
            field = pa.field(str(index["name"] or "x"), pa.int64())
            named.append((field, pa.chunked_array([arrow.indices(values)])))
    return named


def _periods(position: int, field: Any, cells: arrow.Chunked) -> Column | None:
    """pandas counts periods from 1970. Each is read as the moment when it begins."""
    described = (field.metadata or {}).get(b"ARROW:extension:metadata", b"")
    if isinstance(field.type, pa.ExtensionType):  # where pandas is loaded
        described = field.type.__arrow_ext_serialize__()
    found = re.fullmatch(rb'\{"freq": "\d*(\w+)(?:-(\w+))?"\}', described)
    if not found:
        return None
    name = field.name.replace("__index_level_0__", "Period")
    with refusing_damage(_KIND):
        stored = pa.chunked_array([getattr(chunk, "storage", chunk) for chunk in cells.chunks])
        counts = arrow.numbers(stored.combine_chunks(), np.int64, MISSING_INTEGER)
    kind, end = found[1].decode(), (found[2] or b"").decode()
    if kind not in _PERIODS:
        problem = ReadError(f"The periods of {quoted(name)} are of a kind that is not read.", "x")
        return replace(typed_column(position, name, counts.view("M8[D]")), problem=problem)
    unit, length = _PERIODS[kind]
    if kind == "W":  # week 1 ends on the first such day from 4 January 1970, a Sunday
        shift = _WEEKDAYS.find(end) // 4 - 10
    else:  # a year is named after the one in which it ends
        shift = _MONTHS.find(end) // 4 - 11 if end else 0
    starts = np.where(counts == MISSING_INTEGER, counts, counts * length + shift).view(
        f"M8[{unit}]"
    )
    return typed_column(position, name, starts.astype(np.promote_types(starts.dtype, "M8[s]")))


def _unpacked_size(array: arrow.Array) -> int:
    if pa.types.is_struct(array.type):
        return sum(map(_unpacked_size, array.flatten()))
    if not pa.types.is_dictionary(array.type) or array.type.value_type not in (
        pa.string(),
        pa.binary(),
    ):
        return array.nbytes
    return pc.sum(pc.binary_length(array.dictionary).take(array.indices)).as_py() or 0


def _column(position: int, name: str, cells: arrow.Chunked, options: Options) -> Column:
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    with refusing_damage(_KIND):
        cells = cells.cast(kind)
        if pa.types.is_date(kind):
            cells = cells.cast(kind := pa.timestamp("s"))
        if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
            dtype = f"{'M' if pa.types.is_timestamp(kind) else 'm'}8[{kind.unit}]"
            ticks = arrow.numbers(cells.combine_chunks(), np.int64, MISSING_INTEGER)
            column = typed_column(position, name, ticks.view(dtype))
            zoned = getattr(kind, "tz", None) not in (None, "UTC")
            return replace(column, notices=("Times are given in UTC.",) * zoned)
        if kind == pa.int64() and not cells.null_count:
            return typed_column(position, name, arrow.numbers(cells.combine_chunks(), np.int64))
        if pa.types.is_floating(kind) or pa.types.is_boolean(kind):
            floats = cells.cast(pa.float64()).combine_chunks()
            return typed_column(position, name, arrow.numbers(floats, np.float64, np.nan))
    try:
        texts = cells.cast(pa.string())
    except pa.ArrowException:
        return Column(position=position, kind="text", heading=heading(name))
    if pa.types.is_decimal(kind):
        options = replace(options, decimal="point")
    return read_column(position, heading(name), texts, replace(options, progress=None))
