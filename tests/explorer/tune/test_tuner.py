import gc
import weakref
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest

import sample_signals
from algorithms import fit
from algorithms.fitting import solve
from algorithms.result import KINDS
from explorer.readers import read_file
from explorer.shell.saved_work import Work
from explorer.shell.visit import Visit
from explorer.tune.controls.explaining import link_for
from explorer.tune.page import TunePage
from explorer.tune.state import solving
from explorer.tune.views.results import headline_content
from explorer.widgets.bands import FLAT
from sample_signals import Signal
from tests.checks import validate
from tests.explorer.tune.pages import notices, opened

SHORT = [name for name in sample_signals.titles(lessons=False) if name not in ("ecg", "walk")]


def test_it_opens_on_a_few_beats_of_the_ecg_refined():
    tuner, ecg = opened(), sample_signals.load("ecg")
    assert tuner.settled.answer.fit == fit(ecg.x, ecg.y, delta=0.1)
    assert tuner.state.view == ecg.view
    assert tuner.visit.address == "signal=ecg&delta=0.1&kind=disjoint"
    assert not tuner.busy


def test_a_move_shows_a_draft_first_and_a_zoom_costs_no_fit(monkeypatch):
    tuner, refinements, drafts = opened(), [], []

    def counting(samples, question):
        refinements.append(question.refine)
        return solve(samples, question)

    monkeypatch.setattr(solving, "solve", counting)
    tuner.param.watch(lambda event: drafts.append(event.new.answer.draft), "picture")
    tuner.state.delta = 0.2
    assert drafts == [True, False]
    tuner.state.view = (10.0, 20.0)
    tuner.state.set_log("x", True)
    assert refinements == [False, True]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", SHORT)
def test_every_signal_opens_with_a_fit_of_every_kind(name, kind):
    tuner = opened(f"signal={name}&kind={kind}")
    answer, signal = tuner.settled.answer, sample_signals.load(name)
    validate(answer.fit, signal.x, signal.y, signal.weights)
    assert answer.fit.delta == signal.delta
    assert signal.delta in tuner.state.base.scale.stops
    assert not notices(tuner)


def test_weights_are_the_base_times_the_bands_times_the_boost():
    signal = Signal(x=np.arange(16), y=np.full(16, 4.0))
    tuner = opened("weights=relative&bands=1,2,1,1,1,1,1,0.5&select=3:5,4:6&boost=10", Work(signal))
    assert tuner.link["regions"] == "2.5..5.5:x10"
    assert (4 * tuner.settled.answer.weights).tolist() == [1, 1, 2, 20, 10, 10, *[1] * 8, 0.5, 0.5]
    tuner.state.param.update(bands=FLAT, regions=())
    assert tuner.settled.answer.weights.tolist() == [0.25] * 16


def test_relative_weights_give_the_published_count():
    tuner = opened("formula=x^2%2B1&range=-10,10&samples=20001&delta=0.01")
    tuner.rebase("relative", "", pytest.fail)
    tuner.state.delta = 0.01
    count, error = headline_content(tuner.settled, [])["main"][:2]
    assert count == "22 segments"
    assert error.startswith("worst relative error 0.9") and error.endswith("%")


def test_a_new_base_moves_delta_onto_its_scale_unless_it_was_chosen_there():
    tuner = opened("signal=co2")
    tuner.rebase("relative", "", pytest.fail)
    assert tuner.state.delta == 0.003  # 1 ppm in about 340
    tuner.state.delta = 0.05
    tuner.rebase("uniform", "", pytest.fail)
    assert tuner.state.delta == 0.05


def test_a_zero_under_relative_weights_names_its_row_and_changes_nothing():
    tuner = opened(start=Work.from_reading(read_file(b"t,v\n1,5\n2,7\n3,0\n4,2\n")))
    before, refusals = tuner.settled, []
    tuner.rebase("relative", "", refusals.append)
    assert "row 4" in str(refusals[0])
    assert tuner.settled is before


def test_an_impossible_delta_is_explained_with_one_that_works():
    page = TunePage(Visit({"signal": "gamma", "kind": "integer", "y_step": "8", "delta": "0.01"}))
    assert page.results.headline.content["tone"] == "refused"
    assert not len(page.figures.signal.sources["fit"].data["x"])
    offer = page.results.headline.content["offer"]
    page.results.headline.on_accept()
    assert float(offer.removeprefix("Use δ = ")) == page.tuner.settled.answer.fit.delta


def test_the_delta_that_works_widens_a_region_in_conflict():
    link = "formula=x&range=0,10&kind=continuous&delta=1&regions=8..10:0.1&limits=,9"
    page = TunePage(Visit(dict(parse_qsl(link))))
    assert "regions' tolerances must grow" in page.results.headline.content["main"][0]
    page.results.headline.on_accept()
    assert page.tuner.settled.answer.fit(10) == pytest.approx(9)
    assert (page.tuner.state.delta, page.tuner.state.regions[0].size) == (10, 1)


