"""The one door for input: everything behind it may trust its arguments."""

import math
import numbers
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algorithms.arrays import Floats, frozen
from algorithms.axis import Axis, as_array

# Products of three such numbers neither overflow nor vanish.
LARGEST = 1e100
SMALLEST = 1e-100
STEEPEST = 1e300
NO_WEIGHTS = frozen(np.empty(0))


@dataclass(frozen=True, eq=False)
class Samples:
    """Checked input, as read-only float arrays. `x` holds offsets on `axis`."""

    x: Floats
    y: Floats
    weights: Floats
    """Empty when the weights are uniform; this is what kernels take."""
    axis: Axis
    integers: tuple[NDArray[Any], NDArray[Any]] | None = None
    """x and y as given, when both were integers."""

    def __len__(self) -> int:
        return len(self.y)

    def __getitem__(self, window: slice) -> "Samples":
        integers = self.integers and (self.integers[0][window], self.integers[1][window])
        x, y, weights = (frozen(values[window]) for values in (self.x, self.y, self.weights))
        return Samples(x, y, weights, self.axis, integers)

    @cached_property
    def w(self) -> Floats:
        """One weight a sample, uniform or not."""
        return self.weights if self.weights.size else frozen(np.ones(len(self)))

    @cached_property
    def mirrored(self) -> "Samples":
        """From right to left, with x negated."""
        x, y, weights = (frozen(values[::-1]) for values in (-self.x, self.y, self.weights))
        return Samples(x, y, weights, self.axis)

    @cached_property
    def magnitude(self) -> float:
        """The largest weighted |y|, the product taken sample by sample."""
        weighted = self.weights * self.y if self.weights.size else self.y
        return float(max(weighted.max(), -weighted.min()))

    @property
    def rounding(self) -> float:
        """How far rounding alone may move a measured error."""
        return 16 * math.ulp(self.magnitude)

    def allowance(self, bound: float) -> float:
        """The most by which a measured error may pass a bound, such as δ."""
        return 1e-6 * bound + self.rounding

    def is_least(self, error: float, floor: float) -> bool:
        """Whether an error is near enough to a proven floor to be called optimal."""
        return bool(error <= 1.001 * floor + self.allowance(floor))

    def points(self) -> list[tuple[Any, Any]]:
        """(x, y) as Python numbers, which are integers if the input was."""
        if self.integers is None:
            return list(zip(self.x.tolist(), self.y.tolist(), strict=True))
        xs, ys = (values.tolist() for values in self.integers)
        return [(x - self.axis.origin, y) for x, y in zip(xs, ys, strict=True)]


def check_samples(x: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None) -> Samples:
    """Raise a `ValueError` that names the argument, the first bad index and the remedy."""
    given_x, given_y = _vector("x", x), _vector("y", y)
    _check_length("y", given_y, given_x)
    if not len(given_x):
        raise ValueError("x and y hold no samples: give at least one.")
    axis = Axis.of(given_x)
    offsets = frozen(axis.offsets(given_x))
    _check_x(given_x, offsets)
    values = frozen(given_y)
    if 0 < (largest := _largest_magnitude("y", values)) < SMALLEST:
        raise ValueError(f"y is all below {SMALLEST:g} in size: scale it up.")
    _check_slopes(offsets, values)
    whole = given_x.dtype.kind in "iu" and given_y.dtype.kind in "iu"
    checked = NO_WEIGHTS if weights is None else _checked_weights(weights, given_x)
    samples = Samples(offsets, values, checked, axis, (given_x, given_y) if whole else None)
    if weights is None:
        vars(samples)["magnitude"] = float(largest)  # spares two more passes over y
    return samples


def check_number(name: str, value: Any, *, zero_allowed: bool = True) -> float:
    """A finite number that is not negative, such as `delta` or `y_step`."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_number or not 0 <= value < math.inf or (value == 0 and not zero_allowed):
        wanted = "0 or more" if zero_allowed else "above 0"
        shown = value if is_number else repr(value)
        raise ValueError(f"{name} is {shown}: give a finite number, {wanted}.")
    return float(value)


def check_count(name: str, value: Any, *, least: int = 1) -> int:
    """A whole number such as `segments`."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_number or not least <= value < math.inf or value != int(value):
        shown = value if is_number else repr(value)
        raise ValueError(f"{name} is {shown}: give a whole number, {least} or more.")
    return int(value)


