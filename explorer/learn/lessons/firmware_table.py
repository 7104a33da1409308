"""The lesson that ends the story: the reader's own table for the thermistor, as C."""

from explorer.learn.lessons.figures.firmware_table import figures
from explorer.learn.model.lesson import Lesson

LESSON = Lesson(name="firmware_table", figures=figures)
