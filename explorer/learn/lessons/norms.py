"""The lesson on when the worst error is the right score, and when it is not."""

from explorer.learn.lessons.figures.norms import figures
from explorer.learn.model.lesson import Lesson

LESSON = Lesson(name="norms", figures=figures)
