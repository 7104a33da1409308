import json
import os
import stat

import numpy as np
import pytest
from click.testing import CliRunner

import sample_signals
from algorithms import Fit, fit
from algorithms.result import KINDS
from explorer import readers
from explorer.cli import main
from explorer.cli import options as choices
from explorer.exports import FORMATS

X, Y, TRUST = np.arange(8), np.array([1, 2, 5, 9, 8, 6, 7, 3]), np.array([1, 2, 1, 3, 1, 2, 1, 4])
LOG = "Time (s),Level (V),Trust\n" + "".join(
    f"{x},{y},{w}\n" for x, y, w in zip(X, Y, TRUST, strict=True)
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text(LOG)
    return tmp_path


def run(words, stdin=None):
    return CliRunner().invoke(main, ["fit", *words.split()], input=stdin, catch_exceptions=False)


def fitted(words, stdin=None):
    result = run(words, stdin)
    assert result.exit_code == 0, result.stderr
    return Fit.from_json(result.stdout)


def test_the_choices_are_the_librarys():
    known = vars(readers) | {"KINDS": KINDS, "FORMATS": FORMATS}
    for name in ("KINDS", "FORMATS", "SEPARATORS", "DECIMALS", "DATE_ORDERS", "LAYOUTS"):
        assert getattr(choices, name) == tuple(known[name])


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("", {}),
        ("--delta 0", {"delta": 0}),
        ("--delta 1.2 --no-refine", {"delta": 1.2, "refine": False}),
        ("--segments 2 --kind overlapping", {"segments": 2, "kind": "overlapping"}),
        ("--delta 1 --kind continuous", {"delta": 1, "kind": "continuous"}),
        ("--delta 1 --kind integer", {"delta": 1, "kind": "integer"}),
        ("--delta 1 --kind integer --y-step 0.5", {"delta": 1, "kind": "integer", "y_step": 0.5}),
        ("--x 1 --y LEVEL --weights trust", {"weights": TRUST}),
        ("--weights 3", {"weights": TRUST}),
        ("--weights relative", {"weights": 1 / Y}),
        ("--weights uniform", {}),
        ("--weights 1+x*y", {"weights": 1 + X * Y}),
        ("--y level --weights 2*trust", {"weights": 2 * TRUST}),
        ("--weights relative --delta 0.7%", {"weights": 1 / Y, "delta": 0.007}),
    ],
)
def test_it_gives_what_the_library_gives(words, options):
    assert fitted(f"log.csv {words}") == fit(X, Y, **options)


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("--limits 2 8 --segments 2", {"limits": (2, 8), "segments": 2}),
        ("--limits none 7 --delta 2", {"limits": (None, 7), "delta": 2}),
        ("--limits -1 inf --through ends", {"limits": (-1, None), "through": "ends"}),
        (
            "--through 0,-1 3,9 --through 7,2 --segments 3",
            {"through": [(0, -1), (3, 9), (7, 2)], "segments": 3},
        ),
        ("--monotone increasing --delta 3", {"monotone": "increasing", "delta": 3}),
        ("--knots -1,3,9", {"knots": [-1, 3, 9]}),
        ("--knots even --delta 1.5", {"knots": "even", "delta": 1.5}),
        ("--knots pow2 --segments 4", {"knots": "pow2", "segments": 4}),
    ],
)
def test_constraints_are_the_librarys(words, options):
    assert fitted(f"{words} log.csv --kind continuous") == fit(X, Y, kind="continuous", **options)
    rounded = fit(X, Y, kind="integer", round_output=True, **options)
    assert fitted(f"{words} log.csv --kind integer --round-output") == rounded


def test_pins_and_knots_may_be_dates():
    log = "Day,Rain\n2024-01-01,1\n2024-01-02,5\n2024-01-03,2\n2024-01-04,4\n"
    f = fitted(
        "--kind continuous --knots 2024-01-01,2024-01-03,2024-01-04 --through 2024-01-03,7", log
    )
    assert f.n_segments == 2 and f(np.datetime64("2024-01-03")) == 7


@pytest.mark.parametrize("words", ["", "-", "- -o -"])
def test_it_reads_standard_input(words):
    assert fitted(f"{words} --segments 2", LOG.encode("utf-16")) == fit(X, Y, segments=2)


