"""The binary formats, the sources of bytes, and the limits."""

import gzip
import io
import json
import pickle
import subprocess
import sys
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from algorithms import validation
from explorer.readers import ReadError, limits, read_file, read_table
from tests.explorer.readers.files import (
    extensible_wav,
    npy,
    ods,
    parquet,
    pcm_wav,
    tarred,
    xls,
    xlsx,
    zipped,
)

X, Y = [0.5, 1.0, 2.5, 4.0], [3.0, -1.25, 1.234, 8.0]
PAIRS = list(zip(X, Y, strict=True))
CSV = b"t,v\n" + "".join(f"{x},{y}\n" for x, y in PAIRS).encode()
RECORDS = [{"t": x, "unit": "V", "probe": {"v": y}} for x, y in PAIRS]
FRAME = pd.DataFrame({"t": X, "v": Y})
DAYS = [datetime(2024, 1, day) for day in (1, 2, 3, 4)]

SAME_SAMPLES = {
    "gzip": lambda: gzip.compress(CSV),
    "zip": lambda: zipped(**{"a.csv": CSV, "__MACOSX/._a.csv": b"?"}),
    "tar.gz": lambda: tarred("w:gz", **{"logs/a.csv": CSV, "logs/._a.csv": b"?"}),
    "tar.xz": lambda: tarred("w:xz", a=CSV),
    "JSON records": lambda: json.dumps(RECORDS, indent=1).encode(),
    "JSON Lines": lambda: "".join(json.dumps(each) + "\n" for each in RECORDS).encode(),
    "JSON, wrapped": lambda: json.dumps({"id": 7, "tags": ["a"], "body": {"d": RECORDS}}).encode(),
    "JSON columns": lambda: json.dumps({"t": X, "v": Y, "version": [1, 2]}).encode(),
    "JSON rows": lambda: json.dumps(PAIRS).encode(),
    "JSON keyed by x": lambda: json.dumps(dict(PAIRS)).encode(),
    "JSON by hand": lambda: f"// log\n{json.dumps(RECORDS)[:-1]},\n]".encode(),
    **{
        f"JSON, pandas' {orient}": partial(lambda o: FRAME.to_json(orient=o).encode(), orient)
        for orient in ("columns", "index", "split", "table", "values")
    },
    "CSV under a line of JSON": lambda: b'{"device": "a"}\n' + CSV,
    "ods": lambda: ods([["t", "v"], *PAIRS]),
    "xls": lambda: xls([["t", "v"], *PAIRS]),
    "npy of rows": lambda: npy(np.array(PAIRS)),
    "npy of columns": lambda: npy(np.array([X, Y])),
    "npy, Fortran order": lambda: npy(np.asfortranarray(PAIRS, ">f8")),
    "npy with fields": lambda: npy(
        np.array(list(zip(Y, X, strict=True)), [("v", "f8"), ("t", "f4")])
    ),
    "parquet": lambda: parquet(note=list("abab"), v=Y, t=X, tags=[[1], [], [2], [3]]),
    "parquet of text": lambda: parquet(t=list(map(str, X)), v=list(map(str, Y))),
    "parquet of decimals": lambda: parquet(t=X, v=[Decimal(str(y)) for y in Y]),
    "xlsx": lambda: xlsx(a=[["t", "v"], *PAIRS]),
    "xlsx, offset": lambda: xlsx(
        a=[[], [None, "Title"], [None, "t", "v"], *[(None, *p) for p in PAIRS]]
    ),
    "xlsx after notes": lambda: xlsx(empty=[], notes=[["Version", 2]], data=PAIRS),
    "xlsx with typed commas": lambda: xlsx(a=[("t", "v"), ("0,5", 3), (1, "-1,25"), *PAIRS[2:]]),
}


@pytest.mark.parametrize("make", SAME_SAMPLES.values(), ids=SAME_SAMPLES)
def test_formats_give_the_same_samples(make):
    signal = read_file(make()).signal
    assert (signal.x.tolist(), signal.y.tolist()) == (X, Y)


