"""The loop behind both spreading models, which advances many runs side by side.

A node's states in all runs of a batch are adjacent in memory, so the processor handles several
runs with each instruction. That needs loops without calls or branches, which is why the random
numbers and the logarithm are written out here.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numba import njit
from scipy import sparse

from .._checks import Bools, Floats, Ints

BATCH = 64  # runs side by side, at most
VECTOR = 8  # a batch is padded with ended runs to a multiple of this
CELLS = 2**23  # nodes × runs in a batch, at most, which bounds the memory
STRETCH = 128  # steps between returns from the kernel, which Ctrl-C cannot interrupt

f32 = np.float32


def simulate(
    inputs: sparse.csc_array,
    contagion: bool,
    gains: Floats,
    first: Bools,
    max_steps: int,
    record: bool,
    rng: np.random.Generator,
) -> Iterator[tuple[Ints, int, Ints, Bools, Bools]]:
    """Make one run for each gain (α or β), dropping runs from their batch as they end.

    Each stretch of steps yields the runs in it, the step it began from, the number active by step
    and run, who was ever active by node and run, and the recorded states by step, node and run.
    """
    n = first.size
    wiring = inputs.indptr.astype(np.uint32), inputs.indices.astype(np.uint32), *_scaled(inputs)
    batch = min(BATCH, max(VECTOR, CELLS // n // VECTOR * VECTOR))
    for begin in range(0, gains.size, batch):
        runs, step = np.arange(begin, min(begin + batch, gains.size)), 0
        state = ever = np.repeat(first[:, None], runs.size, axis=1)
        while (live := runs.size) and step < max_steps:
            state, ever = _padded(state), _padded(ever)
            counts = np.zeros((min(STRETCH, max_steps - step), state.shape[1]), dtype=np.int32)
            film = np.zeros((len(counts) if record else 0, *state.shape), dtype=bool)
            key = rng.integers(2**64, dtype=np.uint64)
            taken = _advance(*wiring, contagion, gains[runs], key, state, ever, counts, film)
            yield runs, step, counts[:taken, :live], ever[:, :live], film
            going = np.flatnonzero(counts[taken - 1])
            runs, state, ever, step = runs[going], state[:, going], ever[:, going], step + taken


def _scaled(inputs: sparse.csc_array) -> tuple[Any, Floats]:
    """Weights that fit a float32, and each node's unit: a power of two, so that ties stay ties."""
    degrees = np.diff(inputs.indptr)
    units = np.ones(degrees.size)
    largest = np.maximum.reduceat(inputs.data, inputs.indptr[:-1][degrees > 0])
    units[degrees > 0] = np.ldexp(0.5, np.frexp(largest)[1])
    return np.maximum(inputs.data / np.repeat(units, degrees), 1e-30).astype(f32), units


def _padded(columns: Bools) -> Bools:
    n, live = columns.shape
    padded = np.zeros((n, live if live <= 2 else live + -live % VECTOR), dtype=bool)
    padded[:, :live] = columns
    return padded


@njit(cache=True, nogil=True)
def _advance(
    indptr: Ints,
    sources: Ints,
    weights: Any,
    units: Floats,
    contagion: bool,
    gains: Floats,
    key: np.uint64,
    state: Bools,
    ever: Bools,
    counts: Ints,
    film: Bools,
) -> int:
    """Fill ``counts`` and ``film`` until they are full or half the runs end; return the steps."""
    n, width = state.shape
    field = np.zeros((n, width), f32)  # the weight of a node's active inputs
    total = np.zeros((n, width), f32)  # the weight of all its inputs; 0 keeps it at rest
    gain = np.zeros((n, width), f32)
    for i in range(n):
        strength = f32(0)
        for e in range(indptr[i], indptr[i + 1]):
            strength += weights[e]
        for run in range(gains.size):
            total[i, run] = strength
            gain[i, run] = min(gains[run] if contagion else gains[run] * units[i] * 2, 1e30)
    for step in range(len(counts)):
        for i in range(n):
            for e in range(indptr[i], indptr[i + 1]):
                j, weight = sources[e], weights[e]
                for run in range(width):
                    field[i, run] += weight * f32(state[j, run])
        counter = key + np.uint64(step * state.size)
        _decide(contagion, field.ravel(), total.ravel(), gain.ravel(), counter, state.ravel())
        for i in range(n):
            for run in range(width):
                counts[step, run] += state[i, run]
                ever[i, run] |= state[i, run]
        for i in range(n if len(film) else 0):
            for run in range(width):
                film[step, i, run] = state[i, run]
        going = 0
        for run in range(gains.size):
            if counts[step, run]:
                going += 1
            elif step == 0 or counts[step - 1, run]:
                total[:, run] = 0  # it has just ended, and noise must not start it again
        if 2 * going <= gains.size:
            break
    return step + 1


@njit(cache=True, nogil=True, error_model="numpy")
def _decide(
    contagion: bool, field: Any, total: Any, gain: Any, counter: np.uint64, state: Bools
) -> None:
    """Draw the next state and clear the field. Both rules are compared as logarithms."""
    for x in range(state.size):
        bits = _random_bits(counter + np.uint64(x))
        # A uniform u and 1 − u, each made from an integer so that neither tail is rounded away.
        u = (f32(bits) + f32(0.5)) * f32(2.0**-31)
        rest = (f32(np.int32(2**31 - 1 - bits)) + f32(0.5)) * f32(2.0**-31)
        if contagion:  # u ≤ f^α
            exposed = (field[x] > 0) & (total[x] > 0) & ~state[x]
            state[x] = exposed & (_log(u) <= gain[x] * _log(field[x] / total[x]))
        else:  # u < (1 + tanh βh) / 2, which is u / (1 − u) < exp 2βh
            h = field[x] + field[x] - total[x]
            state[x] = (total[x] > 0) & (_log(u / rest) < gain[x] * h)
        field[x] = 0


@njit(cache=True, nogil=True, inline="always")
def _random_bits(counter: np.uint64) -> np.int32:
    """The top 31 bits of SplitMix64 at this place in its sequence."""
    z = counter * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int32(z >> np.uint64(33))


@njit(cache=True, nogil=True, error_model="numpy", inline="always")
def _log(x: np.float32) -> np.float32:
    """ln x to single precision: x = 2^power · m with m near 1, and ln m = 2 artanh z."""
    bits = f32(x).view(np.int32)
    power = np.int32(np.int32(bits - 0x3F3504F3) >> 23)  # the constant is the bits of √½
    m = np.int32(bits - (power << 23)).view(f32)
    z = (m - f32(1)) / (m + f32(1))
    series = f32(2) + z * z * (f32(2 / 3) + z * z * (f32(2 / 5) + z * z * f32(2 / 7)))
    return f32(power) * f32(np.log(2)) + z * series
