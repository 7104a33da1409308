"""The net: a layout that the reader does not know is never misread in silence."""

import re
from itertools import pairwise

import numpy as np
import pytest

from explorer.readers import WARNING, ReadError, read_file
from tests.explorer.readers.test_shapes import ONE_COLUMN, SHAPES, TIMEBASES

Y = np.random.default_rng(3).uniform(10, 90, 120).round(2).tolist()
SETUP = "gain,offset\n1.5,3\n2.5,7\n4.5,4\n5.5,9\n\n"


def each(row, count=1):
    """A line for every `count` values; {0} is the index of its first, and {1} on are the values."""
    return "".join(row.format(at, *Y[at : at + count]) + "\n" for at in range(0, len(Y), count))


def ragged():
    ends = np.cumsum([0, *[3, 7, 5, 9, 2, 6, 8] * 3])
    return "".join(" ".join(map(str, Y[a:b])) + "\n" for a, b in pairwise(ends))


HOURS = f"date,{','.join(f'H{hour}' for hour in range(24))}\n" + "".join(
    f"2024-01-0{day + 1},{str(Y[24 * day : 24 * day + 24])[1:-1]}\n" for day in range(5)
)
SPECTRA = "".join(
    f"{name},{str(values)[1:-1]}\n"
    for name, values in zip("wabcd", [[*range(400, 520)], Y, Y[::-1], sorted(Y), Y], strict=True)
)
UNKNOWN = {
    "sentences under a table": SETUP + each("at step {0} the probe read {1} and settled"),
    "tags under a table": SETUP + each('<p t="{0}" v="{1}"/>'),
    "calls under a table": SETUP + each("point({0},{1});"),
    "G-code under a table": SETUP + each("G1 X{0} Y{1}"),
    "comments under a table": SETUP + each("# {0} {1}"),
    "noise, six a row": each("{1} {2} {3} {4} {5} {6}", 6),
    "noise after an address": each("{0}: {1} {2} {3} {4}", 4),
    "noise after a time": "time,s1,s2,s3,s4\n" + each("{0},{1},{2},{3},{4}", 4),
    "noise under offsets": "x,0,5,10,15\n"
    + "".join(f"{5 * at},{str(Y[at : at + 4])[1:-1]}\n" for at in range(0, 120, 4)),
    "rows of any length": ragged(),
    "a list in a cell": "t,battery,burst\n" + each('{0},3.{0},"[{1}, {2}, {3}, {4}]"', 4),
    "samples joined by a sign": "t,temp,block\n" + each("{0},2{0}.5,{1}/{2}/{3}/{4}/{5}", 5),
    "x and y on alternate lines": each("{0}\n{1}"),
    "run together": each("{0:4}{1:05.2f}{2:05.2f}{3:05.2f}", 3),
    "pairs joined by a sign": "n,pair\n" + each("{0},{0}@{1}"),
    "a counter before a text": "time,packet,reading\n" + each("{0}.5,{0},~{1}~"),
    "a setting before a text": "time,range,reading\n" + each("{0}.5,10,<{1}>"),
    "x twice": "time,stamp,reading\n" + each("{0}.5,{0}.5,{1}?!"),
    "a grid": "x,z\n" + "".join(f"{at // 10},{y}\n" for at, y in enumerate(Y)),
    "channels in turn": "t,ch,v\n" + each("{0},1,{1}\n{0},2,{2}", 2),
    "records of two kinds": each("A,{0},{1}\nB,{1},{2},{3},{4},{5},{6}\nA,{0}.5,{2}", 6),
    "blocks under their times": each("Time {0} s\n{1}\n{2}\n{3}\n{4} {5} {6}", 6),
    "keys in turn": "gain: 2\npoints:\n" + each("  - t: {0}.5\n    v: {1}"),
    "a block for each point": each("[[p]]\nt = {0}.5\nv = {1}\n"),
    "noise under a time base": "NPTS= 120, DT= .005 SEC\n" + each("{1} {2} {3} {4} {5}", 5),
    "noise under a line of settings": "BANK 1 120 24 CONST\n" + each("{1} {2} {3} {4} {5}", 5),
    "noise after an index in brackets": each("[{0}] {1} {2} {3} {4} {5}", 5),
    "uneven x and y in turn": "".join(f"{at * at}\n{y}\n" for at, y in enumerate(Y)),
    "all x and then all y": each("{0}.5") + each("{1}"),
    "pairs on one line": each("{0},{1}").replace("\n", " "),
    "quarters": "Year,Q1,Q2,Q3,Q4\n"
    + "".join(f"{1990 + at},{str(Y[4 * at : 4 * at + 4])[1:-1]}\n" for at in range(30)),
    "hours": HOURS,
    "a code before each x and y": each("10\n{0}.5\n20\n{1}"),
    "a signal on each row": SPECTRA,
    "x in two units": "C,F,R\n" + "".join(f"{c},{c * 1.8 + 32:.1f},{y}\n" for c, y in enumerate(Y)),
    "an empty y": "time,level\n" + "".join(f"{at * at},\n" for at in range(30)),
    "a header alone": 'T (K),V (V),"For pumps 3 & 4 and switches 3 & 4 only."\n',
}


