"""One table, saved in many ways: each must give the samples of the clean file."""

import re

import pytest

from explorer.readers import read_file

X = [0.5 + 1.25 * step for step in range(12)]
Y = [3.5, -1.25, 1234.5, 0.125, 7.0, -2048.75, 9.5, 4.25, -0.5, 16.0, 2.75, 11.5]


def rows(pattern, spell=str):
    """The table's rows, with i for a count from 0 and n for one from 1."""
    return "".join(
        pattern.format(x=spell(x), y=spell(y), i=i, n=i + 1, noise=i * 7 % 5) + "\n"
        for i, (x, y) in enumerate(zip(X, Y, strict=True))
    )


def comma(value):
    return str(value).replace(".", ",")


def grouped(separator, mark):
    return lambda value: f"{value:,}".translate({ord(","): separator, ord("."): mark})


def with_line(text, index, line):
    lines = text.splitlines()
    return "\n".join([*lines[:index], line, *lines[index:]]) + "\n"


def beside(settings, text):
    lines = text.splitlines()
    padded = settings + [",,"] * (len(lines) - len(settings))
    return "".join(f"{left},{line}\n" for left, line in zip(padded, lines, strict=True))


BODY = rows("{x},{y}")
CLEAN = "t,v\n" + BODY
PLAIN = ("t", "v")
UNNAMED = ("Column 1", "Column 2")
SCOPE_SETTINGS = [
    "Record Length,1.2e+01,Points",
    "Sample Interval,1.25,s",
    "Trigger Point,6,Samples",
    ",,",
    "Source,CH1,",
    "Vertical Units,V,",
    "Vertical Scale,2.0,",
]

