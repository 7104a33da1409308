"""The list of formats, and the one way to ask for any of them."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algorithms import Fit
from algorithms.curves import CurvedFit
from algorithms.validation import check_choice
from explorer.exports.c_header import c_header
from explorer.exports.c_syntax import DEFAULT_PREFIX
from explorer.exports.data_files import csv_table, json_document
from explorer.exports.python_module import python_module
from sample_signals import Signal


@dataclass(frozen=True)
class Format:
    label: str
    suffix: str
    media_type: str
    write: Callable[[Fit, Signal], str]


FORMATS = {
    "json": Format("JSON", ".json", "application/json", json_document),
    "csv": Format("CSV", ".csv", "text/csv", csv_table),
    "c": Format("C header", ".h", "text/x-c", c_header),
    "python": Format("Python", ".py", "text/x-python", python_module),
}


def export(fit: Fit, signal: Signal, format: str, *, name: str = DEFAULT_PREFIX) -> str:
    """The text of a file, to be saved as UTF-8.

    `signal` holds the samples and the weights that were fitted. `name` is the C header's prefix.
    """
    check_choice("format", format, tuple(FORMATS))
    if isinstance(fit, CurvedFit):
        raise ValueError(f"Exports hold straight segments, not {fit.lower_level} ones: pickle it.")
    ends = fit.axis.offsets(np.asarray(signal.x)[[0, -1]]).tolist()
    if ends != [fit.x_starts[0], fit.x_end] or fit.starts[-1] >= len(signal):
        raise ValueError("This fit was made on other samples: pass the signal that was fitted.")
    if format == "c":
        return c_header(fit, signal, name)
    return FORMATS[format].write(fit, signal)


def file_name(signal: Signal, format: str) -> str:
    """A name that is safe on any system, that Python can import, and that is not the input's."""
    title = re.sub(r"\.[a-z]{2,7}$", "", signal.title.lower())
    stem = "_".join(re.findall(r"[a-z0-9]+", title))[:60]
    if not stem[:1].isalpha():
        stem = f"signal_{stem}"
    return f"{stem.rstrip('_')}_fit{FORMATS[format].suffix}"
