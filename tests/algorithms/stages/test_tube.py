"""The stage that shows the sweep through the tube."""

import numpy as np
import pytest

import sample_signals
from algorithms import STAGES, fit, trace
from algorithms.stages.beyond.tube import height_at
from tests.exact_tube import exact_link_count
from tests.oracles import STYLES, random_signal


def test_a_tent_step_by_step():
    t = trace("tube", [0, 1, 2], [0, 4, 0], delta=1)
    actions = ["start", "pass", "blocked", "window", "pass", "join", "refine", "compare"]
    assert [step.action for step in t] == actions
    assert "slopes from 2 to 6" in t[1].caption
    assert "the fan's lower edge is at 5, above the bar's top at 1" in t[2].caption
    # y = 1 + 2x meets the ceiling y = 9 - 4x at x = 4/3.
    assert np.array(t[3].windows[-1]) == pytest.approx(np.array([[1, 3], [4 / 3, 11 / 3]]))
    assert t.result.knots.tolist() == [[0, 0], [1, 4], [2, 0]]


@pytest.mark.parametrize("delta", [0, 0.5, 1, 2])
@pytest.mark.parametrize("style", STYLES)
def test_every_step_is_true(style, delta):
    for n in (1, 2, 3, 20):
        x, y, w = random_signal(3, n, style)
        half = delta / (np.ones(n) if w is None else w)
        t = trace("tube", x, y, weights=w, delta=delta)
        assert t.result == fit(x, y, weights=w, delta=delta, kind="continuous")
        assert len(t) <= STAGES["tube"].step_bound(x, delta=delta)
        assert t[-1].deville.error >= t.result.error - 1e-9
        for step in t:
            i = step.sample
            if step.action == "pass":
                seen = slice(i + 1)
                count = exact_link_count(x[seen], y[seen], delta, None if w is None else w[seen])
                assert len(step.windows) == count
                for edge in (step.steepest, step.flattest):
                    assert abs(height_at(edge, x[i]) - y[i]) <= half[i] + 1e-9
            if step.action == "window":
                # It closes off the tube, from one wall to the other.
                across, up = np.transpose(step.windows[-1])
                gaps, halves = up - np.interp(across, x, y), np.interp(across, x, half)
                assert np.abs(gaps) == pytest.approx(halves, abs=1e-9) and gaps.prod() <= 1e-18


def test_the_lesson_signal_shows_every_case():
    signal = sample_signals.load("winding_tube")
    t = trace("tube", signal.x, signal.y, delta=signal.delta)
    captions = " ".join(step.caption for step in t)
    for case in ("tilts up", "tilts down", "nothing changes", "lower wall at x", "upper wall at x"):
        assert case in captions
    assert t[-1].deville.error > 1.2 * t.result.error