def test_a_path_a_stream_and_bytes_agree(tmp_path):
    path = tmp_path / "données 1.CSV"
    path.write_bytes(CSV)
    assert read_file(path).signal.title == "données 1.CSV"
    assert read_file(path).signal.y.tolist() == read_file(io.BytesIO(CSV)).signal.y.tolist() == Y
    for bad in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(ReadError, match="Cannot read"):
            read_table(bad)
    with pytest.raises(TypeError):
        read_table(str(path))


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(a=[("day", "v"), *zip([day.date() for day in DAYS], Y, strict=True)]),
        lambda: xlsx(a=[(day.date(), time(0), y) for day, y in zip(DAYS, Y, strict=True)]),
        lambda: parquet(v=Y, day=DAYS),
        lambda: parquet(v=Y, day=[day.date() for day in DAYS]),
        lambda: parquet(v=Y, day=[day.isoformat() for day in DAYS]),
        lambda: npy(np.array(list(zip(DAYS, Y, strict=True)), [("day", "M8[s]"), ("v", "f8")])),
    ],
)
def test_stored_dates(make):
    signal = read_file(make()).signal
    assert (signal.x.astype("M8[s]").tolist(), signal.y.tolist()) == (DAYS, Y)


def test_a_workbook_keeps_its_row_numbers_and_offers_its_sheets():
    data = xlsx(First={"C5": "v", "C6": 1.5, "C7": "#N/A", "C8": 2.5}, Second=[[7], [9]])
    table = read_table(data)
    assert (table.sheets, table.sheet, table.first_row) == (("First", "Second"), "First", 6)
    assert any("row 7" in notice for notice in read_file(data).signal.notices)
    assert read_file(data, sheet="second").signal.y.tolist() == [7, 9]
    assert read_file(data, sheet=2).signal.y.tolist() == [7, 9]
    with pytest.raises(ReadError, match='"First", "Second"'):
        read_table(data, sheet="Third")


def test_thousands_typed_as_text_in_a_sheet():
    signal = read_file(xlsx(a=[("t", "v", "w"), (1, "9.695", "958"), (2, "9.705", "1.002")])).signal
    assert signal.y.tolist() == [9695, 9705]
    assert any("--decimal point" in notice for notice in signal.notices)


def test_parquet_nulls_and_huge_integers():
    ticks = [2**60 + 1, 2**60 + 2, None, 2**60 + 4]
    signal = read_file(parquet(x=ticks, y=pa.array([1, None, 3, 5], pa.int16()))).signal
    assert (signal.x.tolist(), signal.y.tolist()) == ([2**60 + 1, 2**60 + 4], [1, 5])


def test_a_marker_in_32_bit_floats():
    data = npy(np.array([1, -99.99, 2, 1.5], np.float32))
    assert any("--missing=-99.99 " in notice for notice in read_file(data).signal.notices)
    assert read_file(data, missing="-99.99").signal.y.tolist() == [1, 2, 1.5]


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_wav_is_read_in_raw_counts(width):
    top = 2 ** (8 * width - 1)
    left = [0, 128, 255] if width == 1 else [-top, -1, top - 1]
    data = pcm_wav(list(zip(left, [5, 9, 7], strict=True)), width)
    signal = read_file(data).signal
    assert (signal.x.tolist(), signal.y.tolist()) == ([0, 1 / 8000, 2 / 8000], left)
    assert (signal.x_unit, signal.y_unit) == ("s", "counts")
    assert read_file(data, y="right").signal.y.tolist() == [5, 9, 7]


