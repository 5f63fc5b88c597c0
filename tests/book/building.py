import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
ADDRESSES = ("GITHUB_", "TROPHICLAB_SITE")


def build(source, output, *, execute, **variables):
    """Build a book strictly, as `make book` does or, without executing, as `make preview` does."""
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [source, "--path-output", output, "-W", "-n", "-q", "--keep-going"]
    environment = {k: v for k, v in os.environ.items() if not k.startswith(ADDRESSES)}
    environment |= {"TROPHICLAB_EXECUTE": "" if execute else "off"} | variables
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def copy_machinery(book):
    """Give a folder the real book's configuration and extensions, and none of its pages."""
    shutil.copy(ROOT / "_config.yml", book)
    for folder in ("book/_ext", "book/_static"):
        shutil.copytree(ROOT / folder, book / folder)
