from fractions import Fraction

import numpy as np
import pytest

import sample_signals
from algorithms import STAGES, TraceTooLong, fit, trace
from algorithms.validation import check_samples
from tests.oracles import STYLES, random_signal


def links_needed(x, y, w, delta):
    """{(sample, whole ordinate): fewest links}, by trying every pair of nodes in fractions."""
    x, y, w = ([Fraction(value) for value in np.asarray(each).tolist()] for each in (x, y, w))
    needed = {}
    for j in range(len(x)):
        for end in range(int(y[j] - delta / w[j]) - 1, int(y[j] + delta / w[j]) + 2):
            ways = [0] * (j == 0 and w[0] * abs(y[0] - end) <= delta) + [
                links + 1
                for (i, start), links in needed.items()
                if i < j
                and all(
                    w[t] * abs(y[t] - start - (end - start) * (x[t] - x[i]) / (x[j] - x[i]))
                    <= delta
                    for t in range(i + 1, j + 1)
                )
            ]
            if ways:
                needed[j, end] = min(ways)
    return needed


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(4))
def test_each_layer_holds_the_nodes_that_need_that_many_links(seed, style):
    x, y, w = random_signal(seed, 12, style)
    w = np.ones(12) if w is None else np.clip(w, 0.5, 2)
    t, needed = trace("lattice", x, y, weights=w, delta=1), links_needed(x, y, w, 1)
    assert t.result == fit(x, y, weights=w, delta=1, kind="integer")
    assert len(t) <= STAGES["lattice"].step_bound(check_samples(x, y, w), delta=1, y_step=1)
    finished = [step for step in t if step.action in ("start", "layer")]
    assert len(finished) == t.result.n_segments == len(t[-1].path) - 1
    for step in finished:
        nodes = zip(step.reached.samples, step.reached.ordinates, strict=True)
        marked = dict(zip(nodes, step.reached.layers, strict=True))
        assert marked == {node: links for node, links in needed.items() if links <= step.layer}
    assert t.result.error - 1e-12 <= t[-1].searched.error <= t[-1].rounded.error + 1e-12


def test_new_nodes_lie_in_the_cone_that_is_shown():
    x, y, w = random_signal(2, 40, "weighted ties")
    looks = [step for step in trace("lattice", x, y, weights=w, delta=3) if step.cone]
    assert len(looks) > 5 and np.all(np.diff([step.work for step in looks]) > 0)
    for step in looks:
        reached, cone = step.reached, step.cone
        new = reached.parents == cone.node
        along = reached.samples[new] - reached.samples[cone.node] - 1
        assert new.any() and np.all(cone.low[along] <= reached.ordinates[new])
        assert np.all(reached.ordinates[new] <= cone.high[along])


def test_the_lesson_signal_beats_deville():
    signal = sample_signals.load("between_levels")
    last = trace("lattice", signal.x, signal.y, delta=signal.delta)[-1]
    assert last.best.error <= signal.delta < last.searched.error < last.rounded.error


@pytest.mark.parametrize("n", [1, 2])
def test_one_and_two_samples(n):
    assert trace("lattice", range(n), [0.25, 3][:n], delta=1).result.error == 0.25


def test_refusals():
    with pytest.raises(ValueError, match=r"use δ = 0\.25"):
        trace("lattice", [0, 1, 2], [0.25, 3, 1], delta=0.1)
    for y_step in (1e-9, 1e-300):
        with pytest.raises(TraceTooLong):
            trace("lattice", [0, 1, 2], [0, 3, 1], delta=1, y_step=y_step)