@pytest.mark.parametrize("text", UNKNOWN.values(), ids=UNKNOWN)
def test_an_unknown_layout_is_read_whole_or_doubted_first_or_refused(text):
    try:
        signal = read_file(text.encode()).signal
    except ReadError:
        return
    if signal.y.tolist() != Y:
        assert re.match(rf"{WARNING}.*rows? \d.*--\w", signal.notices[0])


ORDINARY = {name: text for name, (text, _) in SHAPES.items()} | ONE_COLUMN | TIMEBASES
del ORDINARY["many settings above"]  # their numbers do outnumber the table's


@pytest.mark.parametrize("text", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_raises_no_doubt(text):
    assert not [x for x in read_file(text.encode()).signal.notices if x.startswith(WARNING)]


def warnings(text, **options):
    notices = read_file(text.encode(), **options).signal.notices
    return [notice for notice in notices if notice.startswith(WARNING)]


@pytest.mark.parametrize(
    ("layout", "options", "mark", "cure"),
    [
        ("tags under a table", {}, "240 numbers fit no table.*--rows 2:5", {"rows": "2:5"}),
        ("noise, six a row", {}, "rows 1:20.*--layout across", {"layout": "across"}),
        ("noise, six a row", {}, "--layout columns", {"layout": "columns"}),
        ("a counter before a text", {}, "only counts the rows.*--y", {"y": "packet"}),
        ("a setting before a text", {}, "never changes.*--y", {"y": "range"}),
        ("x twice", {}, "repeats the x column.*--y", {"y": "stamp"}),
        ("channels in turn", {"x": "t", "y": "t"}, "is the x column", {"x": "none", "y": "t"}),
        ("a grid", {}, r"differ by \d+% of its range.*--x", {"x": "none", "y": "z"}),
    ],
)
def test_a_warning_names_the_option_that_settles_it(layout, options, mark, cure):
    assert re.search(mark, warnings(UNKNOWN[layout], **options)[0])
    assert warnings(UNKNOWN[layout], **cure) == []


def test_a_signal_on_each_row_is_read_as_the_warning_says():
    assert "--layout rows" in warnings(SPECTRA)[0]
    signal = read_file(f"Spectra\n{SPECTRA}".encode(), layout="rows", y="b").signal
    assert (signal.x.tolist(), signal.y.tolist()) == ([*range(400, 520)], Y[::-1])


def test_a_days_hours_are_read_as_the_warning_says():
    assert "--layout across" in warnings(HOURS)[0]
    signal = read_file(HOURS.encode(), layout="across").signal
    assert np.array_equal(signal.x, np.arange("2024-01-01", "2024-01-06", dtype="M8[h]"))
    assert signal.y.tolist() == Y


X = [at / 2 for at in range(120)]
WAVE = (50 + 30 * np.sin(np.arange(120) / 17)).round(2).tolist()


def c_array(name, values):
    rows = (f"  {str(values[at : at + 8])[1:-1]},\n" for at in range(0, len(values), 8))
    return f"const float {name}[] = {{\n{''.join(rows)}}};\n"


@pytest.mark.parametrize(
    "text",
    [
        c_array("x", X) + c_array("y", WAVE),
        f"x: {X}\ny: {WAVE}\n",
        str(list(zip(X, WAVE, strict=True))),
    ],
    ids=["two arrays", "two keys", "tuples"],
)
def test_lists_of_x_and_y_are_paired(text):
    signal = read_file(text.encode()).signal
    assert (signal.x.tolist(), signal.y.tolist(), warnings(text)) == (X, WAVE, [])


def test_rows_whose_first_value_is_in_a_text_do_not_run_on_without_it():
    rows = (f"{at} DATA {','.join(map(str, WAVE[at : at + 5]))}\n" for at in range(0, 120, 5))
    assert warnings("".join(rows))


def test_a_file_with_no_likely_reading_is_refused_with_its_rows():
    text = "1 5\n2 7\n3 4\n\n" + each("point({0},{1});")
    with pytest.raises(ReadError, match=r"No reading of this file is likely.*rows 5:124"):
        read_file(text.encode())
    assert read_file(text.encode(), rows="1:3").signal.y.tolist() == [5, 7, 4]


def test_two_smaller_tables_that_outnumber_the_largest():
    tables = (
        f"t,{name}\n" + each("{0},{1}", count) for name, count in (("a", 3), ("b", 4), ("c", 5))
    )
    text = "\n".join(tables)
    assert "--rows 44:73" in warnings(text)[0]
    assert warnings(text, y="a") == []


def test_a_datasheets_largest_usual_and_least_values_raise_no_doubt():
    rows = (f"{5 * n},{1.03 * 0.9**n:.5f},{0.9**n:.5f},{0.97 * 0.9**n:.5f}\n" for n in range(40))
    assert warnings("T,Rmax,Rnom,Rmin\n" + "".join(rows)) == []


def test_rows_that_lack_their_x_are_doubted():
    text = "t,v\n" + "".join(f"{'' if at % 4 else at},{y}\n" for at, y in enumerate(Y))
    assert "90 of rows 2:121 have a y but no x" in warnings(text, x="t")[0]
    assert warnings(text, x="none", y="v") == []
