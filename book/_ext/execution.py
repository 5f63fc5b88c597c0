"""Execute only the chapters whose code, package or settings have changed, two at a time.

With TROPHICLAB_EXECUTE=off nothing is executed, and the stored outputs are rendered.
"""

import hashlib
import os
import shutil
import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any

import joblib
import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from sphinx.util import logging

import trophiclab

CACHE = ".chapter_cache"  # beside _build
SETTINGS = {"TROPHICLAB_SCALE": "quick", "TROPHICLAB_SEED": "0"}
LIBRARIES = ["matplotlib", "networkx", "numba", "numpy", "pandas", "scipy", "seaborn"]
# A chapter leaves cores idle while it draws and while its workers start. A second fills them.
AT_ONCE = 2
CORE_LIMITS = ["LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"]  # sweeps, and BLAS


def choose_mode(app: Any, config: Any) -> None:
    """jupyter-cache knows a chapter by its code, so all else that matters goes into the path."""
    if os.environ.get("TROPHICLAB_EXECUTE") == "off":
        config.nb_execution_mode = "off"
        return
    folder = Path(app.outdir).parents[1] / CACHE / package_digest()
    for outdated in set(folder.parent.glob("*")) - {folder}:
        shutil.rmtree(outdated, ignore_errors=True)
    settings = [os.environ.get(name) or default for name, default in SETTINGS.items()]
    config.nb_execution_cache_path = str(folder / "-".join(settings))


def package_digest() -> str:
    """It changes with any file of the package, and with the versions that it runs on."""
    root = Path(trophiclab.__file__).parent
    digest = hashlib.sha256(repr([sys.version, *map(version, LIBRARIES)]).encode())
    for path in sorted(root.rglob("*")):
        if path.is_file() and {"__pycache__", "_book"}.isdisjoint(path.relative_to(root).parts):
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def execute_stale(app: Any, env: Any, names: list[str]) -> None:
    """Fill the cache. myst-nb itself executes a chapter that fails here, and reports why."""
    if app.config.nb_execution_mode != "cache":
        return
    cache = get_cache(app.config.nb_execution_cache_path)
    # The first chapters are the shortest, so they go last, to even out the end.
    paths = [Path(env.doc2path(name)) for name in sorted(names, reverse=True)]
    stale = [path for path in paths if path.suffix == ".ipynb" and not is_cached(cache, path)]
    at_once = max(1, min(AT_ONCE, len(stale), joblib.cpu_count()))
    calls = (joblib.delayed(execute)(path, joblib.cpu_count() // at_once) for path in stale)
    finishing = joblib.Parallel(at_once, batch_size=1, return_as="generator_unordered")(calls)
    for path, notebook, seconds in finishing:
        if notebook is not None:
            bundle = CacheBundleIn(notebook, str(path), data={"execution_seconds": seconds})
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            logging.getLogger(__name__).info(f"executed {path.name} in {seconds:.0f} s")


def is_cached(cache: Any, path: Path) -> bool:
    try:
        cache.match_cache_file(str(path))
    except KeyError:
        return False
    return True


def execute(path: Path, cores: int) -> tuple[Path, Any, float]:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, timeout=None, record_timing=False)
    share = dict.fromkeys(CORE_LIMITS, str(cores))
    start = time.perf_counter()
    try:
        client.execute(cwd=path.parent, env=os.environ | share)
    except (CellExecutionError, DeadKernelError):
        notebook = None
    return path, notebook, time.perf_counter() - start


def setup(app: Any) -> dict[str, bool]:
    app.connect("config-inited", choose_mode)
    app.connect("env-before-read-docs", execute_stale)
    return {"parallel_read_safe": True}