SHAPES = {
    "clean": (CLEAN, PLAIN),
    "no header": (BODY, UNNAMED),
    "no last line end": (CLEAN.rstrip(), PLAIN),
    "windows line ends": (CLEAN.replace("\n", "\r\n"), PLAIN),
    "old mac line ends": (CLEAN.replace("\n", "\r"), PLAIN),
    "doubled returns": (CLEAN.replace("\n", "\r\r\n"), PLAIN),
    "padded with zeros": (CLEAN + "\0" * 300, PLAIN),
    "dos end of file": (CLEAN + "\x1a", PLAIN),
    "tabs": (CLEAN.replace(",", "\t"), PLAIN),
    "semicolons": (CLEAN.replace(",", ";"), PLAIN),
    "bars": (CLEAN.replace(",", "|"), PLAIN),
    "spaces": (CLEAN.replace(",", " "), PLAIN),
    "comma and space": (CLEAN.replace(",", ", "), PLAIN),
    "comma and tab": (CLEAN.replace(",", ",\t"), PLAIN),
    "trailing separators": (CLEAN.replace("\n", ",\n"), PLAIN),
    "trailing separators in data only": ("t,v\n" + rows("{x},{y},"), PLAIN),
    "rows of separators": (CLEAN + ",\n,\n", PLAIN),
    "quoted": ('"t","v"\n' + rows('"{x}","{y}"'), PLAIN),
    "quoted after a space": ('"t", "v"\n' + rows('"{x}", "{y}"'), PLAIN),
    "whole lines quoted": ('"t,v"\n' + rows('"{x},{y}"'), PLAIN),
    "german": ("t;v\n" + rows("{x};{y}", comma), PLAIN),
    "german, no header": (rows("{x};{y}", comma), UNNAMED),
    "german thousands": ("t;v\n" + rows("{x};{y}", grouped(".", ",")), PLAIN),
    "french thousands": ("t;v\n" + rows("{x};{y}", grouped("\u202f", ",")), PLAIN),
    "swiss thousands": ("t;v\n" + rows("{x};{y}", grouped("’", ".")), PLAIN),
    "english thousands": ("t,v\n" + rows('{x},"{y}"', grouped(",", ".")), PLAIN),
    "pasted thousands": ("t\tv\n" + rows("{x}\t{y}", grouped(",", ".")), PLAIN),
    "pasted decimal commas": (rows("{x}\t{y}", comma), UNNAMED),
    "quoted decimal commas": ("t,v\n" + rows('"{x}","{y}"', comma), PLAIN),
    "decimal commas between spaces": ("t v\n" + rows("{x} {y}", comma), PLAIN),
    "true minus signs": (CLEAN.replace("-", "−"), PLAIN),
    "full-width digits": (CLEAN.replace("3.5", "３.５"), PLAIN),
    "signed exponents": ("t,v\n" + rows("{x:+.8E},{y:+.8E}", float), PLAIN),
    "fortran": (rows(" {x:16.8E} {y:16.8E}", float).replace("E", "D"), UNNAMED),
    "declared separator": ("sep=;\nt;v\n" + rows("{x};{y}", comma), PLAIN),
    "title": ("Run of 3 May, bench 2\n\n" + CLEAN, PLAIN),
    "title, no header": ("Bench test\n" + BODY, UNNAMED),
    "count above, no header": ("12\n" + BODY, UNNAMED),
    "settings above": ("Gain,5\nOffset,0.25\nOperator,A\n" + CLEAN, PLAIN),
    "many settings above": ("".join(f"Key {n},{n}\n" for n in range(90)) + CLEAN, PLAIN),
    "very long preamble": ("# a remark\n" * 5000 + CLEAN, PLAIN),
    "small table above": ("gain,offset\n1.5,2\n\n" + CLEAN, PLAIN),
    "header in a comment": ("# made today\n# t,v\n" + BODY, PLAIN),
    "numpy savetxt": ("# t v\n" + rows("{x:.18e} {y:.18e}", float), PLAIN),
    "comment amid the data": (with_line(CLEAN, 6, "# paused, 5 s"), PLAIN),
    "row commented out": (with_line(CLEAN, 6, "#6.0,99"), PLAIN),
    "remark amid the first rows": (with_line(CLEAN, 3, "range,changed"), PLAIN),
    "header repeated": (with_line(CLEAN, 7, "t,v"), PLAIN),
    "blank lines": (with_line(with_line(CLEAN, 2, ""), 5, "   "), PLAIN),
    "footer": (CLEAN + "\nEnd of data\nTotal,-763.875\n12 rows\n", PLAIN),
    "units row": ("t,v\ns,mV\n" + BODY, ("t (s)", "v (mV)")),
    "group names": (",Bench\n" + CLEAN, PLAIN),
    "units in names": ("t [s],v/mV\n" + BODY, ("t (s)", "v (mV)")),
    "units in cells": ("t,v\n" + rows("{x} s,{y}°C"), ("t (s)", "v (°C)")),
    "money": ("t,v\n" + rows('{x},"${y}"', grouped(",", ".")), ("t", "v ($)")),
    "negative money": ("t,v\n" + rows("{x},${y}").replace("$-", "-$"), ("t", "v ($)")),
    "debts in brackets": (re.sub(r"-([\d.]+)", r"(\1)", CLEAN), PLAIN),
    "line break in a name": ('"t\n(s)",v\n' + BODY, ("t (s)", "v")),
    "line break in a note": ("t,v,note\n" + rows('{x},{y},"one\n2,3"'), PLAIN),
    "stray quotes": ("t,v,note\n" + rows('{x},{y},5" pipe'), PLAIN),
    "unclosed quote": (with_line(CLEAN, 4, '"restart'), PLAIN),
    "markdown": ("```\n| t | v |\n|---|--:|\n" + rows("| {x} | {y} |") + "```\n", PLAIN),
    "aligned": (
        "   Time (s)   Level A\n   ----   ----\n" + rows("{x:>11}{y:>10}"),
        ("Time (s)", "Level A"),
    ),
    "aligned by tabs": ("t\t\tv\n" + rows("{x}\t\t{y}").replace("25\t\t", "25\t"), PLAIN),
    "y first": ("v,time\n" + rows("{y},{x}"), ("time", "v")),
    "pandas": (",t,v\n" + rows("{i},{x},{y}"), PLAIN),
    "pandas, numbered": (",0,1\n" + rows("{i},{x},{y}"), ("0", "1")),
    "pandas, twice": (",Unnamed: 0,a,b\n" + rows("{i},{i},{x},{y}"), ("a", "b")),
    "r write.csv": ('"","a","b"\n' + rows('"{n}",{x},{y}'), ("a", "b")),
    "r write.table": ('"a" "b c"\n' + rows('"{n}" {x} {y}'), ("a", "b c")),
    "r, printed": ("       a        b\n" + rows("{n:<2}{x:>6}{y:>9}"), ("a", "b")),
    "row numbers": ("No.,depth,load\n" + rows("{n},{x},{y}"), ("depth", "load")),
    "constant first": ("station,depth,load\n" + rows("7,{x},{y}"), ("depth", "load")),
    "settings on the left": (beside(SCOPE_SETTINGS, rows("{x},{y},")), ("Column 4", "Column 5")),
    "settings on the right": (
        CLEAN.replace("t,v", "t,v,,Gain,5").replace("3.5", "3.5,,Offset,2"),
        PLAIN,
    ),
    "scope with settings above": (
        "Model,S1\nSample Interval,1.25\nVertical Units,V\n,\nLabel,\nTIME,CH1\n" + BODY,
        ("TIME", "CH1 (V)"),
    ),
    "scope with segments": (
        "SCOPE1,51234,Waveform\nSegments,1,SegmentSize,12\nSegment,TrigTime,TimeSinceSegment1\n"
        "#1,03-May-2024 10:11:12,0\nTime,Ampl\n" + BODY,
        ("Time", "Ampl"),
    ),
    "scope with words for units": (
        "Record Length,Analog:12\nSource,CH1\nSecond,Volt\n" + BODY,
        ("Source (Second)", "CH1 (Volt)"),
    ),
    "scope with bracketed units": (
        "Time;Channel A\n(ms);(V)\n\n" + rows("{x};{y}", comma),
        ("Time (ms)", "Channel A (V)"),
    ),
    "channel named by a number": (
        "x-axis,1\nsecond,Volt\n" + BODY,
        ("x-axis (second)", "1 (Volt)"),
    ),
    "circuit simulator": (
        "time\tV(out)\nStep Information: R=1K  (Run: 1/1)\n" + rows("{x}\t{y}"),
        ("time", "V(out)"),
    ),
    "names listed above": (
        "Col1\tTime (min)\nCol2\tMass (mg)\nBegin\n" + rows("{x}\t{y}"),
        ("Time (min)", "Mass (mg)"),
    ),
    "serial log": ("Booting...\nready\n" + rows("t:{x},v:{y}"), PLAIN),
    "serial log with spaces": (rows("t = {x}, v = {y}"), PLAIN),
    "serial log with words": (rows("t: {x} v: {y}"), PLAIN),
}


