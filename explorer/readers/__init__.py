"""Files and formulas in, `Signal` out: bytes -> `read_table` -> `read_signal`."""

from explorer.readers.errors import ReadError
from explorer.readers.limits import LIMITS, MAX_BYTES, MAX_FORMULA_SAMPLES, MAX_ROWS, check_size
from explorer.readers.options import DATE_ORDERS, DECIMALS, LAYOUTS, SEPARATORS
from explorer.readers.signals.doubts import WARNING
from explorer.readers.signals.formulas import FORMULA_HELP, formula_signal, formula_weights
from explorer.readers.signals.lookup import NO_COLUMN
from explorer.readers.signals.reading import Reading, read_file, read_signal
from explorer.readers.signals.weights import relative_weights
from explorer.readers.table import Column, Table
from explorer.readers.tables.loading import read_table

__all__ = [
    "DATE_ORDERS",
    "DECIMALS",
    "FORMULA_HELP",
    "LAYOUTS",
    "LIMITS",
    "MAX_BYTES",
    "MAX_FORMULA_SAMPLES",
    "MAX_ROWS",
    "NO_COLUMN",
    "SEPARATORS",
    "WARNING",
    "Column",
    "ReadError",
    "Reading",
    "Table",
    "check_size",
    "formula_signal",
    "formula_weights",
    "read_file",
    "read_signal",
    "read_table",
    "relative_weights",
]
