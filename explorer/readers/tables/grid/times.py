"""Turns a column of text into timestamps, or into seconds where it has clock times only."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from explorer.readers.options import Options
from explorer.readers.phrases import counted
from explorer.readers.table import MISSING_INTEGER, Column, Mask
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import time_patterns as patterns
from explorer.readers.tables.grid.date_order import Fields, dates_of, settle_order
from explorer.readers.tables.grid.numbers import plain_texts

_DAY = 86_400
_NANO = 10**9
_TICKS = {"s": _NANO, "ms": 10**6, "us": 10**3, "ns": 1}
_ZONE_HOURS = {"cet": 1, "cest": 2, "eet": 2, "eest": 3, "west": 1, "bst": 1, "jst": 9}
_ZONE_HOURS |= {"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_ZONE_HOURS |= {"cst": -6, "aest": 10, "aedt": 11}
_IN_UTC = "Times with a zone were converted to UTC."
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ][\d:.]+(Z|[-+][\d:]+)?)?")


def time_column(
    column: Column, texts: arrow.Chunked, sample: list[str], options: Options
) -> Column:
    column = replace(column, kind="time")
    spelled = {cell: pattern for cell in sample if (pattern := patterns.pattern_of(cell))}
    pattern = Counter(spelled.values()).most_common(1)[0][0]
    example = next(cell for cell in spelled if spelled[cell] == pattern)
    iso = _ISO.fullmatch(example)
    if iso and (nanos := _iso(texts, bool(iso[1]), options)) is not None:
        zones = (found[1] or "" for found in map(_ISO.fullmatch, spelled) if found)
        shifted = any(zone.strip("Z+-0:") for zone in zones)
        stamps = _coarsest(nanos, "ns", nanos != MISSING_INTEGER)
        return replace(column, values=stamps, notices=(_IN_UTC,) * shifted)
    parts = arrow.mapped(lambda chunk: _fields(chunk, pattern), texts.chunks, options.progress)
    fields = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    if pattern not in patterns.ORDERS:
        return _clock_column(column, fields, example, 3600 if pattern == patterns.MINUTES else _DAY)
    if order := patterns.ORDERS[pattern]:
        days, present = dates_of(fields, order)
    else:
        column, days, present = settle_order(column, fields, options.dates, example)
    present &= fields["clock"] <= _DAY
    seconds = days * _DAY + fields["clock"] - fields["offset"]
    notices = column.notices + (_IN_UTC,) * bool(fields["offset"].any())
    return replace(column, values=_stamps(seconds, fields["nanos"], present), notices=notices)


def _iso(texts: arrow.Chunked, zoned: bool, options: Options) -> NDArray[np.int64] | None:
    """Nanoseconds by Arrow's quick parser, unless a cell is beyond it."""
    kind = pa.timestamp("ns", "UTC" if zoned else None)
    try:
        parts = arrow.mapped(lambda chunk: chunk.cast(kind), texts.chunks, options.progress)
    except pa.ArrowInvalid:
        return None
    return np.concatenate([arrow.numbers(part, np.int64, MISSING_INTEGER) for part in parts])


def _fields(chunk: arrow.Array, pattern: str) -> Fields:
    found = pc.extract_regex(plain_texts(chunk), patterns.anchored(pattern))
    field: Fields = defaultdict(lambda: np.zeros(len(chunk), np.int32))
    for group, texts in zip(found.type, found.flatten(), strict=True):
        field[group.name] = _integers(group.name, texts)
    hour, half = field["hour"], field["half"]
    hour = np.where((half == 0) | (hour > 12), hour, hour % 12 + 12 * (half > 0))
    clock = (
        (field["days"].astype(np.int64) * 24 + hour) * 3600 + field["minute"] * 60 + field["second"]
    )
    valid = arrow.flags(found.is_valid()) & (field["second"] <= 60)
    if pattern != patterns.MINUTES:
        valid &= field["minute"] < 60
    offset = field["sign"] * (field["zone_hour"] * 3600 + field["zone_minute"] * 60)
    return {
        "a": field["a"],
        "b": field["b"],
        "c": field.get("c", np.ones(len(chunk), np.int32)),
        "clock": clock,
        "nanos": field["fraction"],
        "offset": np.where(field["sign"] == 0, field["zone"] * 3600, offset),
        "negative": field["minus"] < 0,
        "valid": valid,
    }


def _integers(group: str, texts: arrow.Array) -> NDArray[np.int32]:
    if group == "fraction":
        return arrow.numbers(pc.ascii_rpad(texts, 9, "0").cast(pa.int32()), np.int32)
    # Any other field has few different values, so each is worked out once.
    coded = texts.dictionary_encode()
    meanings = [_meaning(group, word.lower()) for word in arrow.texts(coded.dictionary)]
    return np.array([*meanings, 0], np.int32)[arrow.numbers(coded.indices, np.int32, -1)]


def _meaning(group: str, word: str) -> int:
    if (digits := word.rstrip("-/")).isdigit():
        return int(digits)
    if group == "zone":
        return _ZONE_HOURS.get(word, 0)
    for number, month in enumerate(patterns.MONTHS, 1):
        if re.match(month, word):
            return number
    return {"+": 1, "-": -1, "p": 1, "a": -1}.get(word, 0)


def _stamps(seconds: NDArray[Any], nanos: NDArray[Any], present: Mask) -> NDArray[Any]:
    if np.abs(seconds * present).max() < 2**63 // _NANO:
        return _coarsest(seconds * _NANO + nanos, "ns", present)
    # Nanoseconds reach only from 1678 to 2262.
    return _coarsest(seconds * 10**6 + nanos // 1000, "us", present)


def _coarsest(ticks: NDArray[np.int64], unit: str, present: Mask) -> NDArray[Any]:
    """Timestamps in the coarsest unit, up to seconds, that loses nothing."""
    ticks = ticks if present.all() else ticks * present
    for coarser in ("s", "ms", "us"):
        ratio = _TICKS[coarser] // _TICKS[unit]
        if not (ticks[:100] % ratio).any() and (ticks // ratio * ratio == ticks).all():
            ticks, unit = ticks // ratio, coarser
            break
    ticks[~present] = MISSING_INTEGER
    return ticks.view(f"M8[{unit}]")


def _clock_column(column: Column, fields: Fields, example: str, period: int) -> Column:
    """`period` is where the clock starts again from 0."""
    valid = fields["valid"]
    clock = fields["clock"][valid]
    notice = f"The times in {column.mention} were read as seconds from 0:00:00"
    if re.fullmatch(r"\d+:\d+", example):
        notice += f", with {example} as hours and minutes"
    steps = np.diff(clock, prepend=clock[:1])
    back = steps < -period // 2
    # Rows out of order jump forward as far as back, and a new run skips much of the period.
    usual = max(steps.max(initial=0), 1)
    if (
        back.any()
        and clock.max() <= period
        and steps[back].max() + period <= 10 * usual
        and usual <= period // 2
    ):
        clock = clock + np.cumsum(back) * period
        turn = "midnight" if period == _DAY else "the full hour"
        notice += f", passing {turn} {counted(int(back.sum()), 'time')}"
    values = np.full(len(valid), np.nan)
    values[valid] = (clock * _NANO + fields["nanos"][valid]) / _NANO
    values[fields["negative"]] *= -1
    heading = replace(column.heading, unit="s")
    return replace(column, values=values, heading=heading, notices=(notice + ".",))
