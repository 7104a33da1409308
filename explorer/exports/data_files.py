"""The exports that hold numbers only: JSON and CSV."""

import csv
import io
import re
from typing import Any

import numpy as np

from algorithms import Fit
from algorithms.arrays import Floats
from algorithms.result import KINDS_WITH_KNOTS
from algorithms.result.columns import readable_x, table_columns
from algorithms.result.serialization import to_json
from explorer.exports.description import knots, one_line
from sample_signals import Signal

# A spreadsheet may split on semicolons whatever the quotes say, so a cell can start after one too.
_FORMULA_START = re.compile(r"""(^|[;,])(?=[\s"]*[-=+@－＝＋＠])""")


def json_document(fit: Fit, signal: Signal) -> str:
    y = np.asarray(signal.y, float)
    about = {
        "title": signal.title,
        "samples": len(signal),
        "y_min": float(y.min()),
        "y_max": float(y.max()),
        "x_name": signal.x_name,
        "x_unit": signal.x_unit,
        "y_name": signal.y_name,
        "y_unit": signal.y_unit,
        "weighted": signal.weights is not None,
        "source": signal.source,
        "licence": signal.licence,
        "preparation": list(signal.preparation),
    }
    return to_json(fit, signal=about, notices=list(signal.notices))


def csv_table(fit: Fit, signal: Signal) -> str:
    """`fit.columns()`, under the signal's own names."""
    columns = table_columns(fit, readable_x)
    names = {"x": signal.x_label, "y": signal.y_label}
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header_cell(names.get(name, name)) for name in columns)
    writer.writerows(zip(*(map(_cell, each.tolist()) for each in columns.values()), strict=True))
    return text.getvalue()


def csv_values(fit: Fit, signal: Signal) -> Floats:
    """At each sample: the rows joined by straight lines, or each segment's own line."""
    if fit.kind not in KINDS_WITH_KNOTS:
        return fit(signal.x)
    return np.interp(fit.axis.offsets(signal.x), *knots(fit))


def header_cell(name: str) -> str:
    """A user's name for a column, such that no spreadsheet takes it for a formula."""
    return _FORMULA_START.sub(r"\1'", one_line(name))


def _cell(value: Any) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
