from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest

from explorer.readers import ReadError, read_file, read_table

MOMENTS = [datetime(2024, 1, 30, 22, 5, 9) + step * timedelta(hours=7) for step in range(10)]
Y = [3.5, 1.0, 4.25, 1.5, 5.0, 9.5, 2.0, 6.5, 5.25, 3.0]


def log(header, pattern, moments=MOMENTS):
    lines = (
        moment.strftime(pattern).format(y=y, n=n + 1)
        for n, (moment, y) in enumerate(zip(moments, Y, strict=False))
    )
    return "\n".join([header, *lines]).lstrip().encode()


def dated(*dates, header="when", **options):
    text = f"{header},v\n" + "".join(f"{date},{y}\n" for date, y in zip(dates, Y, strict=False))
    return read_file(text.encode(), **options).signal


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        ("t,v", "%Y-%m-%dT%H:%M:%S,{y}"),
        ("t,v", "%Y-%m-%d %H:%M:%S.000Z,{y}"),
        ("t,v", "%Y-%m-%d %H:%M:%S UTC,{y}"),
        ("t,v", "%Y-%m-%d %H:%M:%S +0000,{y}"),
        ("t,v", "%Y/%m/%d %H:%M:%S,{y}"),
        ("t,v", "%Y-%m-%d_%H-%M-%S,{y}"),
        ("t,v", "%Y%m%dT%H%M%SZ,{y}"),
        ("time,v", "%Y%m%d%H%M%S,{y}"),
        ("t;v", "%d.%m.%Y %H:%M:%S;{y}"),
        ("t;v", "%d.%m.%y, %H.%M.%S;{y}"),
        ("t,v", "%d/%m/%Y %H:%M:%S,{y}"),
        ("t,v", "%m/%d/%y %I:%M:%S %p,{y}"),
        ("t,v", "%d-%b-%Y %H:%M:%S,{y}"),
        ("t,v", '"%B %d, %Y at %I:%M:%S%p",{y}'),
        ("t,v", '"%a, %d %b %Y %H:%M:%S GMT",{y}'),
        ("t,v", "%a %b %d %H:%M:%S %Y,{y}"),
        ("t,v", "%Y年%m月%d日 %H:%M:%S,{y}"),
        ("Date,Time,v", "%d/%m/%Y,%H:%M:%S,{y}"),
        ("Time,Date,v", "%H:%M:%S,%Y-%m-%d,{y}"),
        ("Date,Time,v", "%Y%m%d,%H:%M:%S,{y}"),
        ("Date,v,Time", "%Y-%m-%d,{y},%H:%M:%S"),
        ("year,month,day,hour,minute,second,v", "%Y,%m,%d,%H,%M,%S,{y}"),
        ("t v", "%Y-%m-%d %H:%M:%S {y}"),
        ("date time v", "%Y-%m-%d %H:%M:%S {y}"),
        ("t v", "%m/%d/%Y %I:%M:%S %p {y}"),
        ("", "%a %b %d %H:%M:%S %Y {y}"),
        ("", "[%Y-%m-%d %H:%M:%S] {y}"),
        (
            '"Plot Title: 1"\n"#","Date Time, GMT-05:00","v","Stopped"',
            "{n},%m/%d/%y %I:%M:%S %p,{y},",
        ),
        (
            '"TOA5","Site","CR1","12"\n"TIMESTAMP","RECORD","v"\n"TS","RN","Deg C"\n"","","Avg"',
            '"%Y-%m-%d %H:%M:%S",10{n},{y}',
        ),
        ("#types,a,b\n,id,_start,_time,v", ",0,2024-01-01T00:00:00Z,%Y-%m-%dT%H:%M:%SZ,{y}"),
        ('sep=,\n"Time","v"', "%Y-%m-%d %H:%M:%S,{y} °C"),
        ("entity_id,v,last_changed", "sensor.a,{y},%Y-%m-%dT%H:%M:%S.000Z"),
    ],
)
def test_spellings_of_a_moment(header, pattern):
    signal = read_file(log(header, pattern)).signal
    assert (signal.x.tolist(), signal.y.tolist()) == (MOMENTS, Y)
    assert signal.y_name == "v" or not header


@pytest.mark.parametrize(
    "dates",
    [
        ("2024-01", "2024-02", "2024-03"),
        ("Jan 2024", "Feb 2024", "Mar 2024"),
        ("Jan-24", "Feb-24", "Mar-24"),
        ("01/2024", "02/2024", "03/2024"),
        ("1. Januar 2024", "1. Februar 2024", "1. März 2024"),
        ("1 janv. 2024", "1 févr. 2024", "1 mars 2024"),
        ("45292", "45323", "45352"),
        ("20240101", "20240201", "20240301"),
    ],
)
def test_spellings_of_a_month(dates):
    assert dated(*dates, header="date").x.tolist() == [datetime(2024, n, 1) for n in (1, 2, 3)]


@pytest.mark.parametrize("pattern", ["%Y-%m-%dT%H:%M:%S%z", "%d %b %Y %H:%M:%S %z"])
def test_zones_become_utc(pattern):
    zones = [timezone(timedelta(hours=hours)) for hours in (5.5, -4) * 5]
    local = [
        at.replace(tzinfo=UTC).astimezone(zone) for at, zone in zip(MOMENTS, zones, strict=True)
    ]
    signal = read_file(log("t,v", pattern + ",{y}", local)).signal
    assert signal.x.tolist() == MOMENTS
    assert any("UTC" in notice for notice in signal.notices)


