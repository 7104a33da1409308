"""Gives each column of text its kind and its values."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from explorer.readers.options import Options
from explorer.readers.phrases import shortened
from explorer.readers.table import MOST_ODD_TEXTS, PREVIEW_ROWS, Column, Heading
from explorer.readers.tables import arrow
from explorer.readers.tables.grid import cells
from explorer.readers.tables.grid.decimal_mark import Context, context_of
from explorer.readers.tables.grid.numbers import number_column, refusing_mixed_units
from explorer.readers.tables.grid.split_times import join_split_time
from explorer.readers.tables.grid.times import time_column
from explorer.readers.tables.units import heading

_SAMPLE_SIZE = 200
_MOST_SETTINGS = 64
_ALONE = Context()


def read_columns(
    headings: Sequence[Heading], texts: list[arrow.Chunked], options: Options, separator: str | None
) -> list[Column]:
    headings = [*headings, *[Heading()] * len(texts)][: len(texts)]
    texts, whole, parts = join_split_time(headings, texts)
    samples = [_sample(column) for column in texts]
    context = context_of(samples, separator)
    columns: list[Column] = []
    for place, column_texts in enumerate(texts):

        def progress(fraction: float, done: int = place) -> None:
            options.report(0.5 + 0.5 * (done + fraction) / len(texts))

        own = replace(options, progress=progress)
        column = read_column(place + 1, headings[place], column_texts, own, context, samples[place])
        if place == whole:
            joined = ", ".join(str(each + 1) for each in sorted([place, *parts]))
            notice = f"The date and time were put together from columns {joined}."
            column = replace(column, notices=(notice, *column.notices))
        if columns and columns[-1].kind == "text":
            column = _beside_text(column, columns[-1], texts[place - 1])
        columns.append(replace(column, aside=True) if place in parts else column)
    return columns


def read_column(
    position: int,
    heading: Heading,
    texts: arrow.Chunked,
    options: Options,
    context: Context = _ALONE,
    sample: list[str] | None = None,
) -> Column:
    sample = _sample(texts) if sample is None else sample
    shown = tuple(map(shortened, arrow.texts(texts[:PREVIEW_ROWS])))
    column = Column(position=position, kind="text", heading=heading, first_texts=shown)
    column = replace(column, texts=texts if options.keep_texts else None)
    kinds = Counter(map(cells.kind_of, sample))
    values = len(sample) - kinds[cells.TEXT]
    if texts.null_count == len(texts):
        return replace(column, kind="empty")
    words = {cell for cell in sample if cells.kind_of(cell) == cells.TEXT}
    # A sensor that mostly says "off" or "ERR" still has its readings.
    if (words and not values) or (5 * values < len(sample) and len(words) > 2):
        return replace(column, labels=tuple(map(shortened, dict.fromkeys(sample))))
    sample = [cell for cell in sample if cells.kind_of(cell) != cells.TEXT]
    if 2 * kinds[cells.TIME] > values:
        column = time_column(column, texts, sample, options)
    else:
        column = number_column(column, texts, sample, options, context)
    if not column.present.any():
        return replace(column, kind="text" if sample else "empty", values=np.empty(0))
    if column.present.all():
        return column if column.problem else replace(column, texts=None)
    column = replace(column, odd_texts=_odd_texts(column, texts))
    return refusing_mixed_units(column, sample) if column.kind == "number" else column


def _sample(texts: arrow.Chunked) -> list[str]:
    """Cells from all over the column, none of them a gap."""
    chunks = [chunk for chunk in texts.chunks if chunk.null_count < len(chunk)]
    chunks = chunks[:: len(chunks) // 10 + 1]
    sample = []
    for chunk in chunks:
        filled = chunk.drop_null() if chunk.null_count else chunk
        count = min(len(filled), _SAMPLE_SIZE // len(chunks))
        places = np.linspace(0, len(filled) - 1, count).round()
        sample += arrow.texts(filled.take(arrow.indices(places)))
    return [
        cells.plain(cell) for cell in sample if cells.kind_of(cell) not in (cells.BLANK, cells.GAP)
    ]


def _odd_texts(column: Column, texts: arrow.Chunked) -> dict[int, str]:
    odd: dict[int, str] = {}
    offset = 0
    for chunk in texts.chunks:
        absent = np.flatnonzero(~column.present[offset : offset + len(chunk)])
        if len(absent) > chunk.null_count and len(odd) < MOST_ODD_TEXTS:
            unread = pc.utf8_trim_whitespace(chunk.take(arrow.indices(absent)))
            usual = pc.match_substring_regex(unread, cells.GAP_PATTERN + "|^$")
            places = np.flatnonzero(arrow.flags(pc.invert(usual)))[:MOST_ODD_TEXTS]
            found = arrow.texts(unread.take(arrow.indices(places)))
            odd.update(zip((absent[places] + offset).tolist(), map(shortened, found), strict=True))
        offset += len(chunk)
    return odd


def _beside_text(column: Column, left: Column, left_texts: arrow.Chunked) -> Column:
    """A column of text may name the next one on every row, or hold the keys of settings."""
    if column.kind == "text" or column.kind == "empty":
        return column
    if len(left.labels) == 1 and not column.heading.name and re.search("[:=]$", left.labels[0]):
        return replace(column, heading=heading(left.labels[0][:-1]))
    last = min(_MOST_SETTINGS, len(left_texts) - 1)
    ends_early = not column.present[last:].any() and not any(arrow.texts(left_texts[last:][:9]))
    return replace(column, aside=True) if ends_early else column
