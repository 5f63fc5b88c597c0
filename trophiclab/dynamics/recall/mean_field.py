"""The loops behind :func:`predicted_recall`. Chapter 13 has the same map in a few lines of NumPy.

A state has five rows, each with four columns for a neuron, one for each *luck*: a push that its
inputs share, towards the pattern or away. The first four rows travel along an edge as one vector.
"""

from typing import Any, NamedTuple

import numpy as np

from ..._checks import Floats, Ints
from ..._compiling import GROUP, LANES, add_rows, kernel
from ..packing import Inputs

FIRST = 0  # the overlap with a first pattern, which was shown to a network in a random state
AGREE = 1  # the overlap with the new pattern, where the old one asks the same of the neuron
DIFFER = 2  # the same, where the old one asks the opposite
UNRIVALLED = 3  # the chance that no third pattern (a rival) has taken over, as the two above assume
EXTRA_GAIN = 4  # g − 1, where the gain g is how much the neurons upstream have amplified a rival
N_LUCKS = LANES // 4

single = np.float32
Pair = tuple[single, single]
ZERO, HALF, ONE = single(0), single(0.5), single(1)
NEGLIGIBLE = single(1e-12)  # a variance or a probability that is as good as 0
MOST_EXTRA_GAIN = single(1e4)  # so that it cannot overflow
FAST_MATH: dict[str, Any] = {"fastmath": {"contract", "nnan", "nsz"}, "error_model": "numpy"}


class Traits(NamedTuple):
    """What the map needs to know of each neuron, in the order of a row of the state."""

    faint: Floats  # These three describe its own noise, as in `response.Noise`.
    clear: Floats
    bow: Floats
    luck: Floats  # the push that its inputs get in common, at a faint cue (Equation 13.14)
    takeover: Floats  # the variance of that push, times the chance that it favours a rival (13.16)
    passing: Floats  # the rivals' crosstalk that comes and goes with the inputs' mistakes (13.15)
    lasting: Floats  # their crosstalk from overlapping the pattern for good, which loops amplify
    echo: Floats  # the strength with which its state returns along two-way edges (13.12)
    self_loop: Floats  # the same along a self-loop


@kernel(**FAST_MATH)
def advance(
    inputs: Inputs, traits: Traits, state: Floats, unfed: Ints, held: Ints, overlaps: Floats
) -> None:
    """Take a step of the map for each row of ``overlaps``, and fill that row."""
    n = overlaps.shape[1]
    heard = np.empty_like(state)
    sent, means = np.empty((n, LANES), single), np.zeros((n, LANES), single)
    for step in range(len(overlaps)):
        _listen(inputs, state, sent, means, heard)
        _answer(traits, heard, state)
        by_neuron = state.reshape(-1, n, N_LUCKS)
        for j in unfed:
            by_neuron[:, j] = ZERO
        for j in held:
            by_neuron[:, j] = ONE
        for j in range(n):
            total = ZERO
            for luck in range(N_LUCKS):
                both = by_neuron[AGREE, j, luck] + by_neuron[DIFFER, j, luck]
                total += by_neuron[UNRIVALLED, j, luck] * both
            overlaps[step, j] = total / (2 * N_LUCKS)


@kernel(allocates=False, fastmath=False)  # Reordering would chain the additions, which is slower.
def _listen(inputs: Inputs, state: Floats, sent: Floats, means: Floats, heard: Floats) -> None:
    """Average each row over the inputs (Equation 13.8). The last is weighted by ``AGREE``."""
    for i in range(len(sent)):
        for luck in range(N_LUCKS):
            first, agree, differ, unrivalled, _ = state[:, i * N_LUCKS + luck]
            for row, value in enumerate((first, agree, differ, unrivalled * agree)):
                sent[i, row * N_LUCKS + luck] = value
    for j in range(len(sent)):
        for e in range(inputs.starts[j], inputs.starts[j + 1], GROUP):
            add_rows(means, j, sent, inputs.sources, inputs.weights, e)
    for j in range(len(sent)):
        for lane in range(LANES):
            heard[lane // N_LUCKS, j * N_LUCKS + lane % N_LUCKS] = means[j, lane]
            means[j, lane] = ZERO


@kernel(allocates=False, **FAST_MATH)
def _answer(traits: Traits, heard: Floats, state: Floats) -> None:
    for at in range(state.shape[1]):
        signal, was = heard[FIRST, at], state[FIRST, at]
        unclear = max(ONE - signal * signal, ZERO)
        state[FIRST, at], _, _ = _respond(traits, at, (signal, signal), (was, was), unclear, ZERO)

    for at in range(state.shape[1]):
        agree, differ, extra = heard[AGREE, at], heard[DIFFER, at], state[EXTRA_GAIN, at]
        unclear = max(ONE - HALF * (agree * agree + differ * differ), ZERO)  # one minus the clarity
        gain = ONE + extra
        passing = traits.passing[at] * unclear * (extra / gain) * (extra / gain)
        lasting = traits.lasting[at] * (ONE - unclear) * (gain * gain - ONE)
        before = state[AGREE, at], state[DIFFER, at]
        state[AGREE, at], state[DIFFER, at], slope = _respond(
            traits, at, (agree, differ), before, unclear, passing + lasting
        )
        state[EXTRA_GAIN, at] = min(slope * gain, MOST_EXTRA_GAIN)
        strength = np.sqrt(agree * agree + traits.takeover[at] * unclear + NEGLIGIBLE)
        unrivalled = min(heard[UNRIVALLED, at] / strength, ONE)
        state[UNRIVALLED, at] = unrivalled if unrivalled > NEGLIGIBLE else ZERO


@kernel(inline="always")
def _respond(
    traits: Traits, at: int, signals: Pair, before: Pair, unclear: single, crosstalk: single
) -> tuple[single, single, single]:
    """The neuron's overlaps where the patterns agree and differ, and the slope of its response."""
    clarity = ONE - unclear
    noise = unclear * (traits.faint[at] + clarity * traits.bow[at]) + clarity * traits.clear[at]
    scale = np.sqrt(HALF / (noise + crosstalk + NEGLIGIBLE))
    push = traits.luck[at] * np.sqrt(unclear)
    a, d = (signals[0] + push) * scale, (signals[1] + push) * scale

    # A neuron changes its mind only if the signal overcomes its echo (Equation 13.13).
    slope = HALF * (_erf(a)[1] + _erf(d)[1]) * scale
    echo = (traits.echo[at] * slope + traits.self_loop[at]) * scale
    agree = min(max(before[0], _erf(a - echo)[0]), _erf(a + echo)[0])
    differ = min(max(before[1], _erf(d - echo)[0]), _erf(d + echo)[0])
    return agree, differ, slope


@kernel(inline="always")
def _erf(x: single) -> tuple[single, single]:
    """erf and its slope, by Abramowitz and Stegun's 7.1.28. Unlike the library's, it vectorises."""
    size, value, slope = min(abs(x), single(6)), single(0.0000430638), ZERO
    for term in (0.0002765672, 0.0001520143, 0.0092705272, 0.0422820123, 0.0705230784, 1.0):
        value, slope = value * size + single(term), slope * size + value
    rest = inverse = ONE / value
    for _ in range(4):  # to the power of 16
        rest *= rest
    return np.copysign(ONE - rest, x), single(16) * slope * rest * inverse
