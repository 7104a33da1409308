"""The lesson on the tolerance δ, and on weights."""

from explorer.learn.lessons.figures.weights import figures
from explorer.learn.model.lesson import Lesson

LESSON = Lesson(name="weights", figures=figures)
