"""WAV, in the counts that the file stores. Python's `wave` cannot read float samples."""

import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.readers.errors import ReadError, refusing_damage
from explorer.readers.options import Options
from explorer.readers.phrases import counted
from explorer.readers.table import Table, Timebase
from explorer.readers.tables.formats.typed import typed_column, wanted_rows

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_TYPES = {
    (_PCM, 1): "u1",
    (_PCM, 2): "<i2",
    (_PCM, 3): "V3",
    (_PCM, 4): "<i4",
    (_FLOAT, 4): "<f4",
    (_FLOAT, 8): "<f8",
}
_MOST_CHUNKS = 1000


def read(data: bytes, options: Options) -> Table:
    with refusing_damage("WAV file"):
        description, sound, promised = _chunks(memoryview(data))
        coding, channels, rate, _, frame_size = struct.unpack_from("<HHIIH", description)
        if coding == _EXTENSIBLE:
            (coding,) = struct.unpack_from("<H", description, 24)
        if not (channels and rate and frame_size) or frame_size % channels:
            raise ValueError("its header is not valid")
    dtype = _TYPES.get((coding, frame_size // channels))
    if dtype is None:
        raise ReadError("This WAV file is compressed: save it as PCM or as floating point.")
    frames = len(sound) // frame_size
    rows = wanted_rows(frames, channels, options)
    stored = np.frombuffer(sound[(rows.start - 1) * frame_size : rows[-1] * frame_size], dtype)
    samples = _widened(stored).reshape(-1, channels)
    names = ["Left", "Right"] if channels == 2 else [f"Channel {n + 1}" for n in range(channels)]
    unit = " (counts)" if coding == _PCM else ""
    notices: tuple[str, ...] = ()
    if promised != len(sound):
        notices = (f"The header gives another length; read the {counted(frames, 'sample')} found.",)
    return Table(
        columns=tuple(typed_column(n + 1, x + unit, samples[:, n]) for n, x in enumerate(names)),
        rows=rows,
        skipped=rows.start - 1,
        timebase=Timebase(0.0, 1.0, rate, "s"),
        notices=notices,
    )


def _chunks(data: memoryview) -> tuple[memoryview, memoryview, int]:
    """The format chunk, the sound, and the length that the header claims for the sound."""
    at, description, long_size = 12, data[:0], 0
    for _ in range(_MOST_CHUNKS):
        if at + 8 > len(data):
            break
        name, size = struct.unpack_from("<4sI", data, at)
        at += 8
        if name == b"fmt ":
            description = data[at : at + size]
        elif name == b"ds64":  # RF64 keeps its sizes here, in 64 bits
            (long_size,) = struct.unpack_from("<Q", data, at + 8)
        elif name == b"data":
            size = long_size if size == 0xFFFFFFFF else size
            # A recorder that was cut off leaves the size at 0.
            return description, data[at : at + size] if size else data[at:], size
        at += size + size % 2
    raise ValueError("it holds no sound")


def _widened(samples: NDArray[Any]) -> NDArray[Any]:
    if samples.dtype.kind != "V":
        return samples
    padded = np.zeros((len(samples), 4), np.uint8)
    padded[:, 1:] = samples.view(np.uint8).reshape(-1, 3)
    return padded.view("<i4").ravel() >> 8
