"""The tuner and the lessons in a notebook cell, on the user's own arrays."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl

import numpy as np
import panel as pn
from numpy.typing import ArrayLike
from panel.viewable import Viewable

from algorithms.result import KINDS
from algorithms.validation import check_choice, check_count, check_number, check_samples
from explorer import theme
from explorer.frame import Bridge, themed
from explorer.lessons.course import LESSONS
from explorer.lessons.page import learn_page
from explorer.query import encode
from explorer.tune.page import tune_page
from explorer.visit import Visit
from explorer.worker import Action
from sample_signals import Signal

_HEIGHT = 730

# The notebook owns the document, so the colours are declared on the output alone.
_COLOURS = f"""
.mui-light {{ {theme.css_variables(dark=False)} }}
.mui-dark {{ {theme.css_variables(dark=True)} }}
.mui-light, .mui-dark {{ --font: {theme.FONT}; color: var(--ink); background: var(--paper); }}
"""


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
) -> Viewable:
    """The Tune page on x and y, or on a `Signal`. The options are those of `fit`."""
    if delta is not None and segments is not None:
        raise ValueError("delta and segments were both given: choose one.")
    settings = {
        "delta": None if delta is None else check_number("delta", delta),
        "segments": None if segments is None else check_count("segments", segments),
        "kind": check_choice("kind", kind, KINDS),
        "y_step": None if y_step is None else check_number("y_step", y_step, zero_allowed=False),
    }
    signal = _signal(x, y, weights)
    return _Cell(lambda visit: tune_page(visit, signal), settings, height).view


def show_lesson(
    name: str,
    x: ArrayLike | Signal | None = None,
    y: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    height: int = _HEIGHT,
    **options: Any,
) -> Viewable:
    """A lesson on x and y, on a `Signal`, or on its own signal. `options` are its URL's keys."""
    settings = {**options, "lesson": check_choice("name", name, tuple(LESSONS))}
    signal = None if x is None and y is None and weights is None else _signal(x, y, weights)
    return _Cell(lambda visit: learn_page(visit, signal), settings, height).view


def _signal(x: Any, y: Any, weights: ArrayLike | None) -> Signal:
    """Copies, since a later cell may change the arrays while the page still uses them."""
    if isinstance(x, Signal) and y is None:
        signal = x if weights is None else replace(x, weights=np.asarray(weights), delta=None)
        x, y, weights = signal.x, signal.y, signal.weights
    elif x is None or y is None:
        raise ValueError("Give both x and y, or a Signal alone.")
    else:
        names = {"x_name": _name(x, "x"), "y_name": _name(y, "y")}
        signal = Signal(x=np.empty(0), y=np.empty(0), title="Your arrays", **names)  # type: ignore[arg-type]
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


class _Cell:
    """A page in a cell's output. Its worker reports through the kernel's event loop."""

    def __init__(
        self, build: Callable[[Visit], Viewable], settings: Mapping[str, object], height: int
    ) -> None:
        try:
            self._loop: asyncio.AbstractEventLoop | None = asyncio.get_running_loop()
        except RuntimeError:
            self._loop = None  # A script: the work is done on the spot.
        else:
            pn.extension(inline=True)  # Otherwise Panel fetches its scripts from the network.
        self._early: list[Action] = []
        visit = Visit(dict(parse_qsl(encode(settings))), self._deliver if self._loop else None)
        self._bridge = Bridge.of(visit)
        self._bridge.param.watch(self._on_shown, "shown")
        self.view = themed(
            build(visit),
            self._bridge,
            sizing_mode="stretch_width",
            height=height,
            stylesheets=[_COLOURS],
        )

    def _deliver(self, action: Action) -> None:
        if self._loop is not None:
            self._loop.call_soon_threadsafe(self._run, action)

    def _run(self, action: Action) -> None:
        # Whatever is sent before the output is on the screen is lost.
        if not self._bridge.shown:
            self._early.append(action)
            return
        action()
        pn.io.push_notebook(self.view)

    def _on_shown(self, event: object) -> None:
        if self._loop is not None:
            self._loop.call_soon_threadsafe(self._catch_up)

    def _catch_up(self) -> None:
        while self._early:
            self._run(self._early.pop(0))
