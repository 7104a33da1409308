"""Turns x into floats without losing the digits of timestamps."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algorithms.arrays import Floats

LARGEST_EXACT_INTEGER = 2**53
_SORTS = {"M": "dates", "m": "durations"}


def as_array(values: ArrayLike) -> NDArray[Any]:
    """With dates as `datetime64`, in UTC if they have a zone, and durations as `timedelta64`."""
    dtype = getattr(values, "dtype", None)
    if getattr(dtype, "tz", None) is not None:  # pandas would hand over one object a sample
        return _in_microseconds(np.asarray(values, f"M8[{getattr(dtype, 'unit', 'ns')}]"))
    array = np.asarray(values)
    if array.dtype.kind != "O" or not array.size:
        return array
    items = array.ravel().tolist()
    if all(isinstance(item, date) for item in items):
        return _in_microseconds(np.array([*map(_instant, items)])).reshape(array.shape)
    if all(isinstance(item, timedelta) for item in items):
        return np.array([*map(_duration, items)]).reshape(array.shape)
    return array


def _instant(time: Any) -> np.datetime64:
    if hasattr(time, "to_datetime64"):  # pandas' own knows its nanoseconds
        return time.to_datetime64()
    offset = time.utcoffset() if isinstance(time, datetime) else None
    # The zone goes first: arithmetic inside one may cross a change of the clocks.
    return np.datetime64(time if offset is None else time.replace(tzinfo=None) - offset)


def _duration(span: Any) -> np.timedelta64:
    return span.to_timedelta64() if hasattr(span, "to_timedelta64") else np.timedelta64(span)


def _in_microseconds(times: NDArray[Any]) -> NDArray[Any]:
    """Python's own unit for a time of day, unless that loses digits."""
    if np.datetime_data(times.dtype)[0] == "D":
        return times
    coarse = times.astype("M8[us]")
    return coarse if np.array_equal(coarse, times, equal_nan=True) else times


@dataclass(frozen=True)
class Axis:
    """Solvers see x as float offsets from `origin`, which is 0 for ordinary numbers.

    For times, both count ticks of `time_unit` ("D", "s", "ns", ...). The origin of dates counts
    from 1970, and that of `durations` from zero.
    """

    origin: int = 0
    time_unit: str | None = None
    durations: bool = False

    @classmethod
    def of(cls, x: NDArray[Any]) -> "Axis":
        if x.dtype.kind in "mM":
            unit, _ = np.datetime_data(x.dtype)
            if unit in ("Y", "M", "generic"):  # these differ in length, so they are no measure
                if x.dtype.kind == "m":
                    raise ValueError(f"x holds {x.dtype}, which has no fixed length: give days.")
                unit = "D"
            first = x[0].astype(f"{x.dtype.kind}8[{unit}]")
            return cls(int(first.astype(np.int64)), unit, x.dtype.kind == "m")
        if x.dtype.kind in "iu" and max(abs(int(x[0])), abs(int(x[-1]))) > LARGEST_EXACT_INTEGER:
            return cls(int(x[0]))
        return cls()

    @property
    def tick(self) -> np.dtype[Any]:
        """The type of x on a time axis."""
        return np.dtype(f"{'m' if self.durations else 'M'}8[{self.time_unit}]")

    def offsets(self, x: ArrayLike) -> Floats:
        """x as the solvers see it. On a time axis, plain numbers are ticks."""
        values = as_array(x)
        if self.time_unit is not None and values.dtype.kind in "OU":
            values = values.astype(f"{self.tick.kind}8")
        if values.dtype.kind in "mM":
            made_on = _SORTS[self.tick.kind] if self.time_unit else "numbers"
            if made_on != (given := _SORTS[values.dtype.kind]):
                raise ValueError(
                    f"x holds {given}, but this fit was made on {made_on}: pass {made_on}."
                )
            return self._time_offsets(values)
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
        return ticks if self.time_unit is None else ticks.astype(self.tick)

    def _integer_offsets(self, values: NDArray[Any]) -> Floats:
        # In halves, each exact as a float, since the whole difference can overflow 64 bits.
        wide = values.astype(np.uint64 if values.dtype.kind == "u" else np.int64, copy=False)
        high, low = divmod(self.origin, 2**32)
        return ((wide >> 32) - float(high)) * 2.0**32 + ((wide & 0xFFFFFFFF) - float(low))

    def _time_offsets(self, times: NDArray[Any]) -> Floats:
        whole = times.astype(self.tick)
        offsets = self._integer_offsets(whole.astype(np.int64))
        if times.dtype != self.tick:
            offsets = offsets + (times - whole) / np.ones((), f"m8[{self.time_unit}]")
        return np.where(np.isnat(times), np.nan, offsets)
