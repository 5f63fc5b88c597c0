"""The exact landscape beside boolforge, and the growth of both attractor searches."""

import copy
from functools import partial

import numpy as np
from scipy import sparse

import trophiclab as tl

from .harness import compare

N = 18


def boolean_network(couplings):
    """The same dynamics as truth tables. boolforge puts neuron 0 in the top bit."""
    import boolforge

    inputs = [np.flatnonzero(column) for column in couplings.T]
    tables = []
    for column, sources in zip(couplings.T, inputs, strict=True):
        states = np.arange(2 ** len(sources))[:, None] >> np.arange(len(sources))[::-1] & 1
        tables.append((states @ column[sources] >= 0).astype(int))
    return boolforge.BooleanNetwork(tables, inputs)


def their_search(network):
    # A network remembers its results, so each search starts from a copy that has none.
    fresh = copy.copy(network)
    fresh.STG, fresh._properties_exact = None, {}
    return fresh.get_attractors_synchronous_exact()


def agree(landscapes, results):
    """The same cycles with the same basins, in every network."""
    for ours, theirs in zip(landscapes, results, strict=True):
        cycles = [ours.cycle(k) @ 2 ** np.arange(N)[::-1] for k in range(ours.n_attractors)]
        found = dict(zip(map(frozenset, cycles), ours.basin_sizes / 2**N, strict=True))
        cycles = map(frozenset, theirs["Attractors"])
        if found != dict(zip(cycles, theirs["BasinSizes"], strict=True)):
            return False
    return True


def comparisons():
    """boolforge is not charged for its truth tables, and it finds no distances."""
    rng = np.random.default_rng(0)
    matrices = [tl.diluted_couplings(N, e, 0, rng=rng) for e in np.linspace(0, 1, 6)]
    networks = [boolean_network(couplings) for couplings in matrices]
    yield compare(
        f"Exact landscape, N = {N}, dense ({len(matrices)} matrices, ε from 0 to 1)",
        50,
        lambda: [tl.attractor_landscape(couplings) for couplings in matrices],
        {"boolforge": lambda: [their_search(network) for network in networks]},
        agree,
    )


def growth():
    def exact(factor):
        # The size of this job is its number of states: three more neurons, and eight times the
        # states, is the nearest to ten.
        couplings = tl.diluted_couplings(24 + round(np.log2(factor)), 1, 0, rng=0)
        return partial(tl.attractor_landscape, couplings)

    def sampled(factor):
        # Mean degree 10, and symmetric, so that every start soon ends.
        n, rng = 1000 * factor, np.random.default_rng(0)
        half = sparse.random_array((n, n), density=5 / n, rng=rng, data_sampler=rng.normal)
        return partial(tl.sample_attractors, half + half.T, 256, rng=0)

    return {
        "Exact landscape, N = 24 (then 27: eight times the states)": exact,
        "Sampled attractors, N = 1000, 256 starts": sampled,
    }
