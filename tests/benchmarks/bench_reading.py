"""How the time and memory of reading a file grow with its size."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import trophiclab as tl


def prepare(edges, suffix, factor):
    """A random network with ten weighted edges a node, saved in a folder that the job keeps."""
    rng, count = np.random.default_rng(0), edges * factor
    sources, targets = rng.integers(count // 10, size=(2, count))
    frame = pd.DataFrame({"source": sources, "target": targets, "weight": rng.random(count)})
    folder = tempfile.TemporaryDirectory()
    path = Path(folder.name, f"network{suffix}")
    if suffix == ".csv":
        frame.to_csv(path, index=False)
    else:
        tl.write_network(tl.as_network(frame, weight=True), path)
    return lambda folder=folder: tl.read_network(path, weight=True)


def growth():
    return {
        "Reading a CSV edge list, 100,000 edges": partial(prepare, 100_000, ".csv"),
        "Reading GraphML, 30,000 edges": partial(prepare, 30_000, ".graphml"),
    }
