"""Whatever is done to a file, it gives a sound signal or a clear refusal."""

import gzip
import random
from datetime import datetime

import numpy as np
import pytest

from explorer.readers import ReadError, read_signal, read_table
from tests.explorer.readers import files
from tests.explorer.readers.test_shapes import ONE_COLUMN, SHAPES, TIMEBASES, X, Y
from tests.explorer.readers.test_times import MOMENTS, log

SPLINTERS = [
    *(bytes([code]) for code in b"\n\r\t\0\xff ,;.\"'#-+e0:/|="),
    *b"NaN 1e999 -1e308 99999999999999999999 9223372036854775807 2024-02-30 24:61 PM 0x1 %".split(),
    *(
        text.encode()
        for text in ("−", "\ufeff", "²", "٣", "\\E", "\x1f", "\x85", "\n\n", "sep=;\n")
    ),
]
TEXTS = [text for text, _ in SHAPES.values() if len(text) < 2000]
ORIGINALS = {
    "text": lambda: [text.encode() for text in (*TEXTS, *ONE_COLUMN.values(), *TIMEBASES.values())],
    "dates": lambda: [
        log("t,v", "%Y-%m-%dT%H:%M:%S.5+01:00,{y}"),
        log("Date;Time;v", "%d.%m.%y;%H:%M;{y}"),
        log("t v", "%b %d %Y %I:%M %p {y}"),
        log("year,month,day,v", "%Y,%m,%d,{y}"),
        log("time,v", "%Y%m%d%H%M,{y}"),
        log("t\tv", "%H:%M:%S\t{y}").decode().encode("utf-16"),
    ],
    "binary": lambda: [
        files.npy(np.array([X, Y]).T),
        files.npy(np.array(list(zip(MOMENTS, Y, strict=False)), [("t", "M8[s]"), ("v", "i4")])),
        files.parquet(t=MOMENTS, v=Y[:10], note=list("ababababab")),
        files.pcm_wav([[n, -n * n] for n in range(9)], 3),
        files.extensible_wav(Y),
        gzip.compress(TEXTS[0].encode(), mtime=0),
        files.xlsx(a=[("t", "v"), (datetime(2024, 1, 1), 1.5), (datetime(2024, 1, 2), 2.5)]),
    ],
}


def mutated(data, chance):
    for _ in range(chance.choice([1, 1, 2, 4, 12])):
        at, length = chance.randrange(len(data) + 1), chance.choice([1, 1, 3, 30])
        lines = data.split(b"\n")
        data = chance.choice(
            [
                data[:at],
                data[at:],
                data[:at] + data[at + length :],
                data[:at] + data[max(at - length, 0) :],
                data[:at] + chance.randbytes(1) + data[at + 1 :],
                data[:at] + chance.randbytes(length) + data[at + length :],
                data[:at] + chance.choice(SPLINTERS) + data[at:],
                data[:at] + chance.choice(SPLINTERS) + data[at + 1 :],
                data.replace(data[at : at + 1] or b"1", chance.choice(SPLINTERS), 30),
                b"\n".join(chance.sample(lines, len(lines))),
            ]
        )
    return data


def reads_soundly(data, chance):
    """Whether it was read; anything but a sound signal or a refusal raises."""
    choices = {
        "x": chance.choice([None, None, None, 1, "none"]),
        "weights": chance.choice([None, None, None, "relative", 2]),
        "rows": chance.choice([None, None, None, "3:8"]),
        "missing": chance.choice([(), (), ("7",)]),
    }
    try:
        table = read_table(data)
        table.preview()
        signal = read_signal(table, **choices).signal
    except ReadError as refusal:
        assert str(refusal).endswith(".")
        assert str(refusal).isprintable()
        return False
    assert len(signal.x) == len(signal.y) > 0
    assert (signal.x[1:] > signal.x[:-1]).all()
    assert np.isfinite(signal.x).all()
    assert np.isfinite(signal.y).all()
    assert signal.weights is None or (signal.weights > 0).all()
    return True


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("family", "count"), [("text", 900), ("dates", 300), ("binary", 600)])
def test_a_mutated_file_gives_a_signal_or_a_clear_error(family, count):
    chance = random.Random(family)
    originals = ORIGINALS[family]()
    read = sum(
        reads_soundly(mutated(chance.choice(originals), chance), chance) for _ in range(count)
    )
    assert 0.05 * count < read < count
