"""Columns that come with their types, as binary formats store them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import check_shape
from explorer.readers.phrases import shortened
from explorer.readers.table import LARGEST_EXACT_INTEGER, PREVIEW_ROWS, Column, Table
from explorer.readers.tables.units import heading


def typed_table(named: Sequence[tuple[str, NDArray[Any]]], notices: tuple[str, ...] = ()) -> Table:
    length = len(named[0][1])
    check_shape(length, len(named))
    columns = (typed_column(index + 1, *column) for index, column in enumerate(named))
    return Table(columns=tuple(columns), rows=range(1, length + 1), notices=notices)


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