@pytest.mark.parametrize(("text", "labels"), SHAPES.values(), ids=SHAPES)
def test_gives_the_samples_of_the_clean_file(text, labels):
    signal = read_file(text.encode()).signal
    assert (signal.x.tolist(), signal.y.tolist()) == (X, Y)
    assert (signal.x_label, signal.y_label) == labels


@pytest.mark.parametrize("text", [text for text, _ in SHAPES.values() if len(text) < 5000])
def test_the_edges_of_blocks_change_nothing(text, monkeypatch):
    monkeypatch.setattr("explorer.readers.raw.decoding.BLOCK_BYTES", 37)
    signal = read_file(text.encode()).signal
    assert (signal.x.tolist(), signal.y.tolist()) == (X, Y)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8", "Température °C"),
        ("utf-8-sig", "Température °C"),
        ("utf-16", "Température °C"),
        ("utf-16-le", "Température °C"),
        ("utf-16-be", "Température °C"),
        ("utf-32", "Température °C"),
        ("cp1252", "Größe µm °C"),
        ("cp1251", "Температура воздуха"),
        ("cp932", "温度センサーの値"),
    ],
)
def test_encodings(encoding, name):
    signal = read_file(f"t,{name}\n{BODY}".encode(encoding)).signal
    assert (signal.y_name, signal.y.tolist()) == (name, Y)
    assert any("--encoding" in notice for notice in signal.notices) == encoding.startswith("cp")


