"""The best integer tables, by measuring every link between every two nodes."""

import numpy as np


def least_table_errors(x, y, weights=None, y_step=1.0, ceiling=None):
    """[least error with 1 segment, with at most 2, ..., with at most n - 1].

    Ordinates that miss their own sample by more than `ceiling` are left out, so errors above it
    may come out too high. By default it is an error that one segment reaches.
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    w = np.ones(len(x)) if weights is None else np.asarray(weights, float)
    if ceiling is None:
        chord = np.interp(x, x[[0, -1]], np.round(y[[0, -1]] / y_step) * y_step)
        ceiling = np.max(w * np.abs(y - chord))
    ordinates = [
        np.arange(np.floor(low / y_step), np.ceil(high / y_step) + 1) * y_step
        for low, high in zip(y - ceiling / w, y + ceiling / w, strict=True)
    ]
    # least[j][k, b]: the least error of at most k links that end on ordinate b of sample j.
    least = [np.zeros((len(x), len(ordinates[0])))]
    for j in range(1, len(x)):
        least.append(np.full((len(x), len(ordinates[j])), np.inf))
        for i in range(j):
            span = slice(i, j + 1)
            t = (x[span] - x[i]) / (x[j] - x[i])
            lines = ordinates[i][:, None, None] * (1 - t) + ordinates[j][None, :, None] * t
            links = np.max(w[span] * np.abs(y[span] - lines), axis=2)
            through = np.maximum(least[i][:-1, :, None], links).min(axis=1)
            least[j][1:] = np.minimum(least[j][1:], through)
    return least[-1][1:].min(axis=1)
