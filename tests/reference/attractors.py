"""Attractors the slow way: fields as fractions, and every start followed on its own."""

from collections import defaultdict
from fractions import Fraction
from functools import cache

import numpy as np


def updater(couplings, zero_field="fire", spins=False):
    """The function from a state to the next, with states as tuples."""
    weights = [[Fraction(value) for value in row] for row in couplings]
    rest = -1 if spins else 0

    @cache
    def update(state):
        fields = [
            sum(row[j] * s for row, s in zip(weights, state, strict=True) if s and row[j])
            for j in range(len(state))
        ]
        return tuple(1 if h > 0 or (h == 0 and zero_field == "fire") else rest for h in fields)

    return update


def state_of(number, n, spins=False):
    return tuple(1 if number >> i & 1 else -1 if spins else 0 for i in range(n))


def landscape(couplings, zero_field="fire", spins=False, starts=None, max_steps=None):
    """{cycle, from its lowest state: (basin size, mean distance)} over the numbered starts."""
    n, update = len(couplings), updater(couplings, zero_field, spins)
    distances = defaultdict(list)
    for number in range(2**n) if starts is None else starts:
        state, path = state_of(number, n, spins), []
        while state not in path:
            path.append(state)
            state = update(state)
        if max_steps is None or len(path) <= max_steps:
            cycle = path[path.index(state) :]
            lowest = cycle.index(min(cycle, key=lambda s: s[::-1]))
            distances[tuple(cycle[lowest:] + cycle[:lowest])].append(path.index(state))
    return {cycle: (len(steps), sum(steps) / len(steps)) for cycle, steps in distances.items()}


def as_dict(result):
    """A package result in the same form."""
    cycles = [tuple(map(tuple, result.cycle(k).tolist())) for k in range(result.n_attractors)]
    assert len(set(cycles)) == len(cycles)
    values = zip(result.basin_sizes.tolist(), result.mean_distances.tolist(), strict=True)
    return dict(zip(cycles, values, strict=True))


def drawn_starts(n, count, seed):
    """The numbers of the states that ``sample_attractors`` starts from with this seed."""
    words = np.random.default_rng(seed).integers(2**32, size=(count, -(-n // 32)), dtype=np.uint32)
    words[:, -1] >>= -n % 32
    return [sum(word << 32 * w for w, word in enumerate(row)) for row in words.tolist()]
