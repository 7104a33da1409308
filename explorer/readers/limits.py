"""How much is read at most. Each limit is checked before the memory for it is taken."""

from explorer.readers.errors import ReadError
from explorer.readers.phrases import shortened

MAX_BYTES = 500_000_000
MAX_ROWS = 50_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 200_000_000
MAX_FOLDED_CELLS = 5_000_000
MAX_JSON_BYTES = 100_000_000
MAX_FORMULA_SAMPLES = 10_000_000
MAX_FORMULA_LENGTH = 500
LARGEST = 1e100
"""The largest size of a value that `fit` takes; importing it from there would load Numba."""

UNPACKED = "Unpacked, the file"
LIMITS = (
    f"Up to {MAX_BYTES // 10**6} MB (packed or unpacked), {MAX_ROWS // 10**6} million rows "
    f"and {MAX_COLUMNS:,} columns."
)


def check_size(n_bytes: int, name: str = "The file", most: int | None = None) -> None:
    """Refuse a file, or what it unpacks to, past `MAX_BYTES` or a lower limit."""
    limit = byte_limit(most)
    if n_bytes > limit:
        raise ReadError(
            f"{shortened(name)} is larger than the limit of {limit / 1e6:g} MB: "
            "save a shorter stretch or fewer columns."
        )


def byte_limit(most: int | None) -> int:
    return min(most or MAX_BYTES, MAX_BYTES)


def check_folded(cells: int) -> None:
    if cells > MAX_FOLDED_CELLS:
        raise ReadError(
            f"Several samples on a row are read up to the limit of {MAX_FOLDED_CELLS:,}: "
            "save one sample a line.",
            "layout",
        )


def check_shape(rows: int, columns: int) -> None:
    for count, limit, noun in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise ReadError(
                f"The table has {count:,} {noun}, past the limit of {limit:,}: "
                "save a shorter stretch or fewer columns."
            )
