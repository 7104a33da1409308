"""The array types that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def frozen(values: Any, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A read-only contiguous view, so a kernel always meets one array type and compiles once."""
    view = np.require(values, dtype, ["C", "A", "E"]).view()
    view.flags.writeable = False
    return view
