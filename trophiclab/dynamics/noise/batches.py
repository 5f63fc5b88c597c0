"""Run the temperatures of :func:`thermal_overlap` one at a time, or 32 to a batch."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from ..._checks import Floats, Seed
from ..._progress import Progress
from ..learning.memory import ROUNDING, Memory
from ..packing import Inputs, in_rows
from .kernels import BLOCK, LANES, Output, Run, advance_many, advance_one

SMALLEST_BATCH = 4  # fewer temperatures than this are quicker one at a time
LARGEST_EXACT = 2**24  # single precision adds whole numbers without rounding up to this


def project(
    memory: Memory,
    temperatures: Floats,
    probes: Floats,
    steps: range,
    summarise: Callable[[Floats], Any],
    rng: Seed,
) -> list[Any]:
    """Summarise each batch's ``probes @ state``, by step, probe and temperature.

    The steps below 0 are not measured.
    """
    rng = np.random.default_rng(rng)
    spare = -probes.shape[1] % BLOCK
    probes = np.pad(probes, [(0, 0), (0, spare)])
    pattern = np.pad(memory.patterns[0], (0, spare))
    if temperatures.size < SMALLEST_BATCH:
        advance, lanes, width = advance_one, 1, 1
        start = pattern.astype(np.float32)
    else:
        advance, lanes, width = advance_many, LANES, 4
        start = np.where(pattern > 0, 2**LANES - 1, 0).astype(np.uint32)
    inputs, slack = _wiring(memory.couplings, spare, width)
    with np.errstate(divide="ignore", over="ignore"):
        gains = np.minimum(memory.unit / np.abs(temperatures), np.finfo(slack.dtype).max)
    batches = np.split(gains.astype(slack.dtype), range(lanes, gains.size, lanes))

    summaries = []
    cost = lanes * (inputs.weights.size + probes.size)
    with Progress("thermal_overlap", len(batches) * len(steps), "step") as progress:
        for batch in batches:
            counter = np.array([rng.integers(2**64, dtype=np.uint64)])
            run = Run(np.resize(batch, lanes), slack, start.copy(), counter)
            output = Output(probes, np.zeros((steps.stop, len(probes), lanes)))
            for first, last in progress.stretches(len(steps), cost):
                advance(inputs, run, output, steps.start + first, steps.start + last)
            summaries.append(summarise(output.series[..., : batch.size]))
    return summaries


def _wiring(couplings: sparse.csr_array, spare: int, width: int) -> tuple[Inputs, Floats]:
    """The inputs and the slack of each neuron, and of ``spare`` more that have no edges."""
    incoming = couplings.tocsc()
    incoming.sum_duplicates()
    incoming.resize(incoming.shape[0], incoming.shape[1] + spare)
    reach = abs(incoming).sum(axis=0)
    # Single precision is faster, where it is exact. Other sums are rounded, so a field within
    # rounding of zero is taken for the tie that it stands for.
    is_exact = reach.max() <= LARGEST_EXACT and (incoming.data == np.round(incoming.data)).all()
    slack = np.zeros(reach.size, np.float32) if is_exact else ROUNDING * reach
    return in_rows(incoming, incoming.data.astype(slack.dtype), width), slack
