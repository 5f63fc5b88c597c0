"""Degree-preserving rewiring, written for clarity."""

import itertools

import numpy as np


def rewire(matrix, sweeps, rng):
    """The same moves from the same random numbers as the package, on a plain list of edges."""
    edges = [(i, j) for i, j in zip(*np.nonzero(matrix), strict=True) if i != j]
    weights = [matrix[edge] for edge in edges]
    for u, v in rng.random((sweeps * len(edges) + rng.integers(2), 2)):
        e, f = int(u * len(edges)), int(v * len(edges))
        (a, b), (c, d) = edges[e], edges[f]
        changes = {e: (a, d), f: (c, b)}
        if b == c and (d, a) in edges:
            changes = {e: (a, d), f: (b, a), edges.index((d, a)): (d, b)}
        if all(i != j and (i, j) not in edges for i, j in changes.values()):
            edges = [changes.get(k, edge) for k, edge in enumerate(edges)]
    result = np.diag(np.diag(matrix))
    result[tuple(np.transpose(edges))] = weights
    return result


def with_same_degrees(matrix):
    """Every 0/1 matrix with these row and column sums and an empty diagonal."""
    n = len(matrix)
    rows = [
        [np.isin(range(n), ends) for ends in itertools.combinations(set(range(n)) - {i}, int(k))]
        for i, k in enumerate(matrix.sum(axis=1))
    ]
    candidates = (np.array(choice, dtype=float) for choice in itertools.product(*rows))
    return [one for one in candidates if (one.sum(axis=0) == matrix.sum(axis=0)).all()]
