from functools import partial

import approx_chol
import networkx as nx
import numpy as np
import pyamg
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

import trophiclab as tl
from trophiclab.network import edge_matrix

from .harness import compare


def layered(n, n_layers):
    """Ten edges a node, in random node order. Most climb one layer; one layer is a random graph."""
    rng, width = np.random.default_rng(0), n // n_layers
    sources = np.tile(np.arange(n), 10) if n_layers > 1 else rng.integers(n, size=10 * n)
    rises = rng.choice([-1, 0, 1, 2], sources.size, p=[0.05, 0.15, 0.7, 0.1])
    layers = np.clip(sources // width + rises, 0, n_layers - 1)
    targets, order = layers * width + rng.integers(width, size=sources.size), rng.permutation(n)
    return tl.Network(edge_matrix(order[sources], order[targets], n)).unweighted()


def lattice(side):
    """Edges run right and down, but a fifth of them are reversed."""
    nodes = np.arange(side**2).reshape(side, side)
    across, down = [nodes[:, :-1], nodes[:, 1:]], [nodes[:-1], nodes[1:]]
    ends = np.hstack([np.reshape(across, (2, -1)), np.reshape(down, (2, -1))])
    reversed_ = np.random.default_rng(0).random(ends.shape[1]) < 0.2
    return tl.Network(edge_matrix(*np.where(reversed_, ends[::-1], ends), side**2))


def jacobi(laplacian):
    return sparse.diags_array(1 / laplacian.diagonal())


def multigrid(laplacian):
    laplacian[0, 0] += 1  # grounds one node; multigrid stalls on a singular matrix
    return pyamg.smoothed_aggregation_solver(laplacian).aspreconditioner()


def cholesky(laplacian):
    return LinearOperator(laplacian.shape, approx_chol.factorize(laplacian).solve, dtype=float)


PEERS = {"SciPy, Jacobi CG": jacobi, "pyamg with CG": multigrid, "approx-chol with CG": cholesky}


def solve(A, preconditioner):
    k_in, k_out = A.sum(axis=0), A.sum(axis=1)
    laplacian = (sparse.diags_array(k_in + k_out) - A - A.T).tocsr()
    M = preconditioner(laplacian)
    levels, failed = cg(laplacian, k_in - k_out, rtol=1e-10, maxiter=10_000, M=M)
    assert not failed
    return levels - levels.min()


def comparisons():
    close = partial(np.allclose, rtol=0, atol=1e-5)
    for shape, net, target in (
        ("N = 10⁵, 10⁶ edges, random", layered(10**5, 1), 2),
        ("N = 10⁵, 10⁶ edges, 100 layers", layered(10**5, 100), 1),
        ("N = 10⁵, 10⁶ edges, 1000 layers", layered(10**5, 1000), 1),
        ("a 500 × 500 lattice with a fifth of its edges reversed", lattice(500), 1),
    ):
        peers = {name: partial(solve, net.adjacency, peer) for name, peer in PEERS.items()}
        ours = partial(tl.trophic_levels, net)
        yield compare(f"Levels, {shape}", target, ours, peers, close, repeats=3)
    net = tl.preying_network(5000, 500, 5, 1, rng=0)
    graph = net.to_networkx()

    def with_networkx():
        levels = nx.trophic_levels(graph)
        return [levels[node] for node in graph]

    ours = partial(tl.classical_levels, net)
    yield compare("Classical levels, N = 5000", 100, ours, {"networkx": with_networkx}, close, 1)


def growth():
    return {
        "Trophic network, N = 10⁴, k = 10": lambda f: partial(
            tl.trophic_network, 10**4 * f, 10, 1, rng=0
        ),
        "Preying network, N = 10⁴, k = 5": lambda f: partial(
            tl.preying_network, 10**4 * f, 1000 * f, 5, 1, rng=0
        ),
        "Levels, N = 10⁵, 100 layers": lambda f: partial(
            tl.trophic_levels, layered(10**5 * f, 100)
        ),
        "Classical levels, N = 5000": lambda f: partial(
            tl.classical_levels, tl.preying_network(5000 * f, 500 * f, 5, 1, rng=0)
        ),
    }
