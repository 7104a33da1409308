"""Measured signals. `scripts/rebuild_signals.py` makes their files in `data/`."""

from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sample_signals.entry import bundled
from sample_signals.signal import Signal

_DATA = files("sample_signals") / "data"
_ECG_RATE = 360
_ECG_ZERO = 1024
_ECG_COUNTS_PER_MV = 200


def ecg_counts() -> NDArray[np.int64]:
    """The ECG as the converter gave it: mV = (count - 1024) / 200."""
    with (_DATA / "ecg.npz").open("rb") as file, np.load(file) as archive:
        return archive["ecg"].astype(np.int64)


@bundled("ECG")
def ecg() -> Signal:
    counts = ecg_counts()
    return Signal(
        x=np.arange(len(counts)) / _ECG_RATE,
        y=(counts - _ECG_ZERO) / _ECG_COUNTS_PER_MV,
        x_name="Time",
        x_unit="s",
        y_name="Lead MLII",
        y_unit="mV",
        delta=0.1,
        y_step=0.02,
        view=(22.45, 25.2),  # one wide ventricular beat among four narrow ones
        source="MIT-BIH Arrhythmia Database, record 208 (Moody and Mark 2001), from PhysioNet",
        licence="ODC-By 1.0",
    )


@bundled("Mauna Loa CO₂")
def co2() -> Signal:
    dates, ppm = _columns("co2.csv", "M8[D]", float)
    return Signal(
        x=_decimal_years(dates),
        y=ppm,
        x_name="Year",
        y_name="CO₂",
        y_unit="ppm",
        delta=1.0,
        y_step=0.1,
        source="Keeling and Whorf 2004, Carbon Dioxide Information Analysis Center",
        licence="Public domain",
    )


@bundled("Sunspots")
def sunspots() -> Signal:
    years, numbers = _columns("sunspots.csv", int, float)
    return Signal(
        x=years,
        y=numbers,
        x_name="Year",
        y_name="Sunspot number",
        delta=20.0,
        y_step=1.0,
        source="NOAA National Geophysical Data Center",
        licence="Public domain",
    )


@bundled("Nile flow at Aswan")
def nile() -> Signal:
    years, volumes = _columns("nile.csv", int, int)
    return Signal(
        x=years,
        y=volumes,
        x_name="Year",
        y_name="Annual flow",
        y_unit="10⁸ m³",
        delta=200.0,
        y_step=10.0,
        source="Cobb 1978, The problem of the Nile, Biometrika 65(2)",
        licence="Public domain",
    )


def _columns(name: str, x_type: Any, y_type: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    lines = (_DATA / name).read_text("ascii").splitlines()
    table = np.loadtxt(lines, [("x", x_type), ("y", y_type)], delimiter=",", skiprows=1)
    return table["x"], table["y"]


def _decimal_years(dates: NDArray[Any]) -> NDArray[np.float64]:
    years = dates.astype("M8[Y]")
    first_days = years.astype("M8[D]")
    next_first_days = (years + np.timedelta64(1, "Y")).astype("M8[D]")
    return 1970 + years.astype(int) + (dates - first_days) / (next_first_days - first_days)
