"""The Learn page's state as the keys of a URL, and back."""

import base64
import binascii
import json
import zlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import sample_signals
from algorithms import TraceTooLong
from algorithms.validation import check_number, check_samples
from explorer.learn.course import LESSONS
from explorer.learn.model.lesson import Run
from explorer.learn.player.setups import Setup
from explorer.learn.player.stretches import Stretch
from explorer.shell import query
from explorer.shell.query import Query
from explorer.widgets.bands import FLAT, parse_bands
from sample_signals import Signal

Values = dict[str, Any]

STEPPER_KEYS = ("step", "signal", "samples", "start", "count", "every", "bands")

_LESSON_FOR_KIND = {"continuous": "tube", "integer": "lattice"}
_TEXTS = ("title", "x_name", "y_name", "x_unit", "y_unit")
_SUGGESTIONS = ("delta", "y_step")
_LONGEST_TEXT = 60
_LARGEST_UNPACKED = 50_000


@dataclass(frozen=True)
class Explanation:
    values: Values
    """The keys of the link."""
    start: int
    stop: int
    notice: str
    """Empty if the link holds every sample that was asked for."""


def explain(
    signal: Signal,
    start: int,
    stop: int,
    *,
    delta: float,
    kind: str = "disjoint",
    y_step: float | None = None,
) -> Explanation:
    """The link to the lesson on `kind` for samples [start:stop], or for as many as fit."""
    lesson, wanted = LESSONS[_LESSON_FOR_KIND.get(kind, "partitions")], stop - start
    if wanted < 1:
        raise ValueError("No sample is in view: zoom out, then ask again.")
    signal = replace(signal, delta=delta or None, y_step=y_step or signal.y_step)
    count = min(wanted, lesson.most_samples)
    while True:
        stretch = Stretch(start + (wanted - count) // 2, count)
        setup = Setup(lesson, signal, None, stretch, chosen={"delta": delta})
        try:
            setup.run()
            break
        except TraceTooLong as refusal:
            if not refusal.size:
                raise
            count = min(refusal.size, count - 1)
    notice = f"{wanted:,} samples are too many for “{lesson.title}”: the middle {count:,} fit."
    values = link_of(setup)
    return Explanation(values, stretch.start, stretch.last + 1, notice * (count < wanted))


def link_of(setup: Setup) -> Values:
    """The browser adds the part or the step."""
    values: Values = {"lesson": setup.lesson.name, "signal": setup.name or None}
    if setup.name and setup.stretch.count < len(setup.source):
        values |= vars(setup.stretch)
    values |= setup.options
    values["bands"] = None if setup.bands == FLAT else setup.bands
    if setup.edited or setup.name is None:
        values["samples"] = pack(setup.samples)
    return values


def setup_of(link: Query, start: Signal | None) -> Setup:
    """What a link opens. `start` is the signal of a link that names none."""
    lesson = LESSONS[link.get("lesson", query.one_of(LESSONS), next(iter(LESSONS)))]
    name = link.get("signal", query.one_of(sample_signals.names()), None)
    samples = link.get("samples", unpack, None)
    setup = Setup.on(lesson, name or samples or start)
    given = {key: link.get(key, each.parse, None) for key, each in lesson.all_options.items()}
    setup = setup.choosing({key: value for key, value in given.items() if value is not None})
    size, usual = len(setup.source), setup.stretch
    stretch = Stretch(
        link.get("start", query.integer(0, size - 1), usual.start),
        link.get("count", query.integer(1, lesson.most_samples), usual.count),
        link.get("every", query.integer(1, size), 1 if "start" in link else usual.every),
    )
    return replace(
        setup,
        stretch=stretch.within(setup.source),
        edited=samples if name else None,
        bands=link.get("bands", parse_bands, FLAT),
    )


def start_of(
    link: Query | None, setup: Setup, run: Run, warnings: list[str]
) -> tuple[int | None, int | None]:
    """The indices of the part and the step to open. `None` is the contents, and the last step."""
    lesson, count = setup.lesson, len(run.trace)
    part = lesson.words.stepper if link is None else _part_of(link, setup)
    step = link.get("step", query.integer(1), None) if link and lesson.has_stepper else None
    if step is None:
        # A reader who comes through the parts meets the stepper at its start.
        is_direct = part == lesson.words.stepper and not (link and "part" in link)
        return part, None if is_direct and lesson.opens_on_result else 0
    if step > count:
        warnings.append(f"The link asks for step {step:,}, but the last is {count:,}.")
    return part, step - 1 if step < count else None


def _part_of(link: Query, setup: Setup) -> int | None:
    """A link that sets anything of the stepper's, and names no part, opens the stepper."""
    lesson = setup.lesson
    if (number := link.get("part", query.integer(1, len(lesson.words.parts)), None)) is not None:
        return number - 1
    is_set = any(key in link for key in (*STEPPER_KEYS, *(each.name for each in lesson.options)))
    if not is_set and "lesson" not in link:
        return None
    return (lesson.words.stepper or 0) if is_set or setup.name is None else 0


def pack(signal: Signal) -> str:
    """The samples and their names, exactly: JSON, deflated, in URL-safe base 64."""
    content = {name: getattr(signal, name)[:_LONGEST_TEXT] for name in _TEXTS}
    content |= {name: getattr(signal, name) for name in _SUGGESTIONS}
    for name in ("x", "y", "weights"):
        if (column := getattr(signal, name)) is not None:
            content[name] = column.tolist()
    packed = zlib.compress(json.dumps(content, separators=(",", ":")).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def unpack(text: str) -> Signal:
    try:
        packed = base64.urlsafe_b64decode(text + "==")
        content = json.loads(zlib.decompressobj().decompress(packed, _LARGEST_UNPACKED))
        x, y, weights = content["x"], content["y"], content.get("weights")
        details: Values = {name: str(content[name])[:_LONGEST_TEXT] for name in _TEXTS}
        suggested = {name: content[name] for name in _SUGGESTIONS if content[name]}
    except (binascii.Error, zlib.error, ValueError, KeyError, TypeError, RecursionError):
        raise ValueError("the samples are damaged, or the link was cut short") from None
    checked = check_samples(x, y, weights)
    details |= {name: check_number(name, value) for name, value in suggested.items()}
    x, y = (np.array(values) for values in (x, y))
    return Signal(
        x=x if x.dtype.kind == "i" else x.astype(float),
        y=y if y.dtype.kind == "i" else checked.y,
        weights=None if weights is None else checked.weights,
        **details,
    )
