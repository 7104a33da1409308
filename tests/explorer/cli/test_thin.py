"""The `thin` command. What it writes is read back with pandas and judged against the original."""

import gzip
import io
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from explorer import readers
from explorer.cli import main
from explorer.cli.thin import thin
from explorer.cli.thinning import writing
from explorer.cli.thinning.cores import on_all_cores
from tests.subset_oracle import plain_search

HEAD = ["Logger 7, in °C", "", "No.;Time;Temp (°C);Note"]
ROWS = [
    f'{n + 1};14.03.2024 00:00:{n:02};{value},50;"a;{n}"'
    for n, value in enumerate([0, 1, 2, 3, 4, 3, 2, 1, 0, 0, 0, 0])
]
KEPT = [ROWS[n] for n in (0, 4, 8, 11)]
PEAK = "t,v\n0,0\n1,1\n2,2\n3,1\n4,0\n"
THIN_PEAK = "t,v\n0,0\n2,2\n4,0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("peak.csv").write_text(PEAK)


@pytest.fixture
def log():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(-3, 4, (300, 2)).cumsum(0), columns=["a", "b"])
    seconds = rng.choice([1, 2, 3], 300).cumsum()
    frame.insert(0, "time", pd.Timestamp("2024-03-14") + pd.to_timedelta(seconds, "s"))
    frame.insert(0, "index", range(300))
    frame["note"] = rng.choice(["open", "shut, tight", "=1+A"], 300)
    frame.to_csv("log.csv", index=False)
    return frame, seconds


def run(words, stdin=None):
    return CliRunner().invoke(main, ["thin", *words.split()], input=stdin, catch_exceptions=False)


def thinned(words, stdin=None):
    result = run(words, stdin)
    assert result.exit_code == 0, result.stderr
    return result


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"]
)
def test_a_text_keeps_its_bytes(encoding, end, monkeypatch):
    monkeypatch.setattr(writing, "_BYTES_AT_A_TIME", 7)
    for tail in ([], [""], ["End of log", ""]):
        given, wanted = (end.join(HEAD + rows + tail).encode(encoding) for rows in (ROWS, KEPT))
        assert thinned("- --delta 0.1", given).stdout_bytes == wanted


def test_a_row_takes_its_own_lines_with_it_and_leaves_comments():
    rows = ['0,0,"two\nlines"\n', '1,1,"and\n\nthree"\n', "# moved\n", "2,2,x\n\n", "3,3,x\n"]
    result = thinned("- --delta 0", "t,v,note\n" + "".join(rows))
    assert result.stdout == "t,v,note\n" + "".join(rows[::2])


@pytest.mark.parametrize(
    ("flags", "deltas"),
    [
        ("4", {"a": 4, "b": 4}),
        ("B=6", {"b": 6}),
        ("4 --delta b=9", {"a": 4, "b": 9}),
        ("a=9 4=3", {"a": 9, "b": 3}),
    ],
)
def test_the_rows_are_fewest_and_the_report_is_true(log, flags, deltas):
    frame, seconds = log
    said = thinned(f"log.csv -o out.csv --delta {flags}").stderr
    rows = pd.read_csv("out.csv")["index"].to_numpy()
    assert len(rows) == plain_search(seconds, frame[list(deltas)].to_numpy(), list(deltas.values()))
    assert f"300 rows to {len(rows)} " in said and "proved fewest" in said
    reported = dict(re.findall(r"(\w+): worst error (\S+)", said))
    assert reported.keys() == deltas.keys()
    for name, delta in deltas.items():
        error = np.abs(np.interp(seconds, seconds[rows], frame[name][rows]) - frame[name]).max()
        assert error <= delta and float(reported[name]) == pytest.approx(error, rel=1e-5)
    assert ('"a"' in re.search("No tolerance.*", said)[0]) == ("a" not in deltas)


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "json"])
def test_other_formats_become_csv_with_all_their_columns(log, suffix):
    frame, _ = log
    frame["note"] = frame["note"].str.replace("=", "+")  # a workbook would take it for a formula
    if suffix == "json":
        frame.to_json("log.json", orient="records", date_format="iso")
    else:
        getattr(frame, "to_excel" if suffix == "xlsx" else "to_parquet")(
            f"log.{suffix}", index=False
        )
    found = pd.read_csv(
        io.StringIO(thinned(f"log.{suffix} --delta 4").stdout), parse_dates=["time"]
    )
    rows = pd.read_csv(io.StringIO(thinned("log.csv --delta 4").stdout))["index"]
    wanted = frame.iloc[rows].replace("+1+A", "'+1+A")
    assert found.to_dict("list") == wanted.to_dict("list")


