"""The lesson on the plane of slopes and intercepts, where the best line is a linear program."""

from explorer.learn.lessons.figures.line_space import figures
from explorer.learn.model.lesson import Lesson

LESSON = Lesson(name="line_space", figures=figures)
