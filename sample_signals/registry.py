"""Finds the bundled signals, and loads each once."""

from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sample_signals.entry import Entry
from sample_signals.signal import Signal

_MAIN_FILES = ("recordings", "curves")
# Small signals made for the lessons: one line a file.
_LESSON_FILES: tuple[str, ...] = (
    # files of sample_signals/, without ".py"
    "hulls",
    "weighted",
    "tubes",
    "tables",
)


def names() -> list[str]:
    """The name of every bundled signal."""
    return list(titles())


def titles(*, lessons: bool = True) -> dict[str, str]:
    """Name to title, without loading data. `lessons=False` leaves out those made for a lesson."""
    files = _MAIN_FILES + _LESSON_FILES if lessons else _MAIN_FILES
    return {name: entry.title for name, entry in _entries(files).items()}


def load(name: str) -> Signal:
    """The bundled signal `name`. Every caller shares it, so its arrays are read-only."""
    if not isinstance(name, str) or name not in titles():
        raise ValueError(f"There is no sample signal {name!r}: choose one of {', '.join(names())}.")
    return _built(name)


@cache
def _entries(files: tuple[str, ...]) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    for file in files:
        for name, entry in vars(import_module(f"sample_signals.{file}")).items():
            if isinstance(entry, Entry) and entries.setdefault(name, entry) is not entry:
                raise RuntimeError(f"Two sample signals are called {name!r}: rename one.")
    return entries


@cache
def _built(name: str) -> Signal:
    entry = _entries(_MAIN_FILES + _LESSON_FILES)[name]
    signal = entry.build()
    weights = None if signal.weights is None else _read_only(np.asarray(signal.weights, float))
    x, y = _read_only(signal.x), _read_only(signal.y)
    return replace(signal, title=entry.title, x=x, y=y, weights=weights)


def _read_only(values: ArrayLike) -> NDArray[Any]:
    array = np.array(values)
    array.flags.writeable = False
    return array
