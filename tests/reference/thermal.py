"""Slow, obvious versions of the correlated ensemble, its mean field and the noisy dynamics.

Equation numbers are those of de Franciscis, Johnson and Torres (2011).
"""

import itertools

import numpy as np


def expected_adjacency(k, beta):
    """Eq. 5 as printed, for all pairs."""
    x, n = k ** (beta + 1), len(k)
    ratio = (np.mean(k**2) - k.mean() ** 2) / (np.mean(k * x) - k.mean() * x.mean())
    mixing = np.outer(x, x) / x.mean() - x[:, None] - x + x.mean()
    return (k[:, None] + k - k.mean()) / n + ratio * mixing / n


def mean_field(k, beta, temperature, steps):
    """Eq. 6 as printed, iterated from perfect recall."""
    x = k ** (beta + 1)
    ratio = (np.mean(k**2) - k.mean() ** 2) / (np.mean(k * x) - k.mean() * x.mean())
    mu0 = mu1 = mu_beta = 1.0
    for _ in range(steps):
        field = k * mu0 + k.mean() * mu1 - k.mean() * mu0
        field += ratio * (x * (mu_beta - mu0) + x.mean() * (mu0 - mu_beta))
        m = np.tanh(field / (k.mean() * temperature))
        mu0, mu1, mu_beta = m.mean(), np.average(m, weights=k), np.average(m, weights=x)
    return mu0, mu1, mu_beta


def order_parameters(states, patterns, k, alpha):
    """The columns of `thermal_overlap`, for each of the states."""
    mu1 = states @ (k * patterns).T / k.sum()
    sign, aligned = np.where(mu1[:, 0] < 0, -1, 1), states * patterns[0]
    return {
        "mu0": sign * aligned.mean(axis=1),
        "mu1": sign * mu1[:, 0],
        "mu_alpha": sign * (aligned @ k**alpha) / np.sum(k**alpha),
        "zeta": np.sqrt((mu1**2).sum(axis=1) / (1 + len(patterns) / len(k))),
    }


def simulate(memory, temperature, k, alpha, steps, burn_in, rng):
    """One run, in double precision with NumPy's own tanh and random numbers."""
    patterns, weights = memory.patterns.astype(float), memory.weights.T.tocsr()
    states = [patterns[0]]
    for _ in range(burn_in + steps):
        chance = (1 + np.tanh(weights @ states[-1] / temperature)) / 2
        states.append(np.where(rng.random(len(k)) < chance, 1.0, -1.0))
    series = order_parameters(np.array(states[-steps:]), patterns, k, alpha)
    return {name: values.mean() for name, values in series.items()}


def stationary(memory, temperature, k, alpha):
    """The exact long-run values, from the Markov chain on all 2^N states."""
    states = np.array(list(itertools.product([-1.0, 1.0], repeat=len(k))))
    drive = np.tanh(states @ memory.weights.toarray() / temperature)
    transitions = np.prod((1 + drive[:, None, :] * states[None, :, :]) / 2, axis=2)
    share = np.linalg.matrix_power(transitions, 2**20)[0]
    series = order_parameters(states, memory.patterns.astype(float), k, alpha)
    means = {name: share @ values for name, values in series.items()}
    return means | {"mu1_sd": np.sqrt(share @ series["mu1"] ** 2 - means["mu1"] ** 2)}
