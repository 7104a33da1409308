"""Gets the solvers ready while the server already answers.

Run as a module, it fills Numba's cache, which suits the building of a container image.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable

import numpy as np
from numba.core import event

from algorithms import baselines, fit
from algorithms.constraints import KINDS_WITH_CONSTRAINTS
from algorithms.result import KINDS

_X = np.arange(64.0)
_Y = np.round(10 * np.sin(_X / 5))


def _run_opening_solver() -> None:
    fit(_X, _Y, delta=1)


def _run_every_solver() -> None:
    fit(_X, _Y)
    for kind in KINDS:
        fit(_X, _Y, delta=1, kind=kind)
        fit(_X, _Y, segments=3, kind=kind)
    for kind in KINDS_WITH_CONSTRAINTS:
        fit(_X, _Y, delta=12, kind=kind, limits=(-9, 9), monotone="increasing")
        fit(_X, _Y, delta=12, kind=kind, knots="even")
    baselines.least_squares(fit(_X, _Y, delta=1), _X, _Y, None)
    # A sample too heavy for floats to hit brings in the careful passes.
    heavy = np.where(_X == 7, 1e30, 1.0)
    for kind in ("disjoint", "continuous"):
        fit(_X, np.where(_X == 7, 1e-30, _X / 7 - 1), weights=heavy, delta=0.01, kind=kind)


class Warmup(event.Listener):
    """Loads every solver from Numba's cache, or compiles it, the opening page's first."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self.ready = False
        self.compiling = False
        self._say = say
        self._compiler: subprocess.Popen[bytes] | None = None

    def start(self, wait: Callable[[], None] = lambda: None) -> None:
        event.register("numba:compile", self)
        threading.Thread(target=self._run, args=(wait,), name="warmup", daemon=True).start()

    def stop(self) -> None:
        if self._compiler is not None:
            self._compiler.kill()

    def on_start(self, _: event.Event) -> None:
        if not (self.compiling or self.ready):
            self.compiling = True
            self._say("First start: compiling the solvers. This happens once.")

    def on_end(self, _: event.Event) -> None:
        pass

    def _run(self, wait: Callable[[], None]) -> None:
        try:
            wait()
            _run_opening_solver()
            if self.compiling:
                self._compile_elsewhere()
            _run_every_solver()
            if self.compiling:
                self._say("The solvers are compiled.")
        finally:
            self.ready, self.compiling = True, False

    def _compile_elsewhere(self) -> None:
        """The compiler holds the GIL: in this process it would make the sliders stutter."""
        quiet = subprocess.DEVNULL
        command = [sys.executable, "-P", "-m", __name__]
        self._compiler = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        self._compiler.wait()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    _run_every_solver()
