"""Trace each neuron's input back, to see how much of its noise its inputs have in common.

M is the matrix of shares: M[j, i] is the share of neuron j's input that comes from i.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._checks import Floats, Ints
from ..._compiling import GROUP, LANES, add_rows, kernel
from ..._progress import Progress
from ..packing import Inputs


class Ancestry(NamedTuple):
    strength: Floats  # the total weight of a neuron's inputs
    n_inputs: Floats  # the number of equal inputs that would average as well
    shared: Floats  # the chance that two different inputs, traced back a step, meet
    round_trips: Floats  # the share of its input that it sent itself two steps before
    self_loop: Floats  # the share that comes straight from itself


def trace_back(adjacency: sparse.csr_array) -> tuple[Inputs, Ancestry]:
    """The inputs are the rows of M in single precision, filled up with zeros to whole groups."""
    n = adjacency.shape[0]
    room = adjacency.nnz + GROUP * n
    inputs = Inputs(
        np.zeros(n + 1, np.int64), np.zeros(room, np.uint32), np.zeros(room, np.float32)
    )
    senders = adjacency.indptr.view(np.uint32), adjacency.indices.view(np.uint32), adjacency.data
    strength, self_loop, same_first, same_both, meetings, returns = np.zeros((6, n))
    _by_receiver(*senders, inputs, strength, self_loop, same_first, same_both)

    # The sums of squares of the rows of M² are the chances that two paths back meet in two steps.
    paths = int(np.diff(adjacency.indptr) @ np.diff(inputs.starts))
    blocks = -(-n // LANES)
    trace = _by_blocks if blocks * adjacency.nnz < 3 * paths else _by_rows
    with Progress("predicted_recall", blocks, "block") as progress:
        for first, last in progress.stretches(blocks, paths // blocks):
            trace(inputs, first * LANES, min(last * LANES, n), meetings, returns)

    # The floor keeps rounding small where one input has nearly all the weight.
    shared = (meetings - same_both).clip(0) / (1 - same_first).clip(0.01)
    n_inputs = (1 / np.where(strength > 0, same_first, 1)).round(9)
    return inputs, Ancestry(strength, n_inputs, shared, (returns - self_loop**2).clip(0), self_loop)


@kernel(error_model="numpy")
def _by_receiver(
    starts: Ints,
    targets: Ints,
    weights: Floats,
    inputs: Inputs,
    strength: Floats,
    self_loop: Floats,
    same_first: Floats,  # the chance that two paths back from a neuron take the same first step
    same_both: Floats,  # and the same second one too
) -> None:
    for e in range(targets.size):
        strength[targets[e]] += weights[e]
        inputs.starts[targets[e] + 1] += 1
    for j in range(strength.size):
        inputs.starts[j + 1] += inputs.starts[j] + -inputs.starts[j + 1] % GROUP
    places = inputs.starts.astype(np.uint64)
    for i in range(strength.size):
        for e in range(starts[i], starts[i + 1]):
            j, share = targets[e], weights[e] / strength[targets[e]]
            inputs.sources[places[j]], inputs.weights[places[j]] = i, share
            places[j] += np.uint64(1)
            same_first[j] += share * share
            if j == i:
                self_loop[j] = share
    for j in range(strength.size):
        total = 0.0
        for e in range(np.uint64(inputs.starts[j]), places[j]):
            total += inputs.weights[e] * inputs.weights[e] * same_first[inputs.sources[e]]
        same_both[j] = total


@kernel(fastmath=True)
def _by_rows(inputs: Inputs, first: int, last: int, meetings: Floats, returns: Floats) -> None:
    """Find some rows of M², and keep their sums of squares and their diagonal."""
    starts, sources, shares = inputs.starts.view(np.uint64), inputs.sources, inputs.weights
    row = np.zeros(meetings.size, np.float32)
    for j in range(first, last):
        edges = [e for e in range(starts[j], starts[j + 1]) if shares[e]]
        for e in edges:
            for f in range(starts[sources[e]], starts[sources[e] + 1]):
                row[sources[f]] += shares[e] * shares[f]
        returns[j], total = row[j], 0.0
        for e in edges:
            for f in range(starts[sources[e]], starts[sources[e] + 1]):
                total += row[sources[f]] * row[sources[f]]
                row[sources[f]] = 0
        meetings[j] = total


@kernel
def _by_blocks(inputs: Inputs, first: int, last: int, meetings: Floats, returns: Floats) -> None:
    """The same from some columns of M², a vector of them at a time. It suits a dense network."""
    starts, sources, shares = inputs
    n = meetings.size
    once, twice = np.zeros((n, LANES), np.float32), np.zeros((n, LANES), np.float32)
    flat, squares = twice.reshape(-1), np.zeros(twice.size, np.float32)
    places = starts.astype(np.uint64)
    for block in range(first, last, LANES):
        for j in range(n):
            e, end = places[j], np.uint64(starts[j + 1])
            while e < end and sources[e] < block + LANES:
                if sources[e] >= block:
                    once[j, sources[e] % LANES] += shares[e]
                e += np.uint64(1)
            places[j] = e
        for j in range(n):
            for e in range(starts[j], starts[j + 1], GROUP):
                add_rows(twice, j, once, sources, shares, e)
        for j in range(block, min(block + LANES, last)):
            returns[j] = twice[j, j - block]
        for at in range(flat.size):
            squares[at] += flat[at] * flat[at]
            flat[at] = 0
        once.reshape(-1)[:] = 0
    for at in range(squares.size):
        meetings[at // LANES] += squares[at]
