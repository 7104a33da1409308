"""The lesson on Deville's way to close the jumps."""

import numpy as np

from algorithms.arrays import Floats
from algorithms.stages.deville.continuous import JoinStep
from algorithms.stages.shared.captions import number
from algorithms.stages.shared.lower_levels import Segment
from algorithms.stages.shared.partition_choice import JudgedStep, knots_of
from explorer.learn.drawing import line_views, segment_views
from explorer.learn.lessons.figures.continuous import figures
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.scene import Picture, Role, Scene


def error_of_each(run: Run) -> segment_views.Ranking:
    once = run.retrace(per_partition=False)
    return {
        "with jumps": max(segment.error for segment in once[0].segments),
        "joined once": once.result.error,
        "every set": segment_views.error_with(run, per_partition=True),
    }


def axes(run: Run) -> list[Axes]:
    errors = run.once(error_of_each)
    gaps = line_views.gap_axes(run, max(error or 0.0 for error in errors.values()))
    ends = [(segment.first, segment.last) for segment in run.trace[-1].segments]
    return [
        run.signal_axes(ends),
        gaps,
        segment_views.ranking_axes("Results", "error", errors, 0.8),
    ]


def _ranked_scene(run: Run) -> Scene:
    scene, current = run.scene(), 2 if run.options["per_partition"] else 1
    segment_views.draw_ranking(scene.third, run.once(error_of_each), current)
    return scene


def draw(run: Run, step: JoinStep | JudgedStep) -> Scene:
    scene = _ranked_scene(run)
    left = right = None
    if isinstance(step, JudgedStep):
        segment_views.draw_partition(scene.main, run, step, "joined")
    else:
        _draw_join(scene.main, run, step)
        if step.knot is not None:
            left, right = step.segments[step.knot - 1 : step.knot + 1]
    _draw_gaps(scene.second, run, step)
    scene.show("left error", left.error if left else None)
    scene.show("right error", right.error if right else None)
    scene.show("left end", left.last if left else None)
    scene.show("right end", right.first if right else None)
    scene.show("error with jumps", max(segment.error for segment in step.segments))
    scene.show("error when joined", step.error)
    segment_views.show_judged(scene, run, step)
    return scene


def _polyline(run: Run, step: JoinStep | JudgedStep) -> tuple[Floats, Floats]:
    """The knots; one that is not set yet has NaN for its y."""
    return run.x[knots_of(step.segments)], np.array(step.ordinates, dtype=float)


def _draw_join(picture: Picture, run: Run, step: JoinStep) -> None:
    segments, (x, y) = step.segments, _polyline(run, step)
    is_done = step.action == "done"
    segment_views.draw_segments(
        picture, run, segments, Role.STRUCTURE, "lines with jumps", thin=is_done
    )
    still_open = np.isnan(y[1:-1])
    arrivals = np.array([segment.last for segment in segments[:-1]])[still_open]
    departures = np.array([segment.first for segment in segments[1:]])[still_open]
    at = x[1:-1][still_open]
    picture.segments((at, arrivals), (at, departures), Role.VIOLATION, "jump")
    if step.action != "start":
        picture.curve(x, y, Role.FIT, "joined")
        picture.points(x, y, Role.FIT)
    # As labels, the names of these samples keep clear of the candidates.
    breaks = [segment.start for segment in segments[1:]]
    picture.labels(*run.at(breaks), [f"P{sample}" for sample in breaks])
    if step.action == "pin":
        picture.points(x[[0, -1]], y[[0, -1]], Role.FOCUS, "set now")
    if step.knot is not None:
        left, right = segments[step.knot - 1 : step.knot + 1]
        picture.points(x[step.knot], [left.last, right.first], Role.CANDIDATE, "candidates")
        picture.points(x[step.knot], y[step.knot], Role.FOCUS, "set now" * bool(step.side))
        names = ["left end", "right end"]
        picture.labels(x[step.knot], [left.last, right.first], names, Role.CANDIDATE)
        for segment in (left, right):
            _label_error(picture, run, segment)


def _label_error(picture: Picture, run: Run, segment: Segment) -> None:
    x = (run.x[segment.start] + run.x[segment.stop - 1]) / 2
    y = (segment.first + segment.last) / 2
    picture.labels(x, y, f"error {number(segment.error)}", Role.STRUCTURE)


def _draw_gaps(picture: Picture, run: Run, step: JoinStep | JudgedStep) -> None:
    """Each line's gaps in the band of its own error, then the gaps of the polyline so far."""
    for segment in step.segments:
        own = slice(segment.start, segment.stop)
        x = run.x[own]
        gaps = run.w[own] * (run.y[own] - segment_views.values_of(run, segment, x))
        picture.band(x[[0, -1]], -segment.error, segment.error, Role.TUBE, "with jumps")
        picture.curve(x, gaps, Role.STRUCTURE, thin=True)
    gaps = run.w * (run.y - np.interp(run.x, *_polyline(run, step)))
    is_loser = isinstance(step, JudgedStep) and not step.is_record
    picture.curve(run.x, gaps, Role.CANDIDATE if is_loser else Role.FIT)
    if step.error:
        worst = np.abs(gaps).argmax()
        picture.points(run.x[worst], gaps[worst], Role.FOCUS, "worst")


def ask(run: Run, index: int) -> Question | None:
    step: JoinStep | JudgedStep = run.trace[index]
    if isinstance(step, JudgedStep):
        return segment_views.ask_for_record(run, step, index, _ranked_scene(run))
    if step.action != "choose" or step.knot is None:
        return None
    left, right = step.segments[step.knot - 1 : step.knot + 1]
    return Question(
        f"Which line keeps its end at P{right.start}, and so sets the knot?",
        ("The left one", "The right one"),
        answer=int(step.side == "right"),
        values={"left error": left.error, "right error": right.error},
    )


LESSON = Lesson(
    name="continuous",
    figures=figures,
    signal="wide_jumps",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(segment_views.SEGMENTS, segment_views.SEARCH, segment_views.PER_PARTITION),
    other_signals=segment_views.TUNER,
    most_samples=segment_views.MOST_SAMPLES,
)