def test_a_pinned_fit_is_measured_under_the_weights_that_it_is_drawn_with(monkeypatch):
    tuner = opened("signal=nile&delta=200&pin=delta%3D300&regions=1871..1970:x2")
    old = fit(tuner.state.work.signal.x, tuner.state.work.signal.y, delta=300)
    [[words, *_]] = headline_content(tuner.settled, [])["more"][1]
    assert f"worst weighted error {2 * old.error:.4g} " in words
    tuner.state.regions = ()
    assert tuner.settled.pinned_error == old.error
    tuner.state.bands = (3.0,) * len(tuner.state.bands)
    assert tuner.settled.pinned_error == pytest.approx(3 * old.error)
    monkeypatch.setattr("explorer.tune.state.picture.worst", pytest.fail)
    tuner.state.delta = 250
    assert tuner.settled.answer.fit.delta == 250
    assert tuner.settled.pinned_error == pytest.approx(3 * old.error)


def test_a_tube_down_to_zero_leaves_a_logarithmic_axis_on_the_samples():
    link = "formula=exp(x)&range=0,9.2&weights=relative&delta=1&log=y"
    assert 1e-3 < opened(link).settled.y_range[0] < 1


def test_other_weights_keep_the_formula_and_say_that_tolerances_moved():
    tuner = opened("signal=co2&weights=formula&weight_formula=1/y&regions=1960..1970:0.001")
    tuner.rebase("uniform", "", pytest.fail)
    assert tuner.last_formula == "1/y" and tuner.state.regions[0].size > 0.1
    assert "tolerances have moved" in notices(tuner)[0]


def preparing(link, text):
    start = Work.from_reading(read_file(text, x=1, y=2))
    page = TunePage(Visit(dict(parse_qsl(link))), start)

    def act(key, value=None):
        page.desk.form._handle_msg({"serial": 1, "key": key, "value": value})

    act("Prepare")
    return page.tuner, act


def test_weights_of_a_column_follow_the_samples_and_are_never_dropped():
    link = "weights=formula&weight_formula=y/sigma&delta=1"
    tuner, act = preparing(link, b"t,v,sigma\n0,1,1\n2,1,3\n4,1,7\n")
    act("New x", "-x")
    act("Resample every", "1")
    assert (1 / tuner.settled.answer.weights).tolist() == pytest.approx([7, 5, 3, 2, 1])
    before = tuner.settled
    act("New y", "-y")
    assert tuner.settled is before and "must be a finite number above 0" in notices(tuner)[-1]


def test_a_preparation_that_still_waits_is_not_lost_to_the_next(monkeypatch):
    tuner, act = preparing("", b"t,v\n0,1\n2,4\n4,9\n")
    with monkeypatch.context() as busy:
        busy.setattr(tuner, "open", lambda *_: None)
        act("New x", "2*x")
    act("New y", "-y")
    signal = tuner.state.work.signal
    assert (signal.x.tolist(), signal.y.tolist()) == ([0, 4, 8], [-1, -4, -9])


def test_compare_shows_three_rivals_and_none_beats_the_optimum():
    tuner = opened("signal=tuner&kind=integer&segments=4&y_step=1&compare=1")
    picture = tuner.settled
    assert picture.answer.fit.error == pytest.approx(2.334321, abs=1e-6)
    assert picture.rivals.keys() == {"least squares", "even knots", "Deville"}
    assert picture.rivals["Deville"].error >= picture.answer.fit.error
    assert f"Even knots: {picture.rivals['even knots'].error:.4g}" in str(
        headline_content(picture, [])
    )
    tuner.state.compare = False
    assert "Deville" not in tuner.settled.layers


def test_the_curve_follows_the_weights():
    tuner, nile = opened("signal=nile"), sample_signals.load("nile")
    tuner.state.bands = (4.0,) * 8
    expected = [fit(nile.x, nile.y, delta=delta / 4).n_segments for delta in tuner.curve.deltas]
    assert tuner.curve.counts.tolist() == expected
    assert opened("signal=nile").curve.counts.tolist() != expected


def test_the_table_lists_the_segments_in_view():
    days = np.datetime64("2024-03-01") + np.arange(6)
    tuner = opened("segments=2", Work(Signal(x=days, y=np.array([0.0, 2, 0, 30, 20, 10]))))
    assert tuner.table == (
        "2 segments",
        ["#", "from x", "to x", "from y", "to y", "samples", "worst error"],
        [
            ["1", "2024-03-01", "2024-03-03", "1", "1", "3", "1"],
            ["2", "2024-03-04", "2024-03-06", "30", "10", "3", "0"],
        ],
    )
    tuner.state.view = tuple(days[[4, 5]].astype("M8[ms]").astype(float))
    assert [row[0] for row in tuner.table[2]] == ["2"]


