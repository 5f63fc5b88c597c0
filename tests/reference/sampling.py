"""Appendix B of Rodgers et al. (2022), one edge at a time."""

import numpy as np


def add_edges(parents, levels, n_edges, variance, bias, rng):
    n = len(parents)
    A = np.zeros((n, n))
    rise = levels[None, :] - levels[:, None]
    P = np.exp(-((rise - 1) ** 2) / (2 * variance) + bias * levels[:, None])
    np.fill_diagonal(P, 0)
    for j, i in enumerate(parents):
        if i < 0:
            P[:, j] = 0
        else:
            A[i, j], P[i, j] = 1, 0
    for _ in range(n_edges - int(A.sum())):
        sums = np.cumsum(P)
        chosen = np.argmax(sums > rng.random() * sums[-1])
        A.flat[chosen], P.flat[chosen] = 1, 0
    return A
