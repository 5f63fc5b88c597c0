"""A second correct answer to every exercise, by another method and from another random stream."""

import itertools
import math
import random

import numpy as np
from scipy import linalg, stats

import trophiclab as tl


def levels(edges, n):
    h, piece, moved = [0.0] * n, list(range(n)), 1
    links = [(i, j) for i, j in edges.tolist() if i != j]
    for i, j in links:
        piece = [piece[i] if label == piece[j] else label for label in piece]
    asks = [[(i, 1) for i, j in links if j == node] for node in range(n)]
    asks = [ask + [(j, -1) for i, j in links if i == node] for node, ask in enumerate(asks)]
    while moved > 1e-8:
        moved = 0
        for node, ask in enumerate(asks):
            new = sum([h[other] + rise for other, rise in ask]) / max(len(ask), 1)
            moved, h[node] = max(moved, abs(new - h[node])), new
    return [h[i] - min([h[j] for j in range(n) if piece[j] == piece[i]]) for i in range(n)]


def blame(edges, h):
    squares = np.zeros((len(h), len(h)))
    for i, j in edges:
        squares[i, j] += (h[i] + 1 - h[j]) ** 2
    return (squares + squares.T).sum(axis=0) / 2 / len(edges)


def survey(edges, n, fraction, rng):
    rows = edges.tolist()
    random.Random(rng.random()).shuffle(rows)
    seen, missed = np.split(np.array(rows), [round(fraction * len(rows))])
    h = tl.trophic_levels(np.bincount(seen @ [n, 1], minlength=n * n).reshape(n, n))
    return [np.mean([(h[j] - h[i] - 1) ** 2 for i, j in part]) for part in (seen, missed)]


def layered(sizes, n_up, n_down, rng):
    layers = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
    pairs = [p for low, high in itertools.pairwise(layers) for p in itertools.product(low, high)]
    A = np.zeros((sum(sizes), sum(sizes)))
    for view, count in ((A.T, n_down), (A, n_up)):
        for index in np.argsort(rng.random(len(pairs)))[:count]:
            view[pairs[index]] = 1
    return A


def projection(A, patterns):
    columns = [linalg.pinv(patterns * A[:, j]) @ patterns[:, j] for j in range(len(A))]
    return np.transpose(columns) * A


def has_learnt(W, patterns):
    return np.all([np.sign(W.T @ pattern) == pattern for pattern in patterns], axis=0)


def controlled_trial(net, n_patterns, rng):
    nets = [net, tl.rewire(net, rng=int(rng.integers(10**9)))]
    patterns = rng.choice([1, -1], size=(n_patterns, net.n_nodes))
    shares = [np.mean(tl.iterative_hebb(g, patterns).stabilities.min(axis=0) > 0) for g in nets]
    values = [*map(tl.trophic_incoherence, nets), *shares]
    return dict(zip(["F", "F_control", "learnt", "learnt_control"], values, strict=True))


def evolve(W, state, steps):
    if steps == 0:
        return state
    new, fields = state.astype(float), W.T @ state
    new[fields > 0], new[fields < 0] = 1, -1
    return evolve(W, new, steps - 1)


def takeover(A, shown):
    rounds, votes, queue = [-1] * len(A), [0] * len(A), list(shown)
    for i in shown:
        rounds[i] = 0
    for i in queue:
        for j in np.flatnonzero(A[i]):
            votes[j] += 1
            if rounds[j] < 0 and votes[j] > A[:, j].sum() // 2:
                rounds[j] = rounds[i] + 1
                queue.append(j)
    return rounds


def cued_recall(W, patterns, shown, n_wrong, rng):
    new, old = rng.permutation(patterns)[:2]
    for rank, i in enumerate(rng.permutation(shown)):
        old[i] = -new[i] if rank < n_wrong else new[i]
    return evolve(W, old, 30) @ new / len(new)


def risks(A, infected, immune, alpha):
    shares = np.nan_to_num(infected @ A / A.sum(axis=0))  # warns of 0 / 0, which must cost nothing
    return shares**alpha * ~infected * ~immune


def outbreak(A, immune, alpha, steps, rng):
    history = [~A.any(axis=0) & ~immune]
    for _ in range(steps):
        history.append(rng.binomial(1, risks(A, history[-1], immune, alpha)) == 1)
    return np.count_nonzero(np.sum(history, axis=0)) / len(A)


def vaccinate(net, policy, doses, rng):
    graph, levels = net.to_networkx(), tl.classical_levels(net)
    nodes = [i for i in rng.permutation(net.n_nodes) if graph.in_degree(i)]
    if policy != "random":
        nodes.sort(key=lambda i: levels[i] if policy == "lowest" else -graph.out_degree(i))
    return np.array([i in nodes[:doses] for i in range(net.n_nodes)])


def relay(m, load, depth):
    return [m] + (relay(math.erf(m / (2 * load) ** 0.5), load, depth - 1) if depth else [])


def limit(load):
    low, high = 0, 1
    for _ in range(22):
        middle = (low + high) / 2
        low, high = (middle, high) if relay(middle, load, 1)[1] > middle else (low, middle)
    return low


def simulate(width, k, n_patterns, depth, rng):
    xi = np.sign(rng.normal(size=(depth + 1, n_patterns, width)))
    states = [xi[0, 0]]
    for below, above in itertools.pairwise(xi):
        A = rng.random((width, width)).argsort(axis=0) < k
        states.append(np.sign(states[-1] @ (A * (below.T @ above)) + rng.uniform(-0.1, 0.1, width)))
    return list(np.mean(states * xi[:, 0], axis=1))


def misfit(samples, predicted):
    return stats.ttest_1samp(samples, predicted).statistic
