"""Deville §3-6 as the text reads, with nothing remembered and every loop nested."""

from itertools import pairwise, product

import numpy as np

from algorithms import fit


def search_breaks(error_of, n, m, width, search, early_exit=False, overlapping=False):
    """(least error, lower-level calls, every whole partition met). `error_of(start, stop)`."""
    calls, met = 0, []

    def level(u, starts, e_left):
        nonlocal calls
        if u == m:
            calls += 1
            met.append(starts)
            return error_of(starts[-1], n)
        stride = max(width - overlapping, 1)
        low, high = starts[-1] + stride, n - overlapping - (m - u) * stride
        tried = {}

        def difference(position):
            nonlocal calls
            if position not in tried:
                calls += 1
                e_mid = error_of(starts[-1], position + overlapping)
                tried[position] = e_mid, level(u + 1, (*starts, position), max(e_left, e_mid))
                if early_exit and max(tried[position]) < e_left:
                    raise StopIteration
            return tried[position][0] - tried[position][1]

        try:
            if search == "dichotomy":
                while high - low > 1:
                    middle = (low + high) // 2
                    if difference(middle) == 0:
                        raise StopIteration
                    low, high = (middle, high) if difference(middle) < 0 else (low, middle)
            for position in range(low, high + 1):
                if difference(position) >= 0 and search == "partial":
                    break
        except StopIteration:
            pass
        return min(map(max, tried.values()))

    return level(1, (0,), 0.0), calls, met


def joined(x, y, w, starts):
    """§5: the knots' indices and ordinates."""
    knots = [*starts, len(x) - 1]
    runs = [slice(first, last + 1) for first, last in pairwise(knots)]
    lines = [fit(x[run], y[run], weights=w[run]) for run in runs]
    inner = [
        (left if left.error >= right.error - 1e-13 else right)(x[knot])
        for left, right, knot in zip(lines, lines[1:], knots[1:], strict=False)
    ]
    return knots, np.array([y[0], *inner, y[-1]])


def polyline_error(x, y, w, knots, ordinates):
    return np.max(w * np.abs(y - np.interp(x, x[knots], ordinates)))


def quantized_error(x, y, w, knots, ordinates, radius, y_step):
    """§6: the best of all tables near the rounded one."""
    levels = np.round(ordinates / y_step)
    moves = product(range(-radius, radius + 1), repeat=len(knots))
    return min(polyline_error(x, y, w, knots, (levels + move) * y_step) for move in moves)
