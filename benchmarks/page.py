"""How quickly the pages answer in Chromium, beside a bare Panel page."""

import statistics
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.measuring import duration, require, table, verdict
from tests.browser.driver import App
from tests.browser.serving import SERVE, Server, launch_chromium, wait_for

BARE = ("-m", "benchmarks.bare_page")
MOVES = 12
STARTS = 3
REST_MS = 150
FIRST_START_ALLOWANCE = 15.0


@dataclass(frozen=True)
class Move:
    title: str
    path: str
    slider: str
    target: float
    figure: str = ""
    """The plot that must repaint, if not just any."""
    offsets: tuple[int, ...] = (1, 2, 1, 0, -1, -2, -1, 0)
    """The slider's positions in turn, counted from where it starts."""


BARE_MOVE = Move("", "", "Frequency", 1)
PAGE_MOVES = (
    Move("δ, on the whole ECG", "?signal=ecg&view=0,300", "δ", 2, "signal"),
    Move("δ, on a million samples", "?signal=walk", "δ", 3, "signal"),
    Move("A lesson's next step", "learn?lesson=dp_table&step=2", "Step", 1.5, "", (*range(1, 20),)),
)


def new_tab(browser: Browser, url: str) -> App:
    """With an empty cache."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.add_init_script(path=Path(__file__).with_name("paint.js"))
    return App(context.new_page(), url)


def close(app: App) -> None:
    require(not app.problems, f"the page logged {app.problems}")
    app.page.context.close()


class Mover:
    def __init__(self, browser: Browser, server: Server, move: Move) -> None:
        self.app, self.move = new_tab(browser, server.url).open(move.path), move
        self.slider = self.app.slider(move.slider)
        self.rest()
        self.start = int(self.slider.input_value())
        self.times: list[float] = []

    def rest(self) -> None:
        self.app.page.wait_for_timeout(REST_MS)
        self.app.wait_until(lambda: not self.app.page.locator("[aria-busy=true]").count())
        self.app.page.wait_for_timeout(REST_MS)

    def time_one(self) -> None:
        value = self.start + self.move.offsets[len(self.times) % len(self.move.offsets)]
        script = "(slider, [value, figure]) => timeMove(slider, value, figure)"
        self.times.append(self.slider.evaluate(script, [value, self.move.figure]) / 1000)
        self.rest()

    def check_picture(self) -> None:
        """The picture after the moves must be the one that its address opens afresh."""
        if self.move.figure:
            moved = self.app.source("fit")
            self.app.page.wait_for_timeout(500)  # The address bar follows at its own pace.
            self.app.page.reload()
            self.app.wait_until_shown()
            self.rest()
            require(
                repr(self.app.source("fit")) == repr(moved), f"{self.move.title}: stale picture"
            )
        else:
            step = f"step {self.slider.input_value()} of"
            require(self.app.page.get_by_text(step).count(), f"the lesson is not at {step}")


def slider_rows(browser: Browser) -> list[list[str]]:
    rows = []
    with Server() as server, Server(command=BARE) as bare_server:
        wait_for(lambda: server.health()["ready"])
        for move in PAGE_MOVES:
            movers = Mover(browser, server, move), Mover(browser, bare_server, BARE_MOVE)
            for _ in range(MOVES):
                for mover in movers:
                    mover.time_one()
            movers[0].check_picture()
            ours, bare = (statistics.median(mover.times) for mover in movers)
            rows.append(ratio_row(move.title, ours, bare, move.target))
            for mover in movers:
                close(mover.app)
    return rows


def time_to_first_plot(
    browser: Browser, command: tuple[str, ...], source: str, env: dict[str, str] | None = None
) -> float:
    app = new_tab(browser, "")
    began = time.perf_counter()
    with Server(command=command, env={"PYTHONDONTWRITEBYTECODE": "", **(env or {})}) as server:
        app.url = server.url
        app.page.goto(server.url, wait_until="commit")
        app.page.evaluate("name => firstPlot(name)", source)
        elapsed = time.perf_counter() - began
        close(app)
    return elapsed


def start_rows(browser: Browser) -> list[list[str]]:
    pairs = [
        (time_to_first_plot(browser, SERVE, "fit"), time_to_first_plot(browser, BARE, "line"))
        for _ in range(STARTS)
    ]
    warm, bare = map(statistics.median, zip(*pairs, strict=True))
    with tempfile.TemporaryDirectory() as empty:
        first = time_to_first_plot(browser, SERVE, "fit", {"NUMBA_CACHE_DIR": empty})
    added = first - warm
    return [
        ratio_row("From the command to the first plot", warm, bare, 1.5),
        [
            "The same, with nothing compiled yet",
            *map(duration, (first, bare)),
            f"{first / bare:.2f}× (adds {duration(added)})",
            f"adds ≤ {FIRST_START_ALLOWANCE:g} s",
            verdict(added <= FIRST_START_ALLOWANCE),
        ],
    ]


def ratio_row(title: str, ours: float, bare: float, target: float) -> list[str]:
    ratio = ours / bare
    measured = [duration(ours), duration(bare), f"{ratio:.2f}×"]
    return [title, *measured, f"≤ {target:g}×", verdict(ratio <= target)]


def run() -> str:
    with sync_playwright() as playwright, launch_chromium(playwright) as browser:
        rows = slider_rows(browser) + start_rows(browser)
    return f"""## The pages

The bare page is `benchmarks/bare_page.py`: `pn.serve` with its defaults, and a `pn.Column` of one
Material slider and one Bokeh figure with fixed ranges, whose 100-point line the slider updates. Its
time includes the 50 ms for which Panel holds back a widget's change; the dashboard turns that off.

A move is timed in headless Chromium at 1366×768, from the slider's input event until every plot
that changed has painted: the median of {MOVES}, taking turns with the bare page. Tune paints the
one-pass fit first, and refines it once the slider rests. A start is timed from launching the
process to the plot with its data, in an open browser with an empty cache: the median of {STARTS}.

{table(["", "Time", "Bare page", "Ratio", "Target", ""], rows)}

Those 50 ms do not grow on a slower machine, so the sliders' ratios do. What the start adds to the
bare page's is spread over loading Numba, sending Tune's models, and laying out its four figures.
"""


if __name__ == "__main__":
    print(run())
