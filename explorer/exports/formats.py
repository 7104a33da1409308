"""The list of formats, and the one way to ask for any of them."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.curves import CurvedFit
from algorithms.result import KINDS, KINDS_WITH_KNOTS
from algorithms.validation import check_choice
from explorer.exports import esphome, spice, verilog
from explorer.exports.c_header import c_header, c_values
from explorer.exports.c_syntax import DEFAULT_PREFIX
from explorer.exports.data_files import csv_table, csv_values, json_document
from explorer.exports.description import sample_range, worst
from explorer.exports.integer_table import lookup_values
from explorer.exports.python_module import python_module
from sample_signals import Signal


@dataclass(frozen=True)
class Format:
    label: str
    suffix: str
    media_type: str
    write: Callable[..., str]
    """Takes the fit and the signal, and a name too if `named`."""
    values: Callable[[Fit, Signal], Floats] = lambda fit, signal: fit(signal.x)
    """What a reader of the file computes at the samples."""
    named: bool = False
    kinds: tuple[str, ...] = KINDS
    needs: str = ""
    """What to say to any other kind."""


FORMATS = {
    "json": Format("JSON", ".json", "application/json", json_document),
    "csv": Format("CSV", ".csv", "text/csv", csv_table, csv_values),
    "c": Format("C header", ".h", "text/x-c", c_header, c_values, named=True),
    "python": Format("Python", ".py", "text/x-python", python_module),
    "verilog": Format(
        "Verilog",
        ".v",
        "text/plain",
        verilog.verilog_module,
        lookup_values,
        named=True,
        kinds=("integer",),
        needs=verilog.NEEDS,
    ),
    "spice": Format(
        "SPICE",
        ".pwl",
        "text/plain",
        spice.spice_source,
        spice.spice_values,
        named=True,
        kinds=KINDS_WITH_KNOTS,
        needs="A SPICE source cannot jump: use --kind continuous.",
    ),
    "esphome": Format(
        "ESPHome",
        ".yaml",
        "application/yaml",
        esphome.esphome_filters,
        esphome.esphome_values,
        kinds=KINDS_WITH_KNOTS,
        needs="An ESPHome filter cannot jump: use --kind continuous.",
    ),
}


def export(fit: Fit, signal: Signal, format: str, *, name: str = DEFAULT_PREFIX) -> str:
    """The text of a file, to be saved as UTF-8.

    `signal` holds the samples and the weights that were fitted. `name` is the prefix of the C
    function, the Verilog module or the SPICE source.
    """
    chosen = _suited(fit, signal, format)
    return chosen.write(fit, signal, name) if chosen.named else chosen.write(fit, signal)


def export_error(fit: Fit, signal: Signal, format: str) -> float:
    """The worst weighted error of what the file computes, which may round where `fit` does not."""
    return worst(_suited(fit, signal, format).values(fit, signal), signal)


def check_format(format: str, kind: str) -> Format:
    chosen = FORMATS[check_choice("format", format, tuple(FORMATS))]
    if kind not in chosen.kinds:
        raise ValueError(chosen.needs)
    return chosen


def _suited(fit: Fit, signal: Signal, format: str) -> Format:
    if isinstance(fit, CurvedFit):
        raise ValueError(f"Exports hold straight segments, not {fit.lower_level} ones: pickle it.")
    first, last = sample_range(fit, signal)
    covers = (first, last) == (fit.x_starts[0], fit.x_end)
    if fit.constraints.knots:  # the outer ones may lie beyond the samples
        covers = fit.x_starts[0] <= first <= last <= fit.x_end and fit.x_starts[-1] < last
    if not covers or fit.starts[-1] >= len(signal):
        raise ValueError("This fit was made on other samples: pass the signal that was fitted.")
    return check_format(format, fit.kind)


def file_name(signal: Signal, format: str) -> str:
    """A name that is safe on any system, that Python can import, and that is not the input's."""
    title = re.sub(r"\.[a-z]{2,7}$", "", signal.title.lower())
    stem = "_".join(re.findall(r"[a-z0-9]+", title))[:60]
    if not stem[:1].isalpha():
        stem = f"signal_{stem}"
    return f"{stem.rstrip('_')}_fit{FORMATS[format].suffix}"
