"""Records the README's screenshot and animation from the running product: `make media`."""

import io
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from explorer.learn.course import LESSONS
from explorer.learn.model.lesson import Lesson
from tests.browser import tuning
from tests.browser.driver import App
from tests.browser.learning import Board
from tests.browser.serving import Server, launch_chromium, wait_for

FOLDER = Path(__file__).parent.parent / "docs" / "media"
WINDOW = {"width": 1366, "height": 768}
PAINT_MS = 350
TASK_FRAMES = 8


class Film:
    def __init__(self, app: App) -> None:
        self.app = app
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def shoot(self, milliseconds: int) -> Image.Image:
        self.app.page.wait_for_timeout(PAINT_MS)
        self.frames.append(Image.open(io.BytesIO(self.app.page.screenshot())).convert("RGB"))
        self.durations.append(milliseconds)
        return self.frames[-1]

    def drag(self, slider: str, fractions: list[float]) -> None:
        for start, end in pairwise(fractions):
            self.app.drag_slider(slider, start, end, steps=2)
            self.app.page.wait_for_timeout(PAINT_MS)
            tuning.wait_until_settled(self.app)
            self.shoot(300)

    def solve(self, board: Board, lesson: Lesson, figure: str) -> None:
        """Move a task's grips from their start to the answer."""
        board.turn_to(lesson.name)
        board.ask("board.go(given)", [part.figure for part in lesson.words.parts].index(figure))
        start, answer = (board.ask(f"board.reading.work.task.{key}") for key in ("start", "answer"))
        self.shoot(1400)
        for share in np.linspace(0, 1, TASK_FRAMES + 1)[1:]:
            for name, end in answer.items():
                value = np.multiply(start[name], 1 - share) + np.multiply(end, share)
                board.ask("board.reading.work.set(...given)", [name, value.tolist()])
            self.shoot(2000 if share == 1 else 160)

    def save(self, path: Path) -> None:
        first, *rest = self.frames
        first.save(path, save_all=True, append_images=rest, duration=self.durations, loop=0)


def record(app: App) -> None:
    film = Film(app)
    tuning.open_tune(app)
    app.wait_for_source("curve")
    film.shoot(1800).save(FOLDER / "tune.png", optimize=True)
    film.drag("δ", [0.48, 0.55, 0.62, 0.69, 0.6, 0.5, 0.42, 0.35])
    tuning.open_tune(app, "signal=thermistor&kind=integer&segments=5&compare=1")
    film.shoot(2500)
    board = Board(app).open()
    film.shoot(1800)
    for lesson, figure in (("why_minimax", "by_hand"), ("tube", "aim"), ("remez", "by_hand")):
        film.solve(board, LESSONS[lesson], figure)
    board.open("lesson=dp_table&step=2")
    for _ in range(12):
        film.shoot(350)
        app.page.keyboard.press("ArrowRight")
    app.page.keyboard.press("End")
    film.shoot(2000)
    film.save(FOLDER / "tour.gif")


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with Server() as server, sync_playwright() as playwright:
        wait_for(lambda: server.health()["ready"])
        page = launch_chromium(playwright).new_page(viewport=WINDOW, reduced_motion="reduce")
        record(App(page, server.url))
