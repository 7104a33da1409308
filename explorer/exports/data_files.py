"""The exports that hold numbers only: JSON and CSV."""

import csv
import io
import re
from typing import Any

import numpy as np

from algorithms import Fit
from algorithms.result import KINDS_WITH_KNOTS
from algorithms.result.serialization import segment_columns, to_json
from explorer.exports.description import TICK_NAMES, one_line
from sample_signals import Signal

# A spreadsheet may split on semicolons whatever the quotes say, so a cell can start after one too.
_FORMULA_START = re.compile(r"""(^|[;,])(?=[\s"]*[-=+@－＝＋＠])""")


def json_document(fit: Fit, signal: Signal) -> str:
    about = {
        "title": signal.title,
        "samples": len(signal),
        "y_min": float(np.min(signal.y)),
        "y_max": float(np.max(signal.y)),
        "x_name": signal.x_name,
        "x_unit": signal.x_unit,
        "y_name": signal.y_name,
        "y_unit": signal.y_unit,
        "weighted": signal.weights is not None,
        "source": signal.source,
        "licence": signal.licence,
    }
    return to_json(fit, signal=about, notices=list(signal.notices))


def csv_table(fit: Fit, signal: Signal) -> str:
    """A row for each knot if the fit has knots, or else for each segment."""
    segments = segment_columns(fit)
    if fit.kind in KINDS_WITH_KNOTS:
        columns = _knot_columns(fit, signal, segments)
    else:
        columns = list(segments.items())
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_FORMULA_START.sub(r"\1'", one_line(header)) for header, _ in columns)
    writer.writerows(zip(*(map(_cell, values) for _, values in columns), strict=True))
    return text.getvalue()


def _knot_columns(
    fit: Fit, signal: Signal, segments: dict[str, list[Any]]
) -> list[tuple[str, list[Any]]]:
    columns = [
        (signal.x_label, [*segments["x_start"], segments["x_end"][-1]]),
        (signal.y_label, [*segments["y_start"], segments["y_end"][-1]]),
    ]
    if "offset_start" in segments:
        unit = f" ({TICK_NAMES[fit.axis.time_unit]})" if fit.axis.time_unit else ""
        columns.append((f"offset{unit}", np.append(fit.x_starts, fit.x_end).tolist()))
    return columns


def _cell(value: Any) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