def test_float_wav_and_one_that_was_cut_off():
    data = extensible_wav([0.5, -0.25, 1.0])
    assert read_file(data).signal.y.tolist() == [0.5, -0.25, 1.0]
    cut = read_file(data[:-2]).signal
    assert cut.y.tolist() == [0.5, -0.25]
    assert "2 samples" in cut.notices[0]


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: b"\xef\xbb\xbf \r\n\r\n", "empty"),
        (lambda: b"t,v\n", 'no rows of numbers.*"t v|t,v"'),
        (lambda: pickle.dumps(Trap()), "pickle"),
        (lambda: npy(np.array([Trap()])), "pickle"),
        (lambda: npy(np.zeros((2, 3, 4))), "shape"),
        (lambda: npy(np.zeros(0)), "empty"),
        (lambda: npy(np.ones(3, complex)), "complex"),
        (
            lambda: npy(np.zeros(9)).replace(b"(9,), }" + b" " * 12, b"(9" + b"0" * 12 + b",), }"),
            "damaged",
        ),
        (lambda: extensible_wav([0.0], coding=7), "compressed"),
        (lambda: zipped(**{"content.xml": ""}), "workbook is damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "workbook is damaged"),
        (lambda: zipped(a=CSV, b=CSV), "2 files"),
        (lambda: gzip.compress(CSV)[:-9], "damaged"),
        (lambda: xlsx(a=PAIRS)[:-40], "damaged"),
        (lambda: parquet(day=[date(2024, 1, 1)]), "left for y"),
        (lambda: b'{"x": "none"}', "JSON holds no list"),
        (lambda: b"%PDF-1.4\n1 0 obj\n", "PDF"),
        (lambda: bytes(range(256)) * 4, "binary"),
    ],
)
def test_refusals_name_their_cause(make, message):
    with pytest.raises(ReadError, match=message):
        read_file(make())


@pytest.mark.parametrize(
    "make",
    [
        lambda: b"1\n" * 30_000,
        lambda: io.BytesIO(b"1\n" * 30_000),
        lambda: gzip.compress(b"1\n" * 30_000),
        lambda: zipped(a=b"1\n" * 30_000),
        lambda: xlsx(a=[[1]] * 2000),
        lambda: xlsx(a=[[1, "long" * 250]] * 100),
        lambda: parquet(y=np.arange(10_000) / 7),
        lambda: parquet(y=[1.5] * 100, note=["long" * 250] * 100),
    ],
)
def test_the_size_limit_holds_for_unpacked_data_too(make, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 50_000)
    with pytest.raises(ReadError, match=r"limit of 0\.05 MB"):
        read_table(make())


@pytest.mark.parametrize(
    "make",
    [
        lambda: CSV * 3,
        lambda: npy(np.zeros(11)),
        lambda: parquet(y=[1] * 11),
        lambda: pcm_wav([[1]] * 11, 2),
    ],
)
def test_the_row_limit(make, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    with pytest.raises(ReadError, match="rows, past the limit of 10"):
        read_table(make())


def test_formulas_and_fits_agree_on_the_largest_value():
    assert limits.LARGEST == validation.LARGEST


def test_progress_rises_to_one_and_can_cancel(monkeypatch):
    monkeypatch.setattr("explorer.readers.raw.decoding.BLOCK_BYTES", 300)
    data = "".join(f"{n},{n % 7}.5\n" for n in range(1000)).encode()
    seen = []
    read_table(data, progress=seen.append)
    assert seen == sorted(seen)
    assert len(set(seen)) > 10
    assert seen[-1] == 1

    def cancel(fraction):
        if fraction > 0.3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        read_table(data, progress=cancel)


def test_reading_loads_nothing_heavy(tmp_path):
    (tmp_path / "a").write_bytes(b"Title\n\nt;v\n31.01.2024;1,5\n\n01.02.2024;x\n02.02.2024;2\nEnd")
    (tmp_path / "b").write_bytes(parquet(t=DAYS, v=Y, note=list("abcd")))
    script = (
        "import sys, pathlib, explorer.readers as readers\n"
        "assert 'pyarrow' not in sys.modules\n"
        "for path in pathlib.Path(sys.argv[1]).iterdir(): readers.read_file(path)\n"
        "assert not {'pandas', 'panel', 'numba'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped(a=data)])
def test_a_lower_limit_holds_for_what_a_file_unpacks_to(pack):
    data = pack(b"1\n" * 600_000)
    with pytest.raises(ReadError, match="Unpacked, the file is larger than the limit of 1 MB"):
        read_table(data, max_bytes=10**6)