def test_rows_that_were_only_counted_get_their_x():
    result = thinned("- --delta 0", "5\n6\n7\n8\n3.25\n")
    assert (
        result.stdout == "Sample,Column 1\n0,5\n3,8\n4,3.25\n"
        and "no column for x" in result.stderr
    )


def test_an_oscilloscopes_time_base_survives():
    head = "X,CH1,Start,Increment,\nSequence,Volt,-1e-03,5e-06,\n"
    text = head + "".join(f"{n},{abs(n - 30) / 10},\n" for n in range(100))
    signal = readers.read_file(thinned("- --delta 0.01", text).stdout_bytes).signal
    assert signal.x.tolist() == [-1e-3, -0.85e-3, -0.505e-3]


@pytest.mark.parametrize("hole", ["", "NaN", "unavailable", "-999"])
def test_holes_stay_holes(hole):
    rows = [f"{t},{hole if 4 <= t <= 7 else 1},{t / 2}\n" for t in range(12)]
    result = thinned("- --delta 5 --missing -999", "t,a,b\n" + "".join(rows))
    assert result.stdout == "t,a,b\n" + "".join(rows[t] for t in (0, 3, 4, 7, 8, 11))


@pytest.mark.parametrize(
    ("header", "spell", "max_gap"),
    [
        ("time", lambda m: f"2024-03-14 {m // 60:02}:{m % 60:02}:00", "10min"),
        ("time", lambda m: f"{m // 60:02}:{m % 60:02}:00", "0.5h"),
        ("time", lambda m: 1_700_000_000 + 60 * m, "60s"),
        ("time (min)", str, "90s"),
        ("depth", str, "1"),
    ],
)
def test_a_gap_is_noticed_or_kept(header, spell, max_gap):
    rows = [f"{spell(minute)},{minute / 1000}\n" for minute in (*range(10), *range(369, 380))]
    text = f"{header},v\n" + "".join(rows)
    assert "Lines are drawn across a gap of" in thinned("- --delta 1", text).stderr
    result = thinned(f"- --delta 1 --max-gap {max_gap}", text)
    assert result.stdout == f"{header},v\n" + "".join(rows[n] for n in (0, 9, 10, -1))
    assert "gap" not in result.stderr
    said = CliRunner().invoke(main, ["fit", "-", "--delta", "1"], input=text).stderr
    assert "The fit is drawn across a gap of" in said