def test_rows_and_negative_missing_values(folder):
    (folder / "gaps.csv").write_text(LOG.replace("3,9,", "3,-99.99,"))
    result = run("gaps.csv --missing -99.99 --rows 3:8")
    kept = [1, 2, 4, 5, 6]
    assert Fit.from_json(result.stdout) == fit(X[kept], Y[kept])
    notices = json.loads(result.stdout)["notices"]
    assert any("missing" in notice for notice in notices)
    assert all(notice in result.stderr for notice in notices)


def test_merged_rows_report_the_error_against_the_unmerged():
    result = run("--x x --y y --delta 0", "x,y\n0,0\n1,1\n1,4\n2,0\n3,5\n")
    assert any("1.5" in notice for notice in json.loads(result.stdout)["notices"])


@pytest.mark.parametrize(("order", "first"), [("day", "2024-02-01"), ("month", "2024-01-02")])
def test_an_option_settles_ambiguous_dates(order, first):
    result = run(f"--dates {order}-first", "Day,Rain\n01/02/2024,1\n02/02/2024,5\n03/02/2024,2\n")
    assert json.loads(result.stdout)["segments"][0]["x_start"].startswith(first)


@pytest.mark.parametrize(
    ("words", "count"),
    [
        ("--formula x**2 --range -10 10 --delta 2", 5),
        ("--formula -x^3 --range -10 10 --delta 2", 19),
        ("--formula x^2+1 --range -1e1 10 --delta 0.01 --weights relative", 22),
    ],
)
def test_formulas_give_the_published_counts(words, count):
    assert fitted(f"{words} --samples 20001").n_segments == count


def test_weights_are_those_of_the_prepared_samples():
    words = "log.csv --y level --x-formula 10-x --y-formula y+x --segments 2 --weights"
    x, y = (10 - X)[::-1], (Y + X)[::-1]
    for text, weights in {"relative": 1 / y, "trust": TRUST[::-1], "x": x}.items():
        assert fitted(f"{words} {text}") == fit(x, y, weights=weights, segments=2)


@pytest.mark.parametrize("format", ["json", "c", "python"])
def test_exports_record_the_preparation(format):
    text = run(f"log.csv --x-formula 3*x --y-formula y/7 --resample 1 --format {format}").stdout
    assert all(step in text for step in ("x = 3*x,", "y = y/7,", "Resampled every 1,"))


def test_a_table_that_skips_input_codes_is_told_to_resample():
    words = "log.csv --x-formula 3*x --kind integer --segments 2"
    assert "8 of the 22" in run(words).stderr and "--resample 1" in run(words).stderr
    assert "--resample" not in run(f"{words} --resample 1").stderr


def test_log_samples_hold_a_diode_between_them():
    diode = "--formula 0.02585*log(x/1e-12+1) --range 1e-9 1 --kind continuous"
    f, x = fitted(f"{diode} --log-samples --weights relative --delta 1%"), np.logspace(-9, 0, 10**5)
    assert np.abs(f(x) / (0.02585 * np.log(x / 1e-12 + 1)) - 1).max() < 0.0101


def test_a_sample_brings_its_weights_and_its_step():
    tuner = sample_signals.load("tuner")
    assert fitted("--sample tuner --segments 4 --kind integer").error == pytest.approx(2.334321)
    assert fitted("--sample tuner --weights uniform") == fit(tuner.x, tuner.y)
    assert fitted("--sample thermistor --delta 0.1 --kind integer --no-refine").n_segments == 18


@pytest.mark.parametrize(
    ("words", "start"),
    [
        ("-o out.h", "/*"),
        ("-o OUT.CSV", "x_start,"),
        ("-o out.py", '"""'),
        ("-o out", "{"),
        ("--kind continuous -o out.pwl", "* Made by"),
        ("--kind continuous --format esphome -o out.yaml", "# Made by"),
        ("--format csv -o out.json", "x_start,"),
    ],
)
def test_the_suffix_gives_the_format(folder, words, start):
    assert run(f"log.csv {words}").stdout == ""
    assert (folder / words.split()[-1]).read_text().startswith(start)


