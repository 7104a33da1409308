"""The notebook's calls, in a page that holds their output as a cell does."""

import signal
import socket

import numpy as np
import pytest
from playwright.sync_api import expect

import explorer
from algorithms import fit, trace
from tests.browser.serving import Server

X, Y = [0, 1, 2, 3, 4, 5, 6], [1, 3, 2, 5, 1, 2, 9]

# In a process of its own, as a kernel is. It changes its array once the calls have returned.
KERNEL = f"""
import signal, numpy, explorer
y = numpy.array({Y}, dtype=float)
pages = explorer.show_tuner({X}, y, segments=2), explorer.show_lesson("hull_growth", {X}, y, step=3)
y[:] = 0
signal.signal(signal.SIGINT, lambda *_: pages[0].close())
print(*(page._repr_html_() for page in pages), flush=True)
while True:
    signal.pause()
"""


def test_cells_show_the_tuner_and_a_lesson_on_the_given_arrays(new_app):
    with Server(command=("-c", KERNEL)) as kernel:
        app = new_app(kernel.url)
        app.page.set_content(kernel.wait_for_output("<iframe.*</iframe>")[0])
        tuner, lesson = (app.page.locator("iframe").nth(each).content_frame for each in (0, 1))
        expect(tuner.get_by_text(f"worst error {fit(X, Y, segments=2).error:.3g}")).to_be_visible()
        expect(lesson.get_by_text(f"step 3 of {len(trace('hull_growth', X, Y))}")).to_be_visible()

        kernel.process.send_signal(signal.SIGINT)
        expect(tuner.get_by_text("connection to the server is lost")).to_be_visible()
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", kernel.port))
        lesson.get_by_role("button", name="Step forward").click()
        expect(lesson.get_by_text("step 4 of")).to_be_visible()
        app.page.close()
    app.excuse("not connected", "left the server: http://127.0.0.1:")  # Each page has its port.


def test_a_static_lesson_needs_no_kernel(new_app):
    page = explorer.show_lesson("dp_table", X, Y, static=True, delta=1, step=3)
    app = new_app("", offline=True)
    app.page.set_content(page._repr_html_())
    cell = app.page.locator("iframe").content_frame
    expect(cell.get_by_text(f"step 3 of {len(trace('dp_table', X, Y, delta=1))}")).to_be_visible()
    cell.get_by_role("combobox", name="δ").select_option("2")
    expect(cell.get_by_text(f"of {len(trace('dp_table', X, Y, delta=2))}")).to_be_visible()
    cell.get_by_role("button", name="Part 2:").click()
    cell.get_by_role("slider", name="Second break").press("ArrowLeft")
    expect(cell.get_by_text("Worst error 1.75")).to_be_visible()


def test_a_static_lesson_says_when_it_leaves_samples_out():
    with pytest.warns(UserWarning, match="one in 17"):
        explorer.show_lesson("why_minimax", range(1000), np.arange(1000) % 7, static=True)


def test_a_misspelt_option_is_pointed_out():
    with pytest.warns(UserWarning, match="ignores delat: it takes .*delta"):
        explorer.show_lesson("dp_table", X, Y, static=True, delat=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: explorer.show_tuner(X), "both x and y"),
        (lambda: explorer.show_tuner(X, np.full(7, np.nan)), r"y\[0\] is NaN"),
        (lambda: explorer.show_tuner(X, Y, delta=1, segments=2), "choose one"),
        (lambda: explorer.show_tuner(X, Y, kind="smooth"), "kind is 'smooth'"),
        (lambda: explorer.show_lesson("norms", X, Y), "cannot show your samples"),
        (lambda: explorer.show_lesson("hull"), "choose one of .*hull_growth"),
        (lambda: explorer.show_lesson("dp_table", static=True, delta=-1), "take delta=-1.*least 0"),
    ],
)
def test_bad_input_is_refused_in_the_cell(call, message):
    with pytest.raises(ValueError, match=message):
        call()
