"""Columns that come with their types, as binary formats store them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import byte_limit, check_shape
from explorer.readers.options import Options
from explorer.readers.phrases import shortened
from explorer.readers.table import LARGEST_EXACT_INTEGER, PREVIEW_ROWS, Column, Table
from explorer.readers.tables.units import heading


def wanted_rows(length: int, width: int, options: Options) -> range:
    """The numbers of the rows to read, once it is sure that there is room for them."""
    first, last = options.rows or (1, length)
    rows = range(max(first, 1), min(last, length) + 1)
    if not length or not width:
        raise ReadError("The table is empty: it has no rows of data.")
    if not rows:
        raise ReadError(f"--rows holds no data. The data is in rows 1:{length}.", "rows")
    check_shape(len(rows), width)
    # However tightly it is stored, a cell becomes eight bytes; text needs twice its size too.
    if (cells := len(rows) * width) > (most := byte_limit(options.max_bytes) // 4):
        raise ReadError(
            f"The table has {cells:,} cells, past the limit of {most:,}: read a part of it with "
            "--rows, or save fewer columns.",
            "rows",
        )
    return rows


def typed_table(
    named: Sequence[tuple[str, NDArray[Any]]], options: Options, notices: tuple[str, ...] = ()
) -> Table:
    rows = wanted_rows(len(named[0][1]), len(named), options)
    columns = (
        typed_column(position, name, values[rows.start - 1 : rows[-1]])
        for position, (name, values) in enumerate(named, 1)
    )
    return Table(columns=tuple(columns), rows=rows, skipped=rows.start - 1, notices=notices)


def typed_column(position: int, name: str, values: NDArray[Any]) -> Column:
    column = Column(position=position, kind="number", heading=heading(name))
    kind = values.dtype.kind if values.ndim == 1 else "V"
    if kind == "c":
        raise ReadError("The array holds complex numbers: save their real part or magnitude.")
    if kind == "M":
        return replace(column, kind="time", values=values.astype(values.dtype.newbyteorder("=")))
    if kind == "m":
        with refusing_damage("array of durations"):
            seconds = values / np.timedelta64(1, "s")
        return replace(column, kind="time", values=seconds, heading=heading(name, "s"))
    if kind in "iu" and LARGEST_EXACT_INTEGER < int(values.max(initial=0)) < 2**63:
        return replace(column, values=values.astype(np.int64))
    if kind in "iufb":
        with np.errstate(all="ignore"):
            return replace(column, values=values.astype(np.float64))
    with refusing_damage("array"):
        shown = tuple(shortened(str(value)) for value in values[:PREVIEW_ROWS].tolist())
    return replace(column, kind="text", first_texts=shown)
