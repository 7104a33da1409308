"""What workbooks, Parquet, npy and WAV store in ways of their own, and what it may cost."""

import struct
import subprocess
import sys
import tracemalloc
from datetime import time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from explorer.readers import ReadError, read_file, read_table
from tests.explorer.readers.files import edited, npy, parquet, pcm_wav, saved, xlsx

Y = [n * n % 7 + 0.5 for n in range(12)]
ROWS = [("t", "v"), *enumerate(Y)]


@pytest.mark.parametrize("spelling", ["hh:mm:ss", "[h]:mm", "h:mm AM/PM"])
@pytest.mark.parametrize("step", [1, 9])
def test_clock_times_run_past_midnight(spelling, step):
    book = openpyxl.Workbook()
    for n, y in enumerate(Y):
        book.active.append([(18 + step * n) / 24, y])
        book.active.cell(n + 1, 1).number_format = spelling
    signal = read_file(saved(book.save)).signal
    assert signal.x.tolist() == [3600 * (18 + step * n) for n in range(12)]
    assert signal.y.tolist() == Y


def test_clock_times_and_durations_in_one_column():
    signal = read_file(xlsx(a=[(time(23), 1), (timedelta(hours=25), 5), (timedelta(2), 2)])).signal
    assert signal.x.tolist() == [23 * 3600, 25 * 3600, 48 * 3600]


def test_merged_header_cells_name_their_columns():
    book = openpyxl.Workbook()
    header = [("Depth (m)", "North", None, "South", None), (None, "Min", "Max", "Min", "Max")]
    for row in (*header, *((2 * n, y, y + 20, y + 40, y + 60) for n, y in enumerate(Y))):
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:E1"):
        book.active.merge_cells(cells)
    signal = read_file(saved(book.save), y="south max").signal
    assert (signal.x_name, signal.x_unit, signal.y[0]) == ("Depth", "m", Y[0] + 60)


def test_formulas_need_their_saved_values():
    data = xlsx(a=[("t", "twice", "v"), *((n, f"=2*C{n + 2}", y) for n, y in enumerate(Y))])
    with pytest.raises(ReadError, match='"twice" holds formulas with no saved values'):
        read_file(data, y="twice")
    signal = read_file(data).signal
    assert signal.y.tolist() == Y
    assert "12 formulas with no saved value" in signal.notices[0]
    calculated = edited(xlsx(a=[(0, 1), (1, 5), (2, 2)]), b"<v>5</v>", b"<f>2+3</f><v>5</v>")
    assert read_file(calculated).signal.y.tolist() == [1, 5, 2]


@pytest.mark.parametrize("place", ["B1048576", "XFD4", "Z900000", "XFD1048576"])
def test_a_stray_cell_costs_nothing(place):
    """The sheet is read under a cap on memory that its full rectangle would pass."""
    cells = {f"{c}{n + 1}": v for n, row in enumerate(ROWS) for c, v in zip("AB", row, strict=True)}
    assert read_file(xlsx(a=cells | {place: "x"})).signal.y.tolist() == Y


def test_a_damaged_workbook_neither_aborts_nor_prints_a_panic(tmp_path):
    far = b'<row r="1048576">' + b"<c/>" * 16000 + b"<c><v>1</v></c></row></sheetData>"
    changes = [(b"</sheetData>", far), (b'"A3" t="n"><v>1', b'"A3" t="s"><v>999')]
    for name, change in zip("ab", changes, strict=True):
        (tmp_path / name).write_bytes(edited(xlsx(a=ROWS), *change))
    script = (
        "import sys, pathlib, explorer.readers as readers\n"
        "for path in pathlib.Path(sys.argv[1]).iterdir():\n"
        "    try: readers.read_file(path)\n"
        "    except readers.ReadError as refusal: print(refusal)"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, check=True)
    assert (done.stdout.count(b"workbook is damaged"), done.stderr) == (2, b"")


def by_pandas(index):
    return saved(pd.DataFrame({"v": Y}, index=index).to_parquet)


@pytest.mark.parametrize("name", [None, "depth"])
def test_a_range_index_is_x(name):
    data = by_pandas(pd.RangeIndex(100, 160, 5, name=name))
    assert read_file(data).signal.x.tolist() == list(range(100, 160, 5))
    assert read_file(data, rows="3:5").signal.x.tolist() == [110, 115, 120]


@pytest.mark.parametrize("freq", ["Y", "Y-JUN", "Q", "Q-MAR", "M", "W", "W-WED", "D", "h", "min"])
def test_periods_are_read_as_their_first_moments(freq):
    index = pd.period_range("1969-11-03", periods=len(Y), freq=freq)
    assert np.array_equal(read_file(by_pandas(index)).signal.x, index.start_time.to_numpy())


def test_a_structs_field_and_a_dotted_name_keep_their_own_values():
    fields = [{"b": -y, "list": [1], "c": 2 * y} for y in Y]
    data = parquet(**{"tags": [[1]] * 12, "a": fields, "a.b": list(range(12)), "v": Y})
    columns = {each.position: each for each in read_table(data).columns}
    found = [(each.name, each.values.tolist()) for each in columns.values() if len(each.values)]
    assert found == [
        ("a.b", [-y for y in Y]),
        ("a.c", [2 * y for y in Y]),
        ("a.b", list(range(12))),
        ("v", Y),
    ]


def test_field_names_in_npy_3():
    with pytest.warns(UserWarning, match="3.0"):
        data = npy(np.array(ROWS[1:], [("时间", "f8"), ("Δp (Pa)", "f8")]))
    signal = read_file(data).signal
    assert (signal.x_name, signal.y_name) == ("时间", "Δp")


def test_rf64():
    plain = pcm_wav([[n * n] for n in range(9)], 2)
    sizes = b"ds64" + struct.pack("<IQQQI", 28, 0, 18, 9, 0)
    data = b"RF64\xff\xff\xff\xffWAVE" + sizes + plain[12:40] + b"\xff" * 4 + plain[44:] + b"junk"
    assert read_file(data).signal.y.tolist() == [n * n for n in range(9)]


BITS = np.arange(2_000_000) % 3 == 0


@pytest.mark.parametrize(
    "make",
    [
        lambda: parquet(a=BITS, b=BITS),
        lambda: npy(np.array([BITS, BITS]).T),
        lambda: pcm_wav([[0, 0]], 1)[:40] + bytes(4) + BITS.repeat(2).tobytes(),
    ],
    ids=["parquet", "npy", "wav"],
)
def test_only_the_rows_asked_for_take_memory(make):
    data = make()
    read_file(data, rows="1:2")  # so that no import is counted
    tracemalloc.start()
    try:
        with pytest.raises(ReadError, match=r"4,000,000 cells, past the limit.*--rows"):
            read_file(data, max_bytes=5_000_000)
        signal = read_file(data, rows="1500001:1500004", max_bytes=5_000_000).signal
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()
    assert signal.y.tolist() == [1, 0, 0, 1]
    assert signal.x[0] in (1_500_000, 1_500_000 / 8000)