def test_an_unknown_suffix_gives_json_and_says_so(folder):
    assert ".yaml names no format, so this is JSON" in run("log.csv -o out.yaml").stderr
    assert Fit.from_json((folder / "out.yaml").read_text()) == fit(X, Y)
    assert "no format" not in run("log.csv -o out.json").stderr


def test_the_summary_says_when_an_export_passes_delta():
    words = "--formula x/3 --range 0 3 --samples 4 --kind integer --delta 0.1 --format"
    assert "above δ: --round-output" in run(f"{words} c").stderr
    assert "above δ" not in run(f"{words} csv").stderr
    far = "--formula x-1e9 --range 1e9 1000000008 --kind continuous --delta 0.1 --format esphome"
    assert "As exported, its worst error is 8. That is above δ." in run(far).stderr


def test_the_summary_gives_the_c_codes_own_error():
    result = run("--formula x/3 --range 0 3 --samples 4 --kind integer --format c --name third")
    assert "int8_t third_lookup(int32_t x)" in result.stdout
    assert "4 bytes" in result.stderr and "worst error is 0.333333" in result.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "empty"),
        ("absent.csv", "absent.csv"),
        (".", "Cannot read"),
        ("log.csv extra.csv", "extra.csv"),
        ("log.csv --delta -1", "--delta is -1"),
        ("log.csv --delta nan", "--delta is nan"),
        ("log.csv --delta much", "--delta"),
        ("log.csv --delta 1%", "--weights relative"),
        ("log.csv --y-formula log(8.5-y)", "row 5"),
        ("log.csv --x-formula y", "folds x back on itself in row 6"),
        ("log.csv --resample -1", "--resample is -1"),
        ("log.csv --log-samples", "only to a formula"),
        ("log.csv --delta", "--delta"),
        ("log.csv --detla 1", "--delta"),
        ("log.csv --delta 1 --segments 2", "Both --delta and --segments"),
        ("log.csv --segments 0", "--segments is 0"),
        ("log.csv --kind cubic", "continuous"),
        ("log.csv --kind integer --y-step 0", "--y-step is 0"),
        ("log.csv --kind integer --y-step 100 --delta 0.1", "9"),
        ("log.csv --y Lvl", "Level"),
        ("log.csv --weights Trsut", "Trust"),
        ("log.csv --weights 9", "no column"),
        ("log.csv --weights x", "weight"),
        ("log.csv --rows soon", "soon"),
        ("log.csv --encoding klingon", "klingon"),
        ("log.csv --format c --name 2x", "C identifier"),
        ("log.csv --format spice", "--kind continuous"),
        ("log.csv --format esphome", "--kind continuous"),
        ("log.csv --format verilog", "--kind integer --knots pow2"),
        ("log.csv --format verilog --kind integer", "--knots pow2"),
        ("log.csv --limits 0 9", "--kind continuous or --kind integer"),
        ("log.csv --limits 0 9 --monotone increasing", "takes no --limits or --monotone:"),
        ("log.csv --kind continuous --limits 0 5 --delta 1", "outside what --limits allows"),
        ("log.csv --kind continuous --round-output", "--round-output is for --kind integer"),
        ("log.csv --kind integer --limits 9 0", "--limits run from 9 down to 0"),
        ("log.csv --kind integer --limits low 9", "--limits has 'low'"),
        ("log.csv --kind integer --limits 0 5 --through 3,9", "outside --limits 0.0 5.0"),
        ("log.csv --kind integer --through 3", "--through has '3'"),
        ("log.csv --kind integer --through ends 3,9", "'ends' alone"),
        ("log.csv --kind integer --through 3.5,9", "no sample's"),
        ("log.csv --kind integer --monotone increasing --delta 1", "--monotone increasing"),
        ("log.csv --kind integer --knots 16", "add --segments"),
        ("log.csv --kind integer --knots 0,3", "add a knot at each end"),
        ("log.csv --sample ecg", "Both FILE and --sample"),
        ("log.csv --range 0 1", "--range applies only"),
        ("--sample ekg", "ecg, co2"),
        ("--sample ecg --rows 1:9", "--rows applies only"),
        ("--sample ecg --kind integer --format c", "needs integer x"),
        ("--formula x", "--range"),
        ("--formula open(x) --range 0 1", "open"),
        ("--formula x --range 0 1 --samples -5", "samples"),
        ("--formula x --range -1 1 --weights relative", "0"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_keeps_the_output(folder, words, cause):
    (folder / "out").write_text("before")
    result = run(f"-o out {words}")
    assert (result.exit_code, result.stdout) == (2, "")
    (message,) = [line for line in result.stderr.splitlines() if "Compiling" not in line]
    assert message.startswith("Error: ") and cause in message
    assert (folder / "out").read_text() == "before"
    assert sorted(each.name for each in folder.iterdir()) == ["log.csv", "out"]


@pytest.mark.parametrize(
    ("output", "cause"),
    [("./log.csv", "being read"), (".", "folder"), ("no/out", "no folder"), ("n" * 300, "long")],
)
def test_a_bad_destination_is_refused(folder, output, cause):
    result = run(f"log.csv -o {output}")
    assert result.exit_code == 2 and cause in result.stderr
    assert (folder / "log.csv").read_text() == LOG


def test_a_full_disk_leaves_the_old_file(folder, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (folder / "out").write_text("before")
    monkeypatch.setattr(os, "fsync", fail)
    result = run("log.csv -o out")
    assert result.exit_code == 2 and "No space left" in result.stderr
    assert (folder / "out").read_text() == "before" and len(list(folder.iterdir())) == 2


def test_a_link_and_its_targets_permissions_are_kept(folder):
    (folder / "target").touch(0o600)
    (folder / "link").symlink_to("target")
    run("log.csv -o link")
    assert Fit.from_json((folder / "target").read_text()) == fit(X, Y)
    assert stat.S_IMODE((folder / "target").stat().st_mode) == 0o600


def test_a_named_pipe_is_written_to_and_not_replaced(folder):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        run("log.csv -o pipe")
        assert Fit.from_json(pipe.read()) == fit(X, Y)


def test_names_cannot_steer_the_terminal():
    result = run("--y absent", "t,a\x1b]0;b\x07\n0,1\n1,2\n")
    assert result.exit_code == 2 and not {"\x1b", "\x07"} & set(result.stderr)


def test_a_doubtful_reading_is_said_first_and_last_and_in_red():
    text = LOG + "\n" + "".join(f"point({n},{n % 7});\n" for n in range(40))
    first, *_, last = CliRunner().invoke(main, ["fit"], text, color=True).stderr.splitlines()
    assert first.startswith("\x1b[31m\x1b[1mWarning: about 80 numbers fit no table")
    assert "See the warning above" in last
    assert "Warning" not in run("--rows 2:9", text).stderr


def test_weights_may_be_a_column_of_a_smaller_table():
    text = LOG + "\nf,gain\n" + "".join(f"{n},{n % 7}\n" for n in range(40))
    assert fitted("--y level --weights trust", text) == fitted("log.csv --y level --weights trust")


@pytest.mark.parametrize(
    ("flag", "first", "last"),
    [
        ("--y", "level", "trust"),
        ("--delta", "3", "1"),
        ("--weights", "relative", "trust"),
        ("--y-formula", "2*y", "y+1"),
        ("--regions", "0..3:x2", "4..7:x3"),
    ],
)
def test_a_repeated_option_says_what_it_left_out(flag, first, last):
    both = run(f"log.csv {flag} {first} {flag} {last}")
    twice = run(f"log.csv {flag} {last} {flag} {last}")
    notice = f"{flag} takes one value: used the last, '{last}', and left out '{first}'."
    assert notice in both.stderr and "one value" not in twice.stderr
    assert Fit.from_json(both.stdout) == Fit.from_json(twice.stdout)


def test_a_table_that_outgrows_the_samples_type_is_told_the_limits():
    words = "--formula 127*tanh(x/20) --range -99 99 --resample 1 --kind integer --segments 3"
    wide = run(f"{words} --format c")
    assert "int16_t minimax_y[" in wide.stdout and "--limits -128 127 keeps" in wide.stderr
    narrow = run(f"{words} --format c --limits -128 127")
    assert "int8_t minimax_y[" in narrow.stdout and "--limits" not in narrow.stderr
