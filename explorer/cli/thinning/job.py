"""From one file to its thinned bytes, and what to say about them."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Self

import numpy as np

from algorithms.arrays import Floats, Indices
from algorithms.axis import Axis
from algorithms.gaps import describe_gaps, find_gaps, seconds_in
from algorithms.thinning import Thinning, thin_along
from algorithms.validation import check_number, check_samples
from explorer import readers
from explorer.cli.compiling import noting_compilation
from explorer.cli.thinning.log import Deltas, Log, read_log
from explorer.cli.thinning.writing import as_csv, is_writable, without_rows
from explorer.readers.phrases import counted, listed, named_rows, shortened
from explorer.readers.raw.sources import bytes_of, unpacked
from explorer.readers.table import row_numbers

_LOG_OPTIONS = ("x", "rows", "missing", "layout")


@dataclass(frozen=True)
class Thinned:
    data: bytes
    converted: bool
    """It is CSV, and not the file's own lines."""
    before: int
    after: int
    notices: list[str]
    summary: str


@dataclass(frozen=True)
class Job:
    deltas: Deltas
    max_gap: float | str | None
    """A number in the unit of x, or a duration as it was written."""
    reading: Mapping[str, Any]

    @classmethod
    def of(cls, deltas: Sequence[str], max_gap: str | None, reading: Mapping[str, Any]) -> Self:
        """From the flags, which are checked before any file is read."""
        if not deltas:
            raise ValueError("Give the tolerance: --delta 0.5 for every channel, or COLUMN=0.5.")
        found: dict[str | None, float] = {}
        for text in deltas:
            name, _, number = text.rpartition("=")
            delta = check_number(f"--delta {name}".strip(), _as_number(number))
            if found.setdefault(name or None, delta) != delta:
                raise ValueError(f"--delta has two values for {name or 'all columns'}: choose one.")
        gap = None if max_gap is None else _as_number(max_gap)
        if gap is not None and not (gap > 0 if isinstance(gap, float) else seconds_in(gap)):
            raise ValueError(f"--max-gap is {max_gap!r}: give a step above 0, such as 10min or 5.")
        return cls(found, gap, reading)

    def run(self, source: Path | IO[bytes], report: Callable[[float], None] | None) -> Thinned:
        data = unpacked(bytes_of(source, "The file", None), None)
        log = self._read(data, report)
        axis, x = _offsets(log.x.values[log.places])
        names, deltas = [each.label for each in log.channels], list(log.channels.values())
        with noting_compilation():
            thinning = thin_along(axis, x, names, list(log.y.T), deltas, self._step(log.x))
        kept = np.sort(np.concatenate([log.places[thinning.rows], log.unplaced]))
        before = len(log.places) + len(log.unplaced)
        notices = [*log.notices, *_repeats(log, x), *self._gaps(axis, x, thinning.rows)]
        # Where x is only the count of the lines, leaving lines out would change it.
        converted = not (log.table.in_lines and log.x.position)
        if converted:
            result, remark = _converted(log, kept)
            notices.append(remark)
        else:
            rows = np.asarray(log.table.rows)
            encoding = self.reading["encoding"]
            result = without_rows(data, encoding, rows, np.delete(rows, kept))
            notices = [
                re.sub("^Skipped", "Left in place", notice).replace("converted to", "compared in")
                for notice in notices
                if not re.match("Skipped .* above the table", notice)
            ]
        summary = _summary(log, thinning, before, len(kept))
        return Thinned(result, converted, before, len(kept), notices, summary)

    def _read(self, data: bytes, report: Callable[[float], None] | None) -> Log:
        options = {name: value for name, value in self.reading.items() if name not in _LOG_OPTIONS}
        choices = {name: self.reading.get(name) for name in _LOG_OPTIONS}
        options |= {"rows": choices["rows"], "keep_texts": True, "progress": report}
        table = readers.read_table(data, **options)
        return read_log(table, self.deltas, **choices)  # type: ignore[arg-type]

    def _step(self, x: readers.Column) -> float | str | None:
        """--max-gap in terms of this x."""
        is_duration = isinstance(self.max_gap, str)
        if self.max_gap is None or is_duration == (x.values.dtype.kind == "M"):
            return self.max_gap
        if not is_duration:
            raise ValueError(f"x holds times: give --max-gap a unit, as in {self.max_gap:g}min.")
        step, unit = seconds_in(self.max_gap), seconds_in(f"1 {x.unit or x.name}")
        if not (step and unit):
            raise ValueError(f"x, {x.mention}, has no unit of time: give --max-gap a bare number.")
        return float(step / unit)

    def _gaps(self, axis: Axis, x: Floats, rows: Indices) -> list[str]:
        if self.max_gap is not None:
            return []
        gaps = np.setdiff1d(find_gaps(x), rows[:-1][np.diff(rows) == 1])
        found = describe_gaps(axis, x, gaps)
        return [f"Lines are drawn across {found}; --max-gap keeps both sides."] if found else []


def _as_number(text: str) -> float | str:
    with suppress(ValueError):
        return float(text)
    return text


def _offsets(x: np.ndarray) -> tuple[Axis, Floats]:
    """Of an x that never falls, but may repeat."""
    is_new = np.append(True, x[1:] != x[:-1])
    distinct = check_samples(x[is_new], np.zeros(np.count_nonzero(is_new)))
    return distinct.axis, distinct.x[np.cumsum(is_new) - 1]


def _repeats(log: Log, x: Floats) -> list[str]:
    if not len(places := np.sort(log.places[1:][x[1:] == x[:-1]])):
        return []
    where = named_rows(row_numbers(log.table.rows, places))
    return [f"x repeats in {counted(len(places))} ({where}): all rows that share an x were kept."]


def _converted(log: Log, kept: Indices) -> tuple[bytes, str]:
    columns = [each for each in log.table.columns if is_writable(each)]
    lost = [
        each.mention for each in log.table.columns if each not in columns and each.kind != "empty"
    ]
    notices = ["The result is CSV."]
    if not log.x.position:
        columns.insert(0, log.x)
        notices = [
            f"The file has no column for x, so the result is CSV with {log.x.mention} added."
        ]
    if lost:
        notices.append(f"It leaves out {listed(lost, 12)}, which could not be read.")
    return as_csv(columns, kept), " ".join(notices)


def _summary(log: Log, thinning: Thinning, before: int, after: int) -> str:
    standing = "proved fewest" if thinning.optimal else "not proved fewest"
    lines = [f"{counted(before)} to {after:,} ({100 * after / before:.3g}%), {standing}."]
    for (column, delta), error in zip(log.channels.items(), thinning.errors, strict=True):
        lines.append(f"  {shortened(column.label)}: worst error {error:.6g} (δ = {delta:g})")
    return "\n".join(lines)
