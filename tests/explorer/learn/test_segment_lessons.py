"""The lessons on segments and tables: what their words claim, worked out another way."""

import re
from functools import cache
from itertools import combinations, pairwise

import numpy as np
import pytest

import sample_signals
from algorithms import trace
from algorithms.stages.beyond.tube import slope_of
from explorer.learn.course import LESSONS
from explorer.learn.drawing.frames import frame
from explorer.learn.drawing.story import figures_of
from explorer.learn.lessons.figures.segment_marks import samples_of
from explorer.learn.model import thermistor
from explorer.learn.model.lesson import Run
from explorer.learn.player.setups import Setup


@cache
def figures(name):
    return figures_of(LESSONS[name], Setup.on(LESSONS[name]).options)


def note(name, figure, key):
    (part,) = (each for each in LESSONS[name].words.parts if each.figure == figure)
    return " ".join(part.notes[key].split())


def right_choice(figure):
    return figure.task.handles["choice"].choices[figure.task.answer["choice"]]


def breaks_drawn(figure):
    marks = figure.beats[0].main.marks
    return sorted({x for mark in marks if mark["role"] == "focus" for x in mark["x"]} - {None})


def floor(y, i, j, k):
    return abs(y[j] - np.interp(j, [i, k], [y[i], y[k]])) / 2


def line_error(y, first, stop):
    return max((floor(y, *each) for each in combinations(range(first, stop), 3)), default=0)


def errors_by_breaks(y, segments):
    error = cache(lambda first, stop: line_error(y, first, stop))
    return {
        breaks: max(error(*each) for each in pairwise([0, *breaks, len(y)]))
        for breaks in combinations(range(1, len(y)), segments - 1)
    }


def test_par_and_the_first_zone_are_those_of_all_partitions():
    y, values = samples_of("rough_wave")[1], figures("partitions")["by_hand"].values
    par, delta = values["par"], values["delta"] + 1e-9
    assert min(errors_by_breaks(y, par - 1).values()) > delta
    firsts = {breaks[0] for breaks, error in errors_by_breaks(y, par).items() if error <= delta}
    places = figures("partitions")["zones"].values["places"]
    assert set(map(int, re.findall(r"\d+", places))) == firsts


def test_the_greedy_quiz_ends_where_the_tolerance_does():
    figure = figures("partitions")["check"]
    y, last = figure.samples[1], int(right_choice(figure)[1:])
    assert line_error(y, 0, last + 1) <= figure.values["delta"] < line_error(y, 0, last + 2)


def test_the_proof_is_of_the_last_lessons_fit_and_counts_its_samples():
    y, values = samples_of("rough_wave")[1], figures("why_optimal")["proof"].values
    errors, last = errors_by_breaks(y, 3), figures("dp_table")["keep"].values
    assert values["pairs"] == len(errors)
    assert values["least"] == pytest.approx(min(errors.values()))
    assert values["least"] == pytest.approx(errors[last["q"], last["p"]])
    shown, found = figures("why_optimal")["claim"], figures("dp_table")["keep"]
    assert breaks_drawn(shown) == breaks_drawn(found) == [last["q"] - 0.5, last["p"] - 0.5]
    run = Setup.on(LESSONS["why_optimal"]).run()
    chain = [each.triplet for each in run.trace[-1].chain]
    assert values["witnesses"] == len(np.unique(chain)) == 8
    assert min(floor(y, *each) for each in chain) == pytest.approx(values["least"])


def test_the_tube_is_that_of_delta_at_every_step():
    signal = sample_signals.load("winding_tube")
    for delta in (0.8, 1.3):
        run = Run(LESSONS["tube"], signal, {"delta": delta})
        for index in range(len(run.trace)):
            marks = frame(run, index)["marks"][0]
            (tube,) = (mark for mark in marks if mark["legend"] == "tube of δ")
            assert tube["y"][: len(signal)] == pytest.approx(signal.y - delta, abs=1e-3)


