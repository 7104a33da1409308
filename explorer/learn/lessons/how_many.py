"""The lesson on how many segments a smooth curve needs."""

from explorer.learn.lessons.figures.how_many import figures
from explorer.learn.model.lesson import Lesson

LESSON = Lesson(name="how_many", figures=figures)
