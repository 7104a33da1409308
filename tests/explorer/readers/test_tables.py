"""Files with several tables, and what is wrapped around cells and names."""

import pytest

from explorer.readers import WARNING, ReadError, read_file, read_signal, read_table
from explorer.readers.raw import decoding
from tests.explorer.readers.files import xlsx

SHORT = [(n / 2, 7.5 - n * n % 5) for n in range(6)]
LONG = [(10 * n + 5, n * n % 11 + 0.25, -n % 4 + 0.5) for n in range(15)]


def lines(rows, between=",", indent=""):
    return "".join(indent + between.join(map(str, row)) + "\n" for row in rows)


def pairs(data, **options):
    signal = read_file(data.encode() if isinstance(data, str) else data, **options).signal
    return list(zip(signal.x.tolist(), signal.y.tolist(), strict=True))


FIRST, SECOND = [("t", "bias"), *SHORT], [("f", "gain", "phase"), *LONG]
TWO_TABLES = {
    "a blank line": lambda: lines(FIRST) + "\n" + lines(SECOND),
    "nothing between": lambda: lines(FIRST) + lines(SECOND),
    "the longer first": lambda: lines(SECOND) + "\n[Bias]\n" + lines(FIRST),
    "two separators": lambda: lines(FIRST, ";") + "Sweep\n" + lines(SECOND, "\t"),
    "aligned": lambda: lines(FIRST, "   ") + "-----\n" + lines(SECOND, "   "),
    "indented": lambda: "A\tTABLE\n" + lines(FIRST, "\t", "\t") + "B\n" + lines(SECOND, "\t", "\t"),
    "amid settings": lambda: "".join(
        f"Key{chr(65 + n % 26)}{n // 26 * 'x'}={n}\n" for n in range(90)
    ).join(["<Setup>\n", lines(FIRST) + "<View>\n", lines(SECOND)]),
    "a sheet": lambda: xlsx(a=[*FIRST, [], [], *SECOND]),
}


@pytest.mark.parametrize("make", TWO_TABLES.values(), ids=TWO_TABLES)
def test_the_largest_table_is_read_and_the_other_is_in_reach(make):
    data = make() if isinstance(make(), bytes) else make().encode()
    table = read_table(data)
    [other] = [each for each in table.tables if len(each) == len(SHORT)]
    rows = f"{other.first_row}:{other.last_row}"
    reading = read_signal(table)
    assert reading.signal.y.tolist() == [row[1] for row in LONG]
    assert any("2 tables" in notice and rows in notice for notice in reading.signal.notices)
    assert not any(notice.startswith(WARNING) for notice in reading.signal.notices)
    assert pairs(data, y="bias") == pairs(data, rows=rows, x=1, y=2) == SHORT
    assert pairs(data, rows=f"{other.first_row - 1}:{other.last_row}") == SHORT
    with pytest.raises(ReadError, match=f"Other tables are in rows {rows} .t, bias"):
        read_signal(table, y="volts")


def test_tables_of_one_shape_are_told_apart_by_their_names():
    text = lines([("t", "bias"), *SHORT, ("f", "gain"), *(row[:2] for row in LONG)])
    assert pairs(text, y="bias") == SHORT
    assert pairs(text) == [row[:2] for row in LONG]


def test_a_header_on_every_page_makes_no_new_table():
    pages = (lines([SECOND[0], *LONG[at : at + 5]]) for at in (0, 5, 10))
    assert pairs("\nPage\n".join(pages)) == [row[:2] for row in LONG]


def test_a_table_far_below_a_long_one():
    text = lines([("t", "bias"), *((n, n % 9) for n in range(200_000))]) + "\n" + lines(SECOND)
    assert pairs(text, y="gain") == [row[:2] for row in LONG]
    assert len(pairs(text)) == 200_000


def test_a_named_column_is_found_on_another_sheet():
    assert pairs(xlsx(a=SECOND, b=FIRST), y="bias") == SHORT


