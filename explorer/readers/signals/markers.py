"""Values that stand for "no reading": those the user names, and those that look the part."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.phrases import counted, spelled
from explorer.readers.table import Mask

# Runs of nines, the ends of integer ranges, and what instruments send for an overload.
_USUAL = re.compile(r"-?9{2,}(?:\.9+)?|-999\.25|-?9\.9+1?e\+\d+|-?1e\+[23]\d|-?3276[78]|65535|-127")


def numeric(missing: Iterable[str | float]) -> list[float]:
    """Those that are numbers. Text needs no naming: it is dropped anyway."""
    values = []
    for each in missing:
        try:
            values.append(float(str(each).replace(",", ".").replace("−", "-")))
        except ValueError:
            continue
    return values


def equal_to(values: NDArray[Any], marker: float) -> Mask:
    # A file of 32-bit floats cannot hold -99.99 exactly.
    return (values == marker) | (values == float(np.float32(marker)))


def suspects(y: NDArray[np.float64], name: str = "y", cure: str = "drops it") -> list[str]:
    """A notice for the lowest and the highest value, if they repeat far from all the others."""
    notices = []
    for extreme in (y.min(), y.max()):
        text = (
            f"{extreme:.7g}" if np.float32(extreme) == extreme and extreme % 1 else spelled(extreme)
        )
        usual = _USUAL.fullmatch(text)
        at_extreme = y == extreme
        count = int(np.count_nonzero(at_extreme))
        if count == len(y) or not (usual or 2 <= count <= len(y) / 4):
            continue
        rest = y[~at_extreme]
        low, high = rest.min(), rest.max()
        gap = max(low - extreme, extreme - high)
        if gap > max(high - low, abs(extreme)) / 4 if usual else gap > 5 * (high - low) > 0:
            notices.append(
                f"{name} is {text} in {counted(count)}, far from all other values: it looks like a "
                f"marker for no reading. It was kept; --missing={text} {cure}."
            )
    return notices


def is_foreign(x: NDArray[Any], marker: float) -> bool:
    """Whether a marker in x is one. An x that runs through 0 or -99 means those values."""
    others = x[np.isfinite(x) & ~equal_to(x, marker)]
    if not len(others):
        return False
    reach = 2 * np.abs(np.diff(others)).max(initial=0)
    return bool(marker and not others.min() - reach <= marker <= others.max() + reach)
