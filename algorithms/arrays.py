"""The array types that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def frozen(values: Any, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A read-only contiguous view, so a kernel always meets one array type and compiles once."""
    array = np.asarray(values, dtype, order="C")  # np.require takes ten times as long
    view = array.view() if array.flags.aligned else array.copy()
    view.setflags(write=False)
    return view
