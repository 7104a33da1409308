"""The Tune page's address: the keys that name its signal, and then its settings."""

from collections.abc import Callable, Mapping
from typing import Any

import sample_signals
from explorer.plots.coordinates import Plotted
from explorer.shell import query
from explorer.shell.query import Query
from explorer.shell.saved_work import FORMULA_SAMPLES, READ_OPTIONS, Work
from explorer.tune.settings.choices import TuneState
from explorer.tune.settings.keys import KEYS, parse_range, state_of, texts_of

FIRST_SIGNAL = "ecg"
FROM_A_FILE = "file"
_OPTION = "file."
_POSITIONS = ("x", "y", "weights", "sheet")

Warn = Callable[[str], None]
Link = Mapping[str, str]


def state_of_link(link: Query, start: Work | None, warn: Warn) -> TuneState:
    """What a link opens. `start` is the signal of a link that names none."""
    name = link.get("signal", _signal_name, None)
    if name == FROM_A_FILE:
        warn("This link was made with a file. Open the file again, and its settings come back.")
        return state_of_work(start or Work.bundled(FIRST_SIGNAL), warn)
    work = start if start and not name else Work.bundled(name or FIRST_SIGNAL)
    work = link.get("formula", lambda text: _formula_work(text, link), work)
    return state_of(work, link) if any(key in link for key in KEYS) else state_of_work(work, warn)


def state_of_work(work: Work, warn: Warn, settings: Link | None = None) -> TuneState:
    """These settings or else the work's own, and for the rest those that suit its signal."""
    return state_of(work, Query(settings or work.settings, warn, "the settings"))


def link_of(state: TuneState, start: Work | None) -> dict[str, str]:
    work = state.work
    naming = work.address or ({} if work.unprepared is start else _file_keys(work))
    return {**naming, **texts_of(state)}


def file_link(link: Query) -> Link | None:
    """All that a link says, if it was made with a file."""
    if link.get("signal", str, "") != FROM_A_FILE:
        return None
    keys = ("signal", "file", *(_OPTION + name for name in READ_OPTIONS), *KEYS)
    return {key: link.get(key, str, "") for key in keys if key in link}


def read_options(work: Work) -> dict[str, Any]:
    """Keywords with which `read_file` gives this signal again, whatever it would choose itself."""
    if work.origin is None or work.reading is None:
        return {}
    return {**work.origin.options, "x": work.reading.x or "none", "y": work.reading.y}


def options_in(link: Link) -> dict[str, Any]:
    """The `read_options` that went into a link."""

    def option(name: str, text: str) -> object:
        if name == "missing":
            return text.split()
        return int(text) if name in _POSITIONS and text.isdecimal() else text

    given = (name for name in READ_OPTIONS if _OPTION + name in link)
    return {name: option(name, link[_OPTION + name]) for name in given}


def _file_keys(work: Work) -> dict[str, str]:
    if work.origin is None:
        return {"signal": FROM_A_FILE}
    options = {
        _OPTION + name: " ".join(value) if isinstance(value, list | tuple) else str(value)
        for name, value in read_options(work).items()
    }
    return {"signal": FROM_A_FILE, "file": work.origin.fingerprint, **options}


def _signal_name(text: str) -> str:
    if text == FROM_A_FILE or text in sample_signals.names():
        return text
    return query.one_of(sample_signals.titles(lessons=False))(text)


def _formula_work(formula: str, link: Query) -> Work:
    start, stop = link.get("range", parse_range, (0.0, 1.0))
    samples = link.get("samples", query.integer(1), FORMULA_SAMPLES)
    work = Work.from_formula(formula, start, stop, samples)
    Plotted.of(work.signal)  # refuses what no solver takes
    return work
