"""Measure how single neurons respond to a cue, and write the table that `tl.neuron_noise` reads.

No network is run. Each neuron learns its patterns by the iterative rule, and is then asked once for
each of them, with some of its inputs flipped. It takes a few minutes.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse, special

import trophiclab as tl
from trophiclab.dynamics.recall import response

N_PATTERNS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 32]
PAPERS_SIZE = 500  # A lesson is 1/N of the margin, so train as in a network of this size.
ANSWERS = 200_000  # for each entry
FEWEST_ERRORS = 40  # With fewer, the noise cannot be measured.


def in_degrees(n_patterns):
    """Every number up to 16, then steps of a fifth until there are 16 inputs to a pattern."""
    degrees = list(range(1, 17))
    while degrees[-1] < 16 * max(n_patterns, 4):
        degrees.append(round(1.2 * degrees[-1]))
    return degrees


def trained_neurons(count, k, n_patterns, rng):
    """Their weights, and the `inputs[neuron, pattern]` to which each should answer +1."""
    # Each neuron listens to k of a pool of others, which do nothing but supply patterns.
    offsets = rng.choice(count, k, replace=False)
    sources = count + (np.arange(count)[:, None] + offsets) % count
    targets = np.broadcast_to(np.arange(count)[:, None], sources.shape)
    edges = (sources.ravel(), targets.ravel())
    wiring = sparse.csr_array((np.ones(sources.size), edges), shape=(2 * count, 2 * count))
    patterns = tl.random_patterns(n_patterns, 2 * count, rng=rng).astype(np.int8)
    memory = tl.iterative_hebb(wiring, patterns, margin=PAPERS_SIZE / (2 * count))
    weights = memory.couplings[edges].reshape(count, k)
    return weights, (patterns[:, sources] * patterns[:, targets]).swapaxes(0, 1)


def trial(size, rng):
    n_patterns, k = size
    weights, inputs = trained_neurons(ANSWERS // n_patterns, k, n_patterns, rng)
    luck = rng.random(inputs.shape, dtype=np.float32)
    cues = np.sqrt(response.CLARITIES)
    overlaps = np.empty(cues.size)
    for i, cue in enumerate(cues):
        seen = np.where(luck < (1 + cue) / 2, inputs, -inputs)
        overlaps[i] = np.sign(np.einsum("nk,npk->np", weights, seen)).mean()
    # Where errors are too rare to count, the noise falls in a line to 0 at a perfect cue.
    measured = (1 - overlaps) / 2 * ANSWERS >= FEWEST_ERRORS
    variances = np.zeros(cues.size)
    variances[measured] = (cues[measured] / special.erfinv(overlaps[measured])) ** 2 / 2
    measured[-1] = True
    variances = np.interp(response.CLARITIES, response.CLARITIES[measured], variances[measured])
    columns = [f"{clarity:.1f}" for clarity in response.CLARITIES]
    return dict(zip(columns, variances * k / n_patterns, strict=True))


if __name__ == "__main__":
    sizes = [(n_patterns, k) for n_patterns in N_PATTERNS for k in in_degrees(n_patterns)]
    table = tl.sweep(trial, {"size": sizes}, rng=0).drop(columns=["size", "replicate"])
    table.index = pd.MultiIndex.from_tuples(sizes, names=["patterns", "inputs"])
    table.to_csv(Path(response.__file__).with_suffix(".csv"), float_format="%.3f")
