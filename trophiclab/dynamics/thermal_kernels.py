"""The compiled loops of :func:`thermal_overlap`: one temperature, or 32 side by side.

Both loops take the same arguments, run ``burn_in`` steps and then one for each entry of
``series``, which receives ``probes @ state``. ``state`` and ``probes`` are padded to whole blocks
of neurons. ``gain`` is the coupling unit over the temperature, and a field no larger than its
neuron's ``slack`` counts as zero. Fields have the precision of the couplings ``w``.
"""

import numpy as np
from numba import njit

from .._checks import Floats, Ints

LANES = 32
"""Temperatures in a batch: a bit each of a neuron's state, and a lane each of a vector."""
BLOCK = 64
"""Neurons in a block, whose fields and random numbers never leave the fastest cache."""

Wiring = tuple[Ints, Ints, Floats, Floats]
"""Where each neuron's inputs start, those inputs, their couplings, and each neuron's slack."""


@njit(cache=True, nogil=True, fastmath={"contract"})
def _run_one(
    wiring: Wiring,
    gain: Floats,
    probes: Floats,
    state: Floats,
    seed: np.uint64,
    burn_in: int,
    series: Floats,
) -> None:
    """The state is ±1 in floats, which saves a conversion for each edge."""
    starts, inputs, w, slack = wiring
    fields, noise, scale = np.zeros(state.size, w.dtype), np.empty(state.size, np.uint32), gain[0]
    for step in range(-burn_in, len(series)):
        for i in range(starts.size - 1):
            total = np.float32(0)  # widens to the type of w
            for e in range(starts[i], starts[i + 1]):
                total += w[e] * state[inputs[e]]
            fields[i] = total
        seed = _scramble(seed, noise.view(np.uint64))
        for i in range(state.size):
            state[i] = 1 if _fires(fields[i], slack[i], scale, noise[i]) else -1
        if step >= 0:
            _measure_one(probes, state, series[step])


@njit(cache=True, nogil=True)
def _run_many(
    wiring: Wiring,
    gain: Floats,
    probes: Floats,
    state: Ints,
    seed: np.uint64,
    burn_in: int,
    series: Floats,
) -> None:
    """A neuron's 32 states are the bits of one word, so a whole network of them fits the cache."""
    starts, inputs, w, slack = wiring
    fields, noise = np.empty((BLOCK, LANES), w.dtype), np.empty((BLOCK, LANES), np.uint32)
    following = np.empty_like(state)
    for step in range(-burn_in, len(series)):
        for first in range(0, state.size, BLOCK):
            _fields_many(starts[first:], inputs, w, state, fields)
            seed = _scramble(seed, noise.ravel().view(np.uint64))
            _update_many(fields, slack[first:], gain, noise, following[first:])
        state, following = following, state
        if step >= 0:
            _measure_many(probes, state, series[step])


@njit(cache=True, nogil=True, fastmath={"contract"})
def _fields_many(starts: Ints, inputs: Ints, w: Floats, state: Ints, out: Floats) -> None:
    """Inputs come in rows of four. One at a time, the compiler does not vectorise the lanes."""
    for i in range(BLOCK):
        for lane in range(LANES):
            out[i, lane] = 0
        for e in range(starts[i], starts[i + 1]):
            a, b = state[inputs[e, 0]], state[inputs[e, 1]]
            c, d = state[inputs[e, 2]], state[inputs[e, 3]]
            wa, wb, wc, wd = w[e, 0], w[e, 1], w[e, 2], w[e, 3]
            for lane in range(LANES):
                pair = _signed(wa, a, lane) + _signed(wb, b, lane)
                out[i, lane] += pair + (_signed(wc, c, lane) + _signed(wd, d, lane))


@njit(cache=True, nogil=True, fastmath={"contract"})
def _update_many(fields: Floats, slack: Floats, gain: Floats, noise: Ints, out: Ints) -> None:
    for i in range(BLOCK):
        bits = np.uint32(0)
        for lane in range(LANES):
            fires = _fires(fields[i, lane], slack[i], gain[lane], noise[i, lane])
            bits = np.uint32(bits | (np.uint32(fires) << lane))
        out[i] = bits


@njit(cache=True, nogil=True, fastmath={"reassoc", "contract"})
def _measure_one(probes: Floats, state: Floats, out: Floats) -> None:
    """A product without BLAS, whose threads would compete with those of a sweep."""
    for p in range(len(probes)):
        total = 0.0
        for i in range(state.size):
            total += probes[p, i] * state[i]
        out[p, 0] = total


@njit(cache=True, nogil=True)
def _measure_many(probes: Floats, state: Ints, out: Floats) -> None:
    for p in range(len(probes)):
        for i in range(0, state.size, 4):
            a, b, c, d = state[i], state[i + 1], state[i + 2], state[i + 3]
            wa, wb, wc, wd = probes[p, i], probes[p, i + 1], probes[p, i + 2], probes[p, i + 3]
            for lane in range(LANES):
                pair = _signed(wa, a, lane) + _signed(wb, b, lane)
                out[p, lane] += pair + (_signed(wc, c, lane) + _signed(wd, d, lane))


@njit(cache=True, nogil=True, fastmath={"contract"})
def _signed(weight: np.floating, bits: int, lane: int) -> np.floating:
    """The weight times the state, ±1, that one bit stands for."""
    # The bit is shifted into the sign of the float -1, which takes no comparison.
    sign = np.uint32(np.uint32(bits << np.uint32(31 - lane)) & np.uint32(0x80000000))
    return weight * np.uint32(sign ^ np.uint32(0xBF800000)).view(np.float32)


@njit(cache=True, nogil=True, fastmath={"contract"})
def _fires(field: float, slack: float, gain: float, noise: int) -> np.bool_:
    """True with probability [1 + tanh(x)] / 2, where x is field times gain, given 32 random bits.

    The odds are exp(2x). A call to exp would stop the caller from being vectorised, so they are
    the eighth power of the Padé approximant of exp(x / 4). The probability is right to 1e-6, and
    from |x| = 10 on it is exactly 0 or 1.
    """
    f = np.float32
    x = f(field * gain) if abs(field) > slack else f(0)
    x = min(max(x, f(-10)), f(10))
    even, odd = f(1) + x * x * f(1 / 160), x * (f(1 / 8) + x * x * f(1 / 7680))
    up, down = even + odd, even - odd
    for _ in range(3):
        up, down = up * up, down * down
    uniform = f(np.int32(noise >> 9)) * f(2.0**-23) + f(2.0**-24)
    return uniform * down < (f(1) - uniform) * up


@njit(cache=True, nogil=True)
def _scramble(counter: np.uint64, out: Ints) -> np.uint64:
    """The SplitMix64 generator. Each output hashes a counter, so none waits for the one before."""
    u = np.uint64
    for i in range(out.size):
        counter += u(0x9E3779B97F4A7C15)
        z = (counter ^ (counter >> u(30))) * u(0xBF58476D1CE4E5B9)
        z = (z ^ (z >> u(27))) * u(0x94D049BB133111EB)
        out[i] = z ^ (z >> u(31))
    return counter
