"""A `Fit` as JSON and back, with nothing lost. docs/exports.md describes the format."""

import json
import math
from dataclasses import fields
from typing import Any

import numpy as np

from algorithms.arrays import Indices
from algorithms.axis import Axis
from algorithms.constraints import Constraints
from algorithms.result.columns import SECONDS_PER_TICK, readable_x, segment_columns
from algorithms.result.record import KINDS, Record

FORMAT_VERSION = 2
"""The newest that is read. A fit is written in the oldest that can hold it."""


def to_json(fit: Record, **extras: Any) -> str:
    """ASCII text with a line for each segment. `extras` are further keys, which loading ignores."""
    document = _document(fit)
    tables = {key: document.pop(key) for key in ("segments", "witnesses", "count_witnesses")}
    encode = json.JSONEncoder(allow_nan=False).encode
    entries = []
    for key, value in (document | extras | tables).items():
        if isinstance(value, list) and value:
            text = "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        else:
            text = encode(value)
        entries.append(f"  {encode(key)}: {text}")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def fields_from_json(text: str | bytes) -> dict[str, Any]:
    try:
        document = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise ValueError(
            f"This is not a saved fit: it is not JSON, or it is cut short ({error}). "
            "Pass the contents of a JSON export."
        ) from None
    return _read_document(document)


def _document(fit: Record) -> dict[str, Any]:
    is_beyond_the_first = fit.kind == "subset" or fit.axis.durations or fit.constraints
    document: dict[str, Any] = {
        "format_version": 2 if is_beyond_the_first else 1,
        "kind": fit.kind,
        "error": fit.error,
        "n_segments": fit.n_segments,
        "optimal": bool(fit.optimal),
        "lower_bound": fit.lower_bound,
        "delta": None if fit.delta is None else float(fit.delta),
        "y_step": None if fit.y_step is None else float(fit.y_step),
    }
    if fit.constraints:
        document["constraints"] = fit.constraints.in_use
    if fit.axis != Axis():
        # As text, since many JSON readers round a large integer.
        document["axis"] = {"origin": str(fit.axis.origin), "time_unit": fit.axis.time_unit}
        document["axis"] |= {"durations": True} if fit.axis.durations else {}
    columns = segment_columns(fit, readable_x)
    rows = zip(*(values.tolist() for values in columns.values()), strict=True)
    return document | {
        "segments": [dict(zip(columns, row, strict=True)) for row in rows],
        "witnesses": fit.witnesses.tolist(),
        "count_witnesses": fit.count_witnesses.tolist(),
    }


def _read_document(document: Any) -> dict[str, Any]:
    version = document.get("format_version") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise ValueError("This is not a saved fit: it has no valid format_version.")
    if version > FORMAT_VERSION:
        raise ValueError(
            f"This fit was saved in format version {version}, and this release reads up to "
            f"version {FORMAT_VERSION}: upgrade minimax-explorer."
        )
    try:
        return _read_fields(document)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"This saved fit is damaged: {error}. Export it again.") from None


def _read_fields(document: dict[str, Any]) -> dict[str, Any]:
    kind = _value(document, "kind", str)
    if kind not in KINDS:
        raise ValueError(f"its kind is {kind!r}")
    segments, count = _value(document, "segments", list), _value(document, "n_segments", int)
    if not segments or len(segments) != count:
        raise ValueError(f"it lists {len(segments):,} segments, but n_segments is {count:,}")
    axis = _read_axis(document["axis"]) if "axis" in document else Axis()
    start, end = ("x_start", "x_end") if axis == Axis() else ("offset_start", "offset_end")
    x = np.array([_number(row, start) for row in segments] + [_number(segments[-1], end)])
    starts = np.array([_value(row, "first_sample", int) for row in segments], np.int64)
    if (x[1:] < x[:-1]).any() or starts[0] != 0 or (starts[1:] < starts[:-1]).any():
        raise ValueError("its segments are out of order")
    delta = None if document.get("delta") is None else _size(document, "delta")
    y_step = None if document.get("y_step") is None else _size(document, "y_step")
    if kind == "integer" and not y_step:
        raise ValueError("an integer fit needs a y_step above 0")
    return {
        "kind": kind,
        "error": _size(document, "error"),
        "optimal": _value(document, "optimal", bool),
        "lower_bound": _size(document, "lower_bound"),
        "starts": starts,
        "x_starts": x[:-1],
        "y_starts": np.array([_number(row, "y_start") for row in segments]),
        "slopes": np.array([_number(row, "slope") for row in segments]),
        "x_end": x[-1],
        "y_end": _number(segments[-1], "y_end"),
        "axis": axis,
        "delta": delta,
        "y_step": y_step,
        "constraints": _read_constraints(document, kind),
        "witnesses": _triplets(document, "witnesses"),
        "count_witnesses": _triplets(document, "count_witnesses"),
    }


def _read_constraints(document: dict[str, Any], kind: str) -> Constraints:
    given = _value(document, "constraints", dict) if "constraints" in document else {}
    if unknown := given.keys() - {each.name for each in fields(Constraints)}:
        raise ValueError(f"its constraints hold {min(unknown)!r:.40}")
    constraints = Constraints(**given)
    constraints.check_kind(kind)
    return constraints


def _read_axis(record: Any) -> Axis:
    origin, unit = _value(record, "origin", str), _value(record, "time_unit", str, type(None))
    if not origin.removeprefix("-").isdecimal() or not -(2**63) <= int(origin) < 2**64:
        raise ValueError("its origin is no 64-bit integer")
    if unit is not None and unit not in SECONDS_PER_TICK:
        raise ValueError(f"its time_unit is {unit!r}")
    durations = "durations" in record and _value(record, "durations", bool)
    if durations and unit is None:
        raise ValueError("its durations have no time_unit")
    return Axis(int(origin), unit, durations)


def _value(record: Any, key: str, *types: type) -> Any:
    if not isinstance(record, dict) or key not in record:
        raise ValueError(f"{key} is missing")
    if type(record[key]) not in types:
        raise ValueError(f"{key} is {record[key]!r:.40}")
    return record[key]


def _number(record: Any, key: str) -> float:
    value = float(_value(record, key, float, int))
    if not math.isfinite(value):
        raise ValueError(f"{key} is {value}")
    return value


def _size(record: Any, key: str) -> float:
    value = _number(record, key)
    if value < 0:
        raise ValueError(f"{key} is negative")
    return value


def _triplets(document: dict[str, Any], key: str) -> Indices:
    rows = _value(document, key, list)
    for row in rows:
        if type(row) is not list or len(row) != 3 or any(type(i) is not int or i < 0 for i in row):
            raise ValueError(f"{key} holds {row!r:.40}, which is no triplet of indices")
    return np.array(rows, np.int64).reshape(-1, 3)
