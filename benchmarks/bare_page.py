"""The yardstick for the pages: one Material slider that updates a 100-point line.

Everything else is as Panel comes. Run as a module, it prints its URL and serves on loopback.
"""

import numpy as np
import panel as pn
import panel_material_ui as pmui
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

X = np.linspace(0, 1, 100)


def page() -> pn.Column:
    source = ColumnDataSource({"x": X, "y": np.sin(X)}, name="line")
    plot = figure(x_range=(0, 1), y_range=(-1, 1))
    plot.line("x", "y", source=source)
    slider = pmui.IntSlider(label="Frequency", start=1, end=100, value=50)
    slider.param.watch(
        lambda move: source.update(data={"x": X, "y": np.sin(move.new * X)}), "value"
    )
    return pn.Column(slider, plot)


if __name__ == "__main__":
    server = pn.serve(page, address="127.0.0.1", show=False, start=False, verbose=False)
    print(f"http://localhost:{server.port}/", flush=True)
    server.start()
    server.io_loop.start()
