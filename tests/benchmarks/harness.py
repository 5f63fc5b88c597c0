"""Time a job beside its peer, in one run."""

import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """One row of the table. A ``bench_*`` module yields these from ``comparisons()``."""

    job: str
    peer: str
    target: float
    ours: float
    theirs: float


def compare(job: str, target: float, ours: Callable, peers: dict[str, Callable], agree, repeats=5):
    """Warm each side, check ``agree(our_result, their_result)``, and keep each one's best time.

    The sides take turns, so a slow spell of the machine falls on all of them. The fastest of
    the peers is the one reported.
    """
    result = ours()
    for name, peer in peers.items():
        if not agree(result, peer()):
            raise AssertionError(f"{job}: the result differs from that of {name}")
    sides = {"trophiclab": ours, **peers}
    rounds = [{name: seconds(side) for name, side in sides.items()} for _ in range(repeats)]
    best = {name: min(times[name] for times in rounds) for name in sides}
    fastest = min(peers, key=best.__getitem__)
    return Comparison(job, fastest, target, best["trophiclab"], best[fastest])


def seconds(function: Callable) -> float:
    """Processor time, which equals the time on the clock for one thread on an idle machine."""
    if levels := sys.modules.get("trophiclab.structure.levels"):
        levels._latest.cache_clear()  # so that no job is answered from the run before
    start = _spent()
    function()
    return _spent() - start


def _spent() -> float:
    return time.process_time() + os.times().children_user + os.times().children_system