@pytest.mark.parametrize("header", ["time", "a"])
def test_epoch_nanoseconds_keep_every_digit(header):
    ticks = [1_700_000_000_000_000_001 + 3 * step for step in range(4)]
    assert dated(*ticks[:2], "", *ticks[2:], header=header).x.astype(np.int64).tolist() == ticks


def test_epoch_seconds_are_dates_but_a_gigahertz_is_not():
    assert dated(1700000000, 1700000060, header="timestamp").x[0] == np.datetime64(
        "2023-11-14T22:13:20"
    )
    assert dated(1700000000, 1700000060, header="frequency").x.dtype == float


def test_written_nanoseconds_and_far_years():
    fine = dated("30/01/2024 00:00:00.000000001", "30/01/2024 00:00:00.5")
    assert np.diff(fine.x)[0] == np.timedelta64(499_999_999, "ns")
    assert dated("1610-01-07", "2400-02-29").x.tolist() == [
        datetime(1610, 1, 7),
        datetime(2400, 2, 29),
    ]


def test_ambiguous_dates_ask_for_their_order():
    dates = ("01/02/2024", "01/03/2024", "01/04/2024")
    with pytest.raises(
        ReadError, match=r"01/02/2024.*--dates day-first or --dates month-first"
    ) as refusal:
        dated(*dates)
    assert refusal.value.option == "dates"
    assert dated(*dates, dates="day-first").x[0] == np.datetime64("2024-02-01")
    assert dated(*dates, dates="month-first").x[0] == np.datetime64("2024-01-02")
    assert dated(*dates, header="Date (MM/DD/YYYY)").x[0] == np.datetime64("2024-01-02")
    assert dated(*dates, x="none").y.tolist() == Y[:3]


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (("01.02.2024", "01.03.2024"), "2024-02-01"),
        (("01/02/2024 23:00", "01/03/2024 00:00"), "2024-01-02T23"),
        (("01/02/2024 23:00", "02/02/2024 00:00"), "2024-02-01T23"),
        (("01/02/2024 1:00 PM", "01/02/2024 2:00 PM"), "2024-01-02T13"),
    ],
)
def test_an_evident_order_is_taken_and_told(dates, first):
    signal = dated(*dates)
    assert signal.x[0] == np.datetime64(first)
    assert any("--dates" in notice for notice in signal.notices)


def test_an_order_that_does_not_fit_is_refused():
    with pytest.raises(ReadError, match="not month-first"):
        dated("12/01/2024", "13/01/2024", dates="month-first")


def test_a_date_that_does_not_exist_is_dropped():
    signal = dated("2023-02-27", "2023-02-28", "2023-02-29", "2023-03-01")
    assert len(signal) == 3
    assert any('row 4 has "2023-02-29"' in notice for notice in signal.notices)


@pytest.mark.parametrize(
    ("times", "seconds"),
    [
        (("23:59:58.5", "23:59:59.5", "00:00:00.5"), [86398.5, 86399.5, 86400.5]),
        (("11:30 AM", "12:30 PM", "1:30 PM"), [41400, 45000, 48600]),
        (("59:59.5", "60:00.5"), [3599.5, 3600.5]),
        (("59:58.5", "59:59.5", "00:00.5"), [3598.5, 3599.5, 3600.5]),
        (("23:00:00", "25:00:00"), [82800, 90000]),
        (("0 days 23:00:00", "1 days 01:00:00"), [82800, 90000]),
    ],
)
def test_clock_times_are_seconds(times, seconds):
    signal = dated(*times)
    assert (signal.x.tolist(), signal.x_unit) == (seconds, "s")


@pytest.mark.parametrize("pattern", ["{y}", "{y},7", "v:{y} w:1", "Level = {y}"])
def test_a_serial_monitor_with_time_stamps(pattern):
    moments = [datetime(2024, 1, 1, 0, 1, second) for second in range(10)]
    signal = read_file(log("00:00:59.000 -> ready", "%H:%M:%S.250 -> " + pattern, moments)).signal
    assert (signal.x.tolist(), signal.y.tolist()) == ([60.25 + n for n in range(10)], Y)


def test_a_reading_beside_a_date_is_no_clock_time():
    table = read_table(b"day,v\n2024-01-01,12.30\n2024-01-02,11.45\n")
    assert table.preview()[0] == (2, ["2024-01-01 00:00:00", "12.3"])


def test_a_date_without_its_year_is_not_made_up():
    assert read_table(b"t,v\nJan 24 12:00:01,5\nJan 24 12:00:05,7\n").columns[0].kind == "text"


@pytest.mark.parametrize("header", ["", "Year,Month,Decimal,v"])
def test_year_month_and_decimal_year(header):
    months = np.arange("2020-11", "2021-09", dtype="M8[M]").astype("M8[s]").tolist()
    signal = read_file(log(header, "%Y,%m,%Y.%j,{y}", months)).signal
    assert (signal.x.tolist(), signal.y.tolist()) == (months, Y)


def test_values_only_by_day():
    night = "".join(f"01.11.2023 {hour:02}:00;\n" for hour in range(23))
    text = f";Meter\n;Total\nDD.MM.YYYY HH:mm;kWh\n{night}"
    text += "01.11.2023 23:00;9,111\n01.11.2023 23:10;19,125\n"
    signal = read_file(text.encode(), x="DD.MM.YYYY HH:mm", y="kWh").signal
    assert (signal.x[0], signal.y.tolist()) == (np.datetime64("2023-11-01T23"), [9.111, 19.125])
