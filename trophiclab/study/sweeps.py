"""Run one trial over a grid of parameters, on all cores."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import joblib
import numpy as np
import pandas as pd

from .._checks import Seed, whole

__all__ = ["sweep"]


def sweep(
    function: Callable[..., Mapping[str, Any]],
    grid: Mapping[str, Iterable[Any]],
    *,
    replicates: int = 1,
    rng: Seed = None,
    n_jobs: int = -1,
) -> pd.DataFrame:
    """Call ``function(**point, rng=...)`` at every point of a grid and gather the results."""
    points = [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]
    trials = list(itertools.product(points, range(whole("replicates", replicates))))
    entropy = int.from_bytes(np.random.default_rng(rng).bytes(16), "little")
    results = joblib.Parallel(n_jobs=n_jobs)(
        joblib.delayed(_run)(function, point, np.random.SeedSequence(entropy, spawn_key=(index,)))
        for index, (point, _) in enumerate(trials)
    )
    rows = zip(trials, results, strict=True)
    return pd.DataFrame([{**point, "replicate": r, **result} for (point, r), result in rows])


def _run(function: Callable[..., Any], point: dict[str, Any], seed: Seed) -> Any:
    return function(**point, rng=np.random.default_rng(seed))
