"""Parquet. Columns of text are read like those of a text file, as they often hold dates."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import UNPACKED, check_shape, check_size
from explorer.readers.options import Options
from explorer.readers.table import MISSING_INTEGER, Column, Table
from explorer.readers.tables import arrow
from explorer.readers.tables.formats.typed import typed_column
from explorer.readers.tables.grid.columns import read_column
from explorer.readers.tables.units import heading

_KIND = "Parquet file"
_BATCH_ROWS = 1 << 16


def read(data: bytes, options: Options) -> Table:
    with refusing_damage(_KIND):
        file = _opened(data, options.max_bytes)
        fields = list(file.schema_arrow)
        names = [field.name for field in fields]
    columns = []
    for index, cells in enumerate(_columns(file, fields, options.max_bytes)):
        columns.append(_column(index + 1, names[index], cells, options))
        options.report((index + 1) / len(fields))
    return Table(columns=tuple(columns), rows=range(1, len(cells) + 1))


def _opened(data: bytes, most: int | None) -> Any:
    layout = pq.read_metadata(pa.BufferReader(data))
    check_shape(layout.num_rows, layout.num_columns)
    groups = map(layout.row_group, range(layout.num_row_groups))
    check_size(sum(group.total_byte_size for group in groups), UNPACKED, most)
    if not layout.num_rows or not layout.num_columns:
        raise ReadError("The table is empty: it has no rows of data.")
    # As dictionaries, repeated texts can be measured before they are written out.
    return pq.ParquetFile(pa.BufferReader(data), read_dictionary=range(layout.num_columns))


def _columns(file: Any, fields: list[Any], most: int | None) -> list[arrow.Chunked]:
    flat = [field.name for field in fields if not pa.types.is_nested(field.type)]
    size, batches = 0, []
    with refusing_damage(_KIND):
        for batch in file.iter_batches(_BATCH_ROWS, columns=flat):
            batch.validate(full=True)
            size += sum(map(_unpacked_size, batch.columns))
            check_size(size, UNPACKED, most)
            batches.append(batch)
        table = pa.Table.from_batches(batches)
        plain = iter(table.columns)
        nothing = pa.chunked_array([pa.nulls(table.num_rows)])
        return [nothing if pa.types.is_nested(field.type) else next(plain) for field in fields]


def _unpacked_size(array: arrow.Array) -> int:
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
