"""The lesson on the exchange method."""

from algorithms.stages.beyond.exchange import ExchangeStep
from algorithms.stages.shared.triplets import LineStep
from explorer.learn.drawing import line_views
from explorer.learn.lessons.figures.exchange import figures
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.scene import Role, Scene


def axes(run: Run) -> list[Axes]:
    worst = max(getattr(run.trace[-1], "worst_errors", [0.0]))
    room = min(worst, 3 * run.once(line_views.hardest_error)) or 1.0
    return line_views.line_axes(run, line_views.gap_axes(run, room))


def _worst_error(step: LineStep) -> float | None:
    """Of the line that is drawn, once it has been measured."""
    return step.triplet.error if step.triplet and step.verdict == "solved" else step.culprit_error


def draw(run: Run, step: LineStep) -> Scene:
    scene = line_views.line_scene(run, step)
    rounds = step if isinstance(step, ExchangeStep) else None
    if rounds and rounds.previous:
        before = rounds.previous
        scene.main.line(run.x[0], before.value, before.slope, Role.MUTED, "last round", thin=True)
        gaps = run.w * (run.y - line_views.heights(run, before))
        scene.second.curve(run.x, gaps, Role.MUTED, "last round", thin=True)
    if rounds and rounds.leaving is not None and rounds.culprit is not None:
        swap = [rounds.leaving, rounds.culprit]
        scene.main.points(*run.at(swap), Role.FOCUS)
        scene.main.labels(*run.at(swap), ["leaves", "comes in"])
    elif step.culprit is not None:
        scene.main.points(*run.at([step.culprit]), Role.FOCUS)
        scene.main.labels(*run.at([step.culprit]), "worst")
    line_views.draw_gaps(scene.second, run, step)
    scene.show("round", len(rounds.levels) if rounds else None)
    line_views.show_triplet(scene, step)
    scene.show("this line's worst error", _worst_error(step))
    scene.show("lowest ceiling so far", min(rounds.worst_errors, default=None) if rounds else None)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: ExchangeStep = run.trace[index]
    if step.leaving is None or step.triplet is None:
        return None
    indices = step.triplet.indices
    return Question(
        f"P{step.culprit} comes in. Who must leave, so that the sides still alternate?",
        [f"P{sample}" for sample in indices],
        answer=indices.index(step.leaving),
    )


LESSON = Lesson(
    name="exchange",
    figures=figures,
    signal="five_exchanges",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(line_views.CHART,),
    other_signals={"tuner": "A weighted tuner curve", **line_views.FEW_SAMPLES},
)
