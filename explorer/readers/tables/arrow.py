"""Moves arrays between Arrow, NumPy and Python, and spreads work on them over the cores.

`pa.array`, `pa.scalar` and `to_numpy` import pandas where it is installed, which takes longer
than reading most files. These go through the buffers instead.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from explorer.readers.options import Progress

Array = Any
"""A `pyarrow.Array`."""
Chunked = Any
"""A `pyarrow.ChunkedArray`."""
Item = TypeVar("Item")
Result = TypeVar("Result")


def strings(texts: Sequence[str]) -> Array:
    encoded = [text.encode(errors="replace") for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.string(), len(encoded), buffers)


def string(text: str) -> Any:
    return strings([text])[0]


def indices(values: NDArray[Any], valid: NDArray[np.bool_] | None = None) -> Array:
    """For `take`, which gives null where `valid` is false."""
    bitmap = None if valid is None else pa.py_buffer(np.packbits(valid, bitorder="little"))
    data = pa.py_buffer(np.ascontiguousarray(values, np.int64))
    return pa.Array.from_buffers(pa.int64(), len(values), [bitmap, data])


def numbers(array: Array, dtype: Any, null: Any = 0) -> NDArray[Any]:
    """An array of fixed-width values whose bytes are those of `dtype`."""
    if not len(array):
        return np.empty(0, dtype)
    values = np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]
    return np.where(flags(array.is_valid()), values, null) if array.null_count else values


def flags(array: Array) -> NDArray[np.bool_]:
    """Booleans, with null as false."""
    return numbers(array.cast(pa.uint8()), np.uint8).astype(bool)


def whole(column: Chunked) -> Array:
    """As one array; `combine_chunks` would copy even a single chunk."""
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def texts(array: Array | Chunked) -> list[str]:
    return [(text or "").strip() for text in array.to_pylist()]


def blank_as_null(array: Array) -> Array:
    blank = pc.equal(pc.utf8_trim_whitespace(array), string(""))
    return pc.if_else(blank, pa.nulls(1, pa.string())[0], array)


def taken(column: Chunked, kept: NDArray[np.int64]) -> Chunked:
    """The cells at rising indices, chunk by chunk: `take` would join the chunks into one."""
    starts = np.cumsum([0, *map(len, column.chunks)])
    pieces = np.split(kept, np.searchsorted(kept, starts[1:-1]))
    chunks = [
        chunk if len(piece) == len(chunk) else chunk.take(indices(piece - start))
        for chunk, piece, start in zip(column.chunks, pieces, starts, strict=False)
    ]
    return pa.chunked_array([chunk for chunk in chunks if len(chunk)], column.type)


def holds(array: Array, character: str) -> bool:
    """Quickly, whether an ASCII character may be in a string array: a slice sees its whole."""
    data = array.buffers()[2]
    return data is not None and character.encode() in data.to_pybytes()


def mapped(
    work: Callable[[Item], Result], items: Sequence[Item], progress: Progress | None = None
) -> list[Result]:
    """`work` on every item, in threads: Arrow lets go of the interpreter while it computes."""
    if len(items) < 2:
        return [work(item) for item in items]
    results = []
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        for result in pool.map(work, items):
            results.append(result)
            if progress is not None:
                progress(len(results) / len(items))
    finally:
        pool.shutdown(cancel_futures=True)
    return results
