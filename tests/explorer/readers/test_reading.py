"""Choosing columns, and what is said about every row that is changed."""

import numpy as np
import pytest

from algorithms import fit
from explorer.readers import NO_COLUMN, ReadError, read_file, read_signal, read_table

WAVE = [3.5, 1.0, 4.25, 1.5, 5.0, 9.5, 2.0, 6.5]
RAMP = [0.5 * step for step in range(8)]
COUNT = list(range(8))


def csv(header, *columns):
    lines = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *lines]).lstrip().encode()


def notice(reading, word):
    (found,) = [each for each in reading.signal.notices if word in each]
    return found


@pytest.mark.parametrize(
    ("header", "columns", "chosen"),
    [
        ("a,b", (RAMP, WAVE), (1, 2)),
        ("a,b", (WAVE, RAMP), (2, 1)),
        ("a,b", (RAMP[::-1], WAVE), (1, 2)),
        ("a,b", (WAVE, WAVE[::-1]), (None, 1)),
        ("y,x", (RAMP, WAVE), (2, 1)),
        ("x,y", (RAMP, COUNT), (1, 2)),
        ("", (RAMP, COUNT), (1, 2)),
        ("", (COUNT, RAMP), (1, 2)),
        ("", (COUNT, RAMP, WAVE), (2, 3)),
        ("code,celsius,ohms", (COUNT, RAMP, WAVE), (1, 2)),
        ("time,index,a", (RAMP, COUNT, WAVE), (1, 3)),
        ("time,a,b", (RAMP, COUNT, WAVE), (1, 3)),
        ("energy,elapsed", (RAMP, RAMP), (2, 1)),
        ("time,volts,amps", (RAMP, [5] * 8, WAVE), (1, 3)),
        ("time,weight,a", (RAMP, WAVE, WAVE), (1, 3)),
        ("time,weight (kg),a", (RAMP, WAVE, WAVE), (1, 2)),
        ("x,y,z", (WAVE, WAVE[::-1], WAVE), (None, 2)),
        ("lap,duration", (COUNT, [f"0:01:{int(4 * y):02}" for y in WAVE]), (1, 2)),
        ("a,b", ([3, 0, 6, 1, 7, 2, 5, 4], WAVE), (1, 2)),
        ("a", (COUNT,), (None, 1)),
    ],
)
def test_chooses_as_a_person_would(header, columns, chosen):
    reading = read_file(csv(header, *columns))
    assert (reading.x, reading.y) == chosen
    assert notice(reading, "Chose")


def test_two_channels_that_move_together_are_not_x_and_y():
    wave = np.sin(np.arange(500) * 0.37).round(6)
    assert read_file(csv("a,b", wave, 2 * wave)).x is None


@pytest.mark.parametrize(
    "text", ["t,state\n1,on\n2,off\n", "Freq.\tV\n1\t(-1dB,3°)\n10\t(-2dB,4°)\n"]
)
def test_x_is_not_fitted_in_place_of_a_y_that_is_text(text):
    with pytest.raises(ReadError, match="left for y"):
        read_file(text.encode())


def test_a_sensor_that_is_mostly_off():
    y = ["off" if n % 10 else n % 7 for n in range(40)]
    assert read_file(csv("t,v", range(40), y)).signal.y.tolist() == [0, 3, 6, 2]


def test_a_row_counter_is_never_chosen_for_y():
    with pytest.raises(ReadError, match="left for y"):
        read_file(csv("index,when", COUNT, [f"2024-01-0{n + 1}" for n in COUNT]))


@pytest.mark.parametrize(
    ("wanted", "position"),
    [("1", 3), (1, 1), ("2", 2), ("LEVEL", 2), (" level (v) ", 2), ("Level", 4), ("4", 4)],
)
def test_a_header_comes_before_a_position(wanted, position):
    data = csv("t,level (V),1,Level", RAMP, WAVE, WAVE, WAVE)
    assert read_file(data, y=wanted).y == position


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"y": "volts"}, 'no column "volts".*1 "t", 2 "v", 3 "note"'),
        ({"x": 0}, "no column"),
        ({"y": "note"}, 'holds text, such as "ok"'),
        ({"rows": "five"}, "A:B.*rows 2:9"),
        ({"rows": "20:30"}, "holds no data.*rows 2:9"),
        ({"rows": "5:3"}, "holds no data"),
        ({"decimal": "dot"}, "point, comma"),
        ({"encoding": "klingon"}, "not known"),
        ({"encoding": "zip"}, "not known"),
        ({"encoding": "utf-32"}, "does not fit"),
    ],
)
def test_a_bad_choice_names_its_option(choices, message):
    with pytest.raises(ReadError, match=message) as refusal:
        read_file(csv("t,v,note", RAMP, WAVE, ["ok"] * 8), **choices)
    assert refusal.value.option in choices


