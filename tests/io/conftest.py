import pytest

import trophiclab as tl


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file."""

    def read(contents, name="network.txt", **options):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return tl.read_network(path, **options)

    return read


@pytest.fixture
def edges():
    """A network as ``{(source, target): weight}``."""
    return lambda net: {(u, v): w for u, v, w in net.to_networkx().edges(data="weight")}
