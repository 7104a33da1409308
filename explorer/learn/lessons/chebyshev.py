"""The lesson on where to pin a polynomial. It follows no algorithm, so it has no stepper."""

from explorer.learn.lessons.figures.chebyshev import figures
from explorer.learn.model.lesson import Lesson

LESSON = Lesson(name="chebyshev", figures=figures)
