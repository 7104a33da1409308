"""The chapter on polynomials: its pictures show what its words say."""

import numpy as np
import pytest

from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import frame, to_json
from explorer.learn.drawing.story import story_json
from explorer.learn.lessons.figures.error_curves import chebyshev_points
from explorer.learn.model import thermistor

REMEZ = LESSONS["remez"]


def worst_errors(figure):
    return [float(scene.values["worst"]) for scene in figure.beats]


def test_chebyshev_points_are_numpys():
    assert chebyshev_points(9) == pytest.approx(np.polynomial.chebyshev.chebpts1(9))


def test_more_even_pins_hurt_and_more_chebyshev_points_help():
    figures = LESSONS["chebyshev"].figures()
    assert (np.diff(worst_errors(figures["even"])) > 0).all()
    assert (np.diff(worst_errors(figures["more"])) < 0).all()
    assert float(figures["product"].beats[-1].values["highest"]) == pytest.approx(2**-8, rel=0.01)
    assert worst_errors(figures["keep"])[0] <= thermistor.TOLERANCE


def test_the_hints_finish_the_tasks():
    pins = LESSONS["chebyshev"].figures()["by_hand"].task
    assert pins.measure({"pin0": 0.3, "pin1": 0.6, "pin2": 0.87, "pin3": 1}) < pins.data["goal"]
    points = REMEZ.figures("x", 1)["by_hand"].task
    moves = [np.sign(points.answer[name] - start) for name, start in points.start.items()]
    assert moves == [0, -1, -1, 0, 0]


def test_the_line_worked_on_paper_has_the_error_of_its_equations():
    *_, error = np.linalg.solve([[1, 0, 1], [1, 1, -1], [1, 2, 1]], [0, 1, 4])
    assert REMEZ.figures("x", 1)["on_paper"].values["E"] == pytest.approx(error)


def test_the_best_polynomial_keeps_the_promise_with_fewer_coefficients():
    keep = REMEZ.figures("x", 1)["keep"]
    assert worst_errors(keep)[0] <= thermistor.TOLERANCE
    assert keep.values["coefficients"] < keep.values["pins"]


@pytest.mark.parametrize("degree", [0, 2, 8, 20])
@pytest.mark.parametrize("formula", ["0", "x^2", "abs(x)", "sin(3*x)", "1e30*exp(x)", "sign(x)"])
def test_any_formula_gives_a_task_that_can_be_finished_and_steps_that_can_be_drawn(formula, degree):
    options = {"formula": formula, "degree": degree}
    assert story_json(REMEZ, options)
    task = REMEZ.figures(**options)["your_own"].task
    assert task.measure(task.answer) <= task.data["goal"]
    run = REMEZ.run(**options)
    assert all(to_json(frame(run, index)) for index in {0, len(run.trace) // 2, len(run.trace) - 1})


@pytest.mark.parametrize(
    ("formula", "degree", "cause"), [("log(x)", 3, "no real value"), ("x", 99, "20 or less")]
)
def test_what_cannot_be_fitted_is_refused_with_its_cause(formula, degree, cause):
    with pytest.raises(ValueError, match=cause):
        REMEZ.figures(formula, degree)
