"""The README's example in a new process with an empty numba cache, beside the first release."""

import os
import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from .harness import compare

ROOT, RELEASE = Path(__file__).parents[2], "5caf5b7"


def run_example(folder):
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
    with tempfile.TemporaryDirectory() as cache:
        variables = os.environ | {"NUMBA_CACHE_DIR": cache}
        return subprocess.check_output([sys.executable, "-c", example], cwd=folder, env=variables)


def comparisons():
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "trophiclab"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        peers = {f"commit {RELEASE}": partial(run_example, folder)}
        job = "The README's example, with an empty numba cache"
        yield compare(job, 2, partial(run_example, ROOT), peers, bytes.__eq__, repeats=3)