@pytest.mark.parametrize(
    ("flags", "given", "wanted"),
    [
        ("", "4,0 3,1 2,2 1,1 0,0", "4,0 2,2 0,0"),
        ("", "0,0 1,0 2,0 2,5 2,9 3,9 4,9 5,9", "0,0 2,0 2,5 2,9 5,9"),
        ("", "0,0 1,1 ,7 3,3 4,4", "0,0 ,7 4,4"),
        ("--rows 3:5", "0,7 1,1 2,2 3,3 4,9", "1,1 3,3"),
        ("", "0,7", "0,7"),
    ],
    ids=["newest first", "repeated x", "no x", "some rows", "one row"],
)
def test_odd_logs(flags, given, wanted):
    result = thinned(f"- --delta 0.1 --x t {flags}", "\n".join(["t,v", *given.split()]))
    assert result.stdout.split() == ["t,v", *wanted.split()]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("peak.csv", "Give the tolerance"),
        ("peak.csv --delta Volts=1", 'no column "Volts".*2 "v"'),
        ("peak.csv --delta 1 --x when", 'no column "when"'),
        ("peak.csv --delta t=1 --x t", "which is x"),
        ("peak.csv --delta v=1 --delta V=2", "one column twice"),
        ("peak.csv --delta 1 --delta 2", "two values"),
        ("peak.csv --delta v=0,5", "--delta v is '0,5'"),
        ("peak.csv --delta nan", "finite"),
        ("peak.csv --delta 1 --max-gap soon", "--max-gap is 'soon'"),
        ("peak.csv --delta 1 --max-gap 0", "above 0"),
        ("peak.csv --delta 1 --max-gap 1h", "no unit of time"),
        ("log.csv --delta 1 --max-gap 5", "give --max-gap a unit"),
        ("log.csv --delta note=1", "holds text"),
        ("late.csv --delta 1", "out of order in row 6: .* is 1.5 there, after 3 in row 5"),
        ("none.csv --delta 1", "Cannot read none.csv"),
        ("peak.csv log.csv --delta 1", "-o FOLDER"),
        ("peak.csv log.csv --delta 1 -o late.csv", "Cannot make the folder"),
        ("peak.csv --delta 1 -o ./peak.csv", "the file being read"),
    ],
)
def test_refusals(log, words, message):
    Path("late.csv").write_text(PEAK.replace("4,0", "1.5,0\n5,0\n6,0"))
    result = run(words)
    assert result.exit_code == 2 and not result.stdout and re.search(message, result.stderr)
    assert Path("peak.csv").read_text() == PEAK


def test_many_files_survive_bad_ones_and_overwrite_no_input():
    Path("out").mkdir()
    Path("bad.csv").write_text("no numbers here")
    Path("packed.csv.gz").write_bytes(gzip.compress(PEAK.encode()))
    Path("linked.csv").write_text(PEAK)
    Path("out/linked.csv").symlink_to("../peak.csv")
    Path("out/inside.csv").write_text(PEAK)
    np.save("peak.npy", np.arange(9.0) ** 2)
    result = run(
        "bad.csv peak.csv peak.npy packed.csv.gz linked.csv out/inside.csv --delta 0 -o out"
    )
    assert result.exit_code == 2 and "Wrote 2 of 6 files to out: 10 rows to 6." in result.stderr
    assert "Not thinned: bad.csv, peak.npy, linked.csv, out/inside.csv" in result.stderr
    assert "linked.csv: Its result would replace the input peak.csv" in result.stderr
    assert "peak.npy: Its result would replace that of peak.csv" in result.stderr
    assert Path("out/peak.csv").read_text() == Path("out/packed.csv").read_text() == THIN_PEAK
    assert Path("peak.csv").read_text() == Path("out/inside.csv").read_text() == PEAK


def test_zoned_times_are_judged_in_utc_and_kept_as_written():
    times = pd.date_range("2024-10-27", periods=12, freq="30min", tz="Europe/Berlin")
    pd.DataFrame({"t": times, "v": range(12)}).to_csv("zoned.csv", index=False)
    lines = Path("zoned.csv").read_text().splitlines()
    result = run("zoned.csv --delta 0.01")
    assert result.stdout.splitlines() == [*lines[:2], lines[-1]]
    assert "compared in UTC" in result.stderr


def test_files_of_one_name_keep_their_folders():
    for day in ("monday", "tuesday"):
        Path(day).mkdir()
        Path(day, "log.csv").write_text(f"# {day}\n{PEAK}")
    thinned("monday/log.csv tuesday/log.csv --delta 0 -o new/out")
    for day in ("monday", "tuesday"):
        assert Path("new/out", day, "log.csv").read_text() == f"# {day}\n{THIN_PEAK}"


class EndsItsProcess:
    def __reduce__(self):
        return os._exit, (1,)


def test_a_process_that_dies_costs_one_file():
    results = list(on_all_cores(int, ["1", EndsItsProcess(), "x", "4"]))
    assert results[::3] == [1, 4] and "Broken" in results[1] and "ValueError" in results[2]


def test_every_option_is_documented():
    docs = Path(__file__).parents[3] / "docs"
    pages = "".join((docs / name).read_text("utf-8") for name in ("thinning.md", "command-line.md"))
    options = [each.opts[0] for each in thin.params if each.param_type_name == "option"]
    assert [name for name in options if not re.search(rf"{name}[ `]", pages)] == []
