"""NumPy's .npy: one column, a matrix, or named fields. Never a pickle."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.limits import check_shape
from explorer.readers.options import Options
from explorer.readers.table import Table
from explorer.readers.tables.formats.typed import typed_table


def read(data: bytes, options: Options) -> Table:
    array = _array(data)
    shape = array.shape
    array = np.atleast_1d(array.squeeze())
    if array.ndim > (1 if array.dtype.names else 2):
        raise ReadError(f"The array has shape {shape}: save one column, or a table of columns.")
    if array.dtype.names:
        return typed_table([(name, array[name]) for name in array.dtype.names], options)
    if array.ndim == 1:
        return typed_table([("", array)], options)
    across = array.shape[1] > array.shape[0]
    check_shape(1, min(array.shape))
    notices = (f"The array has shape {shape}: each of its rows is read as a column.",) * across
    columns = [("", values) for values in (array if across else array.T)]
    return typed_table(columns, options, notices)


def _array(data: bytes) -> NDArray[Any]:
    """A view of the bytes, so a header that overstates the shape allocates nothing."""
    stream = io.BytesIO(data)
    with refusing_damage("npy file"), warnings.catch_warnings(action="ignore"):
        version, _ = npy.read_magic(stream)
        read_header = npy.read_array_header_1_0 if version == 1 else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(stream)
        if version == 3 and dtype.names:  # the same header as version 2, but in UTF-8
            dtype.names = tuple(name.encode("latin-1").decode() for name in dtype.names)
        if dtype.hasobject:
            raise ReadError(
                "The array holds pickled Python objects, which could run code: "
                "save it as numbers, with array.astype(float)."
            )
        if not math.prod(shape):
            raise ReadError("The array is empty.")
        flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        return flat.reshape(shape, order="F" if by_column else "C")
