"""Noisy dynamics beside SciPy, and the growth of the correlated ensemble and its dynamics."""

from functools import partial

import numpy as np

import trophiclab as tl

from .harness import compare

STEPS, BURN_IN = 800, 200


def stored(n):
    degrees = tl.scale_free_degrees(n, 12.5, 2.5, quantiles=True)
    net = tl.correlated_network(degrees, 0.0, rng=0)
    return net, tl.hebb(net, tl.random_patterns(1, n, rng=0), norm="degree")


def with_scipy(net, memory, temperatures):
    """Single precision, every temperature in one product, and no array made that can be reused."""
    rng = np.random.default_rng(0)
    weights = memory.weights.T.tocsr().astype(np.float32)
    pattern, k = memory.patterns[0], net.adjacency.sum(axis=0)
    probes = np.array([pattern / k.size, k * pattern / k.sum()], dtype=np.float32)
    state = np.repeat(pattern[:, None], len(temperatures), axis=1).astype(np.float32)
    gain, noise = 1 / np.float32(temperatures), np.empty_like(state)
    series = np.empty((BURN_IN + STEPS, 2, len(temperatures)))
    for step in range(BURN_IN + STEPS):
        field = weights @ state
        field *= gain
        np.tanh(field, out=field)
        rng.random(dtype=np.float32, out=noise)
        noise *= 2
        noise -= 1
        field -= noise
        np.copysign(np.float32(1), field, out=state)
        if step >= BURN_IN:
            series[step] = probes @ state
    series = series[BURN_IN:]
    return (series * np.sign(series[:, 1:])).mean(axis=0).T


def agree(ours, theirs):
    return np.allclose(ours[["mu0", "mu1"]], theirs, rtol=0, atol=0.025)


def comparisons():
    net, memory = stored(10_000)
    jobs = [("one temperature", 2, [2.0]), ("32 temperatures", 8, np.linspace(0.25, 8, 32))]
    for name, target, temperatures in jobs:
        yield compare(
            f"Noisy dynamics, N = 10⁴, {name}",
            target,
            partial(tl.thermal_overlap, memory, temperatures, steps=STEPS, burn_in=BURN_IN, rng=0),
            {"SciPy CSR in float32": partial(with_scipy, net, memory, temperatures)},
            agree,
            repeats=3,
        )


def growth():
    def generate(factor):
        degrees = tl.scale_free_degrees(10_000 * factor, 12.5, 2.5, quantiles=True)
        return partial(tl.correlated_network, degrees, 0.5, rng=0)

    def run(factor):
        memory, temperatures = stored(10_000 * factor)[1], np.linspace(0.25, 8, 32)
        return partial(tl.thermal_overlap, memory, temperatures, steps=200, burn_in=50, rng=0)

    return {"Correlated network, N = 10⁴": generate, "Noisy dynamics, N = 10⁴": run}
