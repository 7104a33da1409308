from dataclasses import replace

import numpy as np
import pytest

from algorithms import fit
from explorer.exports import export
from sample_signals import Signal
from tests.explorer.exports.cases import AWKWARD_NAMES, STEPS, Y, named, run_spice, stated_error

NOON = np.datetime64("2024-02-28T12:00", "ms")


@pytest.mark.parametrize(
    ("x", "units", "seconds", "volts", "kind"),
    [
        (STEPS * 1e-5 - 0.001, ("second", "Volt"), 1e-5, 1, "continuous"),
        (STEPS - 100, ("µs", "mV"), 1e-6, 1e-3, "integer"),
        (STEPS + 1.7e9, ("", "°C"), 1, 1, "subset"),
        (NOON + STEPS, ("", "kV"), 1e-3, 1e3, "continuous"),
    ],
)
def test_ngspice_plays_the_fit_from_time_zero(tmp_path, x, units, seconds, volts, kind):
    signal = Signal(x=x, y=Y, x_unit=units[0], y_unit=units[1])
    f = fit(x, Y, delta=2, kind=kind)
    text, times = export(f, signal, "spice"), (STEPS - STEPS[0]) * seconds
    assert "\nVminimax out 0 PWL(" in text
    visited, played = run_spice(tmp_path, text, times[-1])
    offsets = f.axis.offsets(x)
    expected = np.interp(np.interp(visited, times, offsets), *(f.knots - [f.axis.origin, 0]).T)
    assert played / volts == pytest.approx(expected, abs=1e-3 if f.axis.origin else 1e-5)
    error = np.abs(np.interp(times, visited, played) / volts - Y).max()
    assert error == pytest.approx(stated_error(text), rel=1e-6) and error <= 2 + 1e-6


def test_names_stay_inside_comments(tmp_path):
    f = fit(STEPS, Y, delta=2, kind="continuous")
    plain = export(f, named("plain"), "spice", name="scope").split("\nVscope ")[1]
    comments = []
    for name in [*AWKWARD_NAMES, "#echo error", "a\\\\"]:
        signal = replace(named(name), preparation=(name,))
        comment, source = export(f, signal, "spice", name="scope").split("\nVscope ")
        assert source == plain and all(line[:2] in ("*", "* ") for line in comment.splitlines())
        comments.append(comment)
    assert len(run_spice(tmp_path, "\n".join([*comments, f"Vscope {plain}"]), 10)[0]) > 2000


def test_a_fit_that_jumps_is_refused():
    with pytest.raises(ValueError, match="--kind continuous"):
        export(fit(STEPS, Y, delta=2), named("y"), "spice")