@pytest.mark.parametrize("name", ["winding_tube", "rough_wave", "between_levels", "uneven_bars"])
def test_a_caption_names_the_edges_of_the_fan_that_turn(name):
    phrases = {
        (True, True): "both sides",
        (True, False): "tilts down",
        (False, True): "tilts up",
        (False, False): "nothing changes",
    }

    def slopes(step):
        return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in (step.steepest, step.flattest)]

    steps = Setup.on(LESSONS["tube"], name).run().trace
    pairs = [pair for pair in pairwise(steps) if {each.action for each in pair} == {"pass"}]
    assert pairs
    for before, after in pairs:
        turned = ~np.isclose(slopes(before), slopes(after), rtol=0, atol=1e-7)
        assert phrases[tuple(turned.tolist())] in after.caption


@pytest.mark.parametrize("delta", [0.5, 0.8, 1.3])
@pytest.mark.parametrize("name", ["winding_tube", "rough_wave", "between_levels"])
def test_the_pencil_rule_gives_each_tilted_edge_and_the_pivot_that_is_named(name, delta):
    x, y = samples_of(name)
    tilts = 0
    for step in trace("tube", x, y, delta=delta):
        for words, side, end in (("tilts down", 1, "bottom"), ("tilts up", -1, "top")):
            if words not in step.caption:
                continue
            (graze, _), (hit, height) = step.windows[-1]
            exit_side = np.sign(height - np.interp(hit, x, y))
            rests = {"the lamp's right end": (hit, height)} if exit_side == -side else {}
            since = hit if rests else graze
            for i in np.flatnonzero(x[: step.sample] >= since - 1e-9):
                rests[f"P{i}'s {end}"] = x[i], y[i] - side * delta
            new = x[step.sample], y[step.sample] + side * delta
            slopes = {key: side * (new[1] - b) / (new[0] - a) for key, (a, b) in rests.items()}
            named = re.search("pivot is (.*?),", step.caption)[1]
            edge = step.steepest if side > 0 else step.flattest
            assert [slopes[named], side * slope_of(edge)] == pytest.approx(
                [min(slopes.values())] * 2, abs=1e-9
            )
            tilts += 1
    assert tilts


def test_the_pivots_in_the_tubes_words_are_those_drawn():
    shown = figures("tube")
    assert shown["pivot"].task.answer == {"pivot": [1]}
    assert shown["onward"].beats[1].values["upper_sum"] == "(7 − 4.4) / 3"  # from P3
    assert shown["slanted"].beats[1].values["missed"] == "P5 and P6"  # 5 < 5.6 and 5.3 < 5.4
    assert shown["slanted"].beats[2].values["upper_sum"] == "(5.6 − 5.6) / 2"  # from P5


def test_every_shortest_way_across_starts_with_a_hop_that_is_not_the_longest():
    data = figures("lattice")["by_hand"].task.data
    y, nodes = data["y"], data["nodes"]

    def hops(start):
        for end in (node for node in nodes if node[0] > start[0]):
            at = np.arange(start[0], end[0] + 1)
            if np.abs(np.interp(at, *zip(start, end, strict=True)) - y[at]).max() <= data["delta"]:
                yield end

    @cache
    def left(node):
        return 0 if node[0] == len(y) - 1 else 1 + min(map(left, hops(node)))

    (start,) = (node for node in nodes if node[0] == 0)
    best = [node for node in hops(start) if 1 + left(node) == left(start)]
    assert left(start) == data["par"] and max(best)[0] < max(hops(start))[0]
    assert any(str(node) in note("lattice", "by_hand", "hint 2") for node in best)


def test_no_32_evenly_spaced_knots_keep_the_promise():
    y = thermistor.curve()[1]
    width = (len(y) - 1) // 31
    assert floor(y, 0, width // 2, width) > thermistor.TOLERANCE
