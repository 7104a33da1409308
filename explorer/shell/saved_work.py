"""What the Tune page opens: a signal and its settings. "Save work" writes both to one file.

The file is a zip archive of `work.json`, `x.npy`, `y.npy` and, if the signal has them,
`weights.npy` and the columns that a formula may name. The settings are the keys
of the page's URL, so one parser checks both.
"""

import io
import json
import math
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sample_signals
from algorithms.arrays import Floats
from algorithms.validation import check_number, check_samples
from explorer.readers import ReadError, Reading, check_size, formula_signal, read_file
from explorer.readers.limits import check_shape
from explorer.readers.preparation import Preparation, carried_columns, prepare
from sample_signals import Signal

FORMAT_VERSION = 2
FORMULA_SAMPLES = 1001
SUFFIX = ".minimax"
MANIFEST = "work.json"
TEXTS = ("title", "x_name", "y_name", "x_unit", "y_unit", "source", "licence")
SUGGESTIONS = ("delta", "y_step")
# What zipfile, json and NumPy raise on a file that was cut short or edited.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ValueError, KeyError, TypeError, AttributeError, OverflowError),
)


# The keywords of `read_file` that a person can set, which are also flags of the command line.
READ_OPTIONS = (
    *("x", "y", "weights", "rows", "missing"),
    *("dates", "separator", "decimal", "encoding", "sheet", "layout"),
)


