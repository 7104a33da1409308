"""The command, the script and the saved work each give the very fit that the page shows."""

import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from algorithms import Fit, fit
from explorer.cli import main
from explorer.shell.saved_work import Origin, open_work, save_work
from explorer.tune.settings import replay
from explorer.tune.settings.keys import texts_of
from tests.explorer.tune.pages import notices, opened

LOG = "Date,t,level,sigma\n" + "".join(
    f"2024-03-{day + 1:02},{day // 2 * 2 + 1},{(day * 7) % 11 + day + 1},{1 + day % 3}\n"
    for day in range(28)
)
DIODE = "formula=0.02585*log(x/1e-12%2B1)&range=1e-9,1&weights=relative&delta=0.01&kind=continuous"
BY_DATE, BY_T = {"x": 1, "y": 3}, {"x": 2, "y": 3}
CASES = [
    ("signal=nile&delta=150&kind=subset&bands=1,2,0.5,1,1,1,1,10", None),
    ("signal=nile&segments=6&elsewhere=200&regions=1900..1920:50,1910..1950:x2", None),
    ("signal=tuner&segments=5&kind=integer&y_step=0.5", None),
    ("signal=tuner&delta=3&weights=uniform&x_formula=-x&y_formula=y/2", None),
    ("formula=-sin(x)&range=-3,3&delta=0.02&weights=relative&floor=0.1&regions=-1..0:0.001", None),
    ("formula=x^2&range=1,9&samples=50&segments=4&weights=formula&weight_formula=x", None),
    (f"{DIODE}&log_samples=1", None),
    ("formula=sqrt(x)&range=0,255&resample=1&kind=integer&y_step=0.25&delta=0.3", None),
    ("delta=2&weights=formula&weight_formula=1/sigma&regions=2024-03-05..2024-03-09:0.5", BY_DATE),
    ("delta=2&weights=formula&weight_formula=1/sigma&x_formula=-x&resample=0.25", BY_T),
    ("delta=2&y_formula=y*sigma&kind=continuous", BY_DATE | {"rows": "3:20"}),
    ("signal=battery", None),
    ("signal=nile&kind=continuous&delta=250&limits=,1200&through=1900,840;1950,890.5", None),
    ("signal=nile&kind=continuous&knots=1871,1898.5,1970&monotone=decreasing", None),
    ("signal=nile&kind=overlapping&limits=-5,900&round_output=1", None),
    ("signal=thermistor&kind=integer&delta=1&knots=pow2&round_output=1", None),
    ("kind=continuous&segments=4&through=2024-03-05,9&knots=even", BY_DATE),
    ("kind=continuous&knots=2024-03-01,2024-03-09T12:00,2024-03-28", BY_DATE),
    ("delta=0.1&weights=relative", BY_T),
    ("segments=3&resample=0.5", BY_T | {"weights": 4}),
    ("segments=3&weights=uniform", BY_T | {"weights": 4}),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my log.csv").write_text(LOG)


def tuned(link, options=None):
    """The page, with its work saved."""
    start = None
    if options:
        origin = Origin.of("my log.csv", LOG.encode()).read_with(options)
        start = open_work(Path(origin.name), origin, **options)
    tuner = opened(link, start)
    assert not notices(tuner)
    state = tuner.state
    Path(replay.saved_name(state.work)).write_bytes(save_work(state.work, texts_of(state)))
    return tuner


def run(*words, status=0):
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def fitted(*words):
    return Fit.from_json(run(*words).stdout)


def assert_same(found, shown):
    assert (found.kind, found.error) == (shown.kind, shown.error)
    for column in ("x_starts", "y_starts", "slopes"):
        assert getattr(found, column).tolist() == getattr(shown, column).tolist()


@pytest.mark.parametrize(("link", "options"), CASES)
def test_each_way_gives_the_pages_fit(link, options):
    tuner = tuned(link, options)
    state, shown, script = tuner.state, tuner.settled.answer.fit, {}
    assert_same(fitted(*shlex.split(replay.as_command(state))[1:]), shown)
    exec(replay.as_python(state), script)
    assert_same(script["f"], shown)
    assert_same(fitted("fit", replay.saved_name(state.work)), shown)
    again = opened(start=open_work(Path(replay.saved_name(state.work))))
    assert_same(again.settled.answer.fit, shown)
    exec(replay.as_python(again.state), script)
    assert_same(script["f"], shown)


def test_flags_override_saved_work():
    state = tuned("signal=nile&delta=200&kind=continuous&regions=1900..1920:50").state
    nile, name = state.work.signal, replay.saved_name(state.work)
    inside = (nile.x >= 1900) & (nile.x <= 1920)
    for flags, weight, options in [
        ("--segments 4", 4, {"segments": 4}),
        ("--delta 300 --kind disjoint", 6, {"delta": 300, "kind": "disjoint"}),
        ("--regions 1900..1920:x3", 3, {"delta": 200}),
        ("--regions=", 1, {"delta": 200}),
    ]:
        weights = np.where(inside, weight, 1)
        expected = fit(nile.x, nile.y, weights=weights, **{"kind": "continuous"} | options)
        assert fitted("fit", name, *flags.split()).error == expected.error
    assert "--rows cannot apply" in run("fit", name, "--rows", "1:5", status=2).stderr
    assert "being read" in run("fit", name, "-o", name, status=2).stderr


def test_a_kind_without_constraints_leaves_those_of_saved_work_out():
    state = tuned("signal=battery").state
    found = fitted("fit", replay.saved_name(state.work), "--kind", "disjoint")
    assert found == fit(state.work.signal.x, state.work.signal.y, delta=state.delta)


def test_saved_work_of_the_first_format_is_replayed():
    path = Path(__file__).parent / "fixtures" / "format_1.minimax"
    assert_same(fitted("fit", str(path)), opened(start=open_work(path)).settled.answer.fit)


def test_a_bad_setting_in_saved_work_is_named():
    work = replace(opened("signal=nile").state.work, address={})
    Path("bad.minimax").write_bytes(save_work(work, {"bands": "1,2"}))
    assert "saved work's bands" in run("fit", "bad.minimax", status=2).stderr


def test_a_formula_is_measured_between_its_samples():
    tuner = tuned(DIODE)
    found, x = tuner.settled.answer.fit, np.geomspace(1e-9, 1, 100_000)
    worst = np.abs(found(x) / (0.02585 * np.log(x / 1e-12 + 1)) - 1).max()
    assert worst == pytest.approx(0.57, abs=0.01)
    [caveat] = tuner.caveats
    assert float(caveat.split("reaches ")[1].split("%")[0]) == pytest.approx(100 * worst, rel=0.01)
    name = replay.saved_name(tuner.state.work)
    said = run("fit", name).stderr
    assert "reaches 0.5" in said and "raise --samples" in said
    assert "--samples" not in run("fit", name, "--log-samples").stderr
    assert not tuned(f"{DIODE}&log_samples=1").caveats
