import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path

import matplotlib
import pytest

from tests.book.building import build

ROOT = Path(__file__).parents[1]
matplotlib.use("agg")

# The tests that need more than the `test` extra, and the modules that they need.
NEEDS = {
    "book": ["jupyter_book", "playwright"],
    "book/test_slides.py": ["pptx", "pypandoc"],
    "teaching": ["nbgrader"],
    "teaching/test_publishing.py": ["jupyter_book"],
    "test_install.py": ["build", "jupyter_book"],
}
collect_ignore = [
    path
    for path, modules in NEEDS.items()
    if not (os.environ.get("TROPHICLAB_ALL_TESTS") or all(map(find_spec, modules)))
]


def pytest_terminal_summary(terminalreporter):
    if collect_ignore:
        terminalreporter.line(f"Left out, for want of the `dev` extra: {', '.join(collect_ignore)}")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A folder to build the book in, and the address on loopback at which its site is served."""
    output = tmp_path_factory.mktemp("site")
    handler = partial(SimpleHTTPRequestHandler, directory=output / "_build" / "html")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as listener:
        threading.Thread(target=listener.serve_forever, daemon=True).start()
        yield output, f"http://127.0.0.1:{listener.server_port}"
        listener.shutdown()


@pytest.fixture(scope="session")
def site(server):
    """The folder of the book's HTML, rendered strictly from the stored outputs, as if on GitHub."""
    output, address = server
    where = {"GITHUB_REPOSITORY": "owner/name", "GITHUB_SHA": "abc123", "TROPHICLAB_SITE": address}
    done = build(ROOT, output, execute=False, **where)
    assert done.returncode == 0, done.stdout + done.stderr
    return output / "_build" / "html"