def check_choice(name: str, value: Any, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} is {value!r}: choose one of {', '.join(choices)}.")
    return value


def _vector(name: str, values: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(values):
        index = int(np.argmax(np.ma.asarray(values).mask))
        raise ValueError(f"{name}[{index}] is masked: drop that sample or fill it in.")
    try:
        array = as_array(values)
    except ValueError:
        raise ValueError(f"{name} is ragged: give one number a sample.") from None
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}: give a one-dimensional sequence.")
    if array.dtype.kind in "iuf" or (array.dtype.kind in "mM" and name == "x"):
        return array
    if array.dtype.kind == "b":
        return array.astype(np.int64)
    if array.dtype.kind in "mM":
        raise ValueError(f"{name} holds {array.dtype}: convert it to numbers, such as seconds.")
    return _from_objects(name, np.asarray(values, dtype=object).tolist())


def _from_objects(name: str, items: list[Any]) -> NDArray[Any]:
    for index, item in enumerate(items):
        if not isinstance(item, numbers.Number) or isinstance(item, complex):
            raise ValueError(f"{name}[{index}] is {item!r}: give real numbers.")
        if isinstance(item, int) and abs(item) > LARGEST:
            raise ValueError(f"{name}[{index}] is beyond ±{LARGEST:g}: scale it down.")
    array = np.array(items)
    return array if array.dtype.kind in "iu" else array.astype(np.float64)


def _check_length(name: str, values: NDArray[Any], x: NDArray[Any]) -> None:
    if len(values) != len(x):
        raise ValueError(
            f"x and {name} have different lengths, {len(x)} and {len(values)}: "
            "give one value a sample in each."
        )


def _largest_magnitude(name: str, values: Floats) -> float:
    largest = float(np.maximum(values.max(), -values.min()))
    if largest <= LARGEST:
        return largest
    index = int(np.argmin(np.abs(values) <= LARGEST))
    if math.isfinite(values[index]):
        raise ValueError(f"{name}[{index}] is {values[index]}, beyond ±{LARGEST:g}: scale it down.")
    cause = "NaN (missing)" if math.isnan(values[index]) else "infinite"
    raise ValueError(f"{name}[{index}] is {cause}: drop that sample or give it a finite value.")


def _check_x(given: NDArray[Any], offsets: Floats) -> None:
    rising = offsets[1:] > offsets[:-1]
    if rising.all() and max(-offsets[0], offsets[-1]) <= LARGEST:
        if 0 < offsets[-1] - offsets[0] < SMALLEST:
            raise ValueError(f"x spans less than {SMALLEST:g}: scale it up.")
        return
    _largest_magnitude("x", offsets)
    index = int(np.argmin(rising)) + 1
    here, before = given[index], given[index - 1]
    if here == before:
        cause = f"repeats x[{index - 1}]: merge or drop repeated x"
    elif here < before:
        cause = f"is below x[{index - 1}] = {before}, so x is unsorted: sort the samples by x"
    else:
        cause = f"is too close to x[{index - 1}] for the span of x: fit a shorter stretch"
    raise ValueError(f"x must be strictly increasing, but x[{index}] = {here} {cause}.")


def _check_slopes(x: Floats, y: Floats) -> None:
    """Only next to 0 do floats lie close enough together for a slope to overflow."""
    near_zero = slice(x.searchsorted(-1e-150), x.searchsorted(1e-150))
    if near_zero.stop - near_zero.start < 2:
        return
    too_steep = np.abs(np.diff(y[near_zero])) / STEEPEST > np.diff(x[near_zero])
    if too_steep.any():
        index = near_zero.start + int(too_steep.argmax()) + 1
        raise ValueError(
            f"x[{index}] = {x[index]} is so close to x[{index - 1}] that the slope between them "
            f"is beyond ±{STEEPEST:g}: drop one of the two, or scale x up."
        )


def _checked_weights(weights: ArrayLike, x: NDArray[Any]) -> Floats:
    values = frozen(_vector("weights", weights))
    _check_length("weights", values, x)
    _largest_magnitude("weights", values)
    if values.min() < SMALLEST:
        index = int(np.argmax(values < SMALLEST))
        wanted = "positive" if values[index] <= 0 else f"at least {SMALLEST:g}"
        raise ValueError(
            f"weights[{index}] is {values[index]:g}: weights must be {wanted}; "
            "raise it or drop that sample."
        )
    return values
