"""The lesson on Deville's Algorithm 1."""

from algorithms.stages.shared.triplets import LineStep
from explorer.learn.drawing import line_views
from explorer.learn.lessons.figures.triplet_search import figures
from explorer.learn.model.axes import Axes
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.scene import Role, Scene


def axes(run: Run) -> list[Axes]:
    room = 2.5 * run.once(line_views.hardest_error)
    return line_views.line_axes(run, line_views.gap_axes(run, room))


def draw(run: Run, step: LineStep) -> Scene:
    scene = line_views.line_scene(run, step)
    line_views.draw_gaps(scene.second, run, step)
    line_views.show_triplet(scene, step)
    line_views.show_test(scene, step)
    line_views.show_fallback(scene, run, step)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: LineStep = run.trace[index]
    if step.triplet is None or step.line > 4 or not step.milestone:
        return None
    scene = line_views.work_scene(run)
    line_views.draw_bars(scene.main, run, step.triplet.error)
    scene.main.points(*run.at(step.triplet.indices), Role.WITNESS, "triplet")
    return Question(
        f"Does the line that just touches the bars of {step.triplet} pass all the others?",
        ("It passes them all", "It misses one"),
        answer=int(step.verdict != "solved"),
        scene=scene,
        values={"E": step.triplet.error},
    )


LESSON = Lesson(
    name="triplet_search",
    figures=figures,
    signal="uneven_bars",
    draw=draw,
    axes=axes,
    ask=ask,
    options=(line_views.FALLBACK, line_views.CHART),
    other_signals={"not_solved": "Not solved", **line_views.FEW_SAMPLES},
    most_samples=50,
)
