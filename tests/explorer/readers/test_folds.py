"""Several samples on a row, and one record on several rows."""

import calendar
import re

import numpy as np
import pytest

from explorer.readers import WARNING, ReadError, read_file
from tests.explorer.readers.files import xlsx


def read(text, **options):
    signal = read_file(text.encode() if isinstance(text, str) else text, **options).signal
    assert not [notice for notice in signal.notices if notice.startswith(WARNING)]
    return signal


def emf(t):
    return round(0.039 * t + 2.4e-5 * t * t, 3)


def thermocouple(low, high, *, signed_header=True, page=5):
    """Pages of decades that count downward below zero, above the coefficients of a formula."""

    def pages(labels, sign):
        for at, label in enumerate(labels):
            if at % page == 0:
                offsets = "".join(f"{n * (sign if signed_header else 1):7}" for n in range(11))
                yield from ("", "", " Table for type Q", f" °C {offsets}", " " * 20 + "in mV", "")
            temperatures = [t for t in range(label, label + 11 * sign, sign) if low <= t <= high]
            yield f"{label:5}" + "".join(f"{emf(t):7.3f}" for t in temperatures)

    lines = [*pages(range(-(-low // 10) * 10, 1, 10), -1)] if low < 0 else []
    lines += pages(range(0, high + 1, 10), 1)
    lines += ["", "*" * 30, "* Coefficients", "name: reference function", "type: Q"]
    for span in ("-270.000, 0.000, 6", "0.000, 1372.000, 6"):
        lines += [f"range: {span}", *(f" {0.37 * (-0.01) ** n:.12E}" for n in range(7))]
    lines += ["", "Inverse coefficients:", "Temperature  -200.    0.   500."]
    lines += [f"   {2.5 * 0.1**n:.7E} {-1.1 * 0.2**n:.7E} {4.8 * 0.3**n:.7E}" for n in range(8)]
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("signed_header", [True, False])
@pytest.mark.parametrize(("low", "high"), [(-270, 1372), (-50, 400), (0, 218), (-43, 95)])
def test_a_thermocouple_table_gives_every_degree(low, high, signed_header):
    signal = read(thermocouple(low, high, signed_header=signed_header).encode("cp1252"))
    assert signal.x.tolist() == list(range(low, high + 1))
    assert signal.y.tolist() == [emf(t) for t in range(low, high + 1)]
    assert signal.x_unit == "°C"


def ohms(t):
    return round(100 * (1 + 3.9e-3 * t - 5.8e-7 * t * t), 2)


def decades(offsets, labels, corner="T"):
    return [[corner, *offsets], *([label, *(ohms(label + n) for n in offsets)] for label in labels)]


def spelled(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


DECADES = {
    "commas": (lambda rows: spelled(rows, ","), range(10), range(0, 200, 10)),
    "decimal commas": (lambda x: spelled(x, ";").replace(".", ","), range(10), range(-50, 90, 10)),
    "fives": (lambda rows: spelled(rows, "\t"), range(0, 50, 5), range(0, 600, 50)),
    "five columns": (spelled, range(0, 10, 2), range(100, 300, 10)),
    "falling rows": (spelled, range(10), range(90, -1, -10)),
    "a sheet": (lambda rows: xlsx(a=rows), range(10), range(0, 100, 10)),
    "each line in quotes": (
        lambda rows: "".join(f'"{line}"\n' for line in spelled(rows).splitlines()),
        range(10),
        range(0, 100, 10),
    ),
}


@pytest.mark.parametrize(("write", "offsets", "labels"), DECADES.values(), ids=DECADES)
def test_x_is_the_label_of_the_row_plus_that_of_the_column(write, offsets, labels):
    signal = read(write(decades(offsets, labels)))
    x = sorted(label + offset for label in labels for offset in offsets)
    assert (signal.x.tolist(), signal.y.tolist()) == (x, list(map(ohms, x)))


def test_rows_and_layout_choose_within_a_decade_table():
    text = spelled(decades(range(10), range(0, 100, 10)))
    assert read(text, rows="3:4").x.tolist() == list(range(10, 30))
    assert read(text, layout="columns").x.tolist() == list(range(0, 100, 10))


def test_years_by_months():
    names = ["Year", *calendar.month_abbr[1:], "Annual"]
    rows = [[year, *((year * month) % 17 / 4 for month in range(1, 14))] for year in (2001, 2002)]
    signal = read(spelled([names, *rows], ","))
    assert np.array_equal(signal.x, np.arange("2001-01", "2003-01", dtype="M8[M]"))
    assert signal.y.tolist() == rows[0][1:13] + rows[1][1:13]


def test_channels_that_are_named_by_numbers_stay_channels():
    rows = [[t, *(100 * n + t % 7 for n in range(5))] for t in range(0, 100, 5)]
    assert read(spelled([["t", *range(5)], *rows], ",")).y.tolist() == [row[1] for row in rows]


COUNTS = [(n * 7919) % 1000 - 300 for n in range(45)]


def jcamp(line_of, per_line=7):
    head = (
        "##TITLE=film\n##JCAMP-DX=5.01 $$ by hand\n##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n"
        "##XFACTOR=0.5\n##YFACTOR=0.25\n##FIRSTX=4000\n##LASTX=3912\n##NPOINTS=45\n"
        "##XYDATA=(X++(Y..Y))\n"
    )
    lines = (line_of(8000 - 4 * at, COUNTS[at : at + per_line]) for at in range(0, 45, per_line))
    return head + "\n".join(lines) + "\n##END=\n"


@pytest.mark.parametrize("per_line", [2, 7, 10])
@pytest.mark.parametrize(
    "line_of",
    [
        lambda x, ys: " ".join(map(str, [x, *ys])),
        lambda x, ys: ", ".join(map(str, [x, *ys])),
        lambda x, ys: str(x) + "".join(f"{y:+}" for y in ys),
        lambda x, ys: str(x) + "".join(f"{y: }" for y in ys),
    ],
    ids=["spaces", "commas", "signs alone", "spaces or signs"],
)
def test_jcamp_with_its_factors(line_of, per_line):
    signal = read(jcamp(line_of, per_line))
    assert signal.x.tolist() == list(range(3912, 4001, 2))
    assert signal.y.tolist() == [count / 4 for count in reversed(COUNTS)]


def test_compressed_jcamp_is_refused():
    with pytest.raises(ReadError, match="compressed"):
        read(jcamp(lambda x, ys: f"{x}A{abs(ys[0])}J5k2%TL{abs(ys[1])}"))


@pytest.mark.parametrize("gap", ["", "\n", "! next\n"])
@pytest.mark.parametrize("ports", [1, 2, 3, 4, 6])
def test_touchstone(ports, gap):
    values = np.random.default_rng(ports).uniform(-90, 0, (12, 2 * ports**2)).round(3)
    text = "! analyser\n# GHz S DB R 50\n"
    for step, record in enumerate(values):
        rows = record.reshape(1 if ports < 3 else ports, -1)
        parts = [row[at : at + 8] for row in rows for at in range(0, len(row), 8)]
        text += f"{1 + step / 4} " + "\n  ".join(" ".join(map(str, x)) for x in parts) + f"\n{gap}"
    signal = read(text)
    assert signal.x.tolist() == [1 + step / 4 for step in range(12)]
    assert signal.y.tolist() == values[:, 0].tolist()
    assert read(text, y=1 + 2 * ports**2).y.tolist() == values[:, -1].tolist()


WAVE = [round(1000 * np.sin(n / 9)) for n in range(60)]


def wrapped(values, count):
    return [values[at : at + count] for at in range(0, len(values), count)]


def test_a_firmware_array_with_eight_values_a_line():
    rows = "".join(f"    {', '.join(map(str, row))},\n" for row in wrapped(WAVE, 8))
    assert read(f"static const int16_t sine[60] = {{\n{rows}}};\n").y.tolist() == WAVE


def test_values_that_run_on_under_a_time_base():
    signal = read("Record 7\nDT= 0.02 sec\n" + spelled(wrapped(WAVE, 5)))
    assert (signal.x[-1], signal.y.tolist()) == (1.18, WAVE)


def test_rows_that_begin_with_the_x_of_their_first_value():
    signal = read(spelled([200 + 12 * at, *row] for at, row in enumerate(wrapped(WAVE, 6))))
    assert (signal.x.tolist(), signal.y.tolist()) == (list(range(200, 320, 2)), WAVE)


def test_pairs_of_columns_as_a_data_sheet_prints_them():
    rows = [[x for t in (n, n + 20, n + 40) for x in (t, ohms(t))] for n in range(20)]
    signal = read(spelled([["T", "R"] * 3, *rows], "\t"))
    assert (signal.x.tolist(), signal.y.tolist()) == (list(range(60)), list(map(ohms, range(60))))


def test_noise_is_read_across_when_asked():
    assert read(spelled(wrapped(COUNTS, 5)), layout="across").y.tolist() == COUNTS


def test_numbered_channels_of_noise_are_only_doubted():
    noise = np.random.default_rng(1).integers(0, 1024, (12, 10)).tolist()
    data = spelled([["Time", *range(10)], *([10 * n, *row] for n, row in enumerate(noise))], ",")
    signal = read_file(data.encode()).signal
    assert signal.y.tolist() == [row[0] for row in noise]
    assert "--layout across" in signal.notices[0]
    assert read(data, layout="across").y.tolist() == np.ravel(noise).tolist()


@pytest.mark.parametrize("spelling", ["7.3f", "11.4E"])
def test_a_minus_may_touch_the_number_before_it(spelling):
    text = "C " + " ".join(map(str, range(10))) + "\n"
    for row in range(0, 60, 10):
        text += f"{row:3}" + "".join(f"{-(row + at) / 4:{spelling}}" for at in range(10)) + "\n"
    signal = read(re.sub(r"(?m)^( *\d+)-", r"\1 -", text))
    assert (signal.x.tolist(), signal.y.tolist()) == ([*range(60)], [-x / 4 for x in range(60)])


def test_rows_choose_from_pairs_that_run_down_the_columns():
    text = "T,R,T,R\n" + "".join(f"{n},{n * n % 7},{n + 6},{n * n % 5}\n" for n in range(6))
    assert read(text, rows="3:4").x.tolist() == [1, 2, 7, 8]
