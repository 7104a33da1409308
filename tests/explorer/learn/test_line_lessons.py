"""The lessons on one line: what their words claim, against linear programs and plain geometry."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial import ConvexHull

import sample_signals
from explorer.learn.course import LESSONS
from explorer.learn.drawing.story import figures_of
from explorer.learn.lessons.figures.line_space import polygon
from explorer.learn.lessons.figures.norms import best_lines
from explorer.learn.model.lesson import Run
from explorer.learn.model.scene import Role


def figure(lesson, name):
    return figures_of(LESSONS[lesson], {})[name]


def shown(scene, name):
    return float(scene.values[name].replace("−", "-"))


def right_choice(quiz):
    return quiz.task.handles["choice"].choices[quiz.task.answer["choice"]]


def minimax(x, y, weights=1.0):
    """Slope, intercept and worst weighted error."""
    rows = np.column_stack([x, np.ones(len(x)), y]) * np.reshape(weights, (-1, 1))
    rows = np.vstack([rows, -rows])
    sides = np.column_stack([rows[:, :2], -np.ones(len(rows))])
    return linprog([0, 0, 1], sides, rows[:, 2], bounds=(None, None)).x


def floor(samples, triplet):
    return minimax(*(each[sorted(triplet)] for each in samples))[2]


def test_only_the_l1_line_tells_how_fast_the_tank_drains():
    quiz = figure("norms", "check")
    (x, y), ones = quiz.samples, np.eye(len(quiz.samples[0]))
    lines = best_lines(x, y)
    sides = np.column_stack([x, np.ones(len(x)), ones, -ones])
    bounds = [(None, None)] * 2 + [(0, None)] * 2 * len(x)
    least = linprog([0, 0] + [1] * 2 * len(x), A_eq=sides, b_eq=y, bounds=bounds).fun
    assert np.abs(y - lines["L1"](x)).sum() == pytest.approx(least)
    assert lines[right_choice(quiz)].slope == pytest.approx(-2.5, abs=0.1)
    assert min(lines["L2"].slope, lines["L∞"].slope) > -2.2


def test_an_outlier_pulls_the_lines_a_half_a_ninth_and_not_at_all():
    why = figure("norms", "why")
    shares = [shown(scene, "pull") / why.values["slip"] for scene in why.beats]
    assert shares == pytest.approx([1 / 2, 1 / 9, 0], abs=0.01)


def test_the_heaters_promise_is_kept_only_with_weights():
    shrink = figure("weights", "shrink")
    plain, best = minimax(*shrink.samples[:2])[2], minimax(*shrink.samples)[2]
    assert [plain, best] == pytest.approx([shrink.values["plain"], shrink.values["best"]])
    assert best < shrink.values["delta"] < plain
    relative = figure("weights", "relative").task
    assert [relative.measure({"choice": each}) <= 10 for each in range(3)] == [False, False, True]


def test_the_rulers_reach_every_corner_of_the_hull():
    by_hand = figure("hull_growth", "by_hand")
    (x, y), span = by_hand.samples, by_hand.task.handles["slope"].span
    heights = y - np.arange(span.low, span.high, span.step)[:, None] * x
    corners = set(ConvexHull(np.column_stack([x, y])).vertices)
    assert {*heights.argmin(1), *heights.argmax(1)} == {*by_hand.task.answer["picked"]} == corners


def test_a_corner_is_dropped_where_the_slope_falls():
    beats = figure("hull_growth", "sweep").beats[1:]
    assert [shown(each, "after") < shown(each, "before") for each in beats] == [True, True, False]
    quiz = figure("hull_growth", "check")
    corners = ConvexHull(np.vstack([np.column_stack(quiz.samples), [(0, 99), (6, 99)]])).vertices
    assert right_choice(quiz) == str(len(set(range(7)) - set(corners)))


@pytest.mark.parametrize("name", ["roll", "rest", "check", "on_top"])
def test_c_is_on_a_ruler_and_the_strip_ends_at_its_thinnest(name):
    own = figure("opposite_vertex", name)
    x, y = own.samples
    for scene in own.beats:
        (letters,) = (mark for mark in scene.main.marks if mark.get("text") == ["A", "B", "C"])
        rulers = [m for m in scene.main.marks if (m["role"], m["shape"]) == (Role.TUBE, "lines")]
        low, high = (np.interp(x, ruler["x"], ruler["y"]) for ruler in rulers)
        room = np.minimum(y - low, high - y)
        assert room.min() > -1e-3 and room[x == letters["x"][2]] < 1e-3
    if name != "check":
        assert shown(own.beats[-1], "thickness") == pytest.approx(2 * minimax(x, y)[2])


def test_the_floors_are_those_of_a_linear_program():
    three, quiz, weighted = (figure("triplet_max", each) for each in ("three", "check", "weighted"))
    first = figure("triplet_max", "by_hand").task.start["picked"]
    assert shown(three.beats[-1], "floor") == pytest.approx(floor(three.samples, first))
    assert floor(three.samples, first) > three.values["delta"]
    assert float(right_choice(quiz)) == pytest.approx(minimax(*quiz.samples)[2])
    assert shown(weighted.beats[-1], "error") == pytest.approx(floor(weighted.samples, first))


def test_one_triplet_is_the_hardest_and_its_floor_is_the_least_worst_error():
    by_hand = figure("triplet_max", "by_hand")
    least = minimax(*by_hand.samples)[2]
    triplets = combinations(range(len(by_hand.samples[0])), 3)
    hardest = [each for each in triplets if floor(by_hand.samples, each) > least - 1e-6]
    assert hardest == [by_hand.task.answer["picked"]] and hardest[0][1] == 3


def test_one_swap_raises_the_floor_and_two_reach_the_least_worst_error():
    swap, rounds = figure("exchange", "swap"), figure("exchange", "rounds").task
    first, last = set(rounds.start["picked"]), set(rounds.answer["picked"])
    before = floor(swap.samples, first)
    rises = [floor(swap.samples, first - {out} | {7}) > before for out in sorted(first)]
    assert rises == [each == right_choice(swap) for each in ("P0", "P4", "P8")]
    assert len(last - first) == 2
    assert floor(swap.samples, last) == pytest.approx(minimax(*swap.samples)[2])


@pytest.mark.parametrize("signal", ["five_exchanges", "uneven_bars", "rough_wave"])
def test_exchange_calls_a_worst_error_a_ceiling_until_it_is_the_least(signal):
    lesson = LESSONS["exchange"]
    run = Run(lesson, sample_signals.load(signal), {})
    least = minimax(run.x, run.y, run.w)[2]
    scenes = [lesson.draw(run, step) for step in run.trace[1:]]
    ceilings = [shown(scene, "lowest ceiling so far") for scene in scenes]
    assert not [name for scene in scenes for name in scene.values if "least" in name]
    assert all(earlier >= later for earlier, later in pairwise(ceilings))
    assert max(shown(scene, "E") for scene in scenes) == pytest.approx(least, rel=1e-3)
    assert ceilings[-1] == pytest.approx(least, rel=1e-3)


def test_the_polygon_shrinks_to_the_solution_of_the_linear_program():
    program = figure("line_space", "program")
    a, b, least = minimax(*program.samples)
    written = [shown(program.beats[1], "a"), shown(program.beats[1], "b"), program.values["par"]]
    assert written == pytest.approx([a, b, least])
    assert len(polygon(least)) and np.allclose(polygon(least), (a, b))
    assert not len(polygon(least - 0.05)) and ConvexHull(polygon(least + 0.05)).volume > 0


def test_one_of_the_three_points_lies_in_the_band():
    quiz = figure("line_space", "check")
    ((x,), (y,)), (points,) = quiz.samples, quiz.beats[0].second.marks
    lines = zip(points["x"], points["y"], strict=True)
    inside = [f"a = {a:g}, b = {b:g}" for a, b in lines if abs(a * x + b - y) <= 1]
    assert inside == [right_choice(quiz)]