def test_an_encoding_can_be_named():
    assert (
        read_file(f"t,Tiefe °\n{BODY}".encode("cp850"), encoding="cp850").signal.y_name == "Tiefe °"
    )


ONE_COLUMN = {
    "a line of spaces": with_line(rows("{y}"), 3, "   "),
    "bare": rows("{y}"),
    "named": "level\n" + rows("{y}"),
    "decimal commas": "level\n" + rows("{y}", comma),
    "with a total": "name,level\n" + rows("a,{y}") + "Total,-763.875\n",
    "beside a counter": "level,index\n" + rows("{y},{i}"),
    "two channels": rows("{y},{noise}"),
    "on one line": ", ".join(map(str, Y)),
    "as a list": str(Y),
    "labelled": rows("Level: {y} V"),
}


@pytest.mark.parametrize("text", ONE_COLUMN.values(), ids=ONE_COLUMN)
def test_without_x_the_samples_are_counted(text):
    signal = read_file(text.encode()).signal
    assert (signal.x.tolist(), signal.y.tolist()) == (list(range(12)), Y)


BLOCK_HEADER = "Samples\t6\nX0\t-0.002\nDelta_X\t0.0005\nX_Value\tF\n"
TIMEBASES = {
    "under their names": "X,CH1,Start,Increment,\nSequence,Volt,-2e-3,5e-4,\n" + rows("{i},{y},"),
    "above an empty x": "X0\t-0,002\nDelta_X\t0,0005\n**End**\nX_Value\tF\tNote\n"
    + rows("\t{y}", comma),
    "a blank line below": "X,CH1,Start,Increment\nSequence,Volt,-2e-3,5e-4\n\n" + rows("{i},{y}"),
    "in two blocks": with_line(BLOCK_HEADER + rows("\t{y}"), 9, BLOCK_HEADER),
    "in comments": "# t0 = -2 ms\n# dt = 500 us\n" + rows("{y}"),
    "as a rate": "Sample rate: 2 kHz\nStart time: -0.002\n" + rows("{y}"),
    "with thousands": 'Sampling rate (Hz),"2,000"\nStart,-0.002\nA,B\n' + rows("{y},{noise}"),
    "in the header": "CH1(V),t0 = -0.002s, tInc = 0.0005s\n" + rows("{y},,"),
    "not of y": "Y Increment,7\nX Increment,5e-4\nX Origin,-2e-3\nCH1\n" + rows("{y}"),
}


@pytest.mark.parametrize("text", TIMEBASES.values(), ids=TIMEBASES)
def test_a_start_and_an_increment_give_x(text):
    signal = read_file(text.encode()).signal
    assert signal.x.tolist() == [float(f"{5 * n - 20}e-4") for n in range(12)]
    assert signal.y.tolist() == Y
    assert any("steps of 0.0005" in notice for notice in signal.notices)


def test_a_rate_leaves_a_column_of_times_alone():
    text = "Sample rate,1000\nTime (ms),v\n" + rows("{i},{y}")
    assert read_file(text.encode()).signal.x.tolist() == list(range(12))


def test_a_hole_in_aligned_text_shifts_nothing():
    text = "t      a      b\n1    1.5   10.5\n2          20.5\n3    3.5   30.5\n4    4.5   40.5\n"
    assert read_file(text.encode(), y="a").signal.y.tolist() == [1.5, 3.5, 4.5]
    assert read_file(text.encode(), y="b").signal.y.tolist() == [10.5, 20.5, 30.5, 40.5]