WRAPPINGS = {
    "commas twice": ("", "{}, {}", "", True),
    "C": ("/* volts */\nconst float t[][2] = {\n", "  {{{}f, {}f}}, /* 3 of 4 */", "};\n", False),
    "C with remarks": ("struct p t[] PROGMEM =\n{\n", "{{ {}, {} }},\t// 25 C, 1k", "};", False),
    "a macro": ("#define N 6\nint t[N][2] = {\n", "{{{}, {}}},", "};\n", False),
    "Python": ("table = [\n", "    ({}, {}),  # at 20", "]\n", False),
    "NumPy's print": ("", " [{} {}]", "", False),
    "remarks": ("x y\n", "{} {}  # run 12, 13", "", False),
    "single quotes": ("'t (s)','a, b'\n", "'{}','{}'", "", False),
}


@pytest.mark.parametrize(("head", "row", "foot", "commas"), WRAPPINGS.values(), ids=WRAPPINGS)
def test_cells_are_cut_out_of_their_wrapping(head, row, foot, commas):
    body = "".join(row.format(*pair) + "\n" for pair in SHORT)
    assert pairs(head + (body.replace(".", ",") if commas else body) + foot) == SHORT


def test_a_minus_after_the_number():
    assert pairs("t;v\n1;2,5-\n2;3,5\n3;1.200,0-\n") == [(1, -2.5), (2, 3.5), (3, -1200)]


@pytest.mark.parametrize("size", range(40, 60, 3))
def test_a_quoted_line_break_may_lie_across_the_edge_of_a_block(size, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", size)
    text = "t,note,v\n" + "".join(f'{x},"see\n99,98,97\nabove",{y}\n' for x, y in SHORT)
    reading = read_file(text.encode())
    assert reading.signal.y.tolist() == [y for _, y in SHORT]
    assert reading.row_of(5) == 17


DAYS = [("XY", "0042", f"2019-07-{day:02}", 3.5 + day % 4) for day in range(1, 9)]


@pytest.mark.parametrize(
    "second",
    ["2s 8s 10d 12n", "%s %s %s %.1f", "string int date float64", "Agency Station Day Height"],
)
def test_the_names_are_not_those_of_a_second_header(second):
    text = lines([("owner", "site", "date", "stage"), second.split(), *DAYS], "\t")
    signal = read_file(text.encode()).signal
    assert (signal.x_name, signal.y_name, str(signal.x[0])[:10]) == ("date", "stage", "2019-07-01")


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Ciśnienie wewnątrz", "cp1250"),
        ("Obciążenie", "cp1250"),
        ("Napětí článku", "cp1250"),
        ("Hőmérséklet", "cp1250"),
        ("Sıcaklık değeri", "cp1254"),
        ("Température élevée", "cp1252"),
        ("Größe m³", "cp1252"),
        ("Año", "cp1252"),
        ("Напряжение", "cp1251"),
        ("温度センサー", "cp932"),
    ],
)
def test_a_code_page_is_guessed_by_its_words(name, page):
    assert read_file(lines([("t", name), *SHORT]).encode(page)).signal.y_name == name


@pytest.mark.parametrize(
    ("name", "page"), [("Prąd", "iso8859_2"), ("Ток", "koi8_r"), ("Čas", "cp852")]
)
def test_a_named_column_settles_the_code_page(name, page):
    assert read_file(lines([("t", name), *SHORT]).encode(page), y=name).signal.y_name == name


@pytest.mark.parametrize("remark", ["Logging resumed", "Battery low at 12 V"])
def test_a_remark_and_a_pause_make_no_new_table(remark):
    later = [(x + 900, y) for x, y in SHORT]
    assert pairs(lines(SHORT, " ") + f"{remark}\n" + lines(later, " ")) == SHORT + later


def test_bare_numbers_of_another_shape_amid_a_long_file():
    long = lines((n, n % 9) for n in range(300_000))
    table = read_table((long + lines((n / 2, n % 5, n % 7, 4) for n in range(99_000))).encode())
    assert [each.span for each in table.tables] == ["1:300000", "300001:399000"]
