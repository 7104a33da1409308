"""The tuner and the lessons in a notebook cell, on the user's own arrays.

The kernel serves the very pages of the dashboard, and the cell frames them. Panel's own notebook
output would need the network, or else put 50 MB of scripts into the notebook's file.
"""

import asyncio
import html
import re
import secrets
import threading
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any
from urllib.parse import parse_qsl

import numpy as np
from numpy.typing import ArrayLike

from algorithms.result import KINDS
from algorithms.validation import check_choice, check_count, check_number, check_samples
from explorer.learn.course import LESSONS
from explorer.learn.player.links import STEPPER_KEYS, setup_of, start_of
from explorer.learn.player.saving import LessonExport
from explorer.learn.player.setups import shortened_to_fit
from explorer.server.dashboard import serve
from explorer.server.hosting import Hosting, listen
from explorer.shell.query import Query, encode
from explorer.shell.saved_work import Work
from explorer.warmup import Warmup
from sample_signals import Signal

_HEIGHT = 770


class EmbeddedPage:
    """A live page that shows itself in a cell. `url` opens it in a tab of its own."""

    def __init__(
        self, path: str, query: Mapping[str, object], signal: Signal | None, height: int, port: int
    ) -> None:
        self._height = check_count("height", height)
        # The secret path keeps the arrays from other users of this machine.
        hosting = Hosting(prefix=f"/{secrets.token_hex(16)}")
        listener = listen(hosting.address, port)
        self.url = f"{hosting.url(listener.getsockname()[1])}{path}?{encode(query)}"
        loop, warmup = _background()
        start = None if signal is None else Work(signal)
        self._serving = asyncio.run_coroutine_threadsafe(
            serve(listener, hosting, start, warmup), loop
        )

    def close(self) -> None:
        """Stop serving the page, and let go of its arrays."""
        self._serving.cancel()

    def __repr__(self) -> str:
        return f"Minimax Explorer is at {self.url}"

    def _repr_html_(self) -> str:
        return _frame("src", self.url, self._height)


class StaticPage:
    """A lesson that the cell holds whole, so that it needs no kernel. `html` is the page."""

    def __init__(self, query: Mapping[str, object], signal: Signal | None, height: int) -> None:
        self._height = check_count("height", height)
        faults: list[str] = []
        link = Query(dict(parse_qsl(encode(query))), faults.append)
        setup, run = shortened_to_fit(setup_of(link, signal))
        part, step = start_of(link, setup, run, faults)
        if faults:
            raise ValueError(
                re.sub("Ignored (.*?) in the link", r"Cannot take \1", " ".join(faults))
            )
        if signal and setup.stretch.count < len(setup.source):
            warnings.warn(f"The lesson shows {setup.stretch.describe()}.", stacklevel=3)
        self._title = setup.lesson.title
        self.html = LessonExport(setup, run).html(
            part or 0, len(run.trace) if step is None else step
        )

    def __repr__(self) -> str:
        return f"The lesson “{self._title}”, as a page of {len(self.html) // 1000:,} kB"

    def _repr_html_(self) -> str:
        return _frame("srcdoc", self.html, self._height)


def show_tuner(
    x: ArrayLike | Signal,
    y: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    delta: float | None = None,
    segments: int | None = None,
    kind: str = "disjoint",
    y_step: float | None = None,
    height: int = _HEIGHT,
    port: int = 0,
) -> EmbeddedPage:
    """The Tune page on x and y, or on a `Signal`. The options are those of `fit`."""
    if delta is not None and segments is not None:
        raise ValueError("delta and segments were both given: choose one.")
    settings = {
        "delta": None if delta is None else check_number("delta", delta),
        "segments": None if segments is None else check_count("segments", segments),
        "kind": check_choice("kind", kind, KINDS),
        "y_step": None if y_step is None else check_number("y_step", y_step, zero_allowed=False),
    }
    return EmbeddedPage("", settings, _signal(x, y, weights), height, port)


def show_lesson(
    name: str,
    x: ArrayLike | Signal | None = None,
    y: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    height: int = _HEIGHT,
    port: int = 0,
    static: bool = False,
    **options: Any,
) -> EmbeddedPage | StaticPage:
    """A lesson on x and y, on a `Signal`, or on its own signal. `options` are its URL's keys.

    A `static` one lies in the cell itself: it suits a remote kernel, and is saved with a notebook.
    """
    settings = {**options, "lesson": check_choice("name", name, tuple(LESSONS))}
    signal = None if x is None and y is None and weights is None else _signal(x, y, weights)
    lesson = LESSONS[name]
    if signal and not lesson.has_stepper:
        raise ValueError(
            f"“{name}” has no stepper, so it cannot show your samples: give no x or y."
        )
    known = ["part", "present", *lesson.all_options, *STEPPER_KEYS * lesson.has_stepper]
    for key in sorted(options.keys() - known):
        warnings.warn(f"“{name}” ignores {key}: it takes {', '.join(known)}.", stacklevel=2)
    if static:
        return StaticPage(settings, signal, height)
    return EmbeddedPage("learn", settings, signal, height, port)


def _frame(attribute: str, content: str, height: int) -> str:
    return (
        f'<iframe {attribute}="{html.escape(content)}" title="Minimax Explorer" allow="fullscreen" '
        f'style="width: 100%; height: {height}px; border: 0"></iframe>'
    )


def _signal(x: Any, y: Any, weights: ArrayLike | None) -> Signal:
    """Copies, since a later cell may change the arrays while the page still uses them."""
    if isinstance(x, Signal) and y is None:
        signal = x if weights is None else replace(x, weights=np.asarray(weights), delta=None)
        x, y, weights = signal.x, signal.y, signal.weights
    elif x is None or y is None:
        raise ValueError("Give both x and y, or a Signal alone.")
    else:
        names = {"x_name": _name(x, "x"), "y_name": _name(y, "y")}
        signal = Signal(x=np.empty(0), y=np.empty(0), title="Notebook arrays", **names)  # type: ignore[arg-type]
    samples = check_samples(x, y, weights)
    given_x = np.array(x)
    return replace(
        signal,
        x=samples.axis.positions(samples.x) if given_x.dtype == object else given_x,
        y=samples.y.copy(),
        weights=None if weights is None else samples.weights.copy(),
    )


def _name(column: Any, default: str) -> str:
    """The columns of a data frame know their names."""
    return name if isinstance(name := getattr(column, "name", None), str) and name else default


@cache
def _background() -> tuple[asyncio.AbstractEventLoop, Warmup]:
    """One thread serves all the pages, also while the kernel runs a cell."""
    loop, warmup = asyncio.new_event_loop(), Warmup(say=lambda text: None)
    threading.Thread(target=loop.run_forever, name="server", daemon=True).start()
    warmup.start()
    return loop, warmup
