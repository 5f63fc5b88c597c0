import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import matplotlib
import pytest

from tests.book.building import build

ROOT = Path(__file__).parents[1]
matplotlib.use("agg")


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
