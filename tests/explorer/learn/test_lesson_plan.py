"""The answers in docs/lesson-plan.md, worked out from the links that it gives."""

import math
import re
from itertools import combinations
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

from algorithms import fit
from explorer.learn.course import CHAPTERS
from explorer.learn.model import edits
from explorer.learn.player.links import setup_of
from explorer.shell.query import Query

DOCS = Path(__file__).parents[3] / "docs"
PLAN = (DOCS / "lesson-plan.md").read_text(encoding="utf-8")
LINKS = dict(re.findall(r"^\| (\d+) \| `learn\?(.*?)` \|", PLAN, re.M))
ANSWERS = dict(re.findall(r"^\| (\d+) \| ([\d.; ]+) \|", PLAN, re.M))


def least_squares_error(run):
    return np.abs(run.y - np.polyval(np.polyfit(run.x, run.y, 1), run.x)).max()


def raised(run):
    return fit(run.x, edits.with_height(run.signal, 6, run.y[6] + 1).y).error


def ways_and_cells(run):
    return math.prod(map(len, run.trace[0].windows)), len(run.trace[0].table)


def smallest_delta(run):
    best = run.trace.result
    assert run.retrace(delta=best.error * 0.999).result.n_segments > best.n_segments
    return [best.error]


def most_split(run):
    return max(
        sum(any(each.first < at <= each.last for at in breaks) for each in run.trace[-1].chain)
        for breaks in combinations(range(len(run.x)), 2)
    )


def count_and_error(run):
    return run.trace.result.n_segments, run.trace.result.error


def touches_and_errors(run):
    best = run.trace.result
    return len(best.reference), best.error, run.retrace(degree=4).result.error


SOLUTIONS = {
    "1": lambda run: (run.trace[0].errors["minimax"], least_squares_error(run)),
    "2": lambda run: [raised(run)],
    "3": lambda run: [len(run.trace.result)],
    "4": lambda run: (run.trace.result.slopes[0], run.trace.result.error),
    "5": lambda run: (run.trace[-1].work, run.trace.result.error),
    "6": lambda run: (run.trace.result.n_segments, run.retrace(delta=0.5).result.n_segments),
    "7": ways_and_cells,
    "8": smallest_delta,
    "9": lambda run: (run.trace[0].best.error, most_split(run)),
    "10": count_and_error,
    "11": lambda run: (run.trace.result.error, run.retrace(radius=1).result.error),
    "12": count_and_error,
    "13": touches_and_errors,
}


def test_every_exercise_has_an_answer_and_a_check():
    assert LINKS.keys() == ANSWERS.keys() == SOLUTIONS.keys()


@pytest.mark.parametrize("number", SOLUTIONS)
def test_the_printed_answer_is_right(number):
    run = setup_of(Query(dict(parse_qsl(LINKS[number])), pytest.fail), None).run()
    assert "; ".join(f"{value:.3g}" for value in SOLUTIONS[number](run)) == ANSWERS[number]


def test_the_plan_names_every_lesson_by_its_title():
    *chapters, _ = CHAPTERS.values()  # Deville's is named as a whole.
    rows = re.findall(r"^\| (?:\d+-\d+|[A-Z][a-z ]+) \| (.*?) \|", PLAN, re.M)
    assert not [n.title for each in chapters for n in each if n.title not in ", ".join(rows)]


def test_the_manual_lists_the_course_in_order():
    manual = (DOCS / "teaching.md").read_text(encoding="utf-8")
    for title, lessons in CHAPTERS.items():
        assert re.search(".*".join([rf"\| {title} ", *(f"`{n.name}`" for n in lessons)]), manual)