def test_a_clean_file_with_its_columns_named_has_no_notice():
    assert read_file(csv("t,v", RAMP, WAVE), x="t", y="v").signal.notices == ()


def test_the_preview_shows_what_was_understood():
    table = read_table(b"Title\n\nt;v;note\n1;2,5;<b>\n\n2;n/a;\n", name="a.csv")
    assert table.preview() == [(4, ["1", "2.5", "<b>"]), (6, ["2", "n/a", ""])]
    assert [column.kind for column in table.columns] == ["number", "number", "text"]
    assert read_signal(table).signal.title == "a.csv"


def test_missing_values_are_dropped_and_counted():
    y = [1, "", "NaN", "#N/A", "unavailable", "inf", "about 3", -99.99, 2]
    reading = read_file(csv("# one\n# two\nt,v", range(9), y), missing=["-99,99", "ERR"])
    assert reading.signal.x.tolist() == [0, 8]
    assert "6 rows" in notice(reading, 'rows 5, 6, 7, 8, …; row 10 has "about 3"')
    assert "1 row" in notice(reading, "missing value -99.99 (row 11)")
    assert reading.row_of(1) == 12


def test_a_gap_keeps_its_place_when_samples_are_counted():
    assert read_file(b"5\nNaN\n7\n#N/A\n6\n").signal.x.tolist() == [0, 2, 4]
    assert "1 row" in notice(read_file(b"5\n\n7\n6\n"), "row 2")


def test_a_marker_is_dropped_from_x_only_where_it_is_foreign():
    assert len(read_file(csv("x,y", [-2, -1, 0, 1], [5, 6, 7, 8]), missing=[-1, 0]).signal) == 4
    assert len(read_file(csv("x,y", [1, 2, -9999, 4], [5, 6, 7, 8]), missing=-9999).signal) == 3


@pytest.mark.parametrize(("marker", "count"), [(-99.99, 2), (-9999, 1), (9.9e37, 1), (850, 3)])
def test_a_marker_is_pointed_out_and_kept(marker, count):
    y = WAVE * 2 + [marker] * count
    reading = read_file(csv("t,v", range(len(y)), y))
    assert f"in {count} row" in notice(reading, f"--missing={marker:g} ")
    assert reading.signal.y.tolist() == y


@pytest.mark.parametrize("y", [[0, 5] * 8, [*WAVE, 500], [97, 98, 99, 99, 96], [0] * 12 + [1, 1]])
def test_ordinary_extremes_are_no_markers(y):
    assert read_file(csv("t,v", range(len(y)), y), x=1, y=2).signal.notices == ()


def test_a_row_with_too_many_numbers_is_not_read_askew():
    reading = read_file(b"t,v\n1,950\n2,990\n3,1,020.5\n4,970\n")
    assert reading.signal.y.tolist() == [950, 990, 970]
    assert "row 4" in notice(reading, "more numbers")


@pytest.mark.parametrize(
    "text", ["t,v\n1,1,020.5\n2,1,030.5\n3,990\n", "t,v\n0,5,1,25\n1,5,2,75\n2,5,0,5\n"]
)
def test_numbers_split_by_their_own_commas_are_refused(text):
    with pytest.raises(ReadError, match="header names 2 columns"):
        read_file(text.encode())


def test_mixed_units_are_refused():
    with pytest.raises(ReadError, match='mixes the units "mV", "V"'):
        read_file(b"t,v\n1,900 mV\n2,1.1 V\n3,1.2 V\n")


def test_one_other_unit_among_many_is_refused():
    y = ["1.2 kW" if n == 1001 else "900 W" for n in range(2000)]
    with pytest.raises(ReadError, match="mixes the units"):
        read_file(csv("t,v", range(2000), y))


def test_a_stray_first_row_is_pointed_out():
    assert notice(read_file(csv("t,v", [-300, *range(24)], [0, *WAVE * 3])), "Row 2 has x = -300")


def test_interleaved_sensors_are_pointed_out():
    assert '"a", "b"' in notice(
        read_file(csv("sensor,t,v", "ab" * 4, RAMP, WAVE)), "several series"
    )


