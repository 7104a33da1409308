"""The lesson on finding the best line from a side of the hull and its opposite vertex."""

import numpy as np

from algorithms.stages.dalai_leonardi.opposite_vertex import ScanStep
from algorithms.stages.shared.exact import Line
from explorer.learn.drawing.hull_marks import hull_scene
from explorer.learn.lessons.figures.opposite_vertex import figures
from explorer.learn.model.lesson import Lesson, Question, Run
from explorer.learn.model.scene import Picture, Role, Scene

_PLACES = {"left": "Left of A", "between": "Between A and B", "right": "Right of B"}


def _strip(picture: Picture, run: Run, side: tuple[int, int], vertex: int) -> tuple[Line, float]:
    """Draws the strip from the side to its parallel through the vertex; returns side and height."""
    (xa, xb), (ya, yb) = run.at(side)
    base = Line(xa, ya, (yb - ya) / (xb - xa))
    height = run.y[vertex] - base(run.x[vertex])
    ends = np.array([picture.axes.x.low, picture.axes.x.high])
    picture.band(ends, base(ends), base(ends) + height, Role.TUBE, "strip")
    return base, abs(height)


def draw(run: Run, step: ScanStep) -> Scene:
    scene = hull_scene(run, step.lower, step.upper, filled=step.side is None)
    main, height = scene.main, None
    if step.side and step.vertex is not None:
        (a, b), c = step.side, step.vertex
        base, height = _strip(main, run, step.side, c)
        main.line(base.x, base.y, base.slope, Role.CANDIDATE, thin=True)
        if step.place:
            main.walls(run.x[[a, b]], Role.MUTED, "between A and B")
        if step.fitted:
            x, y = run.at([a, c, b])
            main.points(x, y, Role.WITNESS, "witness")
            main.segments((x, y), (x, step.fitted(x)), Role.WITNESS)
        else:
            main.points(*run.at([a, b]), Role.CANDIDATE, "A, B")
            main.curve(run.x[[c, c]], [run.y[c], base(run.x[c])], Role.FOCUS, thin=True)
            main.points(*run.at([c]), Role.FOCUS, "C")
        nearer = [vertex for vertex in step.compared or () if vertex != c]
        x, y = run.at(nearer)
        main.segments((x, y), (x, base(x)), Role.VIOLATION, thin=True)
        main.points(x, y, Role.VIOLATION, "not chosen")
        main.labels(*run.at([a, b, c]), ["A", "B", "C"])
    if step.fitted:
        main.line(step.fitted.x, step.fitted.y, step.fitted.slope, Role.FIT, "best line")
    scene.show("thickness", height)
    scene.show("C lies", step.place)
    scene.show("E", step.error)
    return scene


def ask(run: Run, index: int) -> Question | None:
    step: ScanStep = run.trace[index]
    if step.compared:
        c, following = step.compared
        prompt = f"C is P{c}, and the next upper corner is P{following}. Does C move to it?"
        return Question(prompt, ("It moves", "It stays"), int(step.vertex == c))
    if step.action == "test" and step.place:
        prompt = f"P{step.vertex} is the opposite corner. Where does it lie, from left to right?"
        return Question(prompt, tuple(_PLACES.values()), list(_PLACES).index(step.place))
    return None


LESSON = Lesson(
    name="opposite_vertex",
    figures=figures,
    signal="tilted_cloud",
    other_signals={"parallel_sides": "Parallel hull sides"},
    draw=draw,
    ask=ask,
)
