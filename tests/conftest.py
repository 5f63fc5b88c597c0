import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parents[1]
matplotlib.use("agg")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The folder of the book's HTML, rendered strictly from the stored outputs."""
    output = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [ROOT, "--path-output", output, "-W", "-n", "-q", "--keep-going"]
    environment = os.environ | {"TROPHICLAB_EXECUTE": "off"}
    build = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert build.returncode == 0, build.stdout + build.stderr
    return output / "_build" / "html"