@pytest.mark.parametrize(
    "order",
    [
        [7, 6, 5, 4, 3, 2, 1, 0],
        [0, 1, 2, 4, 3, 5, 6, 7],
        [4, 5, 6, 7, 0, 1, 2, 3],
        [0, 2, 3, 4, 1, 5, 6, 7],
        [3, 0, 6, 1, 7, 2, 5, 4],
    ],
)
def test_rows_are_sorted(order):
    x, y, w = (np.array(column)[order] for column in (RAMP, WAVE, np.add(COUNT, 1)))
    reading = read_file(csv("t,v,w", x, y, w), weights="w")
    signal = reading.signal
    assert (signal.x.tolist(), signal.y.tolist()) == (RAMP, WAVE)
    assert signal.weights.tolist() == list(range(1, 9))
    assert notice(reading, "Sorted 8 rows")
    assert reading.row_of(0) == order.index(0) + 2


def test_repeated_x_merge_to_their_mid_range():
    reading = read_file(csv("x,y", [0, 1, 1, 1, 2], [0, 0, 0.5, 2, 2]))
    assert reading.signal.y.tolist() == [0, 1, 2]
    assert "3 rows" in notice(reading, "into 1 sample")
    line = fit(reading.signal.x, reading.signal.y)
    assert line.error == 0
    assert "5 unmerged rows is 1 (row 3)" in reading.unmerged_notice(line)
    assert read_file(csv("x,y", RAMP, WAVE)).unmerged_notice(line) is None


def test_merged_rows_keep_their_largest_weight():
    reading = read_file(csv("x,y,w", [0, 1, 1, 2], [0, 0, 2, 2], [1, 2, 3, 1]), weights=3)
    assert reading.signal.weights.tolist() == [1, 3, 1]
    assert "is 3 (row 4)" in reading.unmerged_notice(fit([0, 2], [0, 2]))


@pytest.mark.parametrize(
    ("data", "spans"),
    [
        (csv("a,b", RAMP * 3, WAVE * 3), "2:9, 10:17, 18:25"),
        (csv("a,b", RAMP[::-1] * 2, WAVE * 2), "2:9, 10:17"),
        (csv("t,v", RAMP + [x + 0.1 for x in RAMP], WAVE * 2), "2:9, 10:17"),
        (csv("t,v", RAMP + RAMP[:2], WAVE + WAVE[:2]), "2:9, 10:11"),
        (csv("t,v", RAMP + RAMP[-2::-1], WAVE + WAVE[1:]), "2:9, 10:16"),
        (csv("t,v", RAMP, WAVE) + b"\n\nRun 2\n" + csv("t,v", RAMP, WAVE), "2:9, 13:20"),
        (csv("t,v", RAMP, WAVE) + b"\n" + csv("t,v", np.arange(900) / 8, [1] * 900), "2:9, 11:910"),
        (
            csv("t,v", RAMP * 2 + [0.25 + x for x in RAMP[:2]], WAVE * 2 + [1, 2]),
            "2:9, 10:17, 18:19",
        ),
    ],
)
def test_stacked_runs_are_refused_with_their_rows(data, spans):
    with pytest.raises(ReadError, match=f"rows {spans}.*--rows 2:9"):
        read_file(data)
    assert sorted(read_file(data, rows="2:9").signal.y) == sorted(WAVE)


def test_many_short_runs_are_refused():
    with pytest.raises(ReadError, match="20 stacked runs"):
        read_file(csv("depth,v", [1.5, 2.5, 3.5] * 20, WAVE[:6] * 10))


def test_a_clock_set_back_is_no_second_run():
    x = [*range(60), *range(54, 100)]
    assert notice(read_file(csv("t,v", x, np.sin(x))), "Merged 12 rows")


@pytest.mark.parametrize(("rows", "kept"), [("3:4", [1, 2]), ("8:", [6, 7]), (":2", [0])])
def test_rows_are_the_lines_of_the_file(rows, kept):
    assert read_file(csv("v", WAVE), rows=rows, x=NO_COLUMN).signal.x.tolist() == kept


@pytest.mark.parametrize("bad", [0, -1, "", "heavy", "inf"])
def test_a_bad_weight_names_its_row(bad):
    with pytest.raises(ReadError, match="weight in row 4"):
        read_file(csv("x,y,w", [3, 2, 1, 0], WAVE[:4], [1, 2, bad, 1]), weights="W")


def test_relative_weights():
    assert read_file(b"1,-4\n2,0.5\n", weights="relative").signal.weights.tolist() == [0.25, 2]
    with pytest.raises(ReadError, match="y is 0 in row 4"):
        read_file(b"x,y\n1,\n2,4\n3,0\n", weights="relative")


def test_a_file_sends_no_control_codes_to_a_terminal():
    reading = read_file(b"t,\x1b[31mv\n1,2\n2,\x1b[0m\n3,5\n", name="\x1b]0;a")
    assert "\x1b" not in " ".join([*reading.signal.notices, reading.signal.title])
