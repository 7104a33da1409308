import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

from explorer.readers import ReadError
from explorer.shell.saved_work import FORMAT_VERSION, Work, open_work, save_work
from explorer.tune.settings.keys import texts_of
from sample_signals import Signal
from tests.explorer.tune.pages import assert_same_picture, notices, opened

FIXTURES = Path(__file__).parent / "fixtures"
FIRST = FIXTURES / "format_1.minimax"


def with_member(name, content):
    changed = io.BytesIO()
    with zipfile.ZipFile(FIRST) as old, zipfile.ZipFile(changed, "w") as new:
        for each in old.namelist():
            new.writestr(each, content if each == name else old.read(each))
    return changed.getvalue()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    "x",
    [np.linspace(0, 1, 50), 2**60 + np.arange(50), np.arange(50).astype("M8[s]")],
    ids=lambda x: str(x.dtype),
)
def test_saved_work_opens_on_the_same_picture(x):
    random = np.random.default_rng(0)
    signal = Signal(x=x, y=random.normal(size=50), weights=random.uniform(1, 2, 50), title="é<b>")
    tuner = opened("kind=continuous&bands=1,1,3,1,1,1,1,1&select=5:9&boost=2", Work(signal))
    start, end = tuner.state.view
    tuner.state.param.update(delta=2 / 3, compare=True, view=(start, (start + end) / 2))
    again = opened(start=open_work(save_work(tuner.state.work, texts_of(tuner.state))))
    assert_same_picture(tuner, again)
    assert again.state.work.signal.title == signal.title
    assert again.state.work.signal.x.dtype == x.dtype


def test_every_format_has_a_fixture():
    names = {path.name for path in FIXTURES.glob("*.minimax")}
    assert names == {f"format_{version + 1}.minimax" for version in range(FORMAT_VERSION)}


def test_format_1_still_opens():
    tuner = opened(start=open_work(FIRST))
    answer = tuner.settled.answer
    assert not notices(tuner)
    assert answer.request.signal.y_label == "Level (m)"
    assert str(answer.request.signal.x[0]) == "2024-03-01"
    assert answer.weights.tolist() == [1, 1, 2, 2, 1, 3, 6, 2]
    assert (answer.fit.kind, answer.fit.n_segments) == ("overlapping", 2)
    assert tuner.state.compare


def test_format_2_still_opens():
    tuner = opened(start=open_work(FIXTURES / "format_2.minimax"))
    assert not notices(tuner)
    assert tuner.settled.answer.weights.tolist() == [4, 2, 0.25, 1, 0.5, 0.25]


def test_any_other_file_goes_to_the_readers():
    assert open_work(b"a,b,c\n1,5,7\n2,6,9\n", y="c").signal.y.tolist() == [7, 9]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("work.json", json.dumps({"format_version": 99}), "format 99"),
        ("work.json", "[1", "damaged"),
        ("work.json", "[]", "damaged"),
        ("y.npy", npy(np.full(8, np.nan)), "NaN"),
        ("y.npy", npy(np.zeros(8))[:-8], "damaged"),
        ("x.npy", npy(np.array([{}] * 8)), "damaged"),
    ],
    ids=["newer", "cut", "no object", "NaN", "short", "pickle"],
)
def test_a_bad_file_is_refused_with_its_cause(name, content, words):
    with pytest.raises(ReadError, match=words):
        open_work(with_member(name, content))


def test_a_file_with_any_byte_changed_opens_or_is_refused():
    whole, refused = FIRST.read_bytes(), 0
    for position in range(0, len(whole), 3):
        try:
            open_work(whole[:position] + bytes([whole[position] ^ 0x5A]) + whole[position + 1 :])
        except ReadError:
            refused += 1
    assert refused > len(whole) / 10


def test_work_of_too_many_rows_is_refused_before_they_are_unpacked():
    header = io.BytesIO()
    described = {"descr": "|i1", "fortran_order": False, "shape": (60_000_000,)}
    np.lib.format.write_array_header_1_0(header, described)
    with pytest.raises(ReadError, match="60,000,000 rows, past the limit"):
        open_work(with_member("x.npy", header.getvalue()))
