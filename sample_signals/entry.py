"""How a file of this package offers a signal without computing it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sample_signals.signal import Signal

PROJECT_LICENCE = "MIT"


@dataclass(frozen=True)
class Entry:
    title: str
    build: Callable[[], Signal]


def bundled(title: str) -> Callable[[Callable[[], Signal]], Entry]:
    """Offer the decorated function's signal under the function's name."""
    return partial(Entry, title)


def made_for_lesson(x: ArrayLike, y: ArrayLike, **details: Any) -> Signal:
    """A small generated signal; `details` are further fields of `Signal`."""
    details = {"source": "Made for a lesson", **details}
    return Signal(
        x=np.asarray(x), y=np.asarray(y), licence=PROJECT_LICENCE, generated=True, **details
    )