@pytest.mark.parametrize(
    "y",
    [[5.0], [0.0, 0.0], [3.0] * 9, [1e-60, 3e-60, 2e-60], [1e60, -1e60, 5e59], [1e9, 1e9 + 1, 1e9]],
    ids=str,
)
def test_odd_signals_draw_without_a_fault(y):
    visit = Visit({"compare": "1"})
    page = TunePage(visit, Work(Signal(x=np.arange(len(y)), y=np.array(y))))
    state, y_range = page.tuner.state, page.figures.signal.figure.y_range
    for kind in KINDS:
        state.param.update(kind=kind, goal="delta", delta=state.base.scale.suggested)
        assert page.tuner.settled.answer.fit is not None
        state.delta = 0.0
        state.param.update(goal="segments", bands=(2.0,) * 8)
        assert y_range.start < min(y) <= max(y) < y_range.end
    assert not visit.notices


@pytest.mark.parametrize("kind", ["continuous", "integer"])
@pytest.mark.parametrize(
    "rules",
    ["knots=pow2", "knots=even&round_output=1", "knots=1860,1900,1980", "through=ends&limits=600,"],
)
def test_a_constrained_fit_is_drawn_and_listed_as_it_is_measured(kind, rules):
    link = f"signal=nile&segments=5&kind={kind}&compare=1&log=y&regions=1960..1970:x2&{rules}"
    page = TunePage(visit := Visit(dict(parse_qsl(link))))
    picture, free = page.tuner.settled, opened(link.removesuffix(rules)).settled.answer.fit
    found = picture.answer.fit
    assert found.constraints and len(picture.rivals) == 3 and not visit.notices
    assert np.abs(picture.layers["residual"]["y"]).max() == pytest.approx(found.error)
    listed = [float(row[-1]) for row in page.tuner.table[2] if row[-1] != "–"]
    assert max(listed) == pytest.approx(found.error, rel=1e-3)
    assert f"; {free.error:.4g} " in page.results.headline.content["main"][1]


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("limits=700,900&delta=10", "the sample at x = 1879, y = 1370 lies outside the limits"),
        ("monotone=increasing&delta=10", "go against “Never falls”: use δ = 457"),
        ("through=1900,3&limits=5,", "“Through” asks for 3 at x = 1900, outside the limits"),
        ("knots=1871,1900,1970&segments=1", "makes 2 segments, but the count is 1: raise it"),
        ("knots=pow2&delta=1&monotone=decreasing", "No knots a power of two apart meet δ = 1"),
    ],
)
def test_a_conflict_is_told_in_the_words_of_the_controls(rules, words):
    content = headline_content(opened(f"signal=nile&kind=continuous&{rules}").settled, [])
    assert words in content["main"][0]


def test_the_table_keeps_to_a_few_digits_over_many_decades():
    tuner = opened("formula=exp(x)&range=-25,5&weights=relative&delta=0.02")
    _, header, rows = tuner.table
    listed = [row[3] for row in rows]
    assert header[-1] == "worst w·error" and max(map(len, listed)) <= 11
    assert list(map(float, listed)) == pytest.approx(tuner.settled.answer.fit.y_starts, 2e-4, 0)


def test_a_lesson_is_not_taken_for_the_constrained_fit():
    for rules, is_said in (("", False), ("&through=ends", True)):
        tuner = opened(f"signal=nile&kind=continuous&view=1880,1900{rules}")
        notice = link_for(tuner.state.view, tuner.settled.answer).notice
        assert ("without the constraints" in notice) == is_said


def test_a_fit_that_is_not_proved_is_not_called_so():
    picture = opened("signal=nile").settled
    for each in (picture, opened("signal=nile&segments=3&kind=continuous").settled):
        answer = replace(each.answer, fit=replace(each.answer.fit, optimal=False, lower_bound=0.0))
        content = headline_content(replace(each, answer=answer), [])
        assert content["main"][-1] == "best found, not proved optimal"
        assert "may be possible" in str(content["more"]) and not content["tone"]


def test_the_page_gives_the_error_of_the_code_too():
    tuner = opened("signal=thermistor&delta=0.5&kind=integer&y_step=0.1&select=1520:2107&boost=10")
    answer = tuner.settled.answer
    signal = answer.request.signal
    code = np.floor(answer.fit(signal.x) / 0.1 + 0.5) * 0.1
    worst = (np.abs(code - signal.y) * answer.weights).max()
    assert worst > 0.5 and f"is {worst:.4g}" in tuner.caveats[0]


def test_a_closed_visit_lets_go_of_its_arrays():
    visit = Visit()
    page = TunePage(visit)
    page.tuner.open(lambda: Work.from_formula("sin(x)", 0, 9, 1000))
    page.tuner.state.param.update(bands=(2.0,) * 8, compare=True)
    signal, weights = page.tuner.state.work.signal, page.tuner.settled.answer.weights
    held = [weakref.ref(each) for each in (signal, signal.y, weights)]
    del signal, weights
    visit.close()
    gc.collect()
    assert [reference() is None for reference in held] == [True] * 3