def test_names_wrapped_over_aligned_columns():
    text = "#      decimal    mean   filled\n#       date\n" + rows("{noise}  {x:>10}{y:>9}{y:>9}")
    signal = read_file(text.encode()).signal
    assert (signal.x_name, signal.y_name, signal.y.tolist()) == ("decimal date", "mean", Y)


def test_samples_that_run_across():
    text = "t," + ",".join(map(str, X)) + "\nv," + ",".join(map(str, Y))
    signal = read_file(text.encode()).signal
    assert (signal.x.tolist(), signal.y.tolist(), signal.y_name) == (X, Y, "v")


@pytest.mark.parametrize(
    ("text", "options", "y", "doubted"),
    [
        ("x;y\n1;1,250\n2;2,500\n", {}, [1.25, 2.5], True),
        ("x;y\n1;1,250\n2;2,500\n", {"decimal": "point"}, [1250, 2500], False),
        ("x;y\n1;1.250\n2;2.500\n", {}, [1.25, 2.5], True),
        ("x;y\n1;1.250\n2;2.500\n", {"decimal": "comma"}, [1250, 2500], False),
        ("x;y\n0,5;1.250\n1,5;2.500\n", {}, [1250, 2500], True),
        ("x;y\n1;950\n2;1.250\n3;2.500\n", {}, [950, 1250, 2500], True),
        ('x,y\n1,"1,250"\n2,"2,500"\n', {}, [1250, 2500], True),
        ("x\ty\n1\t950\n2\t1,250\n", {}, [950, 1250], True),
        ("x,y\n1,1.250\n2,2.500\n", {}, [1.25, 2.5], False),
        ("x;y\n1;1,250\n2;0,500\n", {}, [1.25, 0.5], False),
        ('x,y\n1,"12,34,567.5"\n2,3\n', {}, [1234567.5, 3], False),
        ("x,y\n1,0x1F\n2,0xff\n", {}, [31, 255], False),
        ("1,10\n2,05\n3,07\n", {}, [10, 5, 7], False),
        (
            "512,300\n510,301\n512,299\n512,310\n513,300\n510,305\n512,300\n",
            {"y": 1},
            [512, 510, 512, 512, 513, 510, 512],
            True,
        ),
        ("1,5\n2,7\n3,1\n", {}, [5, 7, 1], False),
        ("1,5\n2,7\n3,1\n", {"decimal": "comma"}, [1.5, 2.7, 3.1], False),
    ],
)
def test_marks_that_could_be_either(text, options, y, doubted):
    signal = read_file(text.encode(), **options).signal
    assert signal.y.tolist() == y
    assert any("--decimal" in notice for notice in signal.notices) == doubted


def test_one_cell_far_down_settles_the_decimal_mark():
    text = "x;y\n" + "".join(f"{n};{'2,5' if n == 2001 else '1.000'}\n" for n in range(3000))
    assert set(read_file(text.encode()).signal.y) == {1000, 2.5}


@pytest.mark.parametrize(
    "line",
    ["60,1.5", "60,", "", "60,NaN", "60,-inf", '60,"1,500"', "60,1,500", "# a", f"{2**60 + 1},1"],
)
def test_a_long_file_reads_like_a_short_one(line, monkeypatch):
    data = (
        "Title\nt,v\n" + "".join(f"{n},{n % 7}.5\n" for n in range(60)) + line + "\n61,2\n"
    ).encode()

    def result():
        reading = read_file(data)
        signal = reading.signal
        return signal.x.tolist(), signal.y.tolist(), signal.notices, reading.row_of(-1)

    in_one_block = result()
    monkeypatch.setattr("explorer.readers.raw.decoding.BLOCK_BYTES", 100)
    assert result() == in_one_block
