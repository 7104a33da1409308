"""Turns x into floats without losing the digits of timestamps."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algorithms.arrays import Floats

LARGEST_EXACT_INTEGER = 2**53


def as_times(values: ArrayLike) -> NDArray[Any]:
    """Dates, or their ISO text, as `datetime64`. Those with a time zone become UTC."""
    times = np.asarray(values)
    if times.dtype.kind == "O":
        naive = [
            (time - time.utcoffset()).replace(tzinfo=None) if getattr(time, "tzinfo", 0) else time
            for time in times.ravel()
        ]
        times = np.array(naive, dtype=object).reshape(times.shape)
    return times.astype("M8")


@dataclass(frozen=True)
class Axis:
    """Solvers see x as float offsets from `origin`, which is 0 for ordinary numbers.

    For `datetime64`, both count ticks of `time_unit` ("D", "s", "ns", ...), the origin from 1970.
    """

    origin: int = 0
    time_unit: str | None = None

    @classmethod
    def of(cls, x: NDArray[Any]) -> "Axis":
        if x.dtype.kind == "M":
            unit, _ = np.datetime_data(x.dtype)
            if unit in ("Y", "M"):  # these differ in length, so they are no measure
                unit = "D"
            return cls(int(x[0].astype(f"M8[{unit}]").astype(np.int64)), unit)
        if x.dtype.kind in "iu" and max(abs(int(x[0])), abs(int(x[-1]))) > LARGEST_EXACT_INTEGER:
            return cls(int(x[0]))
        return cls()

    def offsets(self, x: ArrayLike) -> Floats:
        """x as the solvers see it. On a time axis, plain numbers are ticks since 1970."""
        values = np.asarray(x)
        if self.time_unit is not None and values.dtype.kind in "MOU":
            return self._time_offsets(as_times(values))
        if values.dtype.kind == "M":
            raise ValueError("x holds dates, but this fit was made on numbers: pass numbers.")
        if self.origin == 0:
            return values.astype(np.float64, copy=False)
        if values.dtype.kind in "iu":
            return self._integer_offsets(values)
        nearest = float(self.origin)
        return (values.astype(np.float64) - nearest) - (self.origin - int(nearest))

    def positions(self, offsets: ArrayLike) -> NDArray[Any]:
        """Offsets as the user's x: floats, or the nearest timestamps."""
        values = np.asarray(offsets, dtype=np.float64)
        if self == Axis():
            return values
        ticks = np.array([self.origin + round(offset) for offset in values.ravel().tolist()])
        ticks = ticks.reshape(values.shape)
        return ticks if self.time_unit is None else ticks.astype(f"M8[{self.time_unit}]")

    def _integer_offsets(self, values: NDArray[Any]) -> Floats:
        # In halves, each exact as a float, since the whole difference can overflow 64 bits.
        wide = values.astype(np.uint64 if values.dtype.kind == "u" else np.int64, copy=False)
        high, low = divmod(self.origin, 2**32)
        return ((wide >> 32) - float(high)) * 2.0**32 + ((wide & 0xFFFFFFFF) - float(low))

    def _time_offsets(self, times: NDArray[Any]) -> Floats:
        tick = np.dtype(f"M8[{self.time_unit}]")
        whole = times.astype(tick)
        offsets = self._integer_offsets(whole.astype(np.int64))
        if times.dtype != tick:
            offsets = offsets + (times - whole) / np.ones((), f"m8[{self.time_unit}]")
        return np.where(np.isnat(times), np.nan, offsets)