@dataclass(frozen=True)
class Origin:
    """The file that a visitor opened, and how it was read: enough to read it the same way again."""

    name: str
    fingerprint: str
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `read_file`; none for saved work."""

    @classmethod
    def of(cls, name: str, content: bytes) -> "Origin":
        return cls(name, f"{len(content)}-{zlib.crc32(content):08x}")

    def read_with(self, options: Mapping[str, Any]) -> "Origin":
        return replace(self, options={name: value for name, value in options.items() if value})


@dataclass(frozen=True, eq=False)
class Work:
    signal: Signal
    settings: Mapping[str, str] = field(default_factory=dict)
    address: Mapping[str, str] = field(default_factory=dict)
    """The URL keys that bring the signal back; empty for one that came from a file."""
    reading: Reading | None = None
    origin: Origin | None = None
    saved_columns: Mapping[str, Floats] = field(default_factory=dict)
    preparation: Preparation = field(default_factory=Preparation)
    _before: "Work | None" = None

    @property
    def unprepared(self) -> "Work":
        return self._before or self

    def prepared(self, preparation: Preparation) -> "Work":
        """With this preparation in place of its own. Raises `ReadError`."""
        if preparation == self.preparation:
            return self
        before = self.unprepared
        if not preparation:
            return before
        signal = prepare(
            before.signal,
            preparation,
            formula=before.address.get("formula"),
            reading=before.reading,
            columns=before.saved_columns,
        )
        return replace(before, signal=signal, preparation=preparation, _before=before)

    @property
    def columns(self) -> Mapping[str, Floats]:
        """What a formula for the weights may name, besides x and y."""
        if before := self._before:
            count = len(self.signal)
            return carried_columns(before.signal, self.preparation, before.columns, count)
        return self.reading.columns if self.reading else self.saved_columns

    @property
    def formula(self) -> tuple[str, float, float, int] | None:
        """The arguments of `from_formula`, if that made it."""
        if "formula" not in self.address:
            return None
        start, stop = map(float, self.address["range"].split(","))
        return self.address["formula"], start, stop, int(self.address["samples"])

    @classmethod
    def bundled(cls, name: str) -> "Work":
        signal = sample_signals.load(name)
        return cls(signal, signal.settings, {"signal": name})

    @classmethod
    def from_formula(cls, formula: str, start: float, stop: float, samples: int) -> "Work":
        address = {"formula": formula, "range": f"{start!r},{stop!r}", "samples": str(samples)}
        return cls(formula_signal(formula, start, stop, samples), address=address)

    @classmethod
    def from_reading(cls, reading: Reading, origin: Origin | None = None) -> "Work":
        return cls(reading.signal, reading=reading, origin=origin)


def open_work(source: bytes | Path, origin: Origin | None = None, **reader_options: Any) -> Work:
    """Open saved work, or any file that `read_file` takes. Raises `ReadError`."""
    if is_saved_work(source):
        return load_work(source, origin, reader_options.get("max_bytes"))
    return Work.from_reading(read_file(source, **reader_options), origin)


def is_saved_work(source: bytes | Path) -> bool:
    try:
        with _archive(source) as archive:
            return MANIFEST in archive.namelist()
    except DAMAGE:
        return False


def save_work(work: Work, settings: Mapping[str, str]) -> bytes:
    """The samples are saved as they were before any preparation, which is among the settings."""
    signal = work.unprepared.signal
    # A formula may name columns, and it may be that of a pinned fit.
    columns = work.unprepared.columns if "_formula" in json.dumps(dict(settings)) else {}
    arrays = {name: getattr(signal, name) for name in ("x", "y", "weights")}
    arrays |= {f"column_{at}": values for at, values in enumerate(columns.values())}
    described = {name: getattr(signal, name) for name in (*TEXTS, *SUGGESTIONS, "generated")}
    manifest = {
        "format_version": FORMAT_VERSION,
        "signal": {**described, "notices": signal.notices},
        "settings": dict(settings),
        "formula": work.formula,
        "columns": list(columns),
    }
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(MANIFEST, json.dumps(manifest, indent=2))
        for name, values in arrays.items():
            if values is not None:
                with archive.open(f"{name}.npy", "w") as member:
                    np.lib.format.write_array(member, values, (1, 0), allow_pickle=False)
    return saved.getvalue()


def load_work(
    source: bytes | Path, origin: Origin | None = None, max_bytes: int | None = None
) -> Work:
    try:
        with _archive(source) as archive:
            size = sum(member.file_size for member in archive.infolist())
            check_size(size, "The saved work", max_bytes)
            manifest = json.loads(archive.read(MANIFEST))
            _check_version(manifest["format_version"])
            settings = {key: str(value) for key, value in manifest["settings"].items()}
            signal = _signal(archive, manifest["signal"])
            columns = {
                str(name): _array(archive, f"column_{at}.npy").astype(float).reshape(len(signal))
                for at, name in enumerate(manifest.get("columns", ()))
            }
            address = _address(signal, manifest.get("formula"))
            return Work(signal, settings, address, origin=origin, saved_columns=columns)
    except ReadError:
        raise
    except DAMAGE as error:
        raise ReadError(f"This saved work is damaged and cannot be opened: {error}") from None


def _archive(source: bytes | Path) -> zipfile.ZipFile:
    return zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source))


def _check_version(version: int) -> None:
    if version > FORMAT_VERSION:
        raise ReadError(
            f"This work was saved in format {version}, and this Minimax Explorer reads up to "
            f"format {FORMAT_VERSION}: update it."
        )


def _address(signal: Signal, formula: list[Any] | None) -> Mapping[str, str]:
    """The formula's, if here it gives the very samples that were saved."""
    if formula is None or formula[3] != len(signal):
        return {}
    made = Work.from_formula(*formula)
    is_same = np.array_equal(made.signal.x, signal.x) and np.array_equal(made.signal.y, signal.y)
    return made.address if is_same else {}


def _signal(archive: zipfile.ZipFile, described: dict[str, Any]) -> Signal:
    x, y = _array(archive, "x.npy"), _array(archive, "y.npy")
    weights = _array(archive, "weights.npy") if "weights.npy" in archive.namelist() else None
    checked = check_samples(x, y, weights)
    details: dict[str, Any] = {name: str(described[name]) for name in TEXTS}
    for name in SUGGESTIONS:
        if described[name] is not None:
            details[name] = check_number(name, described[name], zero_allowed=False)
    return Signal(
        x=x,
        y=y,
        weights=None if weights is None else checked.weights,
        generated=bool(described["generated"]),
        notices=tuple(str(notice) for notice in described["notices"]),
        **details,
    )


def _array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    """Read the bytes that are there: the header alone never sets how much memory is taken."""
    with archive.open(name) as member:
        np.lib.format.read_magic(member)
        shape, _, dtype = np.lib.format.read_array_header_1_0(member)
        check_shape(math.prod(shape), 1)
        return np.frombuffer(member.read(), dtype, math.prod(shape)).reshape(shape)
