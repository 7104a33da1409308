"""Turns the command's options into a signal: from a file, a formula or a bundled sample."""

import io
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import sample_signals
from algorithms import Fit
from explorer import readers
from explorer.cli.output import STANDARD_STREAM
from explorer.cli.terminal import BadInput, progress
from explorer.readers.preparation import Preparation, carried_columns, prepare
from explorer.readers.signals.lookup import has_column
from sample_signals import Signal

_TABLE_OPTIONS = ("encoding", "separator", "decimal", "dates", "sheet")
_UNIFORM, RELATIVE = "uniform", "relative"


@dataclass(frozen=True)
class Source:
    signal: Signal
    notice_after: Callable[[Fit], str | None] = lambda _: None
    has_tolerances: bool = False
    """Whether regions have their own, so that the weights hold for one δ only."""


def load_source(
    file: Path | None,
    sample: str | None,
    formula: str | None,
    x_range: tuple[float, float] | None,
    samples: int | None,
    weights: str | None,
    x_formula: str,
    y_formula: str,
    resample: float | None,
    log_samples: bool,
    **reading: Any,
) -> Source:
    preparation = Preparation(x_formula, y_formula, resample, log_samples)
    given = _given({"FILE": file, "--sample": sample, "--formula": formula})
    if len(given) > 1:
        raise BadInput(f"Both {given[0]} and {given[1]} were given: choose one signal.")
    if formula is None:
        _refuse_any({"--range": x_range, "--samples": samples}, "--formula")
    if sample is None and formula is None:
        return _from_file(file, weights, preparation, reading)
    _refuse_any({f"--{name}": value for name, value in reading.items()}, "a FILE")
    if sample is not None:
        return Source(weighted(prepare(sample_signals.load(sample), preparation), weights))
    if formula is None or x_range is None:
        raise BadInput("--formula needs the range of x: add, say, --range 0 1.")
    count = {} if samples is None else {"samples": samples}
    signal = readers.formula_signal(formula, *x_range, **count)
    return Source(weighted(prepare(signal, preparation, formula=formula), weights))


def _given(options: dict[str, Any]) -> list[str]:
    return [name for name, value in options.items() if value not in (None, ())]


def _refuse_any(options: dict[str, Any], needed: str) -> None:
    if given := _given(options):
        raise BadInput(f"{given[0]} applies only to {needed}: leave it out.")


def _from_file(
    file: Path | None, weights: str | None, preparation: Preparation, options: dict[str, Any]
) -> Source:
    table = _read_table(file, {name: options[name] for name in (*_TABLE_OPTIONS, "rows")})
    choices = {name: value for name, value in options.items() if name not in _TABLE_OPTIONS}
    relative = (weights or "").lower() == RELATIVE
    # Relative weights are those of the prepared y.
    in_file = not preparation if relative else weights is None or _names_a_column(weights, table)
    reading = readers.read_signal(table, weights=weights if in_file else None, **choices)
    signal = prepare(reading.signal, preparation, reading=reading)
    source = Source(signal) if preparation else Source(signal, reading.unmerged_notice)
    if in_file:
        return source
    if relative:
        return Source(weighted(signal, weights))
    carried = carried_columns(reading.signal, preparation, reading.columns, len(signal))
    try:
        return replace(source, signal=weighted(signal, weights, dict(carried)))
    except ValueError as error:
        columns = ", ".join(each.label for each in reading.table.columns if each.kind == "number")
        raise BadInput(
            f"--weights {weights!r} is none of the columns ({columns}), "
            f"and it fails as a formula. {error}"
        ) from None


def _read_table(file: Path | None, options: dict[str, Any]) -> readers.Table:
    if file is not None and file != STANDARD_STREAM:
        with progress(f"Reading {file.name}") as report:
            return readers.read_table(file, progress=report, **options)
    piped = sys.stdin is not None and (file is not None or not sys.stdin.isatty())
    if not piped or _is_empty(sys.stdin.buffer):
        raise BadInput(
            "No signal was given: name a FILE, pipe one in, or use --sample or --formula."
        )
    with progress("Reading standard input") as report:
        return readers.read_table(
            sys.stdin.buffer, name="standard input", progress=report, **options
        )


def _is_empty(stream: object) -> bool:
    return isinstance(stream, io.BufferedReader) and not stream.peek(1)


def _names_a_column(text: str, table: readers.Table) -> bool:
    # A wrong position must not pass for a constant formula.
    return text.strip().isdecimal() or any(has_column(x, text) for x in table.tables or [table])


def weighted(signal: Signal, weights: str | None, columns: dict[str, Any] | None = None) -> Signal:
    if weights is None:
        if signal.weights is None:
            return signal
        notice = "This sample brings its own weights; --weights uniform leaves them out."
        return replace(signal, notices=(*signal.notices, notice))
    if weights.lower() == _UNIFORM:
        return replace(signal, weights=None)
    if weights.lower() == RELATIVE:
        return replace(signal, weights=readers.relative_weights(signal))
    notices = (*signal.notices, f"The weights are the formula {weights}.")
    values = readers.formula_weights(weights, signal, columns)
    return replace(signal, weights=values, notices=notices)
