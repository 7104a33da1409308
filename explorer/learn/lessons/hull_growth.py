"""The lesson on growing the convex hull."""

from algorithms.stages.dalai_leonardi.hull_growth import HullStep
from explorer.learn.drawing.hull_marks import hull_scene
from explorer.learn.lessons.figures.hull_growth import figures
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.scene import Role, Scene


def draw(run: Run, step: HullStep) -> Scene:
    scene = hull_scene(run, step.lower, step.upper)
    main = scene.main
    if step.action != "done":
        main.points(*run.at([step.sample]), Role.FOCUS, "new sample")
    if step.corner:
        u, v, p = step.corner
        if step.action == "test":
            main.arrows(run.at([u, v]), run.at([v, p]), Role.CANDIDATE, "turn under test")
        else:
            main.curve(*run.at([u, p]), Role.MUTED, "shortcut")
        if not step.convex:
            main.points(*run.at([v]), Role.VIOLATION, "no corner")
    for name, hull in (("upper hull", step.upper), ("lower hull", step.lower)):
        last_few = " ".join(f"P{vertex}" for vertex in hull[-6:])
        scene.show(name, ("… " * (len(hull) > 6) + last_few) or None)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: HullStep = run.trace[index]
    if step.action != "test" or step.corner is None:
        return None
    _, v, p = step.corner
    scene = hull_scene(run, step.lower, step.upper)
    scene.main.points(*run.at([p]), Role.FOCUS, "new sample")
    scene.main.labels(*run.at([v]), "stays?")
    return Question(
        f"P{p} joins the {step.chain} hull. Will P{v} be dropped from it?",
        ("It is dropped", "It stays"),
        answer=int(step.convex),
        scene=scene,
    )


LESSON = Lesson(
    name="hull_growth",
    figures=figures,
    signal="hidden_corners",
    draw=draw,
    ask=ask,
)
