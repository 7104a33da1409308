"""The one way in which kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from algorithms.arrays import Floats

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: it would reorder the comparisons that decide ties.
_OPTIONS = {"nogil": True, "error_model": "numpy"}


class _ForgivingCache(FunctionCache):
    """A cache that is cut short or cannot be written costs a compilation, and nothing more."""

    def load_overload(self, *args: Any) -> Any:
        try:
            return super().load_overload(*args)
        except Exception:  # a damaged pickle can raise nearly anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *args: Any) -> None:
        with suppress(Exception):
            super().save_overload(*args)


def kernel(function: Function, **options: Any) -> Function:
    """Compile on first use, and keep the machine code on disk if anywhere is writable."""
    compiled = numba.njit(**_OPTIONS, **options)(function)
    with suppress(RuntimeError, OSError):
        compiled._cache = _ForgivingCache(function)  # what `cache=True` does, with Numba's class
    return cast(Function, compiled)


def lean_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns arrays, and so need not count references to them.

    That counting is a fifth of the time when segments are short.
    """
    return kernel(function, _nrt=False)


def inlined(function: Function) -> Function:
    """For a small helper of a hot loop: compiled into its callers, plain Python from Python."""
    return cast(Function, numba.extending.register_jitable(forceinline=True, **_OPTIONS)(function))


@inlined
def weight_at(weights: Floats, index: int) -> float:
    """Kernels take an empty array for uniform weights, which saves making and reading one."""
    return weights[index] if weights.size else 1.0
